package provenance

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"tenure/internal/steps/calibrate"
	"tenure/internal/steps/income/fit"
	"tenure/internal/steps/solve"
	"tenure/internal/study/artifact"
	"tenure/internal/table"
	"tenure/pipeline"
)

// A SampleChange is a sample that differs between the runs.
type SampleChange struct {
	Stage string `json:"stage"`
	// Shared is the rows that both have, over the geometric mean of their sizes. It is taken as the correlation
	// of their errors. It is nil where the rows cannot be seen, and the samples are then taken as independent.
	Shared *float64 `json:"shared"`
}

func (s SampleChange) words() string {
	switch {
	case s.Shared == nil:
		return s.Stage + ": the samples' rows cannot be compared, so they are taken as independent"
	case *s.Shared > 0.995 && *s.Shared < 1:
		return s.Stage + ": the two panels share over 99% of their rows"
	}
	return fmt.Sprintf("%s: the two panels share %.0f%% of their rows", s.Stage, 100**s.Shared)
}

// An overlap is how one sample changed.
type overlap struct {
	changed     bool
	correlation float64
}

func (o overlap) errorOfChange(was, now float64) float64 {
	if !o.changed {
		return 0
	}
	return errorOfChange(was, now, o.correlation)
}

// A basis is what changed of the estimates on which a number rests.
type basis struct {
	earlier, targets overlap
	// searched is set if a calibration ran again.
	searched bool
}

// A comparison holds the two runs while their difference is worked out.
type comparison struct {
	*Difference
	engine        *pipeline.Engine
	before, after Graph
	// stale are the steps of each run that it left out of date.
	staleBefore, staleAfter map[string]bool
}

// staleSteps finds the steps that read something other than what their run has at that stage, and those that follow from them.
func staleSteps(g Graph) map[string]bool {
	stale := map[string]bool{}
	for _, s := range g.All() {
		for _, content := range s.Record.Recipe.Inputs {
			source, known := g[s.Inputs[content.Input].Stage]
			has := func(a pipeline.Artifact) bool { return a.Hash == content.Hash }
			published := func(o pipeline.Output) bool { return o.Hash == content.Hash }
			if known && (stale[source.Stage] || !slices.ContainsFunc(source.Record.Artifacts, has) && !slices.ContainsFunc(source.Outputs, published)) {
				stale[s.Stage] = true
			}
		}
	}
	return stale
}

// basisOf follows a calibration, a steady state, or an exhibit of one, back to its samples.
func (c comparison) basisOf(stage string) (b basis) {
	was, now := c.before[stage], c.after[stage]
	source := func(input string) (Step, Step) {
		return c.before[was.Inputs[input].Stage], c.after[now.Inputs[input].Stage]
	}
	if _, isExhibit := now.Inputs["after"]; isExhibit {
		was, now = source("after")
	}
	b.earlier = c.earlierOverlap(source(solve.IncomeInput))
	if _, calibrated := now.Inputs[calibrate.EstimatesInput]; calibrated {
		was, now = source(calibrate.EstimatesInput)
	}
	if _, isCalibration := now.Inputs[calibrate.TargetsInput]; isCalibration {
		b.searched = was.Key != now.Key
		b.targets = c.blindOverlap(calibrate.TargetsName)(source(calibrate.TargetsInput))
	}
	return b
}

// blindOverlap takes the samples as independent if both an artifact and the files behind it changed.
func (c comparison) blindOverlap(name string) func(was, now Step) overlap {
	return func(was, now Step) overlap {
		if was.Record == nil || now.Record == nil {
			return overlap{changed: was.Record != now.Record}
		}
		old, _ := was.Record.Artifact(name)
		fresh, _ := now.Record.Artifact(name)
		sameContent := func(a, b File) bool { return a.Hash == b.Hash }
		if old.Hash == fresh.Hash || slices.EqualFunc(Files(c.before.Chain(was.Stage)...), Files(c.after.Chain(now.Stage)...), sameContent) {
			return overlap{}
		}
		c.noteSample(SampleChange{Stage: now.Stage})
		return overlap{changed: true}
	}
}

func (c comparison) noteSample(change SampleChange) {
	if !slices.ContainsFunc(c.Samples, func(known SampleChange) bool { return known.Stage == change.Stage }) {
		c.Samples = append(c.Samples, change)
	}
}

// earlierOverlap compares the panels behind two income processes, row by row.
func (c comparison) earlierOverlap(was, now Step) overlap {
	oldStage, old := panelBehind(c.before, was)
	stage, fresh := panelBehind(c.after, now)
	switch {
	case oldStage == "" || stage == "":
		return c.blindOverlap(artifact.CovarianceName)(was, now)
	case old == fresh:
		return overlap{}
	}
	if !slices.ContainsFunc(c.Samples, func(known SampleChange) bool { return known.Stage == stage }) {
		c.noteSample(SampleChange{stage, ifFinite(sharedRows(c.panelRows(old), c.panelRows(fresh)))})
	}
	i := slices.IndexFunc(c.Samples, func(known SampleChange) bool { return known.Stage == stage })
	return overlap{true, *cmp.Or(c.Samples[i].Shared, new(0.0))}
}

func panelBehind(g Graph, s Step) (stage string, content pipeline.Hash) {
	for _, step := range g.Chain(s.Stage) {
		if panel, ok := step.Record.Artifact(fit.PanelName); ok && !isCommand(step) {
			return step.Stage, panel.Hash
		}
	}
	return "", ""
}

// A panelRow has no id, since a stored panel keeps none.
type panelRow struct {
	yearAndAge int64
	logIncome  float64
}

func (a panelRow) compare(b panelRow) int {
	return cmp.Or(cmp.Compare(a.yearAndAge, b.yearAndAge), cmp.Compare(a.logIncome, b.logIncome))
}

// panelRows is sorted, and empty if the cache has lost the panel.
func (c comparison) panelRows(hash pipeline.Hash) (rows []panelRow) {
	content, _ := c.engine.Read(hash)
	stored, _ := table.DecodeRows[struct {
		Year      int64   `col:"year"`
		Age       int64   `col:"age"`
		LogIncome float64 `col:"log_income"`
	}](content)
	for _, row := range stored {
		rows = append(rows, panelRow{1000*row.Year + row.Age, row.LogIncome})
	}
	slices.SortFunc(rows, panelRow.compare)
	return rows
}

func sharedRows(a, b []panelRow) float64 {
	size, shared := math.Sqrt(float64(len(a))*float64(len(b))), 0.0
	for len(a) > 0 && len(b) > 0 {
		order := a[0].compare(b[0])
		if order == 0 {
			shared++
		}
		if order <= 0 {
			a = a[1:]
		}
		if order >= 0 {
			b = b[1:]
		}
	}
	return shared / size
}
