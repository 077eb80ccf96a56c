package provenance

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"tenure/internal/param"
	"tenure/internal/render"
	"tenure/internal/steps/reform"
	"tenure/internal/steps/solve"
	"tenure/internal/steps/uncertainty"
	"tenure/internal/study"
	"tenure/internal/study/artifact"
)

// Headlines lists, by study, the rows that it declares. Those marked Headline are its main results.
type Headlines map[string][]study.Row

func (h Headlines) of(stage string) []study.Row {
	name, _, _ := strings.Cut(stage, "/")
	return h[name]
}

// pointsIn is the percentage points in one unit of a row that is a rate, and 0 for any other.
func (h Headlines) pointsIn(stage, key string) float64 {
	for _, row := range h.of(stage) {
		if row.Key == key {
			return map[param.Unit]float64{param.Share: 100, param.Percent: 1, param.PercentPerYear: 1}[row.Unit]
		}
	}
	return 0
}

// markRates picks out the levels and changes of rates, in a summary or in a reform's tables.
func (h Headlines) markRates(m *Movement) {
	for i, move := range m.Numbers {
		if slices.Contains([]string{"", "baseline", "reform", "change", "low", "high"}, move.Column) {
			m.Numbers[i].points = h.pointsIn(m.Stage, move.Row)
		}
	}
}

// A Headline is a main result that moved: a level in a steady state or, if it has a Column, a reform's effect.
type Headline struct {
	Stage string `json:"stage"`
	Move
	// Error is the numerical error in the later run, and nil if it was not estimated.
	Error *float64 `json:"numerical_error"`
	Judgement
	// JudgedBy names the exhibit whose errors would judge it, if that has not been made.
	JudgedBy string `json:"to_judge_run,omitempty"`

	// label has the unit that scale converts to.
	label string
	scale float64
	// How a reform's table prints the two numbers and the error; empty for a steady state.
	from, to, error string
}

// heading tells a steady state's effects from its levels.
func (h Headline) heading() string {
	if h.Column != "" && strings.Contains(h.Stage, "/steady/") {
		return h.Stage + ", against its baseline"
	}
	return h.Stage
}

// addHeadlines takes a study's headlines from its reforms' tables or, if none of those moved, from its steady states.
func (c comparison) addHeadlines(results Headlines) error {
	var levels []Headline
	hasEffects := map[string]bool{}
	moved := func(stage string) bool {
		return slices.ContainsFunc(c.Moved, func(m Movement) bool { return m.Stage == stage })
	}
	for _, m := range c.Moved {
		name, rest, _ := strings.Cut(m.Stage, "/")
		rows := slices.DeleteFunc(slices.Clone(results.of(m.Stage)), func(row study.Row) bool { return !row.Headline })
		main := strings.TrimSuffix(m.Stage, uncertainty.Suffix)
		switch kind := c.after[m.Stage].Record.Recipe.Kind; {
		case kind == reform.EffectsKind, kind == uncertainty.Kind && !moved(main):
			effects, err := c.effects(m, rows, main+uncertainty.Suffix)
			if err != nil {
				return err
			}
			hasEffects[name], c.Headlines = true, append(c.Headlines, effects...)
		case strings.HasPrefix(rest, "steady/"):
			levels = append(levels, c.levels(m, rows, name+"/"+reform.ID(strings.TrimPrefix(rest, "steady/"))+uncertainty.Suffix)...)
		}
	}
	for _, level := range levels {
		if name, _, _ := strings.Cut(level.Stage, "/"); !hasEffects[name] {
			c.Headlines = append(c.Headlines, level)
		}
	}
	return nil
}

// doubtsOf reads a row's errors from a run's exhibit of uncertainty, if that is up to date.
func (c comparison) doubtsOf(g Graph, stale map[string]bool, stage, row string) (d doubts, found bool) {
	if s, made := g[stage]; made && !stale[stage] {
		for _, p := range rowsOf[uncertainty.Parts](c.engine, s, uncertainty.PartsName) {
			if p.Row == row {
				return doubts{p.Numerical, p.Search, p.Earlier, p.Targets}, true
			}
		}
	}
	return unknownDoubts(), false
}

// judgeEffect falls back on the numerical errors, which may be NaN, where neither run has the exhibit of uncertainty.
func (c comparison) judgeEffect(h *Headline, exhibit string, numericalBefore, numericalAfter float64) {
	was, knownBefore := c.doubtsOf(c.before, c.staleBefore, exhibit, h.Row)
	now, knownAfter := c.doubtsOf(c.after, c.staleAfter, exhibit, h.Row)
	if !math.IsNaN(numericalBefore) || !math.IsNaN(numericalAfter) {
		was.numerical, now.numerical = numericalBefore, numericalAfter
	}
	if known := knownBefore || knownAfter; known && math.IsNaN(was.numerical) && math.IsNaN(now.numerical) {
		was.numerical = 0 // the model has no grid to refine
	}
	if h.Judgement = judge(h.Move, was, now, c.basisOf(h.Stage)); h.Verdict == Unknown && !knownBefore && !knownAfter {
		h.JudgedBy = exhibit
	}
}

