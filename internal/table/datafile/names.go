package datafile

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// SameName reports whether two column names differ only in case and spacing.
func SameName(a, b string) bool { return FoldName(a) == FoldName(b) }

// FoldName is a name in lower case, with one underscore between its words and no # before them.
func FoldName(name string) string {
	words := strings.FieldsFunc(strings.TrimPrefix(strings.ToLower(norm.NFC.String(name)), "#"), func(r rune) bool {
		return unicode.IsSpace(r) || r == '_' || r == '-' || r == '.' || r == '\u200b'
	})
	return strings.Join(words, "_")
}

// A nameIndex finds columns by name.
type nameIndex struct {
	names  []string
	folded map[string][]int
}

func indexNames(names []string) nameIndex {
	index := nameIndex{names, make(map[string][]int, len(names))}
	for i, name := range names {
		key := FoldName(name)
		index.folded[key] = append(index.folded[key], i)
	}
	return index
}

// find returns -1 if there is no such column. An exact match beats a loose one.
func (n nameIndex) find(name string) (int, error) {
	matches := n.folded[FoldName(name)]
	var exact []int
	for _, i := range matches {
		if n.names[i] == name {
			exact = append(exact, i)
		}
	}
	if len(exact) > 0 {
		matches = exact
	}
	switch len(matches) {
	case 0:
		return -1, nil
	case 1:
		return matches[0], nil
	}
	return -1, fmt.Errorf("columns %d and %d are both called %s; rename one in the file", matches[0]+1, matches[1]+1, quote(name))
}
