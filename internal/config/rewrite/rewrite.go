// Package rewrite sets numbers in a project's TOML files, and leaves their comments and layout alone.
package rewrite

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"tenure/internal/config"
	"tenure/internal/replace"
)

// A Project is a main file and those that it includes, with the edits made so far.
type Project struct {
	dir, main        string
	original, edited map[string]string
}

// Open reads nothing yet.
func Open(dir, main string) *Project {
	return &Project{dir, main, map[string]string{}, map[string]string{}}
}

// SetNumber changes a dotted key where it is written, or else adds it to the main file. It returns the file.
func (p *Project) SetNumber(key string, value float64) (string, error) {
	_, included, err := config.Read(os.DirFS(p.dir), p.main)
	if err != nil {
		return "", err
	}
	path, number := strings.Split(key, "."), strconv.FormatFloat(value, 'f', -1, 64)
	file, edits := p.main, insertions
	for _, name := range append(included, p.main) { // the main file comes last, since it overrides the others
		if err := p.read(name); err != nil {
			return "", err
		}
		if root, _ := config.Parse(name, []byte(p.edited[name])); root.Get(path...) != nil {
			file, edits = name, replacements
		}
	}
	// TOML has many ways to write a key, so each edit is tried until one sets it and nothing else.
	before, _ := config.Parse(file, []byte(p.edited[file]))
	for _, text := range edits(p.edited[file], path, number) {
		after, err := config.Parse(file, []byte(text))
		var found float64
		if err != nil || after.Get(path...) == nil || config.Decode(after.Get(path...), &found) != nil || found != value {
			continue
		}
		if slices.Equal(before.Without(path...).Leaves(), after.Without(path...).Leaves()) {
			p.edited[file] = text
			return file, nil
		}
	}
	return "", fmt.Errorf("%s: cannot tell where to write %s = %s; write it by hand", file, key, number)
}

func (p *Project) read(name string) error {
	if _, known := p.original[name]; known {
		return nil
	}
	content, err := os.ReadFile(filepath.Join(p.dir, name))
	p.original[name], p.edited[name] = string(content), string(content)
	return err
}

// replacements are the text with the number in place of each value of a key of that name, and first the text as it is.
func replacements(text string, path []string, number string) []string {
	assignment := regexp.MustCompile(`\b` + regexp.QuoteMeta(path[len(path)-1]) + `["']?\s*=\s*("[^"\n]*"|'[^'\n]*'|[-+\d._eE]+)`)
	texts := []string{text}
	for _, at := range assignment.FindAllStringSubmatchIndex(text, -1) {
		texts = append(texts, text[:at[2]]+number+text[at[3]:])
	}
	return texts
}

// insertions are the text with the key under each header above it, in each inline table above it, and in a table of its own.
func insertions(text string, path []string, number string) (texts []string) {
	newline := "\n"
	if strings.Contains(text, "\r\n") {
		newline = "\r\n"
	}
	if !strings.HasSuffix(text, "\n") {
		text += newline
	}
	for depth := len(path) - 1; depth > 0; depth-- {
		assignment := strings.Join(path[depth:], ".") + " = " + number
		header := regexp.MustCompile(`(?m)^[ \t]*\[\s*` + regexp.QuoteMeta(strings.Join(path[:depth], ".")) + `\s*\].*\n`)
		if at := header.FindStringIndex(text); at != nil {
			texts = append(texts, text[:at[1]]+assignment+newline+text[at[1]:])
		}
		for _, at := range regexp.MustCompile(`\b`+regexp.QuoteMeta(path[depth-1])+`\s*=\s*\{`).FindAllStringIndex(text, -1) {
			texts = append(texts, text[:at[1]]+" "+assignment+","+text[at[1]:])
		}
	}
	last := len(path) - 1
	return append(texts, text+newline+"["+strings.Join(path[:last], ".")+"]"+newline+path[last]+" = "+number+newline)
}

// Save writes the edited files, and puts them back if one cannot be written or check fails.
func (p *Project) Save(check func() error) error {
	write := func(texts map[string]string) (err error) {
		for _, name := range slices.Sorted(maps.Keys(texts)) {
			if p.edited[name] != p.original[name] {
				err = errors.Join(err, writeInPlace(filepath.Join(p.dir, name), texts[name]))
			}
		}
		return err
	}
	err := write(p.edited)
	if err == nil {
		err = check()
	}
	if err != nil {
		return errors.Join(err, write(p.original))
	}
	return nil
}

// writeInPlace swaps a file in whole, with the permissions that it had.
func writeInPlace(path, text string) error {
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	return replace.File(path, filepath.Dir(path), info.Mode().Perm(), func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}
