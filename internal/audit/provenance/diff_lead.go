package provenance

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"tenure/internal/econ/income"
	"tenure/internal/render"
	"tenure/internal/steps/calibrate"
	"tenure/internal/steps/income/fit"
	"tenure/internal/steps/reform"
	"tenure/internal/steps/steady"
	"tenure/internal/table"
	"tenure/pipeline"
)

// Headlines lists, by study, the rows of its main results.
type Headlines map[string][]string

// An Estimate is a statistic of the data, or an estimated parameter, that moved.
type Estimate struct {
	Stage string `json:"stage"`
	Move
	// StandardError is the later run's, and nil if it has none.
	StandardError *float64 `json:"standard_error"`
}

// A Headline is a main result that moved.
type Headline struct {
	Stage string `json:"stage"`
	Move
	// Error is the numerical error in the later run, and nil if it was not estimated.
	Error *float64 `json:"numerical_error"`

	// How a reform's table prints the row, the two numbers and the error; empty for a steady state.
	label, from, to, error string
}

// estimated is the form of an income process by name, to which the other kinds of estimate are converted.
type estimated struct {
	Name          string  `col:"name"`
	Value         float64 `col:"value"`
	StandardError float64 `col:"standard_error"`
}

// rowsOf returns nil if a step lacks the artifact, or if it has another shape.
func rowsOf[Row any](engine *pipeline.Engine, s Step, name string) []Row {
	artifact, ok := s.Record.Artifact(name)
	if !ok || isCommand(s) {
		return nil
	}
	content, err := engine.Read(artifact.Hash)
	if err != nil {
		return nil
	}
	rows, _ := table.DecodeRows[Row](content)
	return rows
}

// estimatesOf lists a step's calibrated parameters, calibration targets or income process.
func estimatesOf(engine *pipeline.Engine, s Step) []estimated {
	list := rowsOf[estimated](engine, s, fit.ProcessName)
	for _, p := range rowsOf[calibrate.Parameter](engine, s, calibrate.ParametersName) {
		list = append(list, estimated{p.Name, p.Estimate, p.StandardError})
	}
	for _, t := range rowsOf[calibrate.Target](engine, s, calibrate.TargetsName) {
		list = append(list, estimated{t.Moment, t.Value, math.Sqrt(t.Variance)})
	}
	process, standardErrors := rowsOf[income.Process](engine, s, fit.ProcessName), rowsOf[income.Process](engine, s, fit.ErrorsName)
	if len(process) == 1 && len(standardErrors) == 1 {
		for i, key := range income.Keys {
			list = append(list, estimated{key, process[0].Values()[i], standardErrors[0].Values()[i]})
		}
	}
	return list
}

func (d *Difference) addEstimates(engine *pipeline.Engine, was, now Step) {
	before := estimatesOf(engine, was)
	for _, is := range estimatesOf(engine, now) {
		e := Estimate{Stage: now.Stage, Move: Move{Row: is.Name, To: ifFinite(is.Value)}, StandardError: ifFinite(is.StandardError)}
		if i := slices.IndexFunc(before, func(other estimated) bool { return other.Name == is.Name }); i >= 0 {
			e.From = ifFinite(before[i].Value)
		}
		if !e.still() {
			d.Estimates = append(d.Estimates, e)
		}
	}
}

// addHeadlines takes a study's headlines from its reforms' tables or, if none of those moved, from its steady states.
func (d *Difference) addHeadlines(engine *pipeline.Engine, before, after Graph, headlines Headlines) error {
	var levels []Headline
	hasEffects := map[string]bool{}
	for _, m := range d.Moved {
		study, rest, _ := strings.Cut(m.Stage, "/")
		rows := append(slices.Clone(headlines[study]), steady.NationalRevenue)
		switch {
		case after[m.Stage].Record.Recipe.Kind == reform.EffectsKind:
			was, _, errWas := Exhibit(engine, before[m.Stage])
			is, _, errIs := Exhibit(engine, after[m.Stage])
			if err := cmp.Or(errWas, errIs); err != nil {
				return err
			}
			hasEffects[study] = true
			d.Headlines = append(d.Headlines, effects(m, rows, was, is)...)
		case strings.HasPrefix(rest, "steady/"):
			for _, move := range m.Numbers {
				if slices.Contains(rows, move.Row) {
					levels = append(levels, Headline{Stage: m.Stage, Move: move})
				}
			}
		}
	}
	for _, level := range levels {
		if study, _, _ := strings.Cut(level.Stage, "/"); !hasEffects[study] {
			d.Headlines = append(d.Headlines, level)
		}
	}
	return nil
}

// effects picks out of a reform's table the changes in the headline rows, with amounts in currency where it has them.
func effects(m Movement, rows []string, was, is *render.Table) (list []Headline) {
	if was == nil || is == nil {
		return nil
	}
	for _, row := range rows {
		row = reform.PrintedKey(row, was, is)
		column := "change"
		if _, ok := is.Number(row, column); !ok { // the row is an effect already
			column = "reform"
		}
		i := slices.IndexFunc(m.Numbers, func(move Move) bool { return move.Row == row && move.Column == column })
		if i < 0 {
			continue
		}
		heading, _ := is.Headings(row, column)
		h := Headline{Stage: m.Stage, Move: m.Numbers[i], label: heading.Label, from: printed(was, row, column), to: printed(is, row, column)}
		if value, ok := is.Number(row, "error"); ok {
			h.Error, h.error = &value, printed(is, row, "error")
		}
		list = append(list, h)
	}
	return list
}

func printed(t *render.Table, row, column string) string {
	cell := t.Cells[row][column]
	if cell == nil {
		return showNumber(nil, 0)
	}
	return cmp.Or(cell.Text, showNumber(cell.Number, 4))
}
