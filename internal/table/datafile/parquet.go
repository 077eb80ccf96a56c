package datafile

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"strconv"
	"unicode"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
)

var errNested = errors.New("it holds lists or records, which cannot be read as a column of a table")

type parquetSource struct {
	content  File
	footer   parquetFooter
	file     *parquet.File
	elements []format.SchemaElement // of columns
	columns  []field
}

func openParquet(ctx context.Context, content File, _ Settings, _ []string) (_ source, err error) {
	p := &parquetSource{content: content}
	if p.footer, err = readFooter(ctx, content); err != nil {
		return nil, err
	}
	if p.elements, err = p.footer.topLevel(); err != nil {
		return nil, err
	}
	if len(p.elements) == 0 {
		return nil, errNoTable
	}
	if p.file, err = p.footer.open(content); err != nil {
		return nil, err
	}
	for i, column := range p.file.Root().Columns() {
		f := field{name: column.Name()}
		if !column.Leaf() || column.Repeated() {
			f.unreadable = errNested
		} else {
			_, f.isText = parquetConverter(column.Type(), p.elements[i])
		}
		p.columns = append(p.columns, f)
	}
	return p, nil
}

func (p *parquetSource) fields() []field { return p.columns }
func (p *parquetSource) format() string  { return "Parquet" }

func (p *parquetSource) scan(ctx context.Context, b *builder) error {
	if err := b.admit(b.room(p.file.NumRows())); err != nil {
		return err
	}
	for g, group := range p.file.RowGroups() {
		rows := b.room(group.NumRows())
		if err := b.admit(int64(b.frame.Rows) + rows); err != nil {
			return err
		}
		if rows <= 0 {
			continue
		}
		b.frame.Rows += int(rows)
		for _, s := range b.sinks {
			chunk, err := p.checkedChunk(g, s.field)
			if err != nil {
				return &Error{Column: s.Name, Cause: err}
			}
			convert, _ := parquetConverter(p.file.Root().Columns()[s.field].Type(), p.elements[s.field])
			if err := readChunk(ctx, chunk, s, convert, b.frame.Rows); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkedChunk returns one column of a row group, once it is safe to give to the library.
func (p *parquetSource) checkedChunk(group, field int) (parquet.ColumnChunk, error) {
	column := p.file.Root().Columns()[field]
	chunk := p.footer.RowGroups[group].Columns[column.Index()].Chunk
	if rows := p.footer.RowGroups[group].Rows; chunk.Values != rows {
		return nil, fmt.Errorf("the Parquet file is damaged: %d values for %d rows", chunk.Values, rows)
	}
	if chunk.Codec == format.LZO || chunk.Codec > format.Lz4Raw {
		return nil, fmt.Errorf("its compression, %v, is not supported; write the file with Snappy, gzip or zstd", chunk.Codec)
	}
	rewrite := chunk.Codec != column.Compression().CompressionCodec() // the library takes the first chunk's for all
	err := p.eachPage(chunk, func(page parquetPage) error {
		rewrite = rewrite || page.needsRewriting(chunk.Codec)
		return page.check(column.Optional())
	})
	switch {
	case errors.Is(err, errLargeBlock), errors.Is(err, errPageEncoding):
		return nil, err
	case err != nil:
		return nil, fmt.Errorf("the Parquet file is damaged: %w", err)
	case rewrite:
		return p.rewrite(p.elements[field], chunk)
	}
	return p.file.RowGroups()[group].ColumnChunks()[column.Index()], nil
}

// readChunk feeds s until it holds the given number of rows.
func readChunk(ctx context.Context, chunk parquet.ColumnChunk, s *sink, convert converter, rows int) error {
	reader := parquet.NewColumnChunkValueReader(chunk)
	defer reader.Close()
	values := make([]parquet.Value, 1024)
	for s.rows() < rows {
		if err := ctx.Err(); err != nil {
			return err
		}
		n, readErr := reader.ReadValues(values[:min(len(values), rows-s.rows())])
		for _, v := range values[:n] {
			if v.IsNull() {
				s.missing()
			} else if err := convert(s, v); err != nil {
				return err
			}
		}
		if readErr != nil && readErr != io.EOF {
			return &Error{Column: s.Name, Cause: fmt.Errorf("the Parquet file is damaged: %w", readErr)}
		}
		if n == 0 {
			break
		}
	}
	return nil
}

type converter func(*sink, parquet.Value) error

// parquetConverter also says whether the type is shown as text. Long integers
// are, so that they keep every digit.
func parquetConverter(t parquet.Type, element format.SchemaElement) (convert converter, isText bool) {
	scale, unsigned := parquetAnnotation(t)
	_, isHalf := element.LogicalType.Value.(*format.Float16Type)
	_, isUUID := element.LogicalType.Value.(*format.UUIDType)
	switch kind := t.Kind(); {
	case isHalf:
		return func(s *sink, v parquet.Value) error {
			return s.number(halfPrecision(binary.LittleEndian.Uint16(v.ByteArray())))
		}, false
	case scale != nil && *scale == 0:
		return func(s *sink, v parquet.Value) error { return s.text(unscaledDecimal(v).Append(nil, 10)) }, true
	case scale != nil:
		return func(s *sink, v parquet.Value) error { return s.number(scaled(unscaledDecimal(v), *scale)) }, false
	case kind == parquet.Boolean:
		return func(s *sink, v parquet.Value) error { return s.number(truth(v.Boolean())) }, false
	case kind == parquet.Int32 && unsigned:
		return func(s *sink, v parquet.Value) error { s.integer(int64(v.Uint32())); return nil }, false
	case kind == parquet.Int32:
		return func(s *sink, v parquet.Value) error { s.integer(int64(v.Int32())); return nil }, false
	case kind == parquet.Int64 && unsigned:
		return func(s *sink, v parquet.Value) error { return s.text(strconv.AppendUint(nil, v.Uint64(), 10)) }, true
	case kind == parquet.Int64:
		return func(s *sink, v parquet.Value) error { s.integer(v.Int64()); return nil }, true
	case kind == parquet.Int96: // a timestamp, given as nanoseconds since 1970 like its successor
		return func(s *sink, v parquet.Value) error {
			const julianDayOf1970, nanosecondsPerDay = 2440588, 86400e9
			parts := v.Int96()
			s.integer((int64(parts[2])-julianDayOf1970)*nanosecondsPerDay + int64(parts[1])<<32 + int64(parts[0]))
			return nil
		}, true
	case kind == parquet.Float:
		return func(s *sink, v parquet.Value) error { return s.number(float64(v.Float())) }, false
	case kind == parquet.Double:
		return func(s *sink, v parquet.Value) error { return s.number(v.Double()) }, false
	case kind == parquet.FixedLenByteArray:
		return func(s *sink, v parquet.Value) error { return s.text(spellBytes(v.ByteArray(), isUUID)) }, true
	}
	return func(s *sink, v parquet.Value) error { return s.encodedText(v.ByteArray(), nil) }, true
}

func parquetAnnotation(t parquet.Type) (scale *int32, unsigned bool) {
	logical := t.LogicalType()
	if logical == nil {
		return nil, false
	}
	switch annotation := logical.Value.(type) {
	case *format.DecimalType:
		return &annotation.Scale, false
	case *format.IntType:
		return nil, !annotation.IsSigned
	}
	return nil, false
}

func unscaledDecimal(v parquet.Value) *big.Int {
	switch v.Kind() {
	case parquet.Int32:
		return big.NewInt(int64(v.Int32()))
	case parquet.Int64:
		return big.NewInt(v.Int64())
	}
	twosComplement := v.ByteArray()
	n := new(big.Int).SetBytes(twosComplement)
	if len(twosComplement) > 0 && twosComplement[0] >= 0x80 {
		n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(twosComplement))))
	}
	return n
}

