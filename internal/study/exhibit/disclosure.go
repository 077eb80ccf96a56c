package exhibit

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"tenure/internal/render"
	"tenure/internal/study"
	"tenure/pipeline"
)

const minCellSizeKey = "min_cell_size"

// withMinCellSize puts the project's setting in an exhibit's key.
func withMinCellSize(stage pipeline.Stage, s *study.Study) pipeline.Stage {
	if s.MinCellSize() == study.DefaultMinCellSize {
		return stage
	}
	return stage.With(pipeline.Setting{Name: minCellSizeKey, Value: strconv.Itoa(s.MinCellSize())})
}

// A Disclosure is the rule for what an exhibit may show of survey respondents.
// The zero value, for data that are not restricted, allows everything.
type Disclosure struct {
	// MinCellSize is the fewest respondents that may stand behind a number.
	MinCellSize int
}

// DisclosureOf is the rule for the exhibit that a task makes.
func DisclosureOf(task *pipeline.Task) Disclosure {
	if !slices.Contains(task.Marks(), pipeline.Restricted) {
		return Disclosure{}
	}
	if setting, ok := task.Setting(minCellSizeKey); ok {
		size, _ := strconv.Atoi(setting)
		return Disclosure{size}
	}
	return Disclosure{study.DefaultMinCellSize}
}

// Hides reports whether a number that rests on so many respondents, counted
// without weights, must be left out. A minimum or a maximum rests on one.
func (d Disclosure) Hides(respondents int) bool {
	return respondents > 0 && respondents < d.MinCellSize
}

// Cell is the value, or NaN if it must be left out.
func (d Disclosure) Cell(value float64, respondents int) float64 {
	if d.Hides(respondents) {
		return math.NaN()
	}
	return value
}

// Quantile rounds a median or another quantile to two significant digits, since in full it is one respondent's value.
func (d Disclosure) Quantile(value float64) float64 {
	if !d.Hides(1) {
		return value
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'e', 1, 64), 64)
	return rounded
}

// HidesParts says which parts of a whole must be left out, given the respondents
// in each. The next smallest parts go too, until subtracting from the whole reveals no small cell.
func (d Disclosure) HidesParts(respondents []int) []bool {
	hidden, behind := make([]bool, len(respondents)), 0
	for i, count := range respondents {
		if d.Hides(count) {
			hidden[i], behind = true, behind+count
		}
	}
	for d.Hides(behind) {
		smallest := -1
		for i, count := range respondents {
			if !hidden[i] && count > 0 && (smallest < 0 || count < respondents[smallest]) {
				smallest = i
			}
		}
		if smallest < 0 {
			break
		}
		hidden[smallest], behind = true, behind+respondents[smallest]
	}
	return hidden
}

// Screen empties a row's cells in some columns, or in all, if they rest on too few respondents.
func (d Disclosure) Screen(t *render.Table, row string, respondents int, columns ...string) {
	if !d.Hides(respondents) {
		return
	}
	for column, cell := range t.Cells[row] {
		if cell.Number != nil && (len(columns) == 0 || slices.Contains(columns, column)) {
			*cell = render.Cell{Reason: d.Note(), Basis: cell.Basis}
		}
	}
}

// A Part is the cells of a row that describe one of the groups into which a sample is divided.
type Part struct {
	Row         string
	Columns     []string // none means all
	Respondents int
}

// ScreenParts empties the cells that HidesParts picks.
func (d Disclosure) ScreenParts(t *render.Table, parts []Part) {
	respondents := make([]int, len(parts))
	for i, part := range parts {
		respondents[i] = part.Respondents
	}
	for i, hidden := range d.HidesParts(respondents) {
		if hidden {
			d.Screen(t, parts[i].Row, 1, parts[i].Columns...)
		}
	}
}

// Explain puts the Note under a figure. A table gets it from its emptied cells.
func (d Disclosure) Explain(f *render.Figure) {
	if d.Hides(1) {
		f.Note(d.Note())
	}
}

// Note explains the gaps. It is empty if the rule hides nothing.
func (d Disclosure) Note() string {
	if !d.Hides(1) {
		return ""
	}
	return fmt.Sprintf("The data are restricted, so a number is left out if it would reveal one respondent's value or a group of fewer than %d, and quantiles of amounts are rounded.", d.MinCellSize)
}
