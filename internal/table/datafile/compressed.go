package datafile

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"context"
	"encoding/binary"
	"io"
	"regexp"

	"github.com/klauspost/compress/zstd"
)

const (
	gzipMagic = "\x1f\x8b"
	xzMagic   = "\xfd7zXZ"
	zstdMagic = "\x28\xb5\x2f\xfd"
)

var bzip2Magic = regexp.MustCompile(`^BZh[1-9]1AY&SY`)

// content is a file's bytes, out of its archive and its compression.
type content struct {
	*bufio.Reader
	head []byte
	// streamed says that the bytes can only be read in order.
	streamed bool
	// size is the least that streamed content says it holds.
	size int64
}

func openContent(ctx context.Context, file File) (c content, err error) {
	raw := &countingReader{Reader: file.from(0)}
	if file.member != nil {
		if raw.Reader, err = openMember(file.member, file.onDisk()); err != nil {
			return c, err
		}
		c.streamed, c.size = true, int64(file.member.UncompressedSize64)
	}
	if err := c.start(ctx, raw); err != nil {
		return c, err
	}
	var expanded io.Reader
	switch {
	case bytes.HasPrefix(c.head, []byte(gzipMagic)):
		expanded, err = gzip.NewReader(c.Reader)
	case bzip2Magic.Match(c.head):
		expanded = bzip2.NewReader(c.Reader)
	case bytes.HasPrefix(c.head, []byte(zstdMagic)):
		expanded, err = zstd.NewReader(c.Reader, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(128<<20))
	default:
		return c, nil
	}
	if err != nil {
		return c, err
	}
	c.streamed = true
	return c, c.start(ctx, limitExpansion(expanded, func() int64 { return min(raw.read, file.onDisk()) }))
}

func (c *content) start(ctx context.Context, r io.Reader) error {
	c.Reader = bufio.NewReader(contextReader{ctx, r})
	head, err := c.Peek(sniffedBytes)
	c.head = bytes.Clone(head)
	if err == io.EOF {
		return nil
	}
	return err
}

// inMemory expands streamed content, since binary formats are not read in order.
func (c content) inMemory(ctx context.Context, file File) (File, error) {
	if !c.streamed {
		return file, nil
	}
	// A gzip file ends with its expanded size. In a truncated one that is noise, and mostly beyond what deflate can give.
	if file.member == nil && newCursor(ctx, file, 0, nil).accept(gzipMagic) {
		if size := newCursor(ctx, file, max(file.Size-4, 0), binary.LittleEndian).unsigned(4); size <= expansionLimit.of(file.Size) {
			c.size = size
		}
	}
	if c.size > MaxBlockBytes {
		return file, errLargeInMemory
	}
	var whole bytes.Buffer
	if c.size > 0 && c.size <= expansionLimit.of(file.onDisk()) {
		whole.Grow(int(c.size) + bytes.MinRead)
	}
	if _, err := whole.ReadFrom(io.LimitReader(c, MaxBlockBytes+1)); err != nil {
		return file, err
	}
	if whole.Len() > MaxBlockBytes {
		return file, errLargeInMemory
	}
	file.stored = file.onDisk()
	file.Data, file.Size, file.member = bytes.NewReader(whole.Bytes()), int64(whole.Len()), nil
	return file, nil
}

// A contextReader stops a long read when its context ends.
type contextReader struct {
	ctx context.Context
	io.Reader
}

func (c contextReader) Read(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.Reader.Read(p)
}
