// Package toystudy plans and runs studies of the toy model, for the tests of the steps that work through stages.
package toystudy

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"testing"

	"tenure/internal/config"
	"tenure/internal/economy"
	"tenure/internal/param"
	"tenure/internal/steps/calibrate/setup"
	"tenure/internal/steps/scenarios"
	"tenure/internal/steps/solve"
	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/internal/table"
	"tenure/internal/testenv"
	"tenure/internal/testenv/toy"
	"tenure/pipeline"
)

// Kinds are the toy's solver stages.
var Kinds = solve.NewKinds[toy.Parameters]("toy", toy.Model{}, nil)

// Model is the toy as a project knows it.
var Model = study.Model{
	Name: "toy", Welfare: "A tenant's gain in one year",
	Rows: []study.Row{
		{Key: "rent", Label: "Rent of a dwelling", Unit: param.MoneyPerPeriod, Digits: 4, Headline: true, Far: 0.2},
		{Key: "housing", Label: "Dwellings a household", Digits: 3, Headline: true},
		{Key: "rent_index", Label: "Rent, as an index", Digits: 3, Index: true},
		{Key: "gain_pct", Label: "Gain of newborns", Unit: param.Percent, Concept: study.Welfare, Digits: 2, Effect: true},
	},
	Limits: []study.Limit{{Parameters: []string{"building"}, Text: "builders in this model pay no tax"}},
	Plan: func(s *study.Study) error {
		var settings struct {
			Parameters toy.Parameters `toml:"parameters"`
			Calibrate  setup.Settings `toml:"calibrate" optional:"true"`
		}
		if err := s.Decode(&settings); err != nil {
			return err
		}
		plan, err := scenarios.New(s, Kinds, settings.Parameters)
		if err != nil {
			return err
		}
		if settings.Calibrate.Active() {
			if _, err := plan.Calibrate(settings.Calibrate, []string{"rent"}); err != nil {
				return err
			}
		}
		return plan.AddSolvers()
	},
}

// baseline is toy.Baseline.
const baseline = "parameters = { housing_share = 0.25, building = 0.3, rent_tax = 0.1, income_tax = 0.2, points = 10 }\n"

// A Project is a study named "toy" in a folder of its own.
type Project struct {
	*study.Study
	t      *testing.T
	engine *pipeline.Engine
}

// New plans toy.Baseline with some more of a study's keys.
func New(t *testing.T, keys string) *Project {
	t.Helper()
	settings, err := config.Parse("pipeline.toml", []byte(baseline+keys))
	if err != nil {
		t.Fatal(err)
	}
	p := &Project{Study: &study.Study{Data: &study.Catalogue{Dir: t.TempDir()}}, t: t}
	p.engine, err = pipeline.Open(pipeline.Options{Project: p.Data.Dir})
	if err != nil {
		t.Fatal(err)
	}
	p.Study, err = p.Plan("toy", settings)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// Plan is a compare.Planner.
func (p *Project) Plan(name string, settings *config.Value) (*study.Study, error) {
	s := &study.Study{Name: name, Title: name, Model: Model, Settings: settings, Data: p.Data}
	return s, Model.Plan(s)
}

func (p *Project) graph() *pipeline.Graph {
	p.t.Helper()
	graph, err := pipeline.NewGraph(p.Stages)
	if err != nil {
		p.t.Fatal(err)
	}
	return graph
}

// Artifact computes a stage, given by its full name, and returns the rows of one of its artifacts.
func Artifact[Row any](p *Project, stage, name string) []Row {
	p.t.Helper()
	_, artifacts, err := p.engine.Compute(p.t.Context(), p.graph(), stage)
	if err != nil {
		p.t.Fatal(err)
	}
	rows, err := table.DecodeRows[Row](artifacts[name])
	if err != nil {
		p.t.Fatalf("%s of %s: %v", name, stage, err)
	}
	return rows
}

// Summary is the Artifact of that name.
func (p *Project) Summary(stage string) economy.Summary {
	p.t.Helper()
	return Artifact[economy.Number](p, stage, artifact.SummaryName)
}

// A Table is an exhibit's numbers, and its Markdown.
type Table struct {
	Markdown string

	t     *testing.T
	id    string
	cells map[[2]string]string
}

// Run brings one of the study's stages up to date.
func (p *Project) Run(id string) error {
	_, err := p.engine.Run(p.t.Context(), p.graph(), p.Stage(id))
	return err
}

// Table makes an exhibit.
func (p *Project) Table(id string) Table {
	p.t.Helper()
	if err := p.Run(id); err != nil {
		p.t.Fatal(err)
	}
	path := filepath.Join(p.Data.Dir, "outputs", p.Name, id)
	markdown, err := os.ReadFile(path + ".md")
	if err != nil {
		p.t.Fatal(err)
	}
	file, err := os.Open(path + ".csv")
	if err != nil {
		p.t.Fatal(err)
	}
	defer file.Close()
	records, err := csv.NewReader(file).ReadAll()
	if err != nil {
		p.t.Fatal(err)
	}
	made := Table{string(markdown), p.t, id, map[[2]string]string{}}
	for _, record := range records {
		made.cells[[2]string{record[0], record[1]}] = record[2]
	}
	return made
}

// Value is the number in a cell.
func (t Table) Value(row, column string) float64 {
	t.t.Helper()
	text, ok := t.cells[[2]string{row, column}]
	if !ok {
		t.t.Fatalf("%s has no row %s with a column %s", t.id, row, column)
	}
	return testenv.Number(t.t, text)
}

// Near fails the test unless a cell is within tolerance of want.
func (t Table) Near(row, column string, want, tolerance float64) {
	t.t.Helper()
	testenv.Near(t.t, t.id+" "+row+" "+column, t.Value(row, column), want, tolerance)
}
