package param

import (
	"fmt"
	"reflect"
)

// Blend returns the settings that lie a share of the way from one value to
// another, for phasing a reform in. Only real numbers can be blended: a
// switch, count or list length that differs is an error for 0 < share < 1.
func Blend[Settings any](from, to Settings, share float64) (Settings, error) {
	if share <= 0 {
		return from, nil
	}
	if share >= 1 {
		return to, nil
	}
	blended := to
	err := blend(reflect.ValueOf(&blended).Elem(), reflect.ValueOf(from), share, "")
	return blended, err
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
	case !reflect.DeepEqual(to.Interface(), from.Interface()):
		return fmt.Errorf("%s cannot be phased in: there is nothing between %v and %v", name[1:], from, to)
	}
	return nil
}
