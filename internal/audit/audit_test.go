package audit

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"tenure/internal/config"
	"tenure/internal/render"
	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

const awkwardTitle = `=1+1 <img src="x.png" onerror="console.log(1)"></table> \input{a} 5%`

var (
	toySolve = pipeline.NewKind("toy.solve", func(_ context.Context, task *pipeline.Task, p struct{ Price float64 }) error {
		if task.Has("survey", "") {
			task.Warn("person 4711 is odd")
		}
		return artifact.WriteSummary(task, artifact.Summary{{Name: "price", Value: p.Price}, {Name: "market_residual", Value: 1e-7, Diagnostic: true}})
	})
	toyExhibit = exhibit.NewBoth("toy.exhibit", func(_ context.Context, task *pipeline.Task, title string) (*render.Table, *render.Figure, error) {
		summary, err := artifact.ReadSummary(task, "steady")
		t := render.NewTable(title)
		t.Column("baseline", "Baseline")
		t.Column("reform", title).Against("baseline")
		for _, key := range strings.Fields("a b c d e f g h") {
			t.Column(key, "Another column").In("Others")
			t.Set("price", key, 1)
		}
		t.Row("price", "Price").Digits(2).Values(3, summary.Get("price"))
		f := render.NewFigure(title)
		for range 2 {
			f.Panel(title, "", "Price").Over("Baseline", title).Bars("price", title, []float64{3, summary.Get("price")}).
				Bars("rent", "Rent", []float64{1, 1})
		}
		return t, f, err
	})
	toyCheck = pipeline.NewKind("toy.check", func(_ context.Context, task *pipeline.Task, _ struct{}) error {
		return artifact.Write(task, study.ContradictionsName, []study.Contradiction{{Exhibit: "table-10", Row: "price", Column: "baseline", Finding: "Table 1 has 3.00."}})
	})
	toyModel = study.Model{
		Name: "toy", Question: "Does the reform lower the price?", MainExhibit: "table-1",
		Claims:   []study.Claim{{Text: "The price falls", Exhibit: "table-1", Row: "price", Column: "reform", Against: "baseline"}},
		Features: []study.Feature{{Text: "The bar is lower", Points: study.Cells{Exhibit: "table-1", Row: "*/Baseline", Column: "price"}, Shape: study.Negative}},
	}
)

// runToy runs a paper's study and a variant of it in a new project, and returns its folder.
func runToy(t *testing.T, cores int, reversed bool) string {
	t.Helper()
	return runModel(t, toyModel, cores, reversed)
}

