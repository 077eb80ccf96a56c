package datafile

import (
	"bytes"
	"context"
	"errors"
	"slices"
)

// unsupported lists formats that users are likely to try, by their first bytes.
var unsupported = []struct{ magic, advice string }{
	{"\xd0\xcf\x11\xe0", "this is an old or password-protected Excel workbook; save it as .xlsx without a password"},
	{"\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\xc2\xea\x81\x60", "this is a SAS file; export it for Stata or SPSS, or as CSV"},
	{"HEADER RECORD*******", "this is a SAS transport file; export it for Stata or SPSS, or as CSV"},
	{"RDX", "this is an R workspace; write the table as Parquet or CSV"},
	{"X\n\x00\x00", "this is an R object; write the table as Parquet or CSV"},
	{"FEA1", "this is Feather version 1; write it as version 2, which is Arrow IPC"},
	{"PARE", parquetEncrypted},
	{xzMagic, "xz compression is not supported; expand it, or use gzip"},
	{"7z\xbc\xaf", "7z archives are not supported; unpack it, or use zip"},
	{"Rar!\x1a", "RAR archives are not supported; unpack it, or use zip"},
	{gzipMagic, "a file that is compressed twice is not supported; expand it once"},
	{"PK\x05\x06", "the zip archive is empty"},
	{"SQLite format 3\x00", "SQLite databases are not supported; export the table as Parquet or CSV"},
	{"\x89HDF", "HDF5 files are not supported; write the table as Parquet or CSV"},
	{"ORC\x00", "ORC files are not supported; write the table as Parquet or CSV"},
	{"Obj\x01", "Avro files are not supported; write the table as Parquet or CSV"},
	{"MATLAB 5.0", "MATLAB files are not supported; write the table as Parquet or CSV"},
	{"<?xml", "XML files are not supported; save the table as .xlsx or CSV"},
	{"%PDF-", "this is a PDF, not a table"},
	{"<!DOCTYPE", "this is a web page, not a table; a download may have failed"},
	{"version https://git-lfs", "this is a Git LFS pointer; fetch the data with git lfs pull"},
}

const parquetEncrypted = "encrypted Parquet files are not supported"

// sniffedBytes are enough to tell any format.
const sniffedBytes = 512

type opener func(ctx context.Context, file File, settings Settings, expected []string) (source, error)

// binaryFormat tells a format from the first bytes. It returns nil for text, and for formats that are not read.
func binaryFormat(head []byte) opener {
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	switch {
	case starts("PAR1") && bytes.ContainsFunc(head[4:min(len(head), 8)], func(r rune) bool { return r < '\t' || r > '\r' && r < ' ' }):
		return openParquet
	case starts(arrowMagic), starts("\xff\xff\xff\xff"):
		return openArrow
	case starts(zipMagic):
		return openWorkbook
	case starts("$FL2"), starts("$FL3"):
		return openSPSS
	case starts("<stata_dta>"), len(head) > 3 && 102 <= head[0] && head[0] <= 115 && head[1] <= 2 && head[2] == 1:
		return openStata
	}
	return nil
}

// adviceFor names a format that is not read. It returns nothing for any other.
func adviceFor(head []byte) string {
	for _, u := range unsupported {
		if bytes.HasPrefix(head, []byte(u.magic)) {
			return u.advice
		}
	}
	switch {
	case bytes.HasPrefix(head[min(len(head), 257):], []byte("ustar")):
		return "tar archives are not supported; unpack it, or use zip"
	case bytes.Contains(head, []byte("SPSS PORT FILE")):
		return "SPSS portable files are not supported; save it as .sav"
	case bytes.HasPrefix(head[min(len(head), 8):], []byte("ENCRYPTEDSAV")):
		return "SPSS files with a password are not supported; save it without one"
	}
	return ""
}

func openSource(ctx context.Context, file File, settings Settings, expected []string) (source, error) {
	if file.sheet != nil {
		return file.sheet, nil
	}
	c, err := openContent(ctx, file)
	if err != nil {
		return nil, err
	}
	open := binaryFormat(c.head)
	switch advice := adviceFor(c.head); {
	case len(c.head) == 0:
		return nil, errors.New("the file is empty")
	case bytes.HasPrefix(c.head, []byte(xzMagic)) && slices.Contains([]string{".rda", ".rdata", ".rds"}, extension(file.Name)):
		return nil, errors.New("this is R data, an R workspace or object; write the table as Parquet or CSV")
	case open == nil && advice != "":
		return nil, errors.New(advice)
	case open == nil && file.Dictionary != nil:
		return openFixedWidth(ctx, c, file, settings)
	case open == nil:
		return openDelimited(c, settings, expected)
	}
	if file, err = c.inMemory(ctx, file); err != nil {
		return nil, err
	}
	return open(ctx, file, settings, expected)
}
