package datafile

import (
	"context"
	"errors"
	"fmt"
	"slices"
)

// A source is an open file of one format.
type source interface {
	fields() []field
	// scan feeds every row's cells to the sinks of b.
	scan(ctx context.Context, b *builder) error
	format() string
}

// A field is a column as its file describes it.
type field struct {
	name, description string
	isText            bool
	labels            map[string]string
	// unreadable says why the column cannot be read, which matters only if it is asked for.
	unreadable error
	// constant is the value in every row, for a column that only a folder's name gives.
	constant *string
}

// A Reader is a file whose header has been read.
type Reader struct {
	file     File
	settings Settings
	source   source
	fields   []field // those of source, then the file's partitions
}

// Open reads a file's header. The names of expected columns, if given, help to
// find the header under a title and the right sheet of a workbook.
func Open(ctx context.Context, file File, settings Settings, expected ...string) (r *Reader, err error) {
	defer func() { err = explain(file.Name, err, recover()) }()
	if err := settings.Validate(); err != nil {
		return nil, err
	}
	if file, err = soleMember(ctx, file, settings.Member); err != nil {
		return nil, err
	}
	source, err := openSource(ctx, file, settings, settings.namesInFile(expected))
	if err != nil {
		return nil, err
	}
	r = &Reader{file: file, settings: settings, source: source, fields: source.fields()}
	if len(r.fields) > MaxColumns {
		return nil, errTooManyColumns
	}
	for _, p := range slices.Backward(file.partitions) {
		if !slices.ContainsFunc(r.fields, func(f field) bool { return SameName(f.name, p.name) }) {
			r.fields = append(slices.Clip(r.fields), field{name: p.name, isText: true, constant: &p.value})
		}
	}
	return r, nil
}

// explain names the file in err. The Parquet and Arrow libraries
// panic on some damaged files, so a panic is reported as damage.
func explain(name string, err error, panicked any) error {
	if panicked != nil {
		err = fmt.Errorf("the file is damaged: %v", panicked)
	}
	if err == nil {
		return nil
	}
	for _, stopped := range []error{context.Canceled, context.DeadlineExceeded} {
		if errors.Is(err, stopped) {
			return stopped
		}
	}
	return inFile(name, err)
}

// Format says what the content turned out to be.
func (r *Reader) Format() string { return r.source.format() }

// Names lists the file's columns.
func (r *Reader) Names() []string {
	var names []string
	for _, f := range r.fields {
		names = append(names, f.name)
	}
	return names
}

// Unreadable lists the columns that hold lists or records.
func (r *Reader) Unreadable() []string {
	var names []string
	for _, f := range r.fields {
		if f.unreadable != nil {
			names = append(names, f.name)
		}
	}
	return names
}

// Read reads the columns asked for, or every readable column as stored if none is. It may be called once.
func (r *Reader) Read(ctx context.Context, requests ...Request) (*Frame, error) {
	return r.Head(ctx, 0, requests...)
}

// Head is Read for the first rows only, or for all if rows is 0.
func (r *Reader) Head(ctx context.Context, rows int, requests ...Request) (frame *Frame, err error) {
	defer func() { err = explain(r.file.Name, err, recover()) }()
	b := newBuilder(r.file, r.settings, rows)
	fields, index := r.fields, indexNames(r.Names())
	if len(requests) == 0 {
		for i, f := range fields {
			if f.unreadable == nil {
				b.addColumn(i, f, AsStored)
			}
		}
	}
	for _, request := range requests {
		name := r.settings.nameInFile(request.Name)
		i, err := index.find(name)
		switch {
		case err != nil:
			return nil, err
		case i >= 0:
			b.addColumn(i, fields[i], request.Kind)
		case request.Optional && name == request.Name:
			b.frame.Columns = append(b.frame.Columns, nil)
		default:
			return nil, r.NoColumn(name)
		}
	}
	for _, s := range b.sinks {
		if cause := fields[s.field].unreadable; cause != nil {
			return nil, &Error{Column: s.Name, Cause: cause}
		}
	}
	all := b.sinks
	b.sinks = slices.DeleteFunc(slices.Clone(all), func(s *sink) bool { return fields[s.field].constant != nil })
	if err := r.source.scan(ctx, b); err != nil {
		return nil, err
	}
	b.sinks = all
	for _, s := range all {
		if value := fields[s.field].constant; value != nil {
			if err := s.repeat([]byte(*value), b.frame.Rows); err != nil {
				return nil, err
			}
		}
	}
	if len(requests) == 0 && r.lacksHeader() {
		r.file.warn(Place{File: r.file.Name}, "", "%s", headerlessAdvice)
	}
	return b.finish()
}

const headerlessAdvice = "the first line looks like data, not names; add a line of names or, if this is fixed-width text, give its dictionary, without which it is not read"

func (r *Reader) lacksHeader() bool {
	text, isText := r.source.(*delimited)
	return isText && text.headerless
}

// NoColumn is the error for a column that the file lacks.
func (r *Reader) NoColumn(name string) error {
	at := r.file.Place()
	if r.lacksHeader() {
		return at.Errorf("", "no column %s: %s", quote(name), headerlessAdvice)
	}
	return at.Errorf("", "no column %s; the columns are %s", quote(name), quoteList(r.Names()))
}

// Read opens a file and reads the columns asked for, or every readable column as stored if none is.
func Read(ctx context.Context, file File, settings Settings, requests ...Request) (*Frame, error) {
	r, err := Open(ctx, file, settings, requestedNames(requests)...)
	if err != nil {
		return nil, err
	}
	return r.Read(ctx, requests...)
}

func requestedNames(requests []Request) (names []string) {
	for _, request := range requests {
		names = append(names, request.Name)
	}
	return names
}
