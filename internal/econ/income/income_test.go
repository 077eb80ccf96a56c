package income

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"tenure/internal/parallel"
	"tenure/internal/testenv"
)

var update = flag.Bool("update", false, "write data/australia/panel.csv again")

func near(t *testing.T, what string, got, want Process, tolerance float64) {
	t.Helper()
	for i, key := range Keys {
		if g, w := got.Values()[i], want.Values()[i]; !(math.Abs(g-w) <= tolerance) {
			t.Errorf("%s: %s is %v, want %v ± %v", what, key, g, w, tolerance)
		}
	}
}

func estimate(t *testing.T, p Panel, s Settings) Result {
	t.Helper()
	r, err := Estimate(t.Context(), parallel.Serial{}, p, s)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestExactMomentsGiveTheirProcess(t *testing.T) {
	for _, want := range []Process{SyntheticProcess, {1, 0.01, 0.1, 0.05}, {0.5, 0.2, 0, 0.1}, {0.8, 0.05, 0.3, 0}} {
		var moments []Moment
		for age := range 30 {
			for lag := range min(8, 30-age) {
				moments = append(moments, Moment{age, lag, want.Covariance(age, lag), float64(1 + age)})
			}
		}
		near(t, "by pairs", estimator{ages: 30}.minimumDistance(moments).Process, want, 1e-6)
		near(t, "equal weights", estimator{ages: 30, equalWeights: true}.minimumDistance(moments).Process, want, 1e-6)
	}
}

func TestLargeSimulatedPanelGivesItsProcess(t *testing.T) {
	annual := Simulate(SyntheticProcess, Population{10000, 60, slices.Repeat([]float64{0.995}, 44), 1})
	one, err := EstimateAtPeriod(t.Context(), parallel.Serial{}, annual, 1, false)
	if err != nil {
		t.Fatal(err)
	}
	near(t, "annual", one.Process, SyntheticProcess, 0.004)

	// A sum over two years decays like z seen every second year, and halves the transitory shock.
	two, err := EstimateAtPeriod(t.Context(), parallel.Serial{}, annual, 2, false)
	if err != nil {
		t.Fatal(err)
	}
	want := SyntheticProcess.Every(2)
	want.TransitoryVariance /= 2
	near(t, "two years", two.Process, want, 0.015)
}

func TestEveryKeepsTheCovariances(t *testing.T) {
	for _, years := range []int{1, 2, 5} {
		got, want := SyntheticProcess.Every(years).Covariance(3, 2), SyntheticProcess.Covariance(3*years, 2*years)
		if math.Abs(got-want) > 1e-14 {
			t.Errorf("%d years: %v, want %v", years, got, want)
		}
	}
}

func TestBootstrapMatchesTheSpreadAcrossSamples(t *testing.T) {
	var estimates []draw
	for seed := range uint64(40) {
		estimates = append(estimates, draw{fit: fit{Process: estimate(t, Synthetic(seed), Settings{FirstAge: 21}).Process}})
	}
	var across Result
	across.setErrors(estimates)
	s := Settings{FirstAge: 21, Draws: 100, Seed: 7}
	r := estimate(t, Synthetic(1), s)
	for i, want := range across.StandardErrors.Values() {
		if ratio := r.StandardErrors.Values()[i] / want; !(ratio > 0.7 && ratio < 1.4) {
			t.Errorf("%s: the bootstrap gives %v times the true spread", Keys[i], ratio)
		}
	}
	if again, _ := Estimate(t.Context(), parallel.On(3), Synthetic(1), s); fmt.Sprint(again) != fmt.Sprint(r) {
		t.Error("the result depends on the number of workers")
	}
}

func TestResidualsMatchAnSVD(t *testing.T) {
	p := Synthetic(2)
	p = p.Keep(func(row int) bool { return p.Year[row] == 2008 })
	size, twice, school := make([]float64, p.Len()), make([]float64, p.Len()), make([]float64, p.Len())
	x := mat.NewDense(p.Len(), 11, nil)
	for row := range size {
		size[row], school[row] = 1e6+float64(row%7), float64(row%3)
		twice[row] = 2 * size[row]
		for power := range 5 {
			x.Set(row, power, math.Pow(float64(p.Age[row]-40)/10, float64(power)))
		}
		x.Set(row, 5, size[row]-1e6)
		x.Set(row, 6+row%3, 1)
	}
	p.Controls = []Control{{"size", size, nil}, {"school", school, []string{"a", "b", "c", "unseen"}}, {"twice", twice, nil}}
	got, err := Residuals(t.Context(), p)
	var svd mat.SVD
	if err != nil || !svd.Factorize(x, mat.SVDThin) {
		t.Fatal(err)
	}
	var beta, fitted mat.VecDense
	svd.SolveVecTo(&beta, mat.NewVecDense(p.Len(), p.LogIncome), svd.Rank(1e-10))
	fitted.MulVec(x, &beta)
	for row, y := range p.LogIncome {
		if want := y - fitted.AtVec(row); math.Abs(got[row]-want) > 1e-9 {
			t.Fatalf("row %d: %v, want %v", row, got[row], want)
		}
	}
}

func TestAWeightOfTwoIsTwoPeople(t *testing.T) {
	weighted := Synthetic(3)
	doubled := weighted.Keep(func(row int) bool { return weighted.Person[row] < 1000 })
	for row, person := range weighted.Person {
		doubled.appendRow(int(person)+1000, int(weighted.Year[row]), int(weighted.Age[row]), weighted.LogIncome[row])
		if weighted.Weight = append(weighted.Weight, 50); person < 1000 {
			weighted.Weight[row] = 100
		}
	}
	s := Settings{FirstAge: 21, EqualWeights: true}
	near(t, "weighted", estimate(t, weighted, s).Process, estimate(t, doubled, s).Process, 1e-6)
}

func TestUnidentifiedPanelsAreRefused(t *testing.T) {
	p := Synthetic(1)
	for name, short := range map[string]Panel{
		"empty":        {},
		"two years":    p.Keep(func(row int) bool { return p.Year[row] == 2005 || p.Year[row] == 2007 }),
		"three people": p.Keep(func(row int) bool { return p.Person[row] == 0 || p.Person[row] == 2 || p.Person[row] == 4 }),
	} {
		if _, err := Estimate(t.Context(), parallel.Serial{}, short, Settings{FirstAge: 21}); !errors.Is(err, ErrUnidentified) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestAgesAndRuns(t *testing.T) {
	p := Panel{
		Person: []int32{0, 0, 0, 0, 1, 1, 1},
		Year:   []int32{80, 81, 82, 85, 80, 82, 83},
		Age:    []int32{30, 30, 31, 35, 20, 22, 43},
	}
	if far := p.SettleAges(); !slices.Equal(p.Age, []int32{30, 31, 32, 35, 20, 22, 23}) || !slices.Equal(far, []int32{6}) {
		t.Errorf("ages %v, far %v", p.Age, far)
	}
	if got := p.WithRun(3).Year; !slices.Equal(got, []int32{80, 81, 82, 85}) {
		t.Errorf("years %v", got)
	}
}

func TestProfileIsFreeOfInflation(t *testing.T) {
	p := Synthetic(1)
	shape := func(age int) float64 { return 0.08*float64(age) - 0.001*float64(age*age) }
	for row, age := range p.Age {
		p.LogIncome[row] = shape(int(age)) + 0.05*float64(p.Year[row])
	}
	profile, err := FitProfile(p, 4, true)
	if err != nil {
		t.Fatal(err)
	}
	for _, at := range profile {
		if got, want := at.Fitted-profile[0].Fitted, shape(at.Age)-shape(21); math.Abs(got-want) > 1e-8 {
			t.Fatalf("age %d: %v, want %v", at.Age, got, want)
		}
	}
}

func TestReshapeKeepsTheLevelAndTheUncoveredAges(t *testing.T) {
	var profile Profile
	for i, level := range []float64{99, 100, 100, 300, 300, 99} {
		profile = append(profile, AgeMean{Age: 22 + i, Fitted: math.Log(level)})
	}
	got, err := profile.Reshape([]float64{1, 2, 2, 1, 0}, 21, 2)
	want := []float64{0.5, 1, 3, 1.5, 0}
	if err != nil || !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

func TestShippedPanelIsTheGenerators(t *testing.T) {
	long := Synthetic(1).WithRun(10)
	if all := Synthetic(1).WithRun(5).People(); all != 3341 || long.People() != 1541 || long.Len() != 19714 {
		t.Errorf("%d households, %d of them with %d rows in long runs", all, long.People(), long.Len())
	}
	path := filepath.Join(testenv.Root(t), "data", "australia", "panel.csv")
	if *update {
		if err := os.WriteFile(path, SyntheticCSV(), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if shipped, err := os.ReadFile(path); err != nil || !bytes.Equal(shipped, SyntheticCSV()) {
		t.Errorf("%s is not what the generator draws; write it with -update (%v)", path, err)
	}
}
