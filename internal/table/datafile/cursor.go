package datafile

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"

	"tenure/internal/table/textfile"
)

// A cursor reads a binary file in order. It never allocates more than the file
// has left, and after its first error it returns zeros.
type cursor struct {
	input        *bufio.Reader
	order        binary.ByteOrder
	offset, size int64
	err          error
}

func newCursor(ctx context.Context, file File, offset int64, order binary.ByteOrder) *cursor {
	return &cursor{input: bufio.NewReaderSize(contextReader{ctx, file.from(offset)}, 64<<10), order: order, offset: offset, size: file.Size}
}

func (c *cursor) left() int64 { return c.size - c.offset }

func (c *cursor) fail(format string, args ...any) {
	if c.err == nil {
		c.err = fmt.Errorf("the file is damaged at byte %d: %s", c.offset, fmt.Sprintf(format, args...))
	}
}

// has reports whether n more bytes can be read.
func (c *cursor) has(n int64) bool {
	if c.err == nil && (n < 0 || n > c.left()) {
		c.err = errTruncated
	}
	return c.err == nil
}

func (c *cursor) bytes(n int64) []byte {
	if !c.has(n) {
		return nil
	}
	b := make([]byte, n)
	_, c.err = io.ReadFull(c.input, b)
	c.offset += n
	return b
}

func (c *cursor) skip(n int64) {
	if c.has(n) {
		_, c.err = c.input.Discard(int(n))
		c.offset += n
	}
}

// unsigned reads an integer of n bytes.
func (c *cursor) unsigned(n int64) int64 { return int64(unsigned(c.bytes(n), c.order)) }

func (c *cursor) int32() int64 { return int64(int32(c.unsigned(4))) }

// accept reads tag if it comes next.
func (c *cursor) accept(tag string) bool {
	if next, _ := c.input.Peek(len(tag)); c.err != nil || string(next) != tag {
		return false
	}
	c.skip(int64(len(tag)))
	return true
}

func (c *cursor) expect(tag string) {
	if c.has(int64(len(tag))) && !c.accept(tag) {
		c.fail("expected %s", tag)
	}
}

func unsigned(b []byte, order binary.ByteOrder) (v uint64) {
	for i := range b {
		if order == binary.LittleEndian {
			i = len(b) - 1 - i
		}
		v = v<<8 | uint64(b[i])
	}
	return v
}

func beforeZero(b []byte) []byte {
	text, _, _ := bytes.Cut(b, []byte{0})
	return text
}

// onlyPaddingLeft reports whether the rest is what copying and editing leave after a file's end.
func (c *cursor) onlyPaddingLeft() bool {
	rest, _ := c.input.Peek(int(min(c.left(), int64(c.input.Size()))))
	return c.left() < 4 || len(bytes.Trim(rest, "\x00\x1a\r\n ")) == 0
}

// utf8First is the encoding of a file that says it is UTF-8. The one within serves only for text that is not.
type utf8First struct{ encoding.Encoding }

func preferUTF8(fallback encoding.Encoding) encoding.Encoding {
	if fallback == nil {
		return nil
	}
	return utf8First{fallback}
}

// toUTF8 decodes the text of a binary file. With no encoding it takes UTF-8 or Windows-1252.
func toUTF8(text []byte, e encoding.Encoding) []byte {
	if _, declared := e.(utf8First); declared && utf8.Valid(text) {
		return text
	}
	if e != nil && bytes.ContainsFunc(text, func(r rune) bool { return r >= 0x80 }) {
		if decoded, err := e.NewDecoder().Bytes(text); err == nil {
			return decoded
		}
	}
	return textfile.Repair(text)
}
