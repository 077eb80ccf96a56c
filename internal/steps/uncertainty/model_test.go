package uncertainty

import (
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"tenure/internal/config"
	process "tenure/internal/econ/income"
	"tenure/internal/economy"
	"tenure/internal/parallel"
	"tenure/internal/param"
	"tenure/internal/render"
	"tenure/internal/steps/calibrate/setup"
	"tenure/internal/steps/income"
	"tenure/internal/steps/scenarios"
	"tenure/internal/steps/solve"
	"tenure/internal/study"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

// savers hold wealth of caution × risk, where risk is the variance of persistent
// income. They give up tax × caution² × √risk of it under a tax.
type savers struct {
	Caution     float64 `toml:"caution" range:"(0,inf)" role:"preference"`
	Persistence float64 `toml:"income_persistence" range:"[0,1)" role:"environment"`
	Variance    float64 `toml:"persistent_variance" range:"[0,1]" role:"environment"`
	Tax         float64 `toml:"tax" role:"policy"`
}

func (savers) Units() param.Units { return param.Units{PerUnit: 1, YearsPerPeriod: 1} }

func risk(persistence, variance float64) float64 { return variance / (1 - persistence*persistence) }

type model struct{}

func (model) Abilities(savers) economy.Abilities[savers] { return economy.Abilities[savers]{} }
func (model) Declare(economy.Case[savers]) economy.Declaration {
	return economy.Declaration{Tolerance: 1e-9}
}
func (model) Relative(_, _ economy.Summary) economy.Summary { return nil }

func (m model) Households(parallel.Runner, economy.Case[savers]) (economy.Households[savers], error) {
	return m, nil
}

func (model) Solve(_ context.Context, p savers, _ []float64) (economy.Trial, error) {
	return economy.Trial{Value: -p.Tax}, nil
}

func (model) Describe(_ context.Context, mix economy.Mix[savers]) (d economy.Description, _ error) {
	p := mix.Parameters
	r := risk(p.Persistence, p.Variance)
	d.Levels.Add("wealth", p.Caution*r-p.Tax*p.Caution*p.Caution*math.Sqrt(r))
	return d, nil
}

var kinds = solve.NewKinds[savers]("savers", model{}, nil)

func planSavers(s *study.Study) error {
	var settings struct {
		Parameters savers         `toml:"parameters"`
		Calibrate  setup.Settings `toml:"calibrate" optional:"true"`
		Income     *income.Table  `toml:"income"`
	}
	if err := s.Decode(&settings); err != nil {
		return err
	}
	p, err := scenarios.New(s, kinds, settings.Parameters)
	if err == nil && settings.Income != nil {
		p.Inputs[solve.IncomeInput], err = settings.Income.Plan(s)
	}
	if err == nil && settings.Calibrate.Active() {
		_, err = p.Calibrate(settings.Calibrate, []string{"wealth"})
	}
	if err != nil {
		return err
	}
	return p.AddSolvers()
}

const (
	given = `
parameters = { caution = 2.5, income_persistence = 0.8, persistent_variance = 0.072, tax = 0 }
scenarios.taxed.set.tax = 0.1
`
	withPanel   = `income = { panel = ["panel.csv"], first_age = 25, last_age = 44, bootstrap = 60 }` + "\n"
	withTargets = `calibrate = { targets = "targets.csv", parameters = ["caution"], bounds.caution = [0.5, 6] }` + "\n"
)

// truth has a risk of 0.2, so a caution of 2 gives wealth of 0.4.
var truth = process.Process{Persistence: 0.8, PersistentVariance: 0.072, InitialVariance: 0.2, TransitoryVariance: 0.03}

func panelOf(people int, seed uint64) string {
	p := process.Simulate(truth, process.Population{Households: people, Years: 10, Survival: slices.Repeat([]float64{1}, 10), Seed: seed})
	var text strings.Builder
	text.WriteString("id,year,age,income\n")
	for row := range p.Len() {
		fmt.Fprintf(&text, "%d,%d,%d,%.0f\n", p.Person[row], 2000+p.Year[row], 25+p.Age[row], 50000*math.Exp(p.LogIncome[row]))
	}
	return text.String()
}

// A project is a study of the savers, named "s", with its uncertainty planned.
type project struct {
	*study.Study
	t      *testing.T
	engine *pipeline.Engine
}

func newProject(t *testing.T, keys string, files map[string]string) project {
	t.Helper()
	data := &study.Catalogue{Dir: t.TempDir()}
	for name, content := range files {
		check(t, writeFile(data.Dir, name, content))
	}
	plan := func(name string, settings *config.Value) (*study.Study, error) {
		s := &study.Study{Name: name, Settings: settings, Data: data, Model: study.Model{Rows: []study.Row{{Key: "wealth", Headline: true}}}}
		return s, planSavers(s)
	}
	settings, err := config.Parse("pipeline.toml", []byte(given+keys))
	check(t, err)
	p := project{t: t}
	p.Study, err = plan("s", settings)
	check(t, err)
	_, err = Add(p.Study, plan, p.Cases[1])
	check(t, err)
	p.engine, err = pipeline.Open(pipeline.Options{Project: data.Dir})
	check(t, err)
	return p
}

func (p project) artifacts(stage string) map[string][]byte {
	p.t.Helper()
	graph, err := pipeline.NewGraph(p.Stages)
	check(p.t, err)
	_, artifacts, err := p.engine.Compute(p.t.Context(), graph, p.Stage(stage))
	check(p.t, err)
	return artifacts
}

func (p project) table(id string) *render.Table {
	p.t.Helper()
	artifacts := p.artifacts(id)
	t, _, err := exhibit.Decode(func(name string) ([]byte, error) { return artifacts[name], nil })
	check(p.t, err)
	return t
}

// number is NaN for an empty cell.
func number(t *render.Table, row, column string) float64 {
	if value, ok := t.Number(row, column); ok {
		return value
	}
	return math.NaN()
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func writeFile(dir, name, content string) error {
	return os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666)
}
