package panelfile

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"tenure/internal/econ/income"
	"tenure/internal/table/datafile"
)

// doubts collects warnings. One that holds for many columns or files is given once.
type doubts struct {
	warnings []string
	located  []*datafile.Error
	repeats  map[string]int
	// codeOfLabel is the code first seen with each label, by the column's name in the layout.
	codeOfLabel map[[2]string]string
	// spellingDoubted says that a text's encoding has been warned of.
	spellingDoubted bool
}

func (d *doubts) note(doubt *datafile.Error) {
	cause := doubt.Cause.Error()
	if d.repeats[cause]++; d.repeats[cause] == 1 {
		d.located = append(d.located, doubt)
	}
}

func (d *doubts) warn(at datafile.Place, column, format string, args ...any) {
	d.note(&datafile.Error{Place: at, Column: column, Cause: fmt.Errorf(format, args...)})
}

func (d *doubts) list() (warnings []string) {
	for _, doubt := range d.located {
		text := doubt.Error()
		if others := d.repeats[doubt.Cause.Error()] - 1; others > 0 {
			text += fmt.Sprintf(" (and likewise in %d more)", others)
		}
		warnings = append(warnings, text)
	}
	return append(warnings, d.warnings...)
}

// doubtColumns looks at what was read from one table. roles are the columns' names in the layout.
func (g *gatherer) doubtColumns(frame *datafile.Frame, roles []string) {
	for i, c := range frame.Columns {
		switch role := roles[i]; {
		case c.IsText:
			g.doubtSpelling(frame, c)
			g.doubtLabels(frame, c, role)
		case role == g.Year, role == g.Age, role == g.Income && g.Log:
		case slices.Contains(g.incomeParts(), role):
			// An income below zero is dropped anyway, unless it is part of a sum.
			negatives := len(g.incomeParts()) > 1 || g.Household != ""
			frame.WarnOfCodes(c, negatives)
			g.doubtLabelledIncomes(frame, c, negatives)
		default:
			frame.WarnOfCodes(c, slices.Contains(g.Controls, role))
		}
	}
}

// doubleEncoded matches UTF-8 that was read as Windows-1252, as in "ZÃ¼rich".
var doubleEncoded = regexp.MustCompile(`[ÃÂ][\x{80}-\x{bf}ŒœŸ–€‰]`)

// doubtSpelling warns of the first text that a wrong encoding may have changed.
// Such an id can split a person across files, or join two people.
func (d *doubts) doubtSpelling(frame *datafile.Frame, c *datafile.Column) {
	for code, level := range c.Levels {
		var cause string
		switch {
		case d.spellingDoubted:
			return
		case !strings.ContainsFunc(level, func(r rune) bool { return r > unicode.MaxASCII }):
			continue
		case strings.ContainsRune(level, unicode.ReplacementChar):
			cause = "has lost a character, so it may stand for several values; check the setting encoding, or export the file again as UTF-8"
		case frame.GuessedEncoding:
			cause = "was read as Windows-1252; if that misspells it, it will not match other files or keep, and the setting encoding decides"
		case doubleEncoded.MatchString(level):
			cause = "looks like UTF-8 read in another encoding, so it will not match other files or keep; check the setting encoding"
		default:
			continue
		}
		d.spellingDoubted = true
		d.warn(frame.Place(slices.Index(c.Codes, int32(code))), c.Name, "%q %s", level, cause)
	}
}

