package datafile

import (
	"bufio"
	"bytes"
	"compress/zlib"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
)

const (
	spssUncompressed = 0
	spssZlib         = 2
)

func (s *spssFile) scan(ctx context.Context, b *builder) error {
	if err := b.admit(b.room(max(s.rows, 0))); err != nil {
		return err
	}
	readRow, err := s.rowReader(ctx)
	if err != nil {
		return err
	}
	row := make([]byte, 8*s.slots)
	for !b.full() && int64(b.frame.Rows) != s.rows {
		switch err := readRow(row); {
		case err == io.EOF && s.rows < 0:
			return nil
		case s.rows >= 0 && (err == io.EOF || err == io.ErrUnexpectedEOF):
			return fmt.Errorf("the file is truncated: it holds %d of its %d rows", b.frame.Rows, s.rows)
		case err != nil:
			return err
		}
		if err := b.startRow(b.frame.Rows + 1); err != nil {
			return err
		}
		for _, sink := range b.sinks {
			v := s.variables[sink.field]
			if err := s.readCell(sink, v, row[8*v.slot:]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *spssFile) readCell(sink *sink, v *spssVariable, cell []byte) error {
	if v.width == 0 {
		x := math.Float64frombits(s.order.Uint64(cell))
		if x == s.systemMissing || sink.kind != AsStored && s.declaredMissing(v, x) {
			x = math.NaN()
		}
		return sink.number(x)
	}
	// Each segment of 256 bytes holds 255 of a very long string.
	text := cell[:min(v.width, 255):min(v.width, 255)]
	for at := int64(256); int64(len(text)) < v.width; at += 256 {
		text = append(text, cell[at:][:min(v.width-int64(len(text)), 255)]...)
	}
	sink.noteEncoding(text, s.encoding)
	text = s.text(text)
	if sink.kind != AsStored && slices.ContainsFunc(v.missing, func(m []byte) bool { return bytes.Equal(s.text(m), text) }) {
		text = nil
	}
	return sink.text(text)
}

func (s *spssFile) declaredMissing(v *spssVariable, x float64) bool {
	listed := v.missing
	if v.missingRange {
		if s.float(listed[0]) <= x && x <= s.float(listed[1]) {
			return true
		}
		listed = listed[2:]
	}
	return slices.ContainsFunc(listed, func(m []byte) bool { return s.float(m) == x })
}

// rowReader returns a function that fills a row, or returns io.EOF between rows.
func (s *spssFile) rowReader(ctx context.Context) (func(row []byte) error, error) {
	c := newCursor(ctx, s.file, s.dataAt, s.order)
	switch s.compression {
	case spssUncompressed:
		return func(row []byte) error { _, err := io.ReadFull(c.input, row); return err }, nil
	case spssZlib:
		c.skip(8)
		trailerAt, trailerBytes := c.unsigned(8), c.unsigned(8)
		if !c.has(trailerAt-c.offset) || !c.has(trailerAt-c.offset+trailerBytes) {
			return nil, c.err
		}
		stored := &countingReader{Reader: io.LimitReader(c.input, trailerAt-c.offset)}
		blocks := &zlibBlocks{input: bufio.NewReader(stored)}
		expanded := contextReader{ctx, limitExpansion(blocks, func() int64 { return min(stored.read, s.file.onDisk()) })}
		return (&bytecode{file: s, input: bufio.NewReaderSize(expanded, 64<<10)}).readRow, nil
	}
	return (&bytecode{file: s, input: c.input}).readRow, nil
}

// bytecode is SPSS's own compression: eight one-byte codes, then the values that they did not cover.
type bytecode struct {
	file    *spssFile
	input   *bufio.Reader
	block   [8]byte
	pending []byte
}

func (b *bytecode) readRow(row []byte) error {
	const padding, end, literal, spaces, missing = 0, 252, 253, 254, 255
	for rest := row; len(rest) > 0; {
		var err error
		if len(b.pending) == 0 {
			_, err = io.ReadFull(b.input, b.block[:])
			b.pending = b.block[:]
		}
		code := b.pending[0]
		b.pending = b.pending[1:]
		switch {
		case err != nil:
		case code == padding:
			continue
		case code == end:
			err = io.EOF
		case code == literal:
			if _, err = io.ReadFull(b.input, rest[:8]); err == io.EOF {
				err = io.ErrUnexpectedEOF
			}
		case code == spaces:
			copy(rest, "        ")
		case code == missing:
			b.file.order.PutUint64(rest, math.Float64bits(b.file.systemMissing))
		default:
			b.file.order.PutUint64(rest, math.Float64bits(float64(code)-b.file.bias))
		}
		if err == io.EOF && len(rest) < len(row) {
			return io.ErrUnexpectedEOF
		} else if err != nil {
			return err
		}
		rest = rest[8:]
	}
	return nil
}

// zlibBlocks reads one zlib stream after another.
type zlibBlocks struct {
	input *bufio.Reader
	block io.Reader
}

func (z *zlibBlocks) Read(p []byte) (n int, err error) {
	if z.block == nil {
		if _, err := z.input.Peek(1); err != nil {
			return 0, err
		}
		if z.block, err = zlib.NewReader(z.input); err != nil {
			z.block = nil
			return 0, err
		}
	}
	if n, err = z.block.Read(p); err == io.EOF {
		z.block, err = nil, nil
	}
	return n, err
}
