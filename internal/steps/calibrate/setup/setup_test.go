package setup

import (
	"context"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"tenure/internal/config"
	"tenure/internal/econ/smm"
	"tenure/internal/parallel"
	"tenure/internal/steps/calibrate"
	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/internal/table"
	"tenure/pipeline"
)

// The toy market has demand `demand − price` and supply `cost.slope · price`.
type toy struct {
	Demand float64 `toml:"demand" range:"(0,inf)"`
	Cost   struct {
		Slope float64 `toml:"slope"`
	} `toml:"cost"`
	Points int `toml:"points"`
}

type toyCalibration struct {
	Toy    toy
	Search calibrate.Search
}

var (
	solves     atomic.Int64
	afterSolve = func(count int64) {}

	calibrateToy = pipeline.NewKind("toy-calibration", func(ctx context.Context, task *pipeline.Task, p toyCalibration) error {
		return calibrate.Run(ctx, task, p.Search, calibrate.Model[toy]{
			Parameters: p.Toy,
			Prices:     []smm.Unknown{{Name: "price", Start: 1, Lower: 0, Upper: 10}},
			Markets:    []smm.Market{{Name: "residual", Tolerance: 1e-9}},
			Solve: func(_ context.Context, _ parallel.Runner, p toy, prices []float64) (s artifact.Summary, _ error) {
				afterSolve(solves.Add(1))
				s.Add("price", prices[0])
				s.Add("quantity", p.Cost.Slope*prices[0])
				s.Add("residual", p.Demand-prices[0]-p.Cost.Slope*prices[0])
				return s, nil
			},
		})
	})
	// applyToy stands for a scenario that sets the slope.
	applyToy = pipeline.NewKind("toy-scenario", func(_ context.Context, task *pipeline.Task, p toy) error {
		if err := calibrate.Apply(task, &p, "cost.slope"); err != nil {
			return err
		}
		return artifact.WriteSummary(task, artifact.Summary{{Name: "demand", Value: p.Demand}, {Name: "slope", Value: p.Cost.Slope}})
	})
)

const (
	toySettings = `
targets = "targets.csv"
parameters = ["demand", "cost.slope"]
bounds = { demand = [1, 9], cost.slope = [0.5, 4] }
`
	toyTargets = "moment,value,variance\nquantity,3,0.16\nprice,2,0.09\n" // demand 5, slope 1.5
)

// runToy runs a toy project, and returns the engine and the stages that ran.
func runToy(ctx context.Context, dir, settings, targets string, only ...string) (*pipeline.Engine, []string, error) {
	if err := os.WriteFile(filepath.Join(dir, "targets.csv"), []byte(targets), 0o666); err != nil {
		return nil, nil, err
	}
	value, err := config.Parse("pipeline.toml", []byte(settings))
	if err != nil {
		return nil, nil, err
	}
	var c Settings
	if err := config.Decode(value, &c); err != nil {
		return nil, nil, err
	}
	s := &study.Study{Name: "toy", Settings: value.Under("calibrate"), Data: &study.Catalogue{Dir: dir}}
	start, moments := toy{Demand: 2, Points: 3}, []string{"price", "quantity"}
	start.Cost.Slope = 1
	imported, err := Targets(s, c, moments)
	if err != nil {
		return nil, nil, err
	}
	search, err := Search(s, "calibrate", c, start, moments)
	if err != nil {
		return nil, nil, err
	}
	estimates := Add(s, calibrateToy.Stage("toy/calibration", toyCalibration{start, search}, pipeline.Inputs{calibrate.TargetsInput: pipeline.From(imported)}))
	s.Add(applyToy.Stage("toy/scenario", start, pipeline.Inputs{calibrate.EstimatesInput: estimates}))
	graph, err := pipeline.NewGraph(s.Stages)
	if err != nil {
		return nil, nil, err
	}
	engine, err := pipeline.Open(pipeline.Options{Project: dir, Cores: 1})
	if err != nil {
		return nil, nil, err
	}
	result, err := engine.Run(ctx, graph, only...)
	if err != nil {
		return nil, nil, err
	}
	return engine, result.Ran, nil
}

