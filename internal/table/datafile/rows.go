package datafile

import (
	"context"
	"fmt"
	"math"
	"reflect"
	"runtime/debug"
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
//
// A cell of 14% is 0.14, but 14 where the unit is percent: in a column whose name
// ends in _pct or whose `unit` tag starts with %, and in the columns value and
// scale of a row whose moment ends in _pct.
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
	reader, err := Open(ctx, file, settings, requestedNames(requests)...)
	if err != nil {
		return nil, err
	}
	frame, err := reader.Read(ctx, requests...)
	if err != nil {
		return nil, err
	}
	if frame.Rows == 0 {
		return nil, Place{File: file.Name}.Errorf("", "the table has a header but no rows")
	}
	if err := restorePercents(frame, tagged); err != nil {
		return nil, err
	}
	warnOfMisspelling(frame, requests, reader.Names())
	warnOfOddNumbers(frame)
	frame.WarnOfGuessedEncoding()
	spellChoices(frame, tagged)
	releaseMemory(frame.Rows)       // what the columns outgrew
	defer releaseMemory(frame.Rows) // the columns themselves
	rows := make([]T, frame.Rows)
	for i := range rows {
		if i%1024 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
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

// warnOfMisspelling looks among the unused columns for each optional one that is absent.
func warnOfMisspelling(frame *Frame, requests []Request, names []string) {
	var unused []string
	for _, name := range names {
		if !slices.ContainsFunc(frame.Columns, func(c *Column) bool { return c != nil && c.Name == name }) && len(name) < 100 {
			unused = append(unused, name)
		}
	}
	for i, c := range frame.Columns {
		if c != nil {
			continue
		}
		if hint := param.Hint(requests[i].Name, unused); hint != "" {
			frame.file.warn(Place{File: frame.file.Name}, "", "the optional column %s is absent and was taken as empty, while one of a similar name is unused%s", quote(requests[i].Name), hint)
		}
	}
}

func warnOfOddNumbers(frame *Frame) {
	for _, c := range frame.Columns {
		if c == nil || c.IsText {
			continue
		}
		frame.WarnOfCodes(c, true)
		high, _ := FarOutRepeats(SortedSample(c.Numbers))
		for _, v := range slices.DeleteFunc(high, IsNines) {
			frame.file.warn(frame.Place(slices.Index(c.Numbers, v)), c.Name, "%s is far above the other values, and repeated; if it stands for a missing value, list it in the setting missing", FormatNumber(v))
		}
	}
}

// spellChoices matches each distinct text once, rather than in every row.
func spellChoices(frame *Frame, fields []reflect.StructField) {
	for i, f := range fields {
		column, tag := frame.Columns[i], f.Tag.Get("choices")
		if column == nil || tag == "" {
			continue
		}
		byName := map[string]string{}
		for choice := range strings.SplitSeq(tag, ",") {
			byName[FoldName(choice)] = choice
		}
		for _, level := range column.Levels {
			if label, ok := column.Labels[level]; ok {
				level = label
			}
			column.choices = append(column.choices, byName[FoldName(level)])
		}
	}
}

// releaseMemory collects between the steps of a large import. Left to itself,
// the collector would wait until the heap was twice what the last step needed.
func releaseMemory(rows int) {
	if rows >= 1<<18 {
		debug.FreeOSMemory()
	}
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
			choice := column.choices[column.Codes[row]]
			if choice == "" {
				return fmt.Errorf("%s is not one of %s", quote(text), quoteList(strings.Split(tag, ",")))
			}
			text = choice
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
