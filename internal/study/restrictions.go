package study

import (
	"maps"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"tenure/pipeline"
)

// RestrictedFiles lists the files on disk that an entry restricts, whether or not a stage reads them.
func (c *Catalogue) RestrictedFiles() (files []string) {
	c.prepared.Do(c.prepare)
	for _, e := range c.entries {
		if e.Status == pipeline.Restricted {
			files = append(files, c.onDisk(e.pattern, isClutter).files...)
		} else if e.Status == pipeline.Synthetic && c.ReplacesStandIn(e.pattern) {
			files = append(files, e.pattern)
		}
	}
	return files
}

// RestrictedPlaces lists the files and folders that entries restrict, by absolute path, once links are followed.
func (c *Catalogue) RestrictedPlaces() []string {
	c.prepared.Do(c.prepare)
	return slices.Sorted(maps.Keys(c.linked))
}

// RestrictedElsewhere lists the places outside the project in which restricted files lie, both as spelt and once links are followed.
func (c *Catalogue) RestrictedElsewhere() (places []string) {
	c.prepared.Do(c.prepare)
	for _, e := range c.entries {
		if e.Status != pipeline.Restricted {
			continue
		}
		spelt := filepath.ToSlash(c.locate(c.fixedPart(e.pattern)))
		for _, place := range []string{spelt, realPath(spelt)} {
			if !filepath.IsLocal(c.Clean(place)) && !slices.Contains(places, place) {
				places = append(places, place)
			}
		}
	}
	return places
}

// Restriction gives the widest entry that restricts a file, as a pattern; or "".
func (c *Catalogue) Restriction(file string) string {
	c.prepared.Do(c.prepare)
	for _, e := range slices.Backward(c.entries) {
		if e.Status == pipeline.Restricted && e.describes(file) {
			return e.pattern
		}
	}
	return ""
}

// Unmatched lists the keys of the entries that describe nothing: no file on disk, and no stage's output.
func (c *Catalogue) Unmatched() (keys []string) {
	for _, key := range slices.Sorted(maps.Keys(c.Sources)) {
		pattern := c.patternOf(key)
		matched := c.Promised(pattern) || len(c.roots(pattern)) > 0
		for output, isFolder := range c.promised {
			if matched {
				break
			}
			matched = covers(pattern, output) || isFolder && reachesInto(pattern, output, true) && !strings.Contains(pattern, "**")
		}
		if !matched {
			keys = append(keys, key)
		}
	}
	return keys
}

// Namesake is the entry that holds for what may be a copy of a restricted file, though it lies in a folder that is not.
var Namesake = Source{Status: pipeline.Restricted, Source: "Named like a restricted file, so it may be a copy; if it is none, give it an entry of its own"}

var (
	// copyMarks are what file managers and cloud folders add to the name of a copy.
	copyMarks = regexp.MustCompile(`^copy of | ?\(.*\)|( -)? copy( \d+)?|\.sync-conflict[-\w]*|~$`)
	// writings hold code or prose. That clean_survey.do is named after survey.dta makes it no copy.
	writings = strings.Fields(".do .ado .r .rmd .qmd .py .ipynb .jl .m .sas .sh .tex .bib .md .toml")
)

// isNamesake reports whether a file bears the name of a restricted one that the same permission would have covered.
func (c *Catalogue) isNamesake(file string, permission entry) bool {
	if c.entries[0].Status != pipeline.Restricted || c.Promised(file) || permission.pattern == file {
		return false
	}
	file = strings.ToLower(file)
	for _, e := range c.entries {
		if e.Status != pipeline.Restricted {
			break
		}
		restricted := strings.ToLower(e.pattern)
		if slices.Contains(writings, path.Ext(file)) && path.Ext(file) != path.Ext(restricted) {
			continue
		}
		if isWild(restricted) && covers(restricted, original(file, path.Ext(restricted))) {
			return true
		}
		if !isWild(restricted) && covers(strings.ToLower(permission.pattern), restricted) && bearsName(file, restricted) {
			return true
		}
	}
	return false
}

// original undoes the marks of a copy, and cuts off what follows an extension, as in a.dta.bak.
func original(file, extension string) string {
	dir, name := path.Split(file)
	name = copyMarks.ReplaceAllString(name, "")
	if at := strings.Index(name, extension); at > 0 && extension != "" {
		name = name[:at+len(extension)]
	}
	return dir + name
}

// bearsName is true of what lies beside a restricted file or folder and has its name as a word, and of its very name in another folder.
func bearsName(file, restricted string) bool {
	dir, name := path.Split(restricted)
	if path.Ext(name) != "" && path.Base(original(file, path.Ext(name))) == name {
		return true
	}
	below, beside := strings.CutPrefix(file, dir)
	sibling, _, _ := strings.Cut(below, "/")
	stem := strings.TrimSuffix(name, path.Ext(name))
	before, after, found := strings.Cut(sibling, stem)
	if !beside || !found || stem == "" {
		return false
	}
	// Two letters, or two digits, are of one word: wave10 is not wave1.
	joined := func(left, right string) bool {
		if left == "" || right == "" {
			return false
		}
		a, b := rune(left[len(left)-1]), rune(right[0])
		return unicode.IsLetter(a) && unicode.IsLetter(b) || unicode.IsDigit(a) && unicode.IsDigit(b)
	}
	return !joined(before, stem) && !joined(stem, after)
}
