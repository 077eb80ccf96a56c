package config

import (
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"
)

const includeKey = "include"

// Read parses a file and lays it over the files that its `include` key lists, as
// paths or patterns from the root of dir. It also returns the names of those files.
func Read(dir fs.FS, name string) (root *Value, included []string, err error) {
	if root, err = parseFile(dir, name); err != nil {
		return nil, nil, err
	}
	if included, err = matchIncludes(dir, root.Get(includeKey)); err != nil {
		return nil, nil, err
	}
	var base *Value
	for _, file := range included {
		part, err := parseFile(dir, file)
		if err != nil {
			return nil, nil, err
		}
		if nested := part.Get(includeKey); nested != nil {
			return nil, nil, nested.Errorf("only %s may include other files", name)
		}
		// No order among included files is evident to their reader, so neither may win.
		if first, second := clash(base, part); first != nil {
			return nil, nil, second.Errorf("this key is also set at %s; keep one, or override it in %s", first.document.place(first), name)
		}
		base = Merge(base, part)
	}
	return Merge(base, root.Without(includeKey)), included, nil
}

func parseFile(dir fs.FS, name string) (*Value, error) {
	content, err := fs.ReadFile(dir, name)
	if err != nil {
		return nil, err
	}
	return Parse(name, content)
}

func matchIncludes(dir fs.FS, list *Value) ([]string, error) {
	if list == nil {
		return nil, nil
	}
	var patterns, files []string
	if err := Decode(list, &patterns); err != nil {
		return nil, err
	}
	for _, pattern := range patterns {
		clean := path.Clean(strings.ReplaceAll(pattern, `\`, "/"))
		if !fs.ValidPath(clean) {
			return nil, list.Errorf("%q is outside the project's folder", pattern)
		}
		matches, err := fs.Glob(dir, clean)
		if err == nil && len(matches) == 0 {
			err = errors.New("no such file")
		}
		if err != nil {
			return nil, list.Errorf("%q: %w", pattern, err)
		}
		files = append(files, matches...)
	}
	slices.Sort(files)
	return slices.Compact(files), nil
}

// clash finds a key that both values set.
func clash(a, b *Value) (first, second *Value) {
	if a == nil || b == nil {
		return nil, nil
	}
	if !a.IsTable() || !b.IsTable() {
		return a, b
	}
	for _, key := range b.Keys() {
		if first, second = clash(a.table[key], b.table[key]); first != nil {
			break
		}
	}
	return first, second
}
