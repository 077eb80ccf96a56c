package pipeline

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// flatten lists plain data as dotted names with exact values. Fields take the
// names they have in pipeline.toml, so that a change can be explained in those terms.
func flatten(into *[]Setting, name string, value reflect.Value) error {
	if text, ok := scalarText(value); ok {
		*into = append(*into, Setting{name, text})
		return nil
	}
	switch value.Kind() {
	case reflect.Pointer:
		if value.IsNil() {
			return nil
		}
		before := len(*into)
		err := flatten(into, name, value.Elem())
		if len(*into) == before {
			*into = append(*into, Setting{name, "{}"}) // not the same as nil
		}
		return err
	case reflect.Struct:
		return flattenStruct(into, name, value)
	case reflect.Slice, reflect.Array:
		return flattenList(into, name, value)
	case reflect.Map:
		if value.Type().Key().Kind() == reflect.String {
			return flattenMap(into, name, value)
		}
	}
	return fmt.Errorf("parameter %q is not plain data: it is a %v", name, value.Kind())
}

func scalarText(value reflect.Value) (string, bool) {
	switch {
	case value.CanFloat():
		return strconv.FormatFloat(value.Float(), 'g', -1, 64), true
	case value.CanInt():
		return strconv.FormatInt(value.Int(), 10), true
	case value.CanUint():
		return strconv.FormatUint(value.Uint(), 10), true
	case value.Kind() == reflect.Bool:
		return strconv.FormatBool(value.Bool()), true
	case value.Kind() == reflect.String:
		return strconv.Quote(value.String()), true
	}
	return "", false
}

func flattenStruct(into *[]Setting, name string, value reflect.Value) error {
	for i := range value.NumField() {
		field := value.Type().Field(i)
		part, _, _ := strings.Cut(field.Tag.Get("toml"), ",")
		switch {
		case field.Anonymous && part == "":
		case !field.IsExported():
			return fmt.Errorf("parameter %q is not plain data: field %s is unexported", name, field.Name)
		case part == "" || part == "-":
			part = snakeCase(field.Name)
		}
		if err := flatten(into, dotted(name, part), value.Field(i)); err != nil {
			return err
		}
	}
	return nil
}

func flattenList(into *[]Setting, name string, value reflect.Value) error {
	if _, scalars := scalarText(reflect.Zero(value.Type().Elem())); scalars {
		texts := make([]string, value.Len())
		for i := range texts {
			texts[i], _ = scalarText(value.Index(i))
		}
		*into = append(*into, Setting{name, "[" + strings.Join(texts, ", ") + "]"})
		return nil
	}
	for i := range value.Len() {
		item, before := fmt.Sprintf("%s[%d]", name, i), len(*into)
		if err := flatten(into, item, value.Index(i)); err != nil {
			return err
		}
		if len(*into) == before {
			*into = append(*into, Setting{item, "{}"})
		}
	}
	return nil
}

func flattenMap(into *[]Setting, name string, value reflect.Value) error {
	keys := value.MapKeys()
	slices.SortFunc(keys, func(a, b reflect.Value) int { return strings.Compare(a.String(), b.String()) })
	for _, key := range keys {
		item, before := fmt.Sprintf("%s[%q]", name, key.String()), len(*into)
		if err := flatten(into, item, value.MapIndex(key)); err != nil {
			return err
		}
		if len(*into) == before {
			*into = append(*into, Setting{item, "{}"})
		}
	}
	return nil
}

func dotted(name, part string) string {
	if name == "" || part == "" {
		return name + part
	}
	return name + "." + part
}

func snakeCase(name string) string {
	var out []byte
	for i := range len(name) {
		if i > 0 && 'A' <= name[i] && name[i] <= 'Z' && name[i-1] >= 'a' {
			out = append(out, '_')
		}
		out = append(out, name[i])
	}
	return strings.ToLower(string(out))
}