// scaled is the float64 nearest to n / 10^scale.
func scaled(n *big.Int, scale int32) float64 {
	v, err := strconv.ParseFloat(fmt.Sprintf("%ve%d", n, -int64(scale)), 64)
	if err != nil {
		return math.Inf(n.Sign())
	}
	return v
}

// halfPrecision decodes a number of 16 bits: a sign, five of exponent and ten of fraction.
func halfPrecision(bits uint16) float64 {
	sign, exponent, fraction := 1-2*float64(bits>>15), int(bits>>10&31), float64(bits&1023)
	switch {
	case exponent == 0:
		return sign * math.Ldexp(fraction, -24)
	case exponent < 31:
		return sign * math.Ldexp(1024+fraction, exponent-25)
	case fraction == 0:
		return math.Inf(int(sign))
	}
	return math.NaN()
}

// spellBytes spells a value of fixed length: as text if it is text, and otherwise in hexadecimal.
func spellBytes(b []byte, isUUID bool) []byte {
	text := bytes.TrimRight(b, "\x00")
	switch {
	case isUUID && len(b) == 16:
		return fmt.Appendf(nil, "%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:])
	case len(text) > 0 && utf8.Valid(text) && !bytes.ContainsFunc(text, unicode.IsControl):
		return text
	}
	return fmt.Appendf(nil, "0x%x", b)
}

func truth(b bool) float64 {
	if b {
		return 1
	}
	return 0
}
