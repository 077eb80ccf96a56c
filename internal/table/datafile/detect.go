package datafile

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
)

// unsupported lists formats that users are likely to try, by their first bytes.
var unsupported = []struct{ magic, advice string }{
	{"\xd0\xcf\x11\xe0", "this is an old or password-protected Excel workbook; save it as .xlsx without a password"},
	{"\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\xc2\xea\x81\x60", "this is a SAS file; export it for Stata or SPSS, or as CSV"},
	{"HEADER RECORD*******", "this is a SAS transport file; export it for Stata or SPSS, or as CSV"},
	{"RDX", "this is an R workspace; write the table as Parquet or CSV"},
	{"X\n\x00\x00", "this is an R object; write the table as Parquet or CSV"},
	{"FEA1", "this is Feather version 1; write it as version 2, which is Arrow IPC"},
	{"PARE", "this Parquet file is encrypted"},
	{"BZh91AY", "this is compressed with bzip2; expand it, or use gzip"},
	{"\xfd7zXZ", "this is compressed with xz; expand it, or use gzip"},
	{"\x28\xb5\x2f\xfd", "this is compressed with zstd; expand it, or use gzip"},
	{"%PDF-", "this is a PDF, not a table"},
	{"<!DOCTYPE", "this is a web page, not a table; a download may have failed"},
	{"version https://git-lfs", "this is a Git LFS pointer; fetch the data with git lfs pull"},
}

const headBytes = 64

type opener func(ctx context.Context, file File, settings Settings, expected []string) (source, error)

// binaryFormat tells a format from the first bytes. It returns nil for text.
func binaryFormat(head []byte) opener {
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	switch {
	case starts("PAR1") && bytes.ContainsFunc(head[4:min(len(head), 8)], func(r rune) bool { return r < '\t' || r > '\r' && r < ' ' }):
		return openParquet
	case starts(arrowMagic), starts("\xff\xff\xff\xff"):
		return openArrow
	case starts("PK\x03\x04"):
		return openWorkbook
	case starts("$FL2"), starts("$FL3"):
		return openSPSS
	case starts("<stata_dta>"), len(head) > 3 && 102 <= head[0] && head[0] <= 115 && head[1] <= 2 && head[2] == 1:
		return openStata
	}
	for _, u := range unsupported {
		if starts(u.magic) {
			return func(context.Context, File, Settings, []string) (source, error) { return nil, errors.New(u.advice) }
		}
	}
	return nil
}

func openSource(ctx context.Context, file File, settings Settings, expected []string) (source, error) {
	content := bufio.NewReader(contextReader{ctx, file.from(0)})
	head, err := content.Peek(headBytes)
	gzipped := bytes.HasPrefix(head, []byte("\x1f\x8b"))
	if gzipped {
		expanded, gzipErr := gzip.NewReader(content)
		if gzipErr != nil {
			return nil, gzipErr
		}
		content = bufio.NewReader(contextReader{ctx, &cappedReader{expanded, MaxExpandedBytes, 0}})
		head, err = content.Peek(headBytes)
	}
	if err != nil && err != io.EOF {
		return nil, err
	}
	if len(head) == 0 {
		return nil, errors.New("the file is empty")
	}
	open := binaryFormat(head)
	if open == nil {
		return openDelimited(content, settings, expected)
	}
	if gzipped { // binary formats are not read in order, so they are expanded in memory
		whole, err := io.ReadAll(&cappedReader{content, MaxBlockBytes, 0})
		if err != nil {
			return nil, err
		}
		file = FromBytes(file.Name, whole)
	}
	return open(ctx, file, settings, expected)
}

// A cappedReader fails, where io.LimitReader would end in silence.
type cappedReader struct {
	io.Reader
	limit, read int64
}

func (c *cappedReader) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	if c.read += int64(n); c.read > c.limit {
		return 0, fmt.Errorf("it expands beyond the limit of %d GiB", c.limit>>30)
	}
	return n, err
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

// plausibleExpansion bounds a size that a header claims by the bytes that stand behind it.
func plausibleExpansion(claimed, stored int64) bool {
	return 0 <= claimed && claimed <= min(MaxBlockBytes, 16<<20+1000*stored)
}
