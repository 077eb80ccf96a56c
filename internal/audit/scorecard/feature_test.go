package scorecard

import (
	"strings"
	"testing"

	"tenure/internal/render"
	"tenure/internal/study"
)

func TestFeaturesOfAFigure(t *testing.T) {
	figure, years := render.NewFigure(""), []float64{-1, 0, 1, 2, 3}
	figure.Panel("rent", "", "").
		Line("base", "", years, []float64{5, 5, 5, 5, 5}).
		Line("overshoots", "", years, []float64{5, 9, 7, 6, 6}).
		Line("creeps", "", years, []float64{5, 5.5, 6, 6, 6.5}).
		Line("two_peaks", "", years, []float64{1, 4, 2, 4.5, 1})
	figure.Panel("price", "", "").Line("creeps", "", years, []float64{9, 8, 7, 6, 1})
	const yes, no, unknown = "reproduced", "not reproduced here", "not computed"
	for _, c := range []struct {
		row, column       string
		feature           study.Feature
		outcome, evidence string
	}{
		{"rent/*", "overshoots", study.Feature{Shape: study.EndsLower, From: "rent/0"}, yes, "from 9 at 0 to 6 at 3"},
		{"rent/*", "creeps", study.Feature{Shape: study.EndsLower, From: "rent/0"}, no, ""},
		{"rent/*", "overshoots", study.Feature{Shape: study.EndsHigher}, yes, ""},
		{"rent/*", "base", study.Feature{Shape: study.EndsHigher}, no, ""},
		{"rent/*", "creeps", study.Feature{Shape: study.Rising}, yes, ""},
		{"rent/*", "overshoots", study.Feature{Shape: study.Rising}, no, "from 9 at 0 to 7 at 1"},
		{"rent/*", "base", study.Feature{Shape: study.Falling}, no, ""},
		{"price/*", "", study.Feature{Shape: study.Falling}, yes, ""},
		{"rent/*", "overshoots", study.Feature{Shape: study.Peak, At: "rent/0"}, yes, ""},
		{"rent/*", "creeps", study.Feature{Shape: study.Peak, At: "rent/0"}, no, "6.500 at 3"},
		{"price/*", "", study.Feature{Shape: study.Trough, At: "price/3"}, yes, ""},
		{"rent/*", "overshoots", study.Feature{Shape: study.Hump}, yes, ""},
		{"rent/*", "two_peaks", study.Feature{Shape: study.Hump}, no, "from 4 at 0 to 2 at 1"},
		{"rent/*", "creeps", study.Feature{Shape: study.Hump}, no, ""},
		{"rent/*", "creeps", study.Feature{Shape: study.Positive, Less: "base"}, no, "0 at -1"},
		{"rent/[0-3]", "creeps", study.Feature{Shape: study.Positive, Less: "base"}, yes, ""},
		{"rent/1", "two_peaks", study.Feature{Shape: study.Negative, Less: "base"}, yes, "-3 at 1"},
		{"rent/*", "overshoots", study.Feature{Shape: study.Even}, yes, ""},
		{"rent/*", "two_peaks", study.Feature{Shape: study.Even, Less: "base"}, no, ""},
		{"rent/[0-3]", "overshoots", study.Feature{Shape: study.Even, Less: "base"}, no, ""},
		{"wage/*", "", study.Feature{Shape: study.Positive}, unknown, ""},
		{"rent/1", "creeps", study.Feature{Shape: study.Rising}, unknown, ""},
		{"rent/*", "creeps", study.Feature{Shape: study.Peak, At: "rent/9"}, unknown, ""},
	} {
		c.feature.Points = study.Cells{Exhibit: "figure-1", Row: c.row, Column: c.column}
		if got := judgeFeature("s", c.feature, figure); got.Outcome() != c.outcome || !strings.Contains(got.Evidence, c.evidence) {
			t.Errorf("%+v: got %s: %s", c.feature, got.Outcome(), got.Evidence)
		}
	}
}
