package plan_test

import (
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"tenure/internal/papers/australia/kinds"
	"tenure/internal/testenv"
	"tenure/pipeline"
	"tenure/stages"
)

// A project is the default one in a folder of its own, with settings laid over it.
type project struct {
	*testing.T
	dir      string
	settings []string
}

var coarse = []string{"australia.parameters.grid.income_states=3", "australia.parameters.grid.house_shocks=3"}

func newProject(t *testing.T, settings ...string) *project {
	p, root := &project{t, t.TempDir(), settings}, testenv.Root(t)
	p.check(os.CopyFS(filepath.Join(p.dir, "data"), os.DirFS(filepath.Join(root, "data"))))
	text, err := os.ReadFile(filepath.Join(root, stages.ConfigFile))
	p.check(err)
	p.write(stages.ConfigFile, string(text))
	return p
}

func (p *project) check(err error) {
	p.Helper()
	if err != nil {
		p.Fatal(err)
	}
}

func (p *project) write(file, text string) {
	p.check(os.WriteFile(filepath.Join(p.dir, file), []byte(text), 0o666))
}

func (p *project) read(file string) string {
	p.Helper()
	text, err := os.ReadFile(filepath.Join(p.dir, file))
	p.check(err)
	return string(text)
}

func (p *project) open() (*pipeline.Engine, *pipeline.Graph) {
	planned, err := stages.Load(p.dir, p.settings...)
	p.check(err)
	graph, err := pipeline.NewGraph(planned.Stages())
	p.check(err)
	engine, err := pipeline.Open(pipeline.Options{Project: p.dir})
	p.check(err)
	return engine, graph
}

func (p *project) try(targets ...string) (*pipeline.Result, error) {
	engine, graph := p.open()
	return engine.Run(p.Context(), graph, targets...)
}

// run returns the stages that ran.
func (p *project) run(targets ...string) []string {
	p.Helper()
	result, err := p.try(targets...)
	p.check(err)
	return result.Ran
}

// cells maps "row,column" to the numbers of an exhibit.
func (p *project) cells(exhibit string) map[string]float64 {
	p.Helper()
	records, err := csv.NewReader(strings.NewReader(p.read("outputs/" + exhibit + ".csv"))).ReadAll()
	p.check(err)
	cells := map[string]float64{}
	for _, record := range records[1:] {
		cells[record[0]+","+record[1]], _ = strconv.ParseFloat(record[2], 64)
	}
	return cells
}

func (p *project) near(exhibit, cell string, want, tolerance float64) {
	p.Helper()
	if got, present := p.cells(exhibit)[cell]; !present || !(math.Abs(got-want) <= tolerance) {
		p.Errorf("%s has %s = %g (present: %t), want %g within %g", exhibit, cell, got, present, want, tolerance)
	}
}

type known struct {
	name                    string
	start, truth, tolerance float64
}

// recoverParameters makes the model's moments at known parameters the targets of a search that starts elsewhere.
func (p *project) recoverParameters(parameters ...known) {
	var names []string
	common := slices.Clone(p.settings)
	for _, k := range parameters {
		names = append(names, strconv.Quote(k.name))
		p.settings = append(p.settings, fmt.Sprintf("australia.parameters.%s=%g", k.name, k.truth))
	}
	p.write("data/australia/targets.csv", p.interpolatedMoments())

	p.settings = append(common, "australia.calibrate.parameters=["+strings.Join(names, ",")+"]")
	for _, k := range parameters {
		p.settings = append(p.settings, fmt.Sprintf("australia.parameters.%s=%g", k.name, k.start))
	}
	p.run("australia/table-3", "australia/table-4")
	for _, k := range parameters {
		p.near("australia/table-3", k.name+",value", k.truth, k.tolerance)
	}
	p.near("australia/table-4", "squared_deviations,model", 0, 1e-3)
}

// interpolatedMoments is a targets file of the baseline's moments, measured as a calibration does.
func (p *project) interpolatedMoments() string {
	moments := stored[kinds.Moment](p, "australia/cross-section/baseline", kinds.MomentsName)
	text := "moment,value\n"
	for _, m := range moments {
		text += fmt.Sprintf("%s,%g\n", m.Moment, m.Interpolated)
	}
	return text
}

func TestCalibrationRecoversKnownParameters(t *testing.T) {
	p := newProject(t, append(slices.Clone(coarse), "australia.calibrate.global_points=2", "australia.calibrate.max_solves=130")...)
	p.recoverParameters(known{"discount_factor", 0.84, 0.865, 0.002}, known{"landlord_fixed_cost", 0.05, 0.035, 0.001})
}

