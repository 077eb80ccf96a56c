package datafile

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"tenure/internal/table/textfile"
)

// A position says where a column stands in a line of fixed-width text.
type position struct {
	name     string
	from, to int // from 0, and to is past the end
	decimals int // implied where a cell has no point
	isText   bool
}

func (p position) isPossible() bool {
	return 0 <= p.from && p.from < p.to && p.to <= MaxRowBytes && 0 <= p.decimals && p.decimals <= 30
}

// A dialect is the statement by which one program lists positions.
type dialect struct {
	start, end *regexp.Regexp
	// entries match one column at the start of the text, with the groups
	// name, from, to or width, decimals and text.
	entries []*regexp.Regexp
}

const (
	namePattern      = `(?P<name>[\pL_][\pL\d_.]*)`
	rangePattern     = `(?P<from>\d+)(?:\s*-\s*(?P<to>\d+))?`
	stataTypePattern = `(?:(?:byte|int|long|float|double|(?P<text>str\d*))\s+)?`
)

func newDialect(start, end string, entries ...string) dialect {
	d := dialect{start: regexp.MustCompile(`(?im)` + start), end: regexp.MustCompile(`(?im)` + end)}
	for _, entry := range entries {
		d.entries = append(d.entries, regexp.MustCompile(`(?i)^`+entry+`(?:\s+|$)`))
	}
	return d
}

// dialects are Stata's infix and infile, SPSS's DATA LIST and SAS's INPUT.
func dialects() []dialect {
	return []dialect{
		newDialect(`^\s*(?:qui\w*\s+)?infix\s+(?:dictionary[^{]*\{)?`, `\busing\b|[;}]`,
			stataTypePattern+namePattern+`\s+(?:1:\s*)?`+rangePattern),
		newDialect(`^\s*(?:infile\s+)?dictionary[^{]*\{`, `^\s*\}`,
			`_column\(\s*(?P<from>\d+)\s*\)\s*`+stataTypePattern+namePattern+`(?:\s*:\s*\w+)?\s+%(?P<width>\d+)(?:\.(?P<decimals>\d+))?[fgs](?:\s+"[^"\n]*")?`),
		newDialect(`^\s*data\s+list\b(?:'[^']*'|"[^"]*"|[^/'"])*/(?:1\s)?`, `\.[ \t]*$`,
			namePattern+`\s+`+rangePattern+`(?:\s*\(\s*(?:(?P<text>a)|f|(?:f\s*,\s*)?(?P<decimals>\d+))\s*\))?`),
		newDialect(`^\s*input\s`, `;`,
			namePattern+`\s+(?P<text>\$\s*)?`+rangePattern+`(?:\s+\.\s*(?P<decimals>\d+))?`,
			`@\s*(?P<from>\d+)\s+`+namePattern+`\s+(?P<text>\$(?:char)?)?(?P<width>\d+)\.(?P<decimals>\d+)?`),
	}
}

var (
	errNoPositions = errors.New("it lists no positions of columns; a dictionary is a Stata infix or infile, an SPSS DATA LIST or a SAS INPUT statement, or a DDI codebook")

	dictionaryComment = regexp.MustCompile(`(?s:/\*.*?\*/)|(?m:(^|\s)//.*$)|(?m:^[ \t]*\*.*$)`)
	// laterStep matches a statement that would change the values read.
	laterStep = regexp.MustCompile(`(?im)^\s*(replace|recode|mvdecode|compute|missing\s+values|select\s+if|if)\s`)
)

// dictionaryKinds are the extensions of dictionaries, the most preferred first.
var dictionaryKinds = []string{".sps", ".dct", ".do", ".sas", ".xml"}

func extension(name string) string { return strings.ToLower(path.Ext(name)) }

func isDictionary(name string) bool { return slices.Contains(dictionaryKinds, extension(name)) }

var fixedWidthName = regexp.MustCompile(`(?i)^(.*)\.(txt|dat|asc|raw|fwf)(\.gz|\.bz2|\.zst)?$`)

