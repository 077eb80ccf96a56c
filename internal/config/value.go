// Package config reads TOML into a tree that remembers where each value was
// written, lays trees over one another, and decodes them strictly into structs.
package config

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A Value is a table, a list or a scalar. It is never modified. A nil Value is
// an absent one, and behaves as an empty table.
type Value struct {
	table  map[string]*Value
	list   []*Value
	scalar any // string, int64, float64, bool or time.Time

	document *document
	path     []string // from the root of its document
}

// IsTable reports whether v is a table.
func (v *Value) IsTable() bool { return v != nil && v.table != nil }

// IsList reports whether v is a list.
func (v *Value) IsList() bool { return v != nil && v.list != nil }

// IsNumber reports whether v is a plain number, as opposed to text such as "5%".
func (v *Value) IsNumber() bool {
	if v == nil {
		return false
	}
	switch v.scalar.(type) {
	case int64, float64:
		return true
	}
	return false
}

// Items lists a list's values.
func (v *Value) Items() []*Value {
	if v == nil {
		return nil
	}
	return slices.Clip(v.list)
}

// Keys lists a table's keys, sorted, since their order in the file has no meaning.
func (v *Value) Keys() []string {
	if v == nil {
		return nil
	}
	return slices.Sorted(maps.Keys(v.table))
}

// Get descends through tables.
func (v *Value) Get(keys ...string) *Value {
	for _, key := range keys {
		if v == nil {
			return nil
		}
		v = v.table[key]
	}
	return v
}

// Leaves lists the dotted names of the values in a table that are not tables.
func (v *Value) Leaves() []string {
	var names []string
	for _, key := range v.Keys() {
		if !v.table[key].IsTable() {
			names = append(names, key)
		}
		for _, leaf := range v.table[key].Leaves() {
			names = append(names, key+"."+leaf)
		}
	}
	return names
}

// Without returns the table less the value at a path of keys.
func (v *Value) Without(keys ...string) *Value {
	if v.Get(keys...) == nil {
		return v
	}
	less := *v
	less.table = maps.Clone(v.table)
	if len(keys) == 1 {
		delete(less.table, keys[0])
	} else {
		less.table[keys[0]] = v.table[keys[0]].Without(keys[1:]...)
	}
	return &less
}

// Under returns a table that holds v at a path of keys.
func (v *Value) Under(keys ...string) *Value {
	for _, key := range slices.Backward(keys) {
		v = &Value{table: map[string]*Value{key: v}, document: v.document, path: v.path}
	}
	return v
}

// Merge lays over on base: tables merge key by key, and anything else is replaced.
func Merge(base, over *Value) *Value {
	if over == nil {
		return base
	}
	if !base.IsTable() || !over.IsTable() {
		return over
	}
	merged := *over
	merged.table = maps.Clone(base.table)
	for key, value := range over.table {
		merged.table[key] = Merge(base.table[key], value)
	}
	return &merged
}

// An Error is a fault in the configuration, with its place.
type Error struct {
	Place string // "pipeline.toml:12", or the flag that gave the value
	Key   string
	Err   error
}

func (e *Error) Error() string {
	return strings.Join(slices.DeleteFunc([]string{e.Place, e.Key, e.Err.Error()}, func(s string) bool { return s == "" }), ": ")
}

func (e *Error) Unwrap() error { return e.Err }

// Errorf reports a fault at the place where v was written.
func (v *Value) Errorf(format string, args ...any) error {
	if v == nil {
		return &Error{Err: fmt.Errorf(format, args...)}
	}
	return &Error{v.document.place(v), dottedKey(v.path), fmt.Errorf(format, args...)}
}

var bareKey = regexp.MustCompile(`^[A-Za-z0-9_-]+$`)

func dottedKey(path []string) string {
	var key strings.Builder
	for i, part := range path {
		if isIndex(part) {
			key.WriteString(part[1:])
			continue
		}
		if i > 0 {
			key.WriteByte('.')
		}
		if !bareKey.MatchString(part) {
			part = strconv.Quote(part)
		}
		key.WriteString(part)
	}
	return key.String()
}

// index is the part of a path that stands for a list's item, counted from 1 for readers.
func index(i int) string       { return fmt.Sprintf("\x00[%d]", i+1) }
func isIndex(part string) bool { return strings.HasPrefix(part, "\x00") }
