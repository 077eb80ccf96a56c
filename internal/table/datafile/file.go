package datafile

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"
)

var (
	errNoTable   = errors.New("the file holds no table")
	errTruncated = errors.New("the file is truncated: it ends in the middle of its data")
)

// A File is open content with the name that messages call it by.
type File struct {
	Name string
	Data io.ReaderAt
	Size int64
	// Dictionary gives the positions of the columns, if the file is fixed-width text.
	Dictionary *File
	// Warn, if not nil, is told of what was read but may not be as meant.
	Warn func(*Error)

	member     *zip.File  // if the file is one in the archive that Data holds
	sheet      *worksheet // if it is one sheet of the workbook that Data holds
	stored     int64      // the size on disk, if Data has been expanded
	partitions []partition
}

// InArchive reports whether the file is a member of a zip archive.
func (f File) InArchive() bool { return f.member != nil }

// Sheet names the worksheet that [Tables] picked, if any.
func (f File) Sheet() string {
	if f.sheet == nil {
		return ""
	}
	return f.sheet.name
}

// Place is the file as a whole, or its sheet.
func (f File) Place() Place {
	if f.sheet == nil {
		return Place{File: f.Name}
	}
	return Place{File: f.Name + ", sheet " + quote(f.sheet.name)}
}

func (f File) onDisk() int64 { return cmp.Or(f.stored, f.Size) }

func (f File) warn(at Place, column, format string, args ...any) {
	if f.Warn != nil {
		f.Warn(&Error{Place: at, Column: column, Cause: fmt.Errorf(format, args...)})
	}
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
func quote(text string) string { return quoteUpTo(text, 40) }

func quoteUpTo(text string, length int) string {
	if runes := []rune(text); len(runes) > length {
		text = string(runes[:length]) + "…"
	}
	return fmt.Sprintf("%q", text)
}

func quoteList(names []string) string { return quoteListUpTo(names, 40) }

// quotePaths keeps paths whole, since they often differ only at their ends, and a setting must repeat one.
func quotePaths(paths []string) string { return quoteListUpTo(paths, 1000) }

func quoteListUpTo(names []string, length int) string {
	const most = 20
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, quoteUpTo(name, length))
	}
	if len(names) > most {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(names)-most))
	}
	return strings.Join(quoted, ", ")
}
