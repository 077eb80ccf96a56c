// Package evidence sets a model's results beside outside findings that nothing in it was fitted to.
package evidence

import (
	"cmp"
	"math"

	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// A Finding is a result from outside the model, with the model's counterpart.
type Finding struct {
	Key string
	// Label names the quantity and its unit. Section, which may be empty, names the event.
	Label, Section string
	// Low and High are the source's range. They are equal if it gives one figure.
	Low, High float64
	Digits    int
	Source    Source
	Model     Measure
}

// A Source is where a finding comes from.
type Source struct {
	// Short stands in the table, and Citation under it.
	Short, Citation string
	// SecondHand marks a finding taken from someone else's report of it.
	SecondHand bool
}

// A Measure is a number that stages have computed. Make it with [Value], [Change] or [PercentChange].
type Measure struct {
	// Row is a name in the summaries of the inputs After and, for a change, Before.
	Row           string
	Before, After string
	Relative      bool
	Scale         float64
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

func (m Measure) read(task *pipeline.Task) (float64, error) {
	after, err := artifact.ReadSummary(task, m.After)
	if m.Before == "" {
		return m.Scale * after.Get(m.Row), err
	}
	before, errBefore := artifact.ReadSummary(task, m.Before)
	change := after.Get(m.Row) - before.Get(m.Row)
	if m.Relative {
		change /= math.Abs(before.Get(m.Row))
	}
	return m.Scale * change, cmp.Or(err, errBefore)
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

func (f Finding) judge(model float64) verdict {
	nearest := min(max(model, f.Low), f.High)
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
