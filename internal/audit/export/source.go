package export

import (
	"bytes"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"
)

// embedListName is the source file that names every file that the program embeds.
const embedListName = "embedded.go"

// trimEmbedList drops the lines for files that the package lacks, which would stop its build.
func trimEmbedList(list []byte, holds func(pattern string) bool) []byte {
	var trimmed []byte
	for line := range bytes.Lines(list) {
		if pattern, embeds := strings.CutPrefix(string(line), "//go:embed "); !embeds || holds(strings.TrimSpace(pattern)) {
			trimmed = append(trimmed, line...)
		}
	}
	return trimmed
}

func (p *Project) writeEmbedList(w *writer) error {
	list, err := fs.ReadFile(p.Source, embedListName)
	if err != nil {
		return nil
	}
	return w.write(embedListName, trimEmbedList(list, func(pattern string) bool {
		return pattern == "README.md" || slices.ContainsFunc(slices.Collect(maps.Keys(w.sums)), func(file string) bool {
			matched, _ := path.Match(pattern, file)
			return matched
		})
	}))
}
