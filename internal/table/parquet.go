package table

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"reflect"

	"github.com/parquet-go/parquet-go"
)

const (
	// fieldsKey is the Parquet metadata entry that holds units and descriptions, as JSON.
	fieldsKey = "tenure.columns"
	// batchRows is fixed because page boundaries, and so the file's bytes, follow it.
	batchRows = 4096
)

// orderedGroup keeps columns in the table's order; parquet.Group sorts them by name.
type orderedGroup struct {
	parquet.Group
	fields []parquet.Field
}

func (g orderedGroup) Fields() []parquet.Field { return g.fields }

// A source supplies one column to encode, a value at a time.
type source struct {
	Field
	of    Type
	value func(row int) parquet.Value
}

func schemaOf(columns []source) *parquet.Schema {
	nodes := [...]parquet.Node{
		Float: parquet.Optional(parquet.Leaf(parquet.DoubleType)),
		Int:   parquet.Int(64),
		Text:  parquet.String(),
		Bool:  parquet.Leaf(parquet.BooleanType),
	}
	group := orderedGroup{Group: parquet.Group{}}
	for _, c := range columns {
		group.Group[c.Name] = nodes[c.of]
		group.fields = append(group.fields, parquet.Group{c.Name: nodes[c.of]}.Fields()...)
	}
	return parquet.NewSchema("table", group)
}

// Encode writes the table as Parquet. Equal tables give equal bytes.
func (t *Table) Encode() ([]byte, error) {
	var columns []source
	for _, c := range t.Columns() {
		columns = append(columns, source{c.Field, c.Type(), c.value})
	}
	return encode(columns, t.Len())
}

func encode(columns []source, rows int) ([]byte, error) {
	fields := make([]Field, len(columns))
	for i, c := range columns {
		fields[i] = c.Field
	}
	about, err := json.Marshal(fields)
	if err != nil {
		return nil, err
	}
	var file bytes.Buffer
	writer := parquet.NewWriter(&file, schemaOf(columns), parquet.CreatedBy("tenure", "", ""),
		parquet.Compression(&parquet.Snappy), parquet.KeyValueMetadata(fieldsKey, string(about)))
	batch := make([]parquet.Value, 0, min(batchRows, rows))
	for i, out := range writer.ColumnWriters() {
		for start := 0; start < rows; start += batchRows {
			batch = columns[i].appendValues(batch[:0], i, start, min(start+batchRows, rows))
			if _, err := out.WriteRowValues(batch); err != nil {
				return nil, err
			}
		}
	}
	if err := writer.Close(); err != nil {
		return nil, err
	}
	return file.Bytes(), nil
}

func (s source) appendValues(batch []parquet.Value, position, from, to int) []parquet.Value {
	for row := from; row < to; row++ {
		value, defined := s.value(row), 0
		if s.of == Float {
			if math.IsNaN(value.Double()) {
				value = parquet.NullValue()
			} else {
				defined = 1
			}
		}
		batch = append(batch, value.Level(0, defined, position))
	}
	return batch
}

func (c Column) value(row int) parquet.Value {
	switch c.Type() {
	case Float:
		return parquet.DoubleValue(c.Floats()[row])
	case Int:
		return parquet.Int64Value(c.Ints()[row])
	case Text:
		return parquet.ByteArrayValue([]byte(c.Text(row)))
	}
	return parquet.BooleanValue(c.Bool(row))
}

func (f rowField) value(row reflect.Value) parquet.Value {
	cell := row.FieldByIndex(f.index)
	switch f.of {
	case Float:
		return parquet.DoubleValue(cell.Float())
	case Int:
		return parquet.Int64Value(cell.Int())
	case Text:
		return parquet.ByteArrayValue([]byte(cell.String()))
	}
	return parquet.BooleanValue(cell.Bool())
}

// Decode reads what Encode wrote. Users' Parquet files go through package datafile instead.
func Decode(data []byte) (*Table, error) {
	file, err := parquet.OpenFile(bytes.NewReader(data), int64(len(data)), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return nil, err
	}
	var fields []Field
	about, _ := file.Lookup(fieldsKey)
	if json.Unmarshal([]byte(about), &fields) != nil || len(fields) != len(file.Schema().Fields()) {
		return nil, errors.New("not a table that Tenure wrote")
	}
	columns := make([]Column, len(fields))
	for i, node := range file.Schema().Fields() {
		switch node.Type().Kind() {
		case parquet.Double:
			columns[i], err = readColumn(file, i, fields[i], Floats, floatOrNaN)
		case parquet.Int64:
			columns[i], err = readColumn(file, i, fields[i], Ints, parquet.Value.Int64)
		case parquet.Boolean:
			columns[i], err = readColumn(file, i, fields[i], Bools, parquet.Value.Boolean)
		default:
			columns[i], err = readColumn(file, i, fields[i], Texts, parquet.Value.String)
		}
		if err != nil {
			return nil, fmt.Errorf("column %q: %w", fields[i].Name, err)
		}
	}
	return New(columns...)
}

func floatOrNaN(v parquet.Value) float64 {
	if v.IsNull() {
		return math.NaN()
	}
	return v.Double()
}

func readColumn[T any](file *parquet.File, position int, field Field, build func(Field, []T) Column, get func(parquet.Value) T) (Column, error) {
	values := make([]T, 0, file.NumRows())
	batch := make([]parquet.Value, min(batchRows, file.NumRows()+1))
	for _, group := range file.RowGroups() {
		reader := parquet.NewColumnChunkValueReader(group.ColumnChunks()[position])
		var err error
		for err == nil {
			var n int
			n, err = reader.ReadValues(batch)
			for _, v := range batch[:n] {
				values = append(values, get(v))
			}
		}
		reader.Close()
		if err != io.EOF {
			return Column{}, err
		}
	}
	return build(field, values), nil
}
