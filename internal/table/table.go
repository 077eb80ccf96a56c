// Package table holds columnar tables in memory as Arrow records and stores them as Parquet.
package table

import (
	"fmt"
	"slices"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/memory"
)

// A Field names and describes a column.
type Field struct {
	Name string `json:"name"`
	Unit string `json:"unit,omitempty"`
	Doc  string `json:"description,omitempty"`
}

// Type is the kind of value that a column holds.
type Type int

// The column types. Only a Float can be missing: it is NaN in memory and null in Parquet.
const (
	Float Type = iota
	Int
	Text
	Bool
)

func (t Type) String() string { return [...]string{"float", "integer", "text", "boolean"}[t] }

// A Column is a field with its values.
type Column struct {
	Field
	values arrow.Array
}

// Floats makes a column that shares the memory of values.
func Floats(field Field, values []float64) Column {
	return Column{field, array.NewFloat64Data(fixedWidth(arrow.PrimitiveTypes.Float64, len(values), arrow.GetBytes(values)))}
}

// Ints makes a column that shares the memory of values.
func Ints(field Field, values []int64) Column {
	return Column{field, array.NewInt64Data(fixedWidth(arrow.PrimitiveTypes.Int64, len(values), arrow.GetBytes(values)))}
}

func fixedWidth(of arrow.DataType, length int, bytes []byte) arrow.ArrayData {
	return array.NewData(of, length, []*memory.Buffer{nil, memory.NewBufferBytes(bytes)}, nil, 0, 0)
}

// Texts makes a column of strings.
func Texts(field Field, values []string) Column {
	builder := array.NewStringBuilder(memory.DefaultAllocator)
	builder.AppendValues(values, nil)
	return Column{field, builder.NewArray()}
}

// Bools makes a column of booleans.
func Bools(field Field, values []bool) Column {
	builder := array.NewBooleanBuilder(memory.DefaultAllocator)
	builder.AppendValues(values, nil)
	return Column{field, builder.NewArray()}
}

// Type reports what the column holds. The accessor of any other type panics.
func (c Column) Type() Type {
	switch c.values.DataType().ID() {
	case arrow.FLOAT64:
		return Float
	case arrow.INT64:
		return Int
	case arrow.STRING:
		return Text
	}
	return Bool
}

// Floats returns a Float column's values without copying.
func (c Column) Floats() []float64 { return c.values.(*array.Float64).Float64Values() }

// Ints returns an Int column's values without copying.
func (c Column) Ints() []int64 { return c.values.(*array.Int64).Int64Values() }

// Text returns one value of a Text column.
func (c Column) Text(row int) string { return c.values.(*array.String).Value(row) }

// Bool returns one value of a Bool column.
func (c Column) Bool(row int) bool { return c.values.(*array.Boolean).Value(row) }

// A Table is a set of named columns of one length.
type Table struct {
	record arrow.Record
}

// New joins columns into a table.
func New(columns ...Column) (*Table, error) {
	if len(columns) == 0 {
		return nil, fmt.Errorf("a table needs at least one column")
	}
	fields := make([]arrow.Field, len(columns))
	arrays := make([]arrow.Array, len(columns))
	rows := columns[0].values.Len()
	for i, c := range columns {
		if c.values.Len() != rows {
			return nil, fmt.Errorf("column %q has %d rows, but %q has %d", c.Name, c.values.Len(), columns[0].Name, rows)
		}
		if slices.ContainsFunc(columns[:i], func(earlier Column) bool { return earlier.Name == c.Name }) {
			return nil, fmt.Errorf("two columns are named %q", c.Name)
		}
		about := arrow.NewMetadata([]string{"unit", "description"}, []string{c.Unit, c.Doc})
		fields[i], arrays[i] = arrow.Field{Name: c.Name, Type: c.values.DataType(), Metadata: about}, c.values
	}
	return &Table{array.NewRecord(arrow.NewSchema(fields, nil), arrays, int64(rows))}, nil
}

// Len is the number of rows.
func (t *Table) Len() int { return int(t.record.NumRows()) }

// Columns lists the columns in order.
func (t *Table) Columns() []Column {
	columns := make([]Column, t.record.NumCols())
	for i, f := range t.record.Schema().Fields() {
		about := f.Metadata.Values()
		columns[i] = Column{Field{Name: f.Name, Unit: about[0], Doc: about[1]}, t.record.Column(i)}
	}
	return columns
}

// Column finds a column that must be of the given type.
func (t *Table) Column(name string, want Type) (Column, error) {
	for _, c := range t.Columns() {
		if c.Name == name {
			if c.Type() != want {
				return Column{}, fmt.Errorf("column %q is %v, not %v", name, c.Type(), want)
			}
			return c, nil
		}
	}
	return Column{}, fmt.Errorf("no column %q", name)
}
