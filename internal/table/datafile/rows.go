package datafile

import (
	"context"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"tenure/internal/param"
)

// Rows reads a table of at least one row into structs.
//
// A field tagged `col:"name"` is a float64, int, bool or string, or a pointer
// to one. A missing number is an error unless the field is a pointer or is
// tagged `optional:"true"`, which also lets the column be absent. A string takes
// its cell's value label, if there is one. The tags `range:"[0,1)"` and
// `choices:"a,b"` restrict values. A field of type [Place] receives the row's
// place, and a method `Validate() error` is called on each row.
func Rows[T any](ctx context.Context, file File, settings Settings) ([]T, error) {
	var tagged, places []reflect.StructField
	var requests []Request
	for _, f := range reflect.VisibleFields(reflect.TypeFor[T]()) {
		if name := f.Tag.Get("col"); f.Type == reflect.TypeFor[Place]() {
			places = append(places, f)
		} else if name != "" && name != "-" {
			tagged = append(tagged, f)
			requests = append(requests, Request{Name: name, Kind: kindFor(f.Type), Optional: isOptional(f)})
		}
	}
	frame, err := Read(ctx, file, settings, requests...)
	if err != nil {
		return nil, err
	}
	if frame.Rows == 0 {
		return nil, Place{File: file.Name}.Errorf("", "the table has a header but no rows")
	}
	rows := make([]T, frame.Rows)
	for i := range rows {
		row := reflect.ValueOf(&rows[i]).Elem()
		for _, f := range places {
			row.FieldByIndex(f.Index).Set(reflect.ValueOf(frame.Place(i)))
		}
		for j, f := range tagged {
			if column := frame.Columns[j]; column != nil {
				if err := setField(row.FieldByIndex(f.Index), f, column, i); err != nil {
					return nil, &Error{Place: frame.Place(i), Column: column.Name, Cause: err}
				}
			}
		}
		if v, ok := any(&rows[i]).(interface{ Validate() error }); ok {
			if err := v.Validate(); err != nil {
				return nil, &Error{Place: frame.Place(i), Cause: err}
			}
		}
	}
	return rows, nil
}

func isOptional(f reflect.StructField) bool { return f.Tag.Get("optional") == "true" }

func kindFor(t reflect.Type) Kind {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if t.Kind() == reflect.String || t.Kind() == reflect.Bool {
		return Text
	}
	return Number
}

func setField(target reflect.Value, f reflect.StructField, column *Column, row int) error {
	if column.Missing(row) {
		if isOptional(f) || target.Kind() == reflect.Pointer || target.Kind() == reflect.String && f.Tag.Get("choices") == "" {
			return nil
		}
		return fmt.Errorf("the value is missing")
	}
	if target.Kind() == reflect.Pointer {
		target.Set(reflect.New(target.Type().Elem()))
		target = target.Elem()
	}
	switch {
	case target.Kind() == reflect.String:
		text := column.Label(row)
		if tag := f.Tag.Get("choices"); tag != "" {
			choices := strings.Split(tag, ",")
			i := slices.IndexFunc(choices, func(choice string) bool { return SameName(choice, text) })
			if i < 0 {
				return fmt.Errorf("%s is not one of %s", quote(text), quoteList(choices))
			}
			text = choices[i]
		}
		target.SetString(text)
	case target.Kind() == reflect.Bool:
		i := slices.Index([]string{"false", "true", "no", "yes", "0", "1", "f", "t", "n", "y"}, strings.ToLower(column.Text(row)))
		if i < 0 {
			return fmt.Errorf("%s is neither true nor false", quote(column.Text(row)))
		}
		target.SetBool(i%2 == 1)
	case !param.InRange(column.Numbers[row], f.Tag.Get("range")):
		return fmt.Errorf("%s is outside %s", column.Text(row), f.Tag.Get("range"))
	case target.CanInt():
		v := column.Numbers[row]
		if v != math.Trunc(v) || math.Abs(v) > 1<<53 || target.OverflowInt(int64(v)) {
			return fmt.Errorf("%s is not a whole number of ordinary size", column.Text(row))
		}
		target.SetInt(int64(v))
	default:
		target.SetFloat(column.Numbers[row])
	}
	return nil
}
