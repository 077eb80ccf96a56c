package datafile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
)

// Limits on what is read. A file beyond one is refused as soon as that is known.
const (
	MaxRows    = 100_000_000
	MaxColumns = 200_000
	// MaxCells bounds rows times the columns asked for.
	MaxCells = 500_000_000
	// MaxRowBytes bounds a line of text, or a row of a Stata or SPSS file.
	MaxRowBytes = 16 << 20
	// MaxBlockBytes bounds what one compressed page, batch or block expands to.
	MaxBlockBytes = 1 << 30
	// MaxExpandedBytes bounds what a gzipped file expands to.
	MaxExpandedBytes = 64 << 30
)

var (
	errTooManyRows    = fmt.Errorf("more than the limit of %d rows", MaxRows)
	errTooManyColumns = fmt.Errorf("more than the limit of %d columns", MaxColumns)
	errLongRow        = fmt.Errorf("a row is longer than the limit of %d MiB", MaxRowBytes>>20)
	errNoTable        = errors.New("the file holds no table")
	errTruncated      = errors.New("the file is truncated: it ends in the middle of its data")
)

// A File is open content with the name that messages call it by.
type File struct {
	Name string
	Data io.ReaderAt
	Size int64
}

// FromBytes returns a File over content in memory.
func FromBytes(name string, content []byte) File {
	return File{Name: name, Data: bytes.NewReader(content), Size: int64(len(content))}
}

func (f File) from(offset int64) *io.SectionReader {
	return io.NewSectionReader(f.Data, offset, max(f.Size-offset, 0))
}

// A Place is a row of a file, in the terms of the program that shows it.
type Place struct {
	File string
	Unit string // "line" of text, or "row"
	Row  int    // from 1; 0 for the file as a whole
}

func (p Place) String() string {
	if p.Row == 0 {
		return p.File
	}
	return fmt.Sprintf("%s, %s %d", p.File, p.Unit, p.Row)
}

// Errorf reports a fault at p, in the given column unless that is empty.
func (p Place) Errorf(column, format string, args ...any) error {
	return &Error{Place: p, Column: column, Cause: fmt.Errorf(format, args...)}
}

// An Error is a fault in a user's file.
type Error struct {
	Place  Place
	Column string
	Cause  error
}

func (e *Error) Error() string {
	if e.Column == "" {
		return fmt.Sprintf("%s: %v", e.Place, e.Cause)
	}
	return fmt.Sprintf("%s, column %q: %v", e.Place, e.Column, e.Cause)
}

func (e *Error) Unwrap() error { return e.Cause }

// inFile makes err an *Error that names the file.
func inFile(name string, err error) error {
	var located *Error
	if errors.As(err, &located) {
		if located.Place.File == "" {
			located.Place.File = name
		}
		return err
	}
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) || errors.Is(err, errTruncated) {
		err = errTruncated
	}
	return &Error{Place: Place{File: name}, Cause: err}
}

// quote shortens a user's text for a message.
func quote(text string) string {
	if runes := []rune(text); len(runes) > 40 {
		text = string(runes[:40]) + "…"
	}
	return fmt.Sprintf("%q", text)
}

func quoteList(names []string) string {
	const most = 20
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, quote(name))
	}
	if len(names) > most {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(names)-most))
	}
	return strings.Join(quoted, ", ")
}