// doubtLabels warns of a category that is no answer, and of one that files give different codes.
func (g *gatherer) doubtLabels(frame *datafile.Frame, c *datafile.Column, role string) {
	if !slices.Contains(g.Categories, role) && len(c.Labels) == 0 {
		return
	}
	for code, level := range c.Levels {
		at := func() datafile.Place { return frame.Place(slices.Index(c.Codes, int32(code))) }
		label, labelled := c.Labels[level]
		if !labelled {
			label = level
		}
		if slices.Contains(g.Categories, role) && datafile.IsNoAnswer(label) {
			g.warn(at(), c.Name, "%q was taken as a category of its own; to drop such rows, list %s in the setting missing or missing_text", label, level)
		}
		key := [2]string{role, strings.ToLower(plainLabel(label))}
		switch earlier, seen := g.codeOfLabel[key]; {
		case !labelled:
		case !seen:
			g.codeOfLabel[key] = level
		case earlier != level && !strings.EqualFold(plainLabel(c.Labels[earlier]), key[1]):
			g.warn(at(), c.Name, "%q has the code %s here and %s in an earlier file; categories and keep compare codes, unless keep names the label", label, level, earlier)
		}
	}
}

// doubtLabelledIncomes warns of an amount with a label, such as a top code, whatever its language.
func (d *doubts) doubtLabelledIncomes(frame *datafile.Frame, c *datafile.Column, negatives bool) {
	for _, text := range slices.Sorted(maps.Keys(c.Labels)) {
		v, err := strconv.ParseFloat(text, 64)
		if label := c.Labels[text]; err == nil && (v > 0 || v < 0 && negatives) && !datafile.IsNoAnswer(label) {
			if row := slices.Index(c.Numbers, v); row >= 0 {
				d.warn(frame.Place(row), c.Name, "%s is labelled %q, yet was read as an amount; if it stands for a missing value, list it in the setting missing", text, label)
				return
			}
		}
	}
}

// doubtCase warns of ids and categories that differ only in case.
func (g *gatherer) doubtCase() {
	if a, b := g.ids.caseTwins(); a != "" {
		g.warnings = append(g.warnings, fmt.Sprintf("the ids %q and %q differ only in case, and were taken as two people", a, b))
	}
	for i, book := range g.categories {
		if book.respelled != "" {
			g.warnings = append(g.warnings, fmt.Sprintf("%s: %s differ only in case or form, and were taken as one category", g.Categories[i], book.respelled))
		}
	}
}

// doubtPanel looks at the cleaned panel.
func (g *gatherer) doubtPanel(p income.Panel) {
	if largest := math.Exp(slices.Max(p.LogIncome)); !g.Log && largest < largestLog/2 {
		g.warnings = append(g.warnings, fmt.Sprintf("the largest income is %.3g; if the column is in logs already, set log", largest))
	}
	if youngest := int(slices.Min(p.Age)); youngest > g.FirstAge {
		g.warnings = append(g.warnings, fmt.Sprintf("the youngest person is %d, so the variance at the first age, %d, is extrapolated", youngest, g.FirstAge))
	}
	for _, c := range p.Controls {
		g.doubtLoneLevel(c)
	}
	incomes := datafile.SortedSample(p.LogIncome)
	for i, v := range incomes {
		incomes[i] = math.Exp(v)
	}
	high, low := datafile.FarOutRepeats(incomes)
	for _, v := range slices.Concat(high, low) {
		if g.Log {
			v = math.Log(v)
		}
		text := strconv.FormatFloat(v, 'g', 12, 64) // without the rounding of logs
		if shown, _ := strconv.ParseFloat(text, 64); !datafile.IsNines(shown) || len(g.located) == 0 {
			g.warnings = append(g.warnings, fmt.Sprintf("the income %s is far from the others, and repeated; if it stands for a missing value, list it in the setting missing", text))
		}
	}
}

// doubtLoneLevel warns of a level that one row has, where the others are common. It is probably misspelt.
func (d *doubts) doubtLoneLevel(c income.Control) {
	const usualRows = 20
	if len(c.Levels) == 0 || len(c.Values) < usualRows*len(c.Levels) {
		return
	}
	rows := make([]int, len(c.Levels))
	for _, level := range c.Values {
		rows[int(level)]++
	}
	if lone := slices.Index(rows, 1); lone >= 0 {
		d.warnings = append(d.warnings, fmt.Sprintf("%s: only one row has %q, which was taken as a category of its own; check its spelling", c.Name, c.Levels[lone]))
	}
}
