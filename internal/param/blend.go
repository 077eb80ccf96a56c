package param

import (
	"fmt"
	"reflect"
)

// Blend returns the settings that lie a share of the way from one value to
// another, for phasing a reform in. Only real numbers can be blended: a
// switch, count or list length that differs is an error for 0 < share < 1.
//
// A cap of 0 means none, so a cap that is brought in or lifted moves in equal
// steps of its reciprocal: from loose to tight, or from tight to loose.
func Blend[Settings any](from, to Settings, share float64) (Settings, error) {
	if share <= 0 {
		return from, nil
	}
	if share >= 1 {
		return to, nil
	}
	earlier := Values(&from)
	for i, v := range Values(&to) {
		was := earlier[i].Value
		switch {
		case v.Role == Solver || v.Role == PathOnly:
		case v.Cap && was.IsZero() != v.Value.IsZero():
			v.Value.SetFloat(was.Float()/(1-share) + v.Value.Float()/share)
		default:
			if err := blend(v.Value, was, share, v.Name); err != nil {
				return to, err
			}
		}
	}
	return to, nil
}

func blend(to, from reflect.Value, share float64, name string) error {
	switch {
	case to.CanFloat():
		to.SetFloat(from.Float() + share*(to.Float()-from.Float()))
	case to.Kind() == reflect.Struct:
		for _, f := range Fields(to.Type()) {
			if err := blend(to.FieldByIndex(f.Index), from.FieldByIndex(f.Index), share, name+"."+f.Name); err != nil {
				return err
			}
		}
	case to.Kind() == reflect.Slice && to.Len() == from.Len():
		// The caller's slice must not change.
		to.Set(reflect.AppendSlice(reflect.Zero(to.Type()), to))
		for i := range to.Len() {
			if err := blend(to.Index(i), from.Index(i), share, name); err != nil {
				return err
			}
		}
	case !equal(to, from):
		return fmt.Errorf("%s cannot be phased in: there is nothing between %v and %v; leave out phase_in", name, from, to)
	}
	return nil
}
