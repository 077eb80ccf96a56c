package study

import (
	"slices"
	"strings"

	"tenure/internal/config"
	"tenure/internal/param"
)

// Inherit returns one of a set of tables laid over the one that its `extends`
// key names, less the private keys of that one and the dotted keys in `omit`.
func Inherit(tables *config.Value, name string, private ...string) (*config.Value, error) {
	chain, err := Ancestry(tables, name)
	if err != nil {
		return nil, err
	}
	var merged *config.Value
	for _, link := range slices.Backward(chain) {
		for _, key := range private {
			merged = merged.Without(key)
		}
		if omit := tables.Get(link, "omit"); omit != nil {
			var keys []string
			if err := config.Decode(omit, &keys); err != nil {
				return nil, err
			}
			for _, key := range keys {
				merged = merged.Without(strings.Split(key, ".")...)
			}
		}
		merged = config.Merge(merged, tables.Get(link).Without("omit"))
	}
	return merged, nil
}

// Ancestry lists a table's name, then that of the one it extends, and so on.
func Ancestry(tables *config.Value, name string) ([]string, error) {
	var chain []string
	for next := name; next != ""; {
		chain = append(chain, next)
		var parent string
		if extends := tables.Get(next, "extends"); extends != nil {
			switch err := config.Decode(extends, &parent); {
			case err != nil:
				return nil, err
			case tables.Get(parent) == nil:
				return nil, extends.Errorf("there is no %q to extend%s", parent, param.Hint(parent, tables.Keys()))
			case slices.Contains(chain, parent):
				return nil, extends.Errorf("extends forms a cycle: %s", strings.Join(append(chain, parent), " → "))
			}
		}
		next = parent
	}
	return chain, nil
}
