//go:build check

package stages

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
)

var (
	randomReforms = flag.Int("reforms", 50, "random reforms to solve in each study")
	randomPaths   = flag.Int("paths", 5, "random announced, phased paths to solve in each study")
	randomErrors  = flag.Int("errors", 20, "random reforms in each study whose errors are held to a reference grid")
)

// An accuracyCase is a study with its headline rows, and a grid finer than any that its errors come from.
type accuracyCase struct {
	study, ownership, welfare string
	points                    float64 // of ownership in one unit of its row
	periods                   int
	downPayment               func(share float64) string
	reference                 []string
}

func downPayment(share float64) string { return fmt.Sprint("down_payment = ", share) }

var accuracyCases = []accuracyCase{
	{"australia", "ownership_rate", "cev_pct", 100, 36, downPayment, []string{"grid.refinement=24", "grid.savings_spacing=uneven"}},
	{"us", "ownership_rate", "newborn_gain_pct", 100, 80, downPayment, []string{
		"grid.asset_nodes=1071",
		"house_sizes=[" + steps(1, 2, 64) + steps(2, 2.5, 16) + steps(2.5, 5, 4) + "5]",
		"shelter_sizes=[0.5," + steps(1, 2, 64) + steps(2, 2.5, 16) + steps(2.5, 5, 4) + "5]",
	}},
	{"switzerland", "ownership_rate", "newborn_gain_pct", 100, 100, downPayment, []string{
		"grid.asset_nodes=1209",
		"house_sizes=[" + steps(1, 2, 32) + "2,5]",
		"shelter_sizes=[" + steps(0.25, 2, 32) + "2,3,5]",
	}},
	{"netherlands", "ownership_rate_pct", "cev_pct", 1, 70, func(share float64) string { return fmt.Sprint("max_loan_to_value_pct = ", 100-100*share) }, []string{
		"grid.incomes=31", "grid.income_copies=5", "grid.loan_nodes=vintage", "grid.assets=50", "grid.cash=200",
	}},
}

// steps lists the numbers from one up to another, some to a unit.
func steps(from, to, perUnit float64) (list string) {
	for x := from; x < to; x += 1 / perUnit {
		list += fmt.Sprint(x, ",")
	}
	return list
}

// A trial is a project in which reforms of one study are tried.
type trial struct {
	*testing.T
	accuracyCase
	dir     string
	project *Project
	random  *rand.Rand
}

func eachStudy(t *testing.T, seed uint64, test func(trial)) {
	for _, c := range accuracyCases {
		t.Run(c.study, func(t *testing.T) { test(newTrial(t, c, seed)) })
	}
}

func newTrial(t *testing.T, c accuracyCase, seed uint64, assignments ...string) trial {
	dir := copyProject(t, ConfigFile)
	project, err := Load(dir, assignments...)
	if err != nil {
		t.Fatal(err)
	}
	return trial{t, c, dir, project, rand.New(rand.NewPCG(seed, 0))}
}

// draw moves one or two policies within their usual ranges, and half the time balances the budget with a broad tax.
func (t trial) draw() (keys string) {
	policies, err := t.project.Policies(t.study)
	if err != nil {
		t.Fatal(err)
	}
	lever := map[string]string{"australia": "transfer", "us": "income_tax_shift", "switzerland": "income_tax_shift", "netherlands": "tax_level"}[t.study]
	policies = slices.DeleteFunc(policies, func(p Policy) bool { return p.Usual == nil || p.Name == lever })
	for _, i := range t.random.Perm(len(policies))[:1+t.random.IntN(2)] {
		p := policies[i]
		x := p.Usual[0] + t.random.Float64()*(p.Usual[1]-p.Usual[0])
		if p.declared.Field.Type.Kind() == reflect.Int {
			x = math.Round(x)
		}
		value, err := p.TOML(fmt.Sprintf("%.4g", x))
		if err != nil {
			t.Fatalf("%s: %v", p.Name, err)
		}
		keys += fmt.Sprintf("set.%s = %s\n", p.Name, value)
	}
	if t.random.IntN(2) == 0 {
		keys += fmt.Sprintf("balance = %q\n", lever)
	}
	return keys
}

// make brings an exhibit of the scenario "drawn" up to date.
func (t trial) make(keys, exhibit string) error {
	stages, err := t.project.Try(t.study, "drawn", keys)
	if err == nil {
		_, err = runStages(t, t.dir, stages, t.study+"/"+exhibit)
	}
	return err
}

// An effect is a headline change with its reported error, in per cent or points.
type effect struct {
	name               string
	size, error, floor float64
}

