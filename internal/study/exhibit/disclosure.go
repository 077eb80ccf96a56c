package exhibit

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"tenure/internal/study"
	"tenure/pipeline"
)

const (
	minCellSizeKey     = "min_cell_size"
	defaultMinCellSize = 10
)

// withMinCellSize puts the project's setting in an exhibit's key.
func withMinCellSize(stage pipeline.Stage, s *study.Study) pipeline.Stage {
	if s.Data == nil || s.Data.MinCellSize == 0 || s.Data.MinCellSize == defaultMinCellSize {
		return stage
	}
	return stage.With(pipeline.Setting{Name: minCellSizeKey, Value: strconv.Itoa(s.Data.MinCellSize)})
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
	return Disclosure{defaultMinCellSize}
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

// Note explains the gaps. It is empty if the rule hides nothing.
func (d Disclosure) Note() string {
	if !d.Hides(1) {
		return ""
	}
	return fmt.Sprintf("The data are restricted, so a number is left out if it would reveal one respondent's value or a group of fewer than %d.", d.MinCellSize)
}
