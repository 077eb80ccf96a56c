package param

import (
	"reflect"
	"slices"
	"sync"
)

// A Role says what kind of thing a parameter is, and so what changing it means.
type Role string

// The values of a `role` tag. A table's role passes to the keys in it that have none.
const (
	Policy      Role = "policy"      // a government sets it
	Preference  Role = "preference"  // of households; welfare cannot be compared across it
	Environment Role = "environment" // technology, incomes, interest rates, or a reading of the paper
	Grid        Role = "grid"        // how finely the model is solved; welfare cannot be compared across it
	Scale       Role = "unit"        // the size of the unit of money; welfare cannot be compared across it
	Solver      Role = "solver"      // a starting guess, tolerance or limit
	PathOnly    Role = "path"        // only a transition reads it, so no steady state depends on it
)

// Roles lists the valid roles.
var Roles = []Role{Policy, Preference, Environment, Grid, Scale, Solver, PathOnly}

// A Declaration is what the tags say of one parameter.
type Declaration struct {
	Name    string // dotted
	Meaning string
	// Advice helps to set it, such as "0 for no cap". Exhibits leave it out.
	Advice string
	Unit   Unit
	Role   Role
	// Cap marks a limit for which 0 means none.
	Cap bool
	// Fixed marks a parameter that cannot change along a path, since it defines households' states.
	Fixed bool
	Field Field

	index []int
}

// Help is the meaning with the advice.
func (d Declaration) Help() string {
	if d.Advice == "" {
		return d.Meaning
	}
	return d.Meaning + "; " + d.Advice
}

var declarationsByType sync.Map

// Declarations lists the parameters of a struct type, tables flattened. Callers must not modify the list.
func Declarations(of reflect.Type) []Declaration {
	list, known := declarationsByType.Load(of)
	if !known {
		list, _ = declarationsByType.LoadOrStore(of, slices.Clip(declare(of, Declaration{})))
	}
	return list.([]Declaration)
}

func declare(of reflect.Type, table Declaration) (list []Declaration) {
	for _, f := range Fields(of) {
		d := table
		d.Name, d.Field, d.index = table.Name+f.Name, f, slices.Concat(table.index, f.Index)
		d.Cap = f.IsCap()
		if role := f.Tag.Get("role"); role != "" {
			d.Role = Role(role)
		}
		if unit := f.Unit(); unit != "" {
			d.Unit = unit
		}
		if meaning := f.Tag.Get("doc"); meaning != "" {
			d.Meaning, d.Advice = meaning, f.Tag.Get("advice")
		}
		d.Fixed = d.Fixed || f.Tag.Get("fixed") == "true"
		if f.Type.Kind() == reflect.Struct {
			d.Name += "."
			list = append(list, declare(f.Type, d)...)
		} else {
			list = append(list, d)
		}
	}
	return list
}

// A Value is a parameter with its value in one set of settings.
type Value struct {
	Declaration
	Value reflect.Value
}

// Number returns the value if it is a single number.
func (v Value) Number() (float64, bool) {
	switch {
	case v.Value.CanFloat():
		return v.Value.Float(), true
	case v.Value.CanInt():
		return float64(v.Value.Int()), true
	}
	return 0, false
}

// CanBalance reports whether a search can move it to reach some revenue.
func (v Value) CanBalance() bool { return v.Role == Policy && v.Value.CanFloat() }

// Values lists the parameters of some settings. Setting a Value sets the parameter.
func Values[Settings any](settings *Settings) []Value {
	whole := Struct(settings)
	declarations := Declarations(whole.Type())
	values := make([]Value, len(declarations))
	for i, d := range declarations {
		values[i] = Value{d, whole.FieldByIndex(d.index)}
	}
	return values
}

// Changed lists the parameters that differ between two settings, with their later values.
func Changed[Settings any](before, after Settings) []Value {
	was := Values(&before)
	var changed []Value
	for i, is := range Values(&after) {
		if !equal(was[i].Value, is.Value) {
			changed = append(changed, is)
		}
	}
	return changed
}

func equal(a, b reflect.Value) bool {
	if a.Kind() == reflect.Slice && a.Len()+b.Len() == 0 {
		return true
	}
	return reflect.DeepEqual(a.Interface(), b.Interface())
}

// ZeroRole sets the parameters of one role to zero.
func ZeroRole[Settings any](settings *Settings, role Role) {
	target := Struct(settings)
	declarations := Declarations(target.Type())
	for i := range declarations {
		if d := &declarations[i]; d.Role == role {
			target.FieldByIndex(d.index).SetZero()
		}
	}
}
