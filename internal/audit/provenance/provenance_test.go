package provenance

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"tenure/internal/audit/scorecard"
	"tenure/internal/render"
	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

type economy struct {
	Rent, Rate, Tax float64
	Seed, A, B, C   int
}

var (
	solver = pipeline.NewKind("test.solve", func(_ context.Context, task *pipeline.Task, e economy) error {
		return artifact.WriteSummary(task, artifact.Summary{
			{Name: "price", Value: e.Rent * (1 - e.Tax) / e.Rate}, {Name: "residual", Value: 1e-6, Diagnostic: true}, {Name: "undefined", Value: math.NaN()},
		})
	})
	prices = exhibit.NewTable("test.prices", func(_ context.Context, task *pipeline.Task, _ struct{}) (*render.Table, error) {
		t := render.NewTable("Prices")
		t.Row("price", "Price")
		for _, input := range task.Inputs() {
			summary, err := artifact.ReadSummary(task, input)
			if err != nil {
				return nil, err
			}
			t.Column(input, input).Against("baseline")
			t.Set("price", input, summary.Get("price"))
		}
		return t, nil
	})
)

type project struct {
	*pipeline.Engine
	dir string
}

func newProject(t *testing.T) project {
	dir := t.TempDir()
	engine, err := pipeline.Open(pipeline.Options{Project: dir})
	if err == nil {
		err = os.WriteFile(filepath.Join(dir, "my data: é#1.csv"), []byte("x"), 0o666)
	}
	if err != nil {
		t.Fatal(err)
	}
	return project{engine, dir}
}

func (p project) run(t *testing.T, baseline, reform economy) *pipeline.Run {
	t.Helper()
	s := &study.Study{Name: "s"}
	s.Add(solver.Stage("s/baseline", baseline, pipeline.Inputs{"data": pipeline.File("my data: é#1.csv", pipeline.Public)}))
	s.Add(solver.Stage("s/reform", reform, nil))
	prices.Add(s, "table-1", struct{}{}, pipeline.Inputs{"baseline": pipeline.From("s/baseline"), "reform": pipeline.From("s/reform")})
	graph, err := pipeline.NewGraph(s.Stages)
	if err == nil {
		_, err = p.Run(t.Context(), graph)
	}
	run, errRun := p.LastRun()
	if err != nil || errRun != nil {
		t.Fatal(err, errRun)
	}
	return run
}

var untaxed, taxed = economy{Rent: 1, Rate: 0.25, Seed: 7}, economy{Rent: 1, Rate: 0.25, Seed: 7, Tax: 0.5}

// The seed changes too, but moves nothing, so it must not be blamed.
func TestDiffBlamesOnlyWhatMovedTheNumber(t *testing.T) {
	p := newProject(t)
	first := p.run(t, untaxed, taxed)
	reseeded, lighter := untaxed, taxed
	reseeded.Seed, lighter.Tax = 8, 0.25
	d, err := Compare(p.Engine, first, p.run(t, reseeded, lighter), nil)
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	d.WriteText(&text, 0)
	want := `From run 1 to run 2

What changed
  [1] parameter seed changed from 7 to 8
      in s/baseline
  [2] parameter tax changed from 0.5 to 0.25
      in s/reform

s/reform: 1 number moved, by [2]
  price  2  → 3  +50%

s/table-1: 1 number moved, by [2]
  price reform  2  → 3  +50%

Ran again to the same numbers: s/baseline
`
	if text.String() != want {
		t.Errorf("got\n%s", &text)
	}
	if _, err := json.Marshal(d); err != nil {
		t.Error(err)
	}
}

func TestWhyTracesOneNumber(t *testing.T) {
	p := newProject(t)
	g, _ := Load(p.Engine, p.run(t, untaxed, taxed))
	e := g.Explain("s/table-1", g.Match("outputs/s/table-1.tex"), nil)
	published := []scorecard.Published{
		{Exhibit: "table-1", Row: "price", Column: "baseline", Printed: "4.0"}, {Exhibit: "table-1", Row: "price", Column: "reform", Printed: "4.5"},
	}
	var err error
	if e.Number, err = g.Number(p.Engine, "s/table-1", "price", "reform", published); err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	e.WriteText(&text)
	for _, want := range []string{
		"column reform: 2\n", "verdict     differs", "-2.0 from baseline, where the paper has +0.5 (wrong sign)",
		"my data: é#1.csv  public  sha256 2d711642b726", "as in s/baseline, but\n              tax = 0.5\n  measured    residual = 1.00e-06", "seed = 7",
	} {
		if !strings.Contains(text.String(), want) {
			t.Errorf("no %q in\n%s", want, &text)
		}
	}
	if _, err := g.Number(p.Engine, "s/table-1", "prize", "reform", nil); err == nil || !strings.Contains(err.Error(), `did you mean "price"`) {
		t.Error(err)
	}
}

func TestCrateIsClosedAndTrue(t *testing.T) {
	p := newProject(t)
	p.run(t, untaxed, taxed)
	if err := UpdateCrate(p.Engine, p.dir); err != nil {
		t.Fatal(err)
	}
	content, _ := os.ReadFile(filepath.Join(p.dir, CratePath))
	var crate struct {
		Graph []entity `json:"@graph"`
	}
	if err := json.Unmarshal(content, &crate); err != nil {
		t.Fatal(err)
	}
	byID, files := map[string]entity{}, 0
	for _, e := range crate.Graph {
		if _, twice := byID[e.ID]; twice {
			t.Errorf("%s is described twice", e.ID)
		}
		if byID[e.ID] = e; e.Type != "File" {
			continue
		}
		files++
		address, err := url.Parse(e.ID)
		if err != nil {
			t.Fatal(err)
		}
		data, err := os.ReadFile(filepath.Join(p.dir, "outputs", address.Path))
		if err != nil || stamp(0, data) != "0 "+e.SHA256+"\n" || !slices.Contains(byID["./"].HasPart, reference{e.ID}) {
			t.Errorf("%s is not a part with its checksum: %v", e.ID, err)
		}
	}
	if files != 6 {
		t.Errorf("%d files, want a table in six formats, and nothing outside the crate's folder", files)
	}
	for _, match := range regexp.MustCompile(`\{"@id":"([^"]+)"\}`).FindAllSubmatch(content, -1) {
		if id := string(match[1]); byID[id].ID == "" && !strings.HasPrefix(id, "http") {
			t.Errorf("%s is not described", id)
		}
	}
	var facts []string
	action := byID["#stage/s/reform"]
	for _, r := range slices.Concat(action.Object, action.Result, action.ResourceUsage) {
		facts = append(facts, fmt.Sprint(byID[r.ID].Name, "=", byID[r.ID].Value))
	}
	for _, want := range []string{"tax=0.5", "seed=7", "residual=0.000001", "time=", "peak memory="} {
		if !strings.Contains(strings.Join(facts, " "), want) {
			t.Errorf("no %s in %q", want, facts)
		}
	}
}

func TestNaturalOrder(t *testing.T) {
	want := []string{"figure-2", "table", "table-2", "table-2a", "table-10", "table-c-1", "table-f-9", "table-f-10"}
	got := slices.Clone(want)
	slices.Reverse(got)
	if slices.SortFunc(got, Natural); !slices.Equal(got, want) {
		t.Error(got)
	}
}