// effects are those of the last reform. Under their floors, errors are too small to matter.
func (t trial) effects() []effect {
	at := func(row, column string) float64 { return cell(t, t.dir, t.study+"/reform-drawn", row, column) }
	return []effect{
		{"price", at("price", "change_pct"), 100 * at("price", "error") / at("price", "baseline"), 0.05},
		{"rent", at("rent", "change_pct"), 100 * at("rent", "error") / at("rent", "baseline"), 0.05},
		{"ownership", t.points * at(t.ownership, "change"), t.points * at(t.ownership, "error"), 0.1},
		{"welfare", at(t.welfare, "reform"), at(t.welfare, "error"), 0.02},
	}
}

// solveMany counts the failures, each of which must name a remedy.
func solveMany(t *testing.T, seed uint64, count int, exhibit string, more func(trial) string) (failed, tried int) {
	eachStudy(t, seed, func(t trial) {
		for range count {
			keys := t.draw() + more(t)
			tried++
			if err := t.make(keys, exhibit); err != nil {
				failed++
				t.Logf("%s%v", keys, err)
				if !slices.ContainsFunc([]string{"raise ", "lower ", "set ", "give "}, func(verb string) bool { return strings.Contains(err.Error(), verb) }) {
					t.Error("that failure names no remedy")
				}
			}
		}
	})
	t.Logf("%d of %d failed", failed, tried)
	return failed, tried
}

func TestRandomReformsSolve(t *testing.T) {
	if failed, tried := solveMany(t, 1, *randomReforms, "reform-drawn", func(trial) string { return "" }); 100*failed > tried {
		t.Error("more than one in a hundred failed")
	}
}

func TestRandomPathsSolve(t *testing.T) {
	failed, tried := solveMany(t, 2, *randomPaths, "reform-drawn-path", func(t trial) string {
		return fmt.Sprintf("transition = { periods = %d, announce = %d, phase_in = %d }\n", t.periods, 1+t.random.IntN(2), 2+t.random.IntN(4))
	})
	if 20*failed > tried {
		t.Error("more than one in twenty failed")
	}
}

func TestReportedErrorsCoverTrueOnes(t *testing.T) {
	eachStudy(t, 1, func(t trial) {
		// A study of its own inherits no variants, which may not suit its grid.
		assignments := []string{"studies.reference.extends=" + t.study, "reference.accuracy=paper"}
		for _, assignment := range t.reference {
			assignments = append(assignments, "reference.parameters."+assignment)
		}
		reference := newTrial(t.T, t.accuracyCase, 0, assignments...)
		reference.study = "reference"
		covered, all := 0, 0
		for range *randomErrors {
			keys := t.draw()
			if t.make(keys, "reform-drawn") != nil { // counted by the test above
				continue
			}
			if err := reference.make(keys, "reform-drawn"); err != nil {
				t.Fatalf("%s%v", keys, err)
			}
			line := strings.ReplaceAll(keys, "\n", "; ")
			for i, truth := range reference.effects() {
				e := t.effects()[i]
				line += fmt.Sprintf("%s %.3f ± %.3f (%.3f), ", e.name, e.size, e.error, truth.size)
				if all++; math.Abs(e.size-truth.size) <= max(2*e.error, e.floor) {
					covered++
				}
				if e.size*truth.size < 0 && math.Abs(e.size) >= e.error {
					t.Errorf("%sthe effect on %s is %.3g ± %.2g and unmarked, but the reference has %.3g", keys, e.name, e.size, e.error, truth.size)
				}
			}
			t.Log(line)
		}
		if t.Logf("%d of %d errors are covered", covered, all); 10*covered < 9*all {
			t.Error("that is under nine in ten")
		}
	})
}

// A response may have one hump, but must not turn twice by more than its errors.
func TestDownPaymentsHaveNoZigzag(t *testing.T) {
	eachStudy(t, 0, func(t trial) {
		var points [][]effect
		for share := 5; share <= 40; share += 5 {
			if err := t.make("set."+t.downPayment(float64(share)/100), "reform-drawn"); err != nil {
				t.Fatal(err)
			}
			points = append(points, t.effects())
		}
		for k, e := range points[0] {
			var directions []bool
			line := fmt.Sprintf("%s: %.3f ± %.3f", e.name, e.size, e.error)
			for i := 1; i < len(points); i++ {
				from, to := points[i-1][k], points[i][k]
				if line += fmt.Sprintf(", %.3f ± %.3f", to.size, to.error); math.Abs(to.size-from.size) > from.error+to.error {
					directions = append(directions, to.size > from.size)
				}
			}
			if t.Log(line); len(slices.Compact(directions)) > 2 {
				t.Errorf("%s zigzags", e.name)
			}
		}
	})
}