func stored[Row any](t *testing.T, engine *pipeline.Engine, stage, name string) []Row {
	t.Helper()
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	run, err := engine.LastRun()
	check(err)
	entry, _ := run.Entry(stage)
	record, err := engine.Record(entry.Key)
	check(err)
	found, _ := record.Artifact(name)
	content, err := engine.Read(found.Hash)
	check(err)
	rows, err := table.DecodeRows[Row](content)
	check(err)
	return rows
}

func TestInterruptedCalibrationResumesAndFeedsLaterStages(t *testing.T) {
	dir := t.TempDir()
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	solves.Store(0)
	afterSolve = func(count int64) {
		if count == 20 {
			interrupt()
		}
	}
	if _, _, err := runToy(ctx, dir, toySettings, toyTargets); err == nil {
		t.Fatal("the interrupted run succeeded")
	}
	engine, _, err := runToy(t.Context(), dir, toySettings, toyTargets)
	if err != nil {
		t.Fatal(err)
	}
	counted := artifact.Summary(stored[artifact.Number](t, engine, "toy/calibration", artifact.SummaryName)).Get("solves")
	if float64(solves.Load()) != counted+1 {
		t.Errorf("%d solves for a search of %g: only the interrupted one should repeat", solves.Load(), counted)
	}
	// demand = price + quantity, so its variance is the sum of theirs.
	demand := stored[calibrate.Parameter](t, engine, "toy/calibration", calibrate.ParametersName)[0]
	if math.Abs(demand.Estimate-5) > 1e-5 || math.Abs(demand.StandardError-0.5) > 1e-5 {
		t.Errorf("demand is %g ± %g, want 5 ± 0.5", demand.Estimate, demand.StandardError)
	}
	applied := artifact.Summary(stored[artifact.Number](t, engine, "toy/scenario", artifact.SummaryName))
	if applied.Get("demand") != demand.Estimate || applied.Get("slope") != 1 {
		t.Errorf("the scenario has %v, want the estimated demand and its own slope", applied)
	}

	_, ran, err := runToy(t.Context(), dir, toySettings, "value,moment,variance,note\n2,price,0.09,x\n3.0,quantity,0.16,y\n")
	if err != nil || !slices.Equal(ran, []string{"toy/targets"}) {
		t.Errorf("rearranging the targets ran %v, error %v", ran, err)
	}
}

func TestBadInputIsNamed(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{`["demand"`, `["demnd"`, `did you mean "demand"`},
		{`["demand"`, `["cost.slope"`, "cost.slope is listed twice"},
		{"demand = [1, 9], ", "", "demand needs bounds"},
		{"[1, 9]", "[3, 9]", "pipeline.toml:4: bounds.demand: demand starts at 2"},
		{"[1, 9]", "[-1, 9]", "(0,inf)"},
		{"[1, 9]", "[1]", "expected [lower, upper]"},
		{`"cost.slope"]` + "\nbounds = {", `"points"]` + "\nbounds = { points = [1, 5],", "points"},
		{"bounds =", "weights.prize = 1\nbounds =", `did you mean "price"`},
		{"bounds =", "max_solves = 5\nbounds =", "too small"},
		{"quantity,3", "quantty,3", `line 2`},
		{"quantity,3", "price,3", "already has a target"},
		{"quantity,3", "quantity,0", "give it a scale"},
		{"0.16", "-1", "variance"},
	} {
		settings, targets := strings.Replace(toySettings, c.old, c.new, 1), strings.Replace(toyTargets, c.old, c.new, 1)
		if _, _, err := runToy(t.Context(), t.TempDir(), settings, targets, "toy/scenario"); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %q: got %v, want an error with %q", c.new, err, c.want)
		}
	}
}
