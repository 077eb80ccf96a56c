package evidence

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"tenure/internal/render"
	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

// ID names the exhibit in every study.
const ID = "evidence"

// Wanted reports whether a study is its model's own. One that extends it has much the same economy, and is spared the solves.
func Wanted(s *study.Study) bool { return s.Name == s.Model.Name }

// Stages name, by the inputs that findings' measures use, the stages that write those summaries.
type Stages map[string]string

// Measures are the model's counterparts of findings, by the findings' keys. A finding that has none is left out.
type Measures map[string]Measure

// Add adds the exhibit to a study, given the text of its file of findings. The notes say how the model's numbers were made.
func Add(s *study.Study, findings string, measures Measures, stages Stages, notes ...string) {
	inputs := pipeline.Inputs{}
	for input, stage := range stages {
		inputs[input] = pipeline.From(stage, artifact.SummaryName)
	}
	s.Findings = findings
	about := subject{Findings: findings, Notes: notes}
	for _, key := range slices.Sorted(maps.Keys(measures)) {
		about.Measures = append(about.Measures, keyedMeasure{key, measures[key]})
	}
	table.Add(s, ID, about, inputs)
}

type subject struct {
	Findings string
	Measures []keyedMeasure
	Notes    []string
}

type keyedMeasure struct {
	Key     string
	Measure Measure
}

var table = exhibit.NewTable("evidence", func(_ context.Context, task *pipeline.Task, about subject) (*render.Table, error) {
	all, err := readFindings(about.Findings, about.Measures)
	if err != nil {
		return nil, err
	}
	values := map[string]float64{}
	for _, m := range about.Measures {
		if values[m.Key], err = m.Measure.read(task); err != nil {
			return nil, err
		}
	}
	return all.tabulate(values, about.Notes), nil
})

// A listing is the exhibit as it is filled.
type listing struct {
	*render.Table
	verdicts  map[verdict]int
	forecasts int
	cited     []source
}

// tabulate lists what was measured, and then what others forecast.
func (all findings) tabulate(values map[string]float64, notes []string) *render.Table {
	l := listing{Table: render.NewTable("The model against outside findings that it was not fitted to"), verdicts: map[verdict]int{}}
	l.Column("model", "Model")
	l.Column("low", "Low").In("Finding").As(render.Input)
	l.Column("high", "High").In("Finding").As(render.Input)
	l.Column("verdict", "Verdict")
	l.Column("source", "Source")
	l.Column("read", "Read from")
	for _, forecasts := range []bool{false, true} {
		for _, event := range all.Events {
			for _, f := range event.Findings {
				if value, measured := values[f.Key]; measured && all.Sources[f.Source].Forecast == forecasts {
					l.add(event.Title, f, all.Sources[f.Source], value)
				}
			}
		}
	}
	l.explain()
	for _, note := range notes {
		l.Note(note)
	}
	for _, from := range l.cited {
		l.Note(from.Short + ": " + from.Citation)
	}
	return l.Table
}

func (l *listing) add(event string, f finding, from source, model float64) {
	kind := "Measured. "
	if from.Forecast {
		kind = "Forecast. "
	}
	l.Section(kind + event)
	low, high := f.ends()
	l.Row(f.Key, f.Label).Digits(f.Digits).Values(model, low, high)
	if from.Forecast {
		l.forecasts++
	} else if !math.IsNaN(model) {
		v := f.judge(model)
		l.verdicts[v]++
		l.Set(f.Key, "verdict", v.score()).ShowAs(string(v))
	}
	l.SetText(f.Key, "source", from.Short)
	l.SetText(f.Key, "read", from.Read)
	if !slices.Contains(l.cited, from) {
		l.cited = append(l.cited, from)
	}
}

func (l *listing) explain() {
	if counts := l.verdicts; len(counts) > 0 {
		l.Note(fmt.Sprintf("Of the measured findings, the model agrees with %s, comes near %s and fails %s. "+
			"It agrees if it lies within the finding's range, and is near if it misses by at most %.0f%% of the nearer end.",
			howMany(counts[agrees]), howMany(counts[near]), howMany(counts[tooLarge]+counts[tooSmall]+counts[wrongSign]), 100*nearShare))
	}
	if l.forecasts > 0 {
		l.Note("Other people's forecasts get no verdict, since they are no more observed than the model's.")
	}
	l.Note("Nothing is fitted to these findings, but they were known when the model was chosen, so the test is not blind.")
	l.Note("Low equals high where the source gives one figure. " +
		"A finding is read from the source's own data, from its authors' abstract, or from a third party's summary.")
}

// howMany keeps "comes near 0" from reading as a statement of size.
func howMany(n int) string {
	if n == 0 {
		return "none"
	}
	return fmt.Sprint(n)
}
