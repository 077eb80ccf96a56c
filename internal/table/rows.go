package table

import (
	"fmt"
	"reflect"

	"github.com/parquet-go/parquet-go"
)

// rowField is a struct field that stands for a column.
type rowField struct {
	Field
	index []int
	of    Type
}

func rowFields[Row any]() ([]rowField, error) {
	var fields []rowField
	for _, f := range reflect.VisibleFields(reflect.TypeFor[Row]()) {
		name, ok := f.Tag.Lookup("col")
		if !ok {
			continue
		}
		field := rowField{Field: Field{Name: name, Unit: f.Tag.Get("unit"), Doc: f.Tag.Get("doc")}, index: f.Index}
		switch zero := reflect.Zero(f.Type); {
		case zero.CanFloat():
			field.of = Float
		case zero.CanInt():
			field.of = Int
		case zero.Kind() == reflect.String:
			field.of = Text
		case zero.Kind() == reflect.Bool:
			field.of = Bool
		default:
			return nil, fmt.Errorf("field %s: a column cannot hold %v", f.Name, f.Type)
		}
		fields = append(fields, field)
	}
	return fields, nil
}

// FromRows makes a table with a column for each field of Row that is tagged
// `col:"name"`, with optional `unit` and `doc` tags. Embedded structs are flattened.
func FromRows[Row any](rows []Row) (*Table, error) {
	fields, err := rowFields[Row]()
	if err != nil {
		return nil, err
	}
	all := reflect.ValueOf(rows)
	columns := make([]Column, len(fields))
	for i, f := range fields {
		switch f.of {
		case Float:
			columns[i] = Floats(f.Field, gather(all, f.index, reflect.Value.Float))
		case Int:
			columns[i] = Ints(f.Field, gather(all, f.index, reflect.Value.Int))
		case Text:
			columns[i] = Texts(f.Field, gather(all, f.index, reflect.Value.String))
		case Bool:
			columns[i] = Bools(f.Field, gather(all, f.index, reflect.Value.Bool))
		}
	}
	return New(columns...)
}

func gather[T any](rows reflect.Value, index []int, get func(reflect.Value) T) []T {
	values := make([]T, rows.Len())
	for i := range values {
		values[i] = get(rows.Index(i).FieldByIndex(index))
	}
	return values
}

// Rows is the inverse of FromRows. Columns that Row does not name are ignored.
func Rows[Row any](t *Table) ([]Row, error) {
	fields, err := rowFields[Row]()
	if err != nil {
		return nil, err
	}
	rows := make([]Row, t.Len())
	all := reflect.ValueOf(rows)
	for _, f := range fields {
		column, err := t.Column(f.Name, f.of)
		if err != nil {
			return nil, err
		}
		for i := range rows {
			switch cell := all.Index(i).FieldByIndex(f.index); f.of {
			case Float:
				cell.SetFloat(column.Floats()[i])
			case Int:
				cell.SetInt(column.Ints()[i])
			case Text:
				cell.SetString(column.Text(i))
			case Bool:
				cell.SetBool(column.Bool(i))
			}
		}
	}
	return rows, nil
}

// EncodeRows gives the bytes of FromRows followed by Encode, without a copy of the rows.
func EncodeRows[Row any](rows []Row) ([]byte, error) {
	if _, err := FromRows(rows[:0]); err != nil {
		return nil, err
	}
	fields, _ := rowFields[Row]() // checked by FromRows
	all := reflect.ValueOf(rows)
	var columns []source
	for _, f := range fields {
		columns = append(columns, source{f.Field, f.of, func(row int) parquet.Value { return f.value(all.Index(row)) }})
	}
	return encode(columns, len(rows))
}

// DecodeRows is Decode followed by Rows.
func DecodeRows[Row any](data []byte) ([]Row, error) {
	t, err := Decode(data)
	if err != nil {
		return nil, err
	}
	return Rows[Row](t)
}
