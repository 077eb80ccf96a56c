package calibrate

import (
	"bytes"
	"encoding/base64"
	"encoding/gob"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"

	"tenure/internal/econ/smm"
)

// A journal is a file with one evaluation a line, each behind its checksum.
// A line that a crash cut short fails its check and is solved again.
type journal struct {
	file *os.File
	past []smm.Evaluation
}

func openJournal(folder string) (*journal, error) {
	file, err := os.OpenFile(filepath.Join(folder, "evaluations"), os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return nil, err
	}
	content, err := io.ReadAll(file)
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	j := &journal{file: file}
	for line := range bytes.SplitSeq(content, []byte("\n")) {
		if evaluation, whole := decodeLine(line); whole {
			j.past = append(j.past, evaluation)
		}
	}
	return j, nil
}

func (j *journal) Past() []smm.Evaluation { return j.past }

func (j *journal) Record(evaluation smm.Evaluation) error {
	var encoded bytes.Buffer // as gob, which unlike JSON can hold NaN
	if err := gob.NewEncoder(&encoded).Encode(evaluation); err != nil {
		return err
	}
	// The line break comes first, to close a torn line before this one.
	_, err := fmt.Fprintf(j.file, "\n%s %s", checksum(encoded.Bytes()), base64.StdEncoding.EncodeToString(encoded.Bytes()))
	return err
}

func (j *journal) close() { j.file.Close() }

func decodeLine(line []byte) (evaluation smm.Evaluation, whole bool) {
	sum, text, _ := bytes.Cut(line, []byte(" "))
	encoded, err := base64.StdEncoding.AppendDecode(nil, text)
	if err != nil || string(sum) != checksum(encoded) {
		return evaluation, false
	}
	err = gob.NewDecoder(bytes.NewReader(encoded)).Decode(&evaluation)
	return evaluation, err == nil
}

func checksum(data []byte) string { return fmt.Sprintf("%08x", crc32.ChecksumIEEE(data)) }