// pairDictionaries gives each text file the dictionary of the same name, or a lone text file any dictionary.
func pairDictionaries(ctx context.Context, files, dictionaries []File) error {
	rank := func(f File) int { return slices.Index(dictionaryKinds, extension(f.Name)) }
	slices.SortStableFunc(dictionaries, func(a, b File) int { return rank(a) - rank(b) })
	stem := func(f File) string { return strings.TrimSuffix(f.Name, path.Ext(f.Name)) }
	for i := range files {
		m := fixedWidthName.FindStringSubmatch(files[i].Name)
		if m == nil {
			continue
		}
		candidates := slices.DeleteFunc(slices.Clone(dictionaries), func(d File) bool { return !strings.EqualFold(stem(d), m[1]) })
		if len(candidates) == 0 && len(files) == 1 && !slices.ContainsFunc(dictionaries, func(d File) bool { return stem(d) != stem(dictionaries[0]) }) {
			candidates = dictionaries
		}
		for _, d := range candidates {
			if files[i].Dictionary != nil {
				break
			}
			if _, _, err := readDictionary(ctx, d); err == nil {
				files[i].Dictionary = &d
			} else if !errors.Is(err, errNoPositions) { // that one is some other program
				return err
			}
		}
	}
	return nil
}

// readDictionary also returns the first word of a statement that it does not carry out, if there is one.
func readDictionary(ctx context.Context, file File) (positions []position, skipped string, err error) {
	defer func() { err = explain(file.Name, err, nil) }()
	c, err := openContent(ctx, file)
	if err != nil {
		return nil, "", err
	}
	raw, err := io.ReadAll(io.LimitReader(textfile.NewReader(c, nil), MaxRowBytes+1))
	if err != nil {
		return nil, "", err
	}
	if len(raw) > MaxRowBytes {
		return nil, "", fmt.Errorf("a dictionary is longer than the limit of %d MiB", MaxRowBytes>>20)
	}
	if bytes.Contains(raw, []byte("<codeBook")) {
		positions, err = parseCodebook(raw)
		return positions, "", err
	}
	text := dictionaryComment.ReplaceAllString(strings.ReplaceAll(string(raw), "\u00a0", " "), " ")
	for _, d := range dialects() {
		start := d.start.FindStringIndex(text)
		if start == nil {
			continue
		}
		statement, rest := text[start[1]:], ""
		if end := d.end.FindStringIndex(statement); end != nil {
			statement, rest = statement[:end[0]], statement[end[1]:]
		}
		if positions, err = d.parse(statement); errors.Is(err, errNoPositions) {
			continue
		}
		return positions, strings.TrimSpace(laterStep.FindString(rest)), err
	}
	return nil, "", errNoPositions
}

func (d dialect) parse(statement string) (positions []position, err error) {
	for rest := strings.TrimSpace(statement); rest != ""; {
		p, length := d.entry(rest)
		switch {
		case length == 0 && len(positions) == 0:
			return nil, errNoPositions
		case length == 0:
			return nil, fmt.Errorf("%s is not supported in a dictionary; each column needs a name and its positions on one line of data", quote(strings.Join(strings.Fields(rest[:min(len(rest), 200)]), " ")))
		case !p.isPossible():
			return nil, fmt.Errorf("the positions of %s are not possible", quote(p.name))
		case len(positions) == MaxColumns:
			return nil, errTooManyColumns
		}
		positions, rest = append(positions, p), rest[length:]
	}
	if len(positions) == 0 {
		return nil, errNoPositions
	}
	return positions, nil
}

// entry reads the column that text starts with, and returns the length read, or 0.
func (d dialect) entry(text string) (position, int) {
	for _, pattern := range d.entries {
		m := pattern.FindStringSubmatch(text)
		if m == nil {
			continue
		}
		group := func(name string) string {
			if i := pattern.SubexpIndex(name); i >= 0 {
				return m[i]
			}
			return ""
		}
		number := func(name string) int {
			n, _ := strconv.ParseInt(group(name), 10, 32) // 0 if absent, and the largest if out of range
			return int(n)
		}
		from := number("from") - 1
		to := cmp.Or(number("to"), from+cmp.Or(number("width"), 1))
		return position{group("name"), from, to, number("decimals"), group("text") != ""}, len(m[0])
	}
	return position{}, 0
}
