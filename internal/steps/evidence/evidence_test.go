package evidence

import (
	"math"
	"strings"
	"testing"

	"tenure/internal/study/artifact"
	"tenure/internal/testenv"
)

func TestVerdicts(t *testing.T) {
	fall, figure := finding{Value: []float64{-6, -3}}, finding{Value: []float64{8}}
	for _, c := range []struct {
		finding finding
		model   float64
		want    verdict
	}{
		{fall, -3, agrees}, {fall, -5.1, agrees}, {fall, -2.3, near}, {fall, -7.4, near},
		{fall, -2.2, tooSmall}, {fall, 0, tooSmall}, {fall, -7.6, tooLarge}, {fall, 0.1, wrongSign},
		{figure, 9.7, near}, {figure, 23, tooLarge}, {figure, -8, wrongSign},
		{finding{Value: []float64{-1, 0}}, 0.01, tooLarge},
	} {
		if got := c.finding.judge(c.model); got != c.want {
			t.Errorf("%g against %v: %q, want %q", c.model, c.finding.Value, got, c.want)
		}
	}
}

func TestMeasures(t *testing.T) {
	before := artifact.Summary{{Name: "x", Value: -4}, {Name: "y", Value: 10}}
	after := artifact.Summary{{Name: "x", Value: -3}, {Name: "y", Value: 15}}
	testenv.Near(t, "a value", Value("after", "y").Times(2).between(nil, after), 30, 0)
	testenv.Near(t, "a change", Change("before", "after", "y").between(before, after), 5, 0)
	testenv.Near(t, "a change in per cent", PercentChange("before", "after", "x").between(before, after), 25, 0)
	testenv.Near(t, "a share of another change", PercentChange("before", "after", "x").Per("y").between(before, after), 50, 0)
	testenv.Near(t, "a change over a level", Change("before", "after", "x").Over("y").between(before, after), 0.1, 0)
}

const someFindings = `
sources.agency = { short = "Agency", citation = "Its yearbook.", read = "abstract" }
sources.oracle = { short = "Oracle", citation = "Its hunch.", read = "summary", forecast = true }

[[events]]
title = "A reform"
findings = [
  { key = "guessed", label = "Guessed", value = [1], source = "oracle" },
  { key = "met", label = "Met", value = [1, 2], source = "agency" },
  { key = "missed", label = "Missed", value = [1, 2], source = "agency" },
  { key = "undefined", label = "Undefined", value = [1, 2], source = "agency" },
  { key = "not_run", label = "Not run", value = [1, 2], source = "agency" },
]
`

func TestOnlyMeasuredFindingsGetAVerdict(t *testing.T) {
	all, err := readFindings(someFindings, nil)
	if err != nil {
		t.Fatal(err)
	}
	markdown, err := all.tabulate(map[string]float64{"guessed": -5, "met": 1.5, "missed": -1, "undefined": math.NaN()}, nil).Markdown()
	if err != nil {
		t.Fatal(err)
	}
	page := string(markdown)
	for _, want := range []string{"agrees with 1, comes near none and fails 1", string(wrongSign), "Its yearbook.", "not blind"} {
		if strings.Count(page, want) != 1 {
			t.Errorf("want %q once in\n%s", want, page)
		}
	}
	_, forecasts, _ := strings.Cut(page, "Forecast. A reform")
	if !strings.Contains(forecasts, "Guessed") || strings.Contains(forecasts, "Missed") || strings.Contains(page, "Not run") {
		t.Errorf("want the forecast alone and last, and no row without a measure, in\n%s", page)
	}
}

func TestFaultyFindingsAreRefused(t *testing.T) {
	for want, edit := range map[string][2]string{
		"two findings":          {`"missed"`, `"met"`},
		"not among the sources": {`source = "oracle"`, `source = "sibyl"`},
		"one value":             {"value = [1],", "value = [],"},
		"data, abstract":        {`"summary"`, `"memory"`},
		"there is no finding":   {`"met"`, `"mett"`},
	} {
		_, err := readFindings(strings.Replace(someFindings, edit[0], edit[1], 1), []keyedMeasure{{Key: "met"}})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("with %s: error %v, want %q", edit[1], err, want)
		}
	}
}
