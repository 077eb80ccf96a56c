package pipeline

import (
	"crypto/sha256"
	"encoding/hex"
	"io"
	"os"
)

// A Hash is the SHA-256 of some content, in hexadecimal.
type Hash string

// A Key is the SHA-256 of a [Recipe], in hexadecimal. It names a computation,
// where a [Hash] names a result.
type Key string

func hashBytes(data []byte) Hash {
	sum := sha256.Sum256(data)
	return Hash(hex.EncodeToString(sum[:]))
}

// hashCopy copies src to dst and hashes what passed.
func hashCopy(dst io.Writer, src io.Reader) (Hash, int64, error) {
	sum := sha256.New()
	size, err := io.Copy(io.MultiWriter(sum, dst), src)
	return Hash(hex.EncodeToString(sum.Sum(nil))), size, err
}

func hashFile(path string) (Hash, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	hash, _, err := hashCopy(io.Discard, file)
	return hash, err
}

// Short is the prefix that messages show.
func (h Hash) Short() string { return string(h[:min(len(h), 12)]) }
