package datafile

import (
	"context"
	"io"
	"math"
)

func (s *stataFile) scan(ctx context.Context, b *builder) error {
	rows := b.room(s.rows)
	if err := b.admit(rows); err != nil {
		return err
	}
	b.frame.Rows = int(rows)
	c, row := newCursor(ctx, s.file, s.dataAt, s.order), make([]byte, s.rowBytes)
	for range rows {
		if _, err := io.ReadFull(c.input, row); err != nil {
			return err
		}
		for _, sink := range b.sinks {
			v := &s.variables[sink.field]
			var err error
			switch cell := row[v.offset:][:v.width]; {
			case v.storage == stataStrL:
				err = s.readStrL(ctx, sink, cell)
			case v.storage <= stataLongestString:
				err = sink.encodedText(beforeZero(cell), s.encoding)
			default:
				err = sink.number(s.number(v.storage, cell))
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// number decodes a value. The top of each type's range holds the 27 missing
// codes, or before format 113 only one.
func (s *stataFile) number(storage int64, cell []byte) float64 {
	var v, largest int64
	switch storage {
	case stataByte:
		v, largest = int64(int8(cell[0])), math.MaxInt8
	case stataInt:
		v, largest = int64(int16(s.order.Uint16(cell))), math.MaxInt16
	case stataLong:
		v, largest = int64(int32(s.order.Uint32(cell))), math.MaxInt32
	case stataFloat:
		const firstMissing = 0x7f000000
		bits := s.order.Uint32(cell)
		if int32(bits) >= firstMissing {
			return stataMissing(int64(bits-firstMissing) >> 11)
		}
		return float64(math.Float32frombits(bits))
	default:
		const firstMissing = 0x7fe0000000000000
		bits := s.order.Uint64(cell)
		if int64(bits) >= firstMissing {
			return stataMissing(int64(bits-firstMissing) >> 40)
		}
		return math.Float64frombits(bits)
	}
	if firstMissing := largest - s.since(113, 26, 0); v >= firstMissing {
		return stataMissing(v - firstMissing)
	}
	return float64(v)
}

// stataMissing is . for 0, and .a to .z for 1 to 26.
func stataMissing(code int64) float64 {
	if code < 1 || code > 26 {
		return math.NaN()
	}
	return math.Float64frombits(taggedNaN | uint64('a'+code-1))
}

// readStrL follows a cell's reference into the long strings after the data.
func (s *stataFile) readStrL(ctx context.Context, sink *sink, cell []byte) error {
	split := s.since(119, 3, s.since(118, 2, 4))
	key := strLKey{unsigned(cell[:split], s.order), unsigned(cell[split:], s.order)}
	if key == (strLKey{}) {
		return sink.text(nil)
	}
	at, ok := s.strLs[key]
	switch {
	case !ok:
		return sink.errorAt(sink.rows(), "the file is damaged: this long string is not in it")
	case at.length > MaxRowBytes:
		return sink.errorAt(sink.rows(), "%w", errLongRow)
	}
	text := make([]byte, at.length)
	if _, err := io.ReadFull(contextReader{ctx, s.file.from(at.offset)}, text); err != nil {
		return err
	}
	return sink.encodedText(beforeZero(text), s.encoding)
}