func runModel(t *testing.T, model study.Model, cores int, reversed bool) string {
	t.Helper()
	dir := t.TempDir()
	if err := os.MkdirAll(filepath.Join(dir, "data/published"), 0o777); err != nil {
		t.Fatal(err)
	}
	for file, content := range map[string]string{
		"data/survey.csv": "id\n4711\n",
		"data/published/toy.csv": "exhibit,row,column,value\ntable-1,price,baseline,3.00\ntable-1,price,reform,2.90\ntable-2,rent,data,1\n" +
			"table-10,price,baseline,4.0\ntable-10,price,reform,2.0\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, file), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	settings, err := config.Parse("pipeline.toml", nil)
	if err != nil {
		t.Fatal(err)
	}
	data := &study.Catalogue{Dir: dir, Sources: map[string]study.Source{"data/survey.csv": {Status: pipeline.Restricted, Source: "The toy survey"}}}
	var studies []*study.Study
	var stages []pipeline.Stage
	for _, name := range []string{"toy", "toy-variant"} {
		s := &study.Study{Name: name, Title: awkwardTitle, Model: model, Settings: settings, Data: data}
		steady := s.Add(toySolve.Stage(s.Steady("reform"), struct{ Price float64 }{3.03125}, pipeline.Inputs{"survey": s.File("data/survey.csv")}))
		ids := []string{"table-1", "table-10"}
		if reversed {
			slices.Reverse(ids)
		}
		for _, id := range ids {
			toyExhibit.Add(s, id, awkwardTitle, pipeline.Inputs{"steady": pipeline.From(steady)})
		}
		other := &study.Study{Name: s.Stage("experiment")}
		cheap := other.Add(toySolve.Stage(other.Steady("reform"), struct{ Price float64 }{2.0625}, nil))
		toyExhibit.Add(other, "table-10", "", pipeline.Inputs{"steady": pipeline.From(cheap)})
		s.Stages = append(s.Stages, other.Stages...)
		s.Experiments = []study.Experiment{{Name: "cheap", Title: "Cheap land", Cause: study.ByReading, Exhibit: "table-10", Stage: other.Stage("table-10")}}
		s.Checks = []string{s.Add(toyCheck.Stage(s.Stage("check"), struct{}{}, nil))}
		s.Skip("table-2", "it needs the survey")
		studies, stages = append(studies, s), append(stages, s.Stages...)
	}
	graph, err := pipeline.NewGraph(append(stages, Plan(studies)...))
	if err != nil {
		t.Fatal(err)
	}
	engine, err := pipeline.Open(pipeline.Options{Project: dir, Cores: cores})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := engine.Run(t.Context(), graph); err != nil {
		t.Fatal(err)
	}
	return dir
}

func output(t *testing.T, dir, name string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(dir, "outputs", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func TestScorecardAndReport(t *testing.T) {
	dir := runToy(t, 1, false)
	_, scores, _ := strings.Cut(output(t, dir, "scorecard.csv"), "\n")
	if want := `toy,table-1,price,baseline,3.00,3,match,predicted,,,,,,,,,,,,,
toy,table-1,price,reform,2.90,3.03125,match,predicted,,baseline,-0.1,0.03125,wrong_sign,,,,,-0.3125,not_reproduced,,
toy,table-2,rent,data,1,,not_computed,predicted,it needs the survey,,,,,,,,,,,,
toy,table-10,price,baseline,4.0,3,differs,predicted,The paper's own numbers contradict each other: Table 1 has 3.00.,,,,,,,inconsistent,toy/check,,,,inconsistent
toy,table-10,price,reform,2.0,3.03125,differs,predicted,"It is 2.06, which matches, in the experiment “Cheap land”. That cuts the table's mean gap by 63%.",baseline,-2,0.03125,wrong_sign,,,reading,toy/experiment/table-10,-0.015625,not_reproduced,,
`; scores != want {
		t.Errorf("got\n%swant\n%s", scores, want)
	}
	if _, claims, _ := strings.Cut(output(t, dir, "claims.csv"), "\n"); claims != "toy,The price falls,table-1,price,reform,baseline,,-0.10,0.03125,no,no,predicted,,,,,The gap is unexplained.,-0.3124999999999997,not_reproduced,,\n" {
		t.Errorf("the claims are\n%s", claims)
	}
	if features := output(t, dir, "features.csv"); !strings.Contains(features, "toy,table-1,The bar is lower,no,3 at Baseline.") {
		t.Errorf("the features are\n%s", features)
	}
	page := output(t, dir, "report.html")
	if page != output(t, runToy(t, 2, true), "report.html") {
		t.Error("the report depends on the folder, the time, the cores or the order of declaration")
	}
	if strings.Contains(page, "person 4711") || !strings.Contains(page, "1 warning") {
		t.Error("a warning about restricted data should be counted, and not quoted")
	}
}

func TestAReportOfOwnModelsSpeaksOfNoPaper(t *testing.T) {
	page := output(t, runModel(t, study.Model{Name: "program"}, 1, false), "report.html")
	_, body, _ := strings.Cut(page, "</style>")
	body, _, _ = strings.Cut(body, "<script>")
	if !strings.Contains(body, "<h1>Results</h1>") || !strings.Contains(body, `id="exhibit.toy.table-1"`) {
		t.Error("the report lacks its heading or its exhibits")
	}
	for _, word := range []string{"housing", "paper", "reproduc", "scorecard"} {
		if at := strings.Index(strings.ToLower(body), word); at >= 0 {
			t.Errorf("the report says %q", body[max(at-40, 0):at+40])
		}
	}
}
