// Package evidence sets a model's results beside outside findings that nothing in it was fitted to.
package evidence

import (
	"math"

	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// A Measure is a number that stages have computed. Make it with [Value], [Change] or [PercentChange].
type Measure struct {
	// Row is a name in the summaries of the inputs After and, for a change, Before.
	Row           string
	Before, After string
	Relative      bool
	Scale         float64
	// If not empty, these rows divide it: PerRow by the same measure of itself, and OverRow by its level Before.
	PerRow, OverRow string
}

// Value is a row of one input's summary.
func Value(input, row string) Measure { return Measure{Row: row, After: input, Scale: 1} }

// Change is the difference in a row between two inputs' summaries.
func Change(before, after, row string) Measure {
	return Measure{Row: row, Before: before, After: after, Scale: 1}
}

// PercentChange is that difference in per cent of the earlier value.
func PercentChange(before, after, row string) Measure {
	return Measure{Row: row, Before: before, After: after, Relative: true, Scale: 100}
}

// Times converts the measure to the finding's unit, such as a share to per cent.
func (m Measure) Times(factor float64) Measure {
	m.Scale *= factor
	return m
}

// Per divides the measure by the same one of another row. A per cent change then becomes a share in per cent.
func (m Measure) Per(row string) Measure {
	m.PerRow = row
	return m
}

// Over divides a change by the earlier level of another row.
func (m Measure) Over(row string) Measure {
	m.OverRow = row
	return m
}

func (m Measure) read(task *pipeline.Task) (float64, error) {
	after, err := artifact.ReadSummary(task, m.After)
	if err != nil || m.Before == "" {
		return m.between(nil, after), err
	}
	before, err := artifact.ReadSummary(task, m.Before)
	return m.between(before, after), err
}

func (m Measure) between(before, after artifact.Summary) float64 {
	of := func(row string) float64 {
		switch {
		case m.Before == "":
			return after.Get(row)
		case m.Relative:
			return (after.Get(row) - before.Get(row)) / math.Abs(before.Get(row))
		}
		return after.Get(row) - before.Get(row)
	}
	divisor := 1.0
	if m.PerRow != "" {
		divisor *= of(m.PerRow)
	}
	if m.OverRow != "" {
		divisor *= before.Get(m.OverRow)
	}
	if divisor == 0 {
		return math.NaN()
	}
	return m.Scale * of(m.Row) / divisor
}

// A verdict says how the model's number stands to a finding.
type verdict string

const (
	agrees    verdict = "Agrees"
	near      verdict = "Near"
	tooLarge  verdict = "Fails: too large"
	tooSmall  verdict = "Fails: too small"
	wrongSign verdict = "Fails: wrong sign"
)

// score stands for the verdict in files of numbers.
func (v verdict) score() float64 {
	switch v {
	case agrees:
		return 1
	case near:
		return 0
	}
	return -1
}

// nearShare is the largest gap that counts as near, as a share of the nearer end of the range.
const nearShare = 0.25

func (f finding) judge(model float64) verdict {
	low, high := f.ends()
	nearest := min(max(model, low), high)
	switch {
	case model == nearest:
		return agrees
	case model*nearest < 0:
		return wrongSign
	case math.Abs(model-nearest) <= nearShare*math.Abs(nearest):
		return near
	case math.Abs(model) > math.Abs(nearest):
		return tooLarge
	}
	return tooSmall
}
