package datafile

import (
	"fmt"
	"io"
)

// Limits on what is read. A file beyond one is refused as soon as that is known.
const (
	MaxRows    = 100_000_000
	MaxColumns = 200_000
	// MaxCells bounds rows times the columns asked for.
	MaxCells = 500_000_000
	// MaxRowBytes bounds a row, or a cell of a format that is stored by column.
	MaxRowBytes = 16 << 20
	// MaxBlockBytes bounds what is expanded in memory at once.
	MaxBlockBytes = 1 << 30
	// MaxExpandedBytes bounds what compressed text expands to.
	MaxExpandedBytes = 64 << 30
	// MaxDepth bounds the nesting of a workbook's XML, and of a Parquet or Arrow schema.
	MaxDepth = 64
	// MaxSharedStrings bounds the table in which a workbook keeps its texts.
	MaxSharedStrings = 5_000_000
)

// A proportion is a limit that grows with the bytes on disk, so that a small file cannot ask for much.
type proportion struct{ free, perByte int64 }

func (p proportion) of(stored int64) int64 { return max(p.free, p.perByte*stored) }

var (
	expansionLimit = proportion{24 << 20, 250}   // bytes out of a compressed file or a zip archive
	blockLimit     = proportion{120 << 20, 1000} // bytes out of a Parquet page or an Arrow batch
	cellLimit      = proportion{20_000_000, 100} // cells in the columns read
	textLimit      = proportion{256 << 20, 1000} // bytes in those cells, which may all refer to one text
)

var (
	errTooManyRows    = fmt.Errorf("more than the limit of %d rows", MaxRows)
	errTooManyColumns = fmt.Errorf("more than the limit of %d columns", MaxColumns)
	errLongRow        = fmt.Errorf("a row is longer than the limit of %d MiB", MaxRowBytes>>20)
	errTooDeep        = fmt.Errorf("it is nested deeper than the limit of %d levels", MaxDepth)
	errExpansion      = fmt.Errorf("it expands beyond the limit of %d MiB, or %d times its compressed size", expansionLimit.free>>20, expansionLimit.perByte)
	errLargeBlock     = fmt.Errorf("a compressed block expands beyond the limit of %d MiB, or %d times its size up to %d GiB", blockLimit.free>>20, blockLimit.perByte, MaxBlockBytes>>30)
	errMuchText       = fmt.Errorf("the cells read hold more text than the limit of %d MiB, or %d times the file's size", textLimit.free>>20, textLimit.perByte)
	errLargeInMemory  = fmt.Errorf("it expands beyond the limit of %d GiB for a compressed file other than text; unpack it first", MaxBlockBytes>>30)
)

// blockFits bounds a size that a header claims by the bytes that stand behind it.
func blockFits(claimed, stored int64) bool {
	return claimed <= min(MaxBlockBytes, blockLimit.of(stored))
}

// A countingReader counts the bytes that pass.
type countingReader struct {
	io.Reader
	read int64
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	c.read += int64(n)
	return n, err
}

// An expansion holds a decompressor to the limits.
type expansion struct {
	countingReader
	stored func() int64 // the compressed bytes behind what has been read
}

func limitExpansion(expanded io.Reader, stored func() int64) io.Reader {
	return &expansion{countingReader{Reader: expanded}, stored}
}

func (e *expansion) Read(p []byte) (int, error) {
	n, err := e.countingReader.Read(p)
	switch {
	case e.read > MaxExpandedBytes:
		return 0, fmt.Errorf("it expands beyond the limit of %d GiB", MaxExpandedBytes>>30)
	case e.read > expansionLimit.of(e.stored()):
		return 0, errExpansion
	}
	return n, err
}
