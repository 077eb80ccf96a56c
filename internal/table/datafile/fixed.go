package datafile

import (
	"bytes"
	"context"
	"io"
	"math"
	"unicode/utf8"

	"tenure/internal/table/textfile"
)

// fixedWidth is text whose columns stand at the positions that a dictionary gives.
type fixedWidth struct {
	positions []position
	width     int
	lines     *splitter
	decoded   *textfile.Reader
}

func openFixedWidth(ctx context.Context, text io.Reader, file File, settings Settings) (source, error) {
	positions, skipped, err := readDictionary(ctx, *file.Dictionary)
	if err != nil {
		return nil, err
	}
	if skipped != "" {
		file.warn(Place{File: file.Dictionary.Name}, "", "only the positions of columns are read from a dictionary, so its %s is not carried out", quote(skipped))
	}
	encoding, _ := settings.encoding() // validated by Open
	f := &fixedWidth{positions: positions, decoded: textfile.NewReader(text, encoding)}
	f.lines = newSplitter(f.decoded, noDelimiter)
	for _, p := range positions {
		f.width = max(f.width, p.to)
	}
	return f, nil
}

func (f *fixedWidth) format() string { return "fixed-width text" }

func (f *fixedWidth) fields() []field {
	fields := make([]field, len(f.positions))
	for i, p := range f.positions {
		fields[i] = field{name: p.name, isText: true}
	}
	return fields
}

func (f *fixedWidth) scan(ctx context.Context, b *builder) error {
	b.frame.unit = "line"
	warned := false
	for !b.full() {
		line, err := f.lines.readLine()
		switch {
		case err == io.EOF:
			b.frame.GuessedEncoding = f.decoded.Guessed()
			return nil
		case err != nil:
			return err
		case isBlank(line):
			continue
		}
		if err := b.startRow(f.lines.lines); err != nil {
			return err
		}
		length, cell := f.cutter(line)
		place := b.frame.Place(b.frame.Rows - 1)
		if length < f.width && !warned {
			warned = true
			b.file.warn(place, "", "the line has %d characters where the dictionary has %d; columns beyond a line's end were read as missing", length, f.width)
		}
		for _, s := range b.sinks {
			p := f.positions[s.field]
			if p.from < length && length < p.to && !p.isText {
				return place.Errorf(s.Name, "the line ends inside this column; the file is truncated, or the dictionary is another file's")
			}
			if err := p.feed(s, bytes.TrimSpace(cell(min(p.from, length), min(p.to, length)))); err != nil {
				return err
			}
		}
	}
	return nil
}

// cutter counts a line in bytes if that fits the dictionary, as Stata writes it, and otherwise in characters.
func (f *fixedWidth) cutter(line []byte) (length int, cell func(from, to int) []byte) {
	if len(line) == f.width && !f.decoded.Guessed() || utf8.RuneCount(line) == len(line) {
		return len(line), func(from, to int) []byte { return line[from:to] }
	}
	runes := bytes.Runes(line)
	return len(runes), func(from, to int) []byte { return []byte(string(runes[from:to])) }
}

func (p position) feed(s *sink, cell []byte) error {
	v, isNumber := plainNumber(cell, true)
	switch hasPoint := bytes.IndexByte(cell, '.') >= 0; {
	case p.isText || !isNumber:
	case hasPoint:
		return s.number(v)
	case p.decimals > 0:
		return s.number(v / math.Pow10(p.decimals))
	}
	return s.text(cell)
}