// survey draws 70% owners, of whom a fifth let, and returns of which 60% show a loss.
func (p *project) survey(n int) {
	random := rand.New(rand.NewPCG(3, 4))
	var households, returns strings.Builder
	households.WriteString("wt,age,income,wealth,home_value,investment_value,home_debt,investment_debt,rent_paid,home_interest\n")
	returns.WriteString("age,income,rental_income,interest,capital_works,other_expenses\n")
	for i := range n {
		age, income, size := 21+random.IntN(64), 120e3*math.Exp(random.NormFloat64()/2), 0.5+random.Float64()
		var home, let, homeDebt, letDebt, rent float64
		weight := 2.0 // half of the records, and 70% of the weight, are owners
		if i%2 == 0 {
			weight, home, homeDebt = 14.0/3, 400e3*size, 300e3*size*random.Float64()
		} else {
			rent = 20e3 * size
		}
		if i%10 == 0 {
			let, letDebt = 300e3, 250e3
		}
		fmt.Fprintf(&households, "%g,%d,%.0f,%.0f,%.0f,%.0f,%.0f,%.0f,%.0f,%.0f\n", weight, age, income, home+let-homeDebt-letDebt, home, let, homeDebt, letDebt, rent, homeDebt/20)
		interest := 5000
		if i%5 < 3 {
			interest = 15000
		}
		fmt.Fprintf(&returns, "%d,%.0f,20000,%d,1000,9000\n", age, income, interest)
	}
	households.WriteString("1e6,19,1,1,0,0,0,0,1,0\n") // too young
	returns.WriteString("40,1,3120,9e9,0,0\n")         // too little rent
	p.write("households.csv", households.String())
	p.write("landlords.csv", returns.String())
	p.write("loans.csv", "year,owner_occupier,investor\n2015,0.25,0.65\n2010,0.2,0.55\n")
	p.settings = append(p.settings, `australia.survey.households="households.csv"`, `australia.survey.landlords="landlords.csv"`,
		`australia.survey.loans="loans.csv"`, `australia.survey.read_households.rename=[{from="wt",to="weight"}]`)
}

func TestSurveyFilesGiveTargetsErrorsAndDataSeries(t *testing.T) {
	const n = 2000
	p := newProject(t, append(slices.Clone(coarse),
		`australia.calibrate.parameters=["landlord_fixed_cost"]`, "australia.calibrate.global_points=0", "australia.calibrate.max_solves=55")...)
	p.survey(n)
	exhibits := []string{"australia/table-1", "australia/table-3", "australia/table-4", "australia/figure-1", "australia/figure-2", "australia/figure-4"}
	p.run(exhibits...)
	p.near("australia/table-1", "interest_expenses,all_investors", 11000, 1e-6)
	p.near("australia/table-1", "total_expenses,negatively_geared", 25000, 1e-6)
	p.near("australia/table-4", "ownership_rate,data", 0.7, 1e-9)
	p.near("australia/table-4", "landlord_rate,data", 0.14, 1e-9)
	p.near("australia/table-4", "negatively_geared_share,data", 0.6, 1e-9)
	p.near("australia/table-4", "negatively_geared_share,standard_error", math.Sqrt(0.6*0.4/n), 0.002)
	if spread := p.cells("australia/table-3")["landlord_fixed_cost,standard_error"]; !(spread > 0 && spread < 0.01) {
		t.Errorf("the estimate's standard error is %g", spread)
	}
	if !strings.Contains(p.read("outputs/australia/figure-4.csv"), "data") || !strings.Contains(p.read("outputs/australia/table-4.md"), "restricted") {
		t.Error("Figure 4 lacks its data series, or Table 4 the mark of the survey")
	}

	// The survey's value replaces the file's, so the search need not run again.
	p.write("data/australia/targets.csv", strings.Replace(p.read("data/australia/targets.csv"), "0.69", "0.6", 1))
	if ran := p.run(exhibits...); !slices.Equal(ran, []string{"australia/targets", "australia/survey-targets"}) {
		t.Errorf("a replaced target reran %v", ran)
	}

	good := p.read("landlords.csv")
	for text, want := range map[string]string{
		good + "40,1,20000,,0,0\n":                      fmt.Sprintf("line %d", n+3),
		good + "40,1,20000,-1,0,0\n":                    "interest",
		strings.Replace(good, "rental_income", "x", 1):  "rental_income",
		strings.ReplaceAll(good, ",20000,", ",384.62,"): "none of its",
	} {
		p.write("landlords.csv", text)
		if _, err := p.try("australia/table-1"); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "landlords.csv") {
			t.Errorf("got %v, want an error naming the file and %q", err, want)
		}
	}
}
