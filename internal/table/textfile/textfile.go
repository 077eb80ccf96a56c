// Package textfile turns text as editors and spreadsheets save it into UTF-8 with LF line ends.
//
// A byte-order mark decides the encoding. Without one, UTF-16 is told by its
// zero bytes, and any byte that is not part of a UTF-8 character is read as Windows-1252.
package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// ErrBinary reports a zero byte, which no text holds.
var ErrBinary = errors.New("not a text file: it holds zero bytes")

// Decode returns the text of a whole file.
func Decode(content []byte) ([]byte, error) {
	return io.ReadAll(NewReader(bytes.NewReader(content), nil))
}

// A Reader yields UTF-8.
type Reader struct {
	io.Reader
	tidier tidier
}

// Guessed reports whether any byte so far was taken for Windows-1252.
func (r *Reader) Guessed() bool { return r.tidier.guessed }

// NewReader decodes r as it is read. A declared encoding, if not nil, serves
// where there is no byte-order mark.
func NewReader(r io.Reader, declared encoding.Encoding) *Reader {
	buffered := bufio.NewReader(r)
	head, err := buffered.Peek(512)
	var source io.Reader = buffered
	if err != nil && err != io.EOF {
		source = failedReader{err}
	}
	found, markLength := byMark(head)
	if found == nil {
		found = declared
	}
	if found == nil {
		found = byZeros(head)
	}
	_, _ = buffered.Discard(markLength) // cannot fail: these bytes were peeked
	if found != nil && found != unicode.UTF8 {
		source = transform.NewReader(source, found.NewDecoder())
	}
	decoded := &Reader{}
	decoded.Reader = transform.NewReader(source, &decoded.tidier)
	return decoded
}

// Repair returns text as UTF-8, reading stray bytes as Windows-1252.
func Repair(text []byte) []byte {
	if utf8.Valid(text) {
		return text
	}
	var repaired []byte
	for len(text) > 0 {
		r, size := nextRune(text)
		repaired, text = utf8.AppendRune(repaired, r), text[size:]
	}
	return repaired
}

func nextRune(text []byte) (rune, int) {
	r, size := utf8.DecodeRune(text)
	if r == utf8.RuneError && size == 1 {
		// Five bytes are undefined. They stay distinct, or ids that differ only in them would merge.
		if r = charmap.Windows1252.DecodeByte(text[0]); r == utf8.RuneError {
			r = rune(text[0])
		}
	}
	return r, size
}

func byMark(head []byte) (encoding.Encoding, int) {
	for _, m := range []struct {
		mark     string
		encoding encoding.Encoding
	}{
		{"\xef\xbb\xbf", unicode.UTF8},
		{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
		{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
		{"\xff\xfe", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
		{"\xfe\xff", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
	} {
		if bytes.HasPrefix(head, []byte(m.mark)) {
			return m.encoding, len(m.mark)
		}
	}
	return nil, 0
}

// byZeros recognises UTF-16 in a Latin script, where every other byte is zero.
func byZeros(head []byte) encoding.Encoding {
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch most := len(head) / 4; {
	case zeros[1] > most && zeros[0] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case zeros[0] > most && zeros[1] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

type failedReader struct{ err error }

func (r failedReader) Read([]byte) (int, error) { return 0, r.err }

// A tidier repairs stray bytes, unifies line ends and drops the byte-order
// marks that joining files leaves behind.
type tidier struct {
	lines   int
	afterCR bool
	guessed bool
}

func (t *tidier) Reset() { *t = tidier{} }

func (t *tidier) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	const dosEndOfFile, byteOrderMark = 0x1a, 0xfeff
	for read < len(src) {
		if len(dst)-written < utf8.UTFMax {
			return written, read, transform.ErrShortDst
		}
		b, size := src[read], 1
		switch {
		case b >= ' ' && b < utf8.RuneSelf:
			dst[written] = b
			written++
		case b == 0:
			return written, read, fmt.Errorf("%w (line %d)", ErrBinary, t.lines+1)
		case b == '\n' && t.afterCR, b == dosEndOfFile:
		case b == '\n', b == '\r':
			dst[written] = '\n'
			written++
			t.lines++
		case !atEOF && !utf8.FullRune(src[read:]):
			return written, read, transform.ErrShortSrc
		default:
			var r rune
			if r, size = nextRune(src[read:]); r != byteOrderMark {
				written += utf8.EncodeRune(dst[written:], r)
			}
			t.guessed = t.guessed || size == 1 && b >= utf8.RuneSelf
		}
		t.afterCR = b == '\r'
		read += size
	}
	return written, read, nil
}
