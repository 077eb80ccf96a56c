package exhibits

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"tenure/internal/render"
	"tenure/internal/steps/income/fit"
	"tenure/internal/steps/income/imports"
	"tenure/internal/study/artifact"
	"tenure/internal/study/exhibit"
	"tenure/internal/table/panelfile"
	"tenure/pipeline"
)

// Sample tabulates what each rule of the input "panel" dropped, then each sample of consecutive years, then each wave.
var Sample = exhibit.NewTable("panel.sample", func(_ context.Context, task *pipeline.Task, samples []int) (*render.Table, error) {
	steps, err := artifact.Read[panelfile.Step](task, "panel", imports.SampleName)
	if err != nil {
		return nil, err
	}
	waves, err := artifact.Read[panelfile.Wave](task, "panel", imports.WavesName)
	if err != nil {
		return nil, err
	}
	t := render.NewTable(OfPanel(task, "The sample of the income estimates"))
	t.Stub, t.Format = "Rule", render.Digits(0)
	t.Column("rows_dropped", "Rows").In("Dropped")
	t.Column("people_dropped", "People").In("Dropped")
	t.Column("rows", "Rows").In("Remaining")
	t.Column("people", "People").In("Remaining")
	t.Column("median_income", "Median income").In("Remaining").Digits(incomeDigits(waves))
	add := func(key string, s panelfile.Step) {
		t.Row(key, strings.ToUpper(s.Rule[:1])+s.Rule[1:]).Values(float64(s.RowsDropped), float64(s.PeopleDropped), float64(s.Rows), float64(s.People))
	}
	for _, step := range steps {
		add(step.Key, step)
	}
	rule := exhibit.DisclosureOf(task)
	screenSteps(t, rule, steps)
	t.Section("Then, for each estimate")
	var shown []panelfile.Step
	for _, years := range samples {
		size, err := artifact.ReadOne[fit.Size](task, SampleKey(years), fit.SizeName)
		if err != nil {
			return nil, err
		}
		step := panelfile.Sample(steps).WithRun(years, size.Observations, size.People)[len(steps)]
		add(SampleKey(years), step)
		counts := []int{step.RowsDropped, step.PeopleDropped, step.People}
		for _, other := range shown { // one sample less another is a count too
			counts = append(counts, other.Rows-step.Rows, step.Rows-other.Rows, other.People-step.People, step.People-other.People)
		}
		if slices.ContainsFunc(counts, rule.Hides) {
			rule.Screen(t, SampleKey(years), 1)
		} else {
			shown = append(shown, step)
		}
	}
	t.Section("Each wave")
	var kept, dropped []exhibit.Part
	for _, w := range waves {
		key := fmt.Sprint("wave_", w.Year)
		t.Row(key, strconv.Itoa(w.Year))
		t.Set(key, "rows_dropped", float64(w.Rows-w.People))
		t.Set(key, "rows", float64(w.People))
		t.Set(key, "people", float64(w.People))
		if w.People > 0 {
			t.Set(key, "median_income", rule.Quantile(w.MedianIncome))
		}
		kept = append(kept, exhibit.Part{Row: key, Respondents: w.People})
		dropped = append(dropped, exhibit.Part{Row: key, Columns: []string{"rows_dropped"}, Respondents: w.Rows - w.People})
	}
	rule.ScreenParts(t, kept) // the waves add up to the totals above
	rule.ScreenParts(t, dropped)
	t.Note("A row is one person in one year. It is counted under the first rule that drops it, and a person under the rule that drops their last row.")
	t.Note("A wave is one year of the survey. Its counts include people who are seen in too few consecutive years for an estimate, and its median income is unweighted.")
	return t, nil
})

// screenSteps hides small numbers dropped, and the running totals from which they could be worked out. Where all that were
// dropped are few, it is the earlier totals that go, since the samples and the waves below give the last one away.
func screenSteps(t *render.Table, rule exhibit.Disclosure, steps []panelfile.Step) {
	dropped := map[string][]int{}
	for _, step := range steps {
		dropped["rows"], dropped["people"] = append(dropped["rows"], step.RowsDropped), append(dropped["people"], step.PeopleDropped)
		rule.Screen(t, step.Key, step.People)
	}
	for column, counts := range dropped {
		hidden := rule.HidesParts(counts)
		total, behind := 0, 0
		for _, count := range counts {
			total += count
		}
		for i, step := range steps {
			if hidden[i] {
				behind += counts[i]
				rule.Screen(t, step.Key, 1, column+"_dropped")
			}
			if (behind > 0 || rule.Hides(total)) && slices.Contains(hidden[i+1:], true) {
				rule.Screen(t, step.Key, 1, column)
			}
		}
	}
}

// incomeDigits shows cents for hourly wages, and none for yearly incomes.
func incomeDigits(waves []panelfile.Wave) int {
	if slices.ContainsFunc(waves, func(w panelfile.Wave) bool { return w.MedianIncome >= 1000 }) {
		return 0
	}
	return 2
}