// effects picks out of a reform's table the changes in the headline rows, with amounts in currency where it has them.
func (c comparison) effects(m Movement, rows []study.Row, exhibit string) (list []Headline, err error) {
	was, _, errWas := Exhibit(c.engine, c.before[m.Stage])
	is, _, errIs := Exhibit(c.engine, c.after[m.Stage])
	if err := cmp.Or(errWas, errIs); err != nil || was == nil || is == nil {
		return nil, err
	}
	errorColumn := "error"
	if m.Stage == exhibit {
		errorColumn = "numerical"
	}
	for _, row := range rows {
		key, column := reform.PrintedKey(row.Key, was, is), "change"
		if _, ok := is.Number(key, column); !ok { // the row is an effect already
			column = "reform"
		}
		i := slices.IndexFunc(m.Numbers, func(move Move) bool { return move.Row == key && move.Column == column })
		if i < 0 || m.Numbers[i].To == nil {
			continue
		}
		heading, _ := is.Headings(key, column)
		h := Headline{Stage: m.Stage, Move: m.Numbers[i], label: heading.Label, scale: cmp.Or(is.Cells[key][column].Scale, 1)}
		if row.Unit.IsRate() && !row.Effect {
			h.label = row.Name() + ", points"
		}
		h.from, h.to = printed(was, key, column), printed(is, key, column)
		errorIn := func(t *render.Table) float64 {
			if value, ok := t.Number(key, errorColumn); ok {
				return value
			}
			return math.NaN()
		}
		if h.Error = ifFinite(errorIn(is)); h.Error != nil {
			h.error = printed(is, key, errorColumn)
		}
		c.judgeEffect(&h, exhibit, errorIn(was), errorIn(is))
		list = append(list, h)
	}
	return list, nil
}

// levels lists a steady state's headline rows and, for a reform, its effects on them.
func (c comparison) levels(m Movement, rows []study.Row, exhibit string) (list []Headline) {
	var effects []Headline
	units := append(rowsOf[param.Units](c.engine, c.after[m.Stage], artifact.UnitsName), param.Units{PerUnit: 1, YearsPerPeriod: 1})[0]
	from, to := c.effectsIn(c.before, m.Stage), c.effectsIn(c.after, m.Stage)
	for _, row := range rows {
		d := reform.DisplayOf(row, units)
		if i := slices.IndexFunc(m.Numbers, func(move Move) bool { return move.Row == row.Key }); i >= 0 {
			list = append(list, Headline{Stage: m.Stage, Move: m.Numbers[i], Judgement: Judgement{Verdict: Unknown}, label: d.Label(), scale: d.Factor})
		}
		h := Headline{Stage: m.Stage, Move: Move{Row: row.Key, Column: "change", From: from(row), To: to(row)}, scale: d.Factor}
		if h.From == nil || h.To == nil || h.still() {
			continue
		}
		if !row.Effect {
			d.Unit = d.ChangeUnit()
		}
		h.label, h.from, h.to = d.Label(), showRounded(*h.From*d.Factor, 3), showRounded(*h.To*d.Factor, 3)
		c.judgeEffect(&h, exhibit, math.NaN(), math.NaN())
		effects = append(effects, h)
	}
	return append(list, effects...)
}

// effectsIn gives a steady state's change from its baseline, or nil.
func (c comparison) effectsIn(g Graph, stage string) func(study.Row) *float64 {
	baseline, isReform := g[g[stage].Inputs[solve.BaselineInput].Stage]
	if !isReform {
		return func(study.Row) *float64 { return nil }
	}
	summaryOf := func(s Step) (summary artifact.Summary) {
		stored, _ := s.Record.Artifact(artifact.SummaryName)
		numbers, _ := readNumbers(c.engine, stored.Hash) // what cannot be read has no effects
		for _, n := range numbers {
			summary.Add(n.Row, n.Value)
		}
		return summary
	}
	before, after := summaryOf(baseline), summaryOf(g[stage])
	return func(row study.Row) *float64 {
		if row.Effect {
			return ifFinite(after.Get(row.Key))
		}
		return ifFinite(after.Get(row.Key) - before.Get(row.Key))
	}
}

func printed(t *render.Table, row, column string) string {
	cell := t.Cells[row][column]
	if cell == nil {
		return showNumber(nil, 0)
	}
	return cmp.Or(cell.Text, showNumber(cell.Number, 4))
}
