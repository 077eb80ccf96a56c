// Package conformance checks that a model keeps the contract of package economy,
// so that a reform means the same in it as in every other.
package conformance

import (
	"context"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"tenure/internal/economy"
	"tenure/internal/parallel"
	"tenure/internal/param"
	"tenure/internal/steps/steady"
	"tenure/internal/steps/transition"
	"tenure/internal/steps/welfare"
	"tenure/internal/study/timing"
)

// A Subject is a model with an economy, on a coarse grid, and some reforms of it.
type Subject[P economy.Parameters] struct {
	Model    economy.Model[P]
	Baseline P
	// Reform is an ordinary change of tax, which moves revenue and welfare.
	Reform func(*P)
	// Slack changes a policy that binds on no one, such as a cap above every loan.
	Slack func(*P)
	// Lever balances the Reform. It is empty for a model with none.
	Lever string
	// NetRevenue names a level that the model adds up apart from its accounts, and that should equal their sum.
	NetRevenue string
	// Periods is a horizon for the Reform, if the model is a Mover.
	Periods int
	// Timing, if set, is that of the Reform's path, in place of Periods.
	Timing *timing.Timing
}

type suite[P economy.Parameters] struct {
	Subject[P]
	can              economy.Abilities[P]
	baseline, reform steady.Solution[P]
	reformed         bool
	reformPath       transition.Solution
}

// Check runs the checks that apply to any model, however little of the contract it keeps.
// It returns the baseline, if that could be solved.
func Check[P economy.Parameters](c *Checker, subject Subject[P]) (steady.Solution[P], bool) {
	s := newSuite(subject)
	solved := s.common(c)
	return s.baseline, solved
}

func newSuite[P economy.Parameters](subject Subject[P]) *suite[P] {
	return &suite[P]{Subject: subject, can: subject.Model.Abilities(subject.Baseline)}
}

// The reasons for skipping a check.
const (
	NoGains  = "the model gives no gains"
	NoPaths  = "the model gives no paths"
	noReform = "the study has no reform of its baseline that solves"
)

func (s *suite[P]) common(c *Checker) bool {
	if !c.Run("The baseline solves", func(t *T) { s.baseline = s.solve(t, steady.Search[P]{Parameters: s.Baseline}) }) {
		return false
	}
	c.Run("The accounts are what households pay", s.steadyResources)
	c.Run("No one gains where nothing changes", s.sameLaw)
	s.reformed = c.Run("A reform solves", func(t *T) {
		t.SkipIf(s.Reform == nil, "the study has no reform of its baseline")
		s.reform = s.solve(t, s.search(s.Reform, s.Lever))
	})
	c.Run("Its path clears at every date", s.pathClears)
	return true
}

// A Tester is a testing.T.
type Tester interface {
	Context() context.Context
	Errorf(format string, args ...any)
}

// Run is the whole suite, for a model in Go. Such a model must declare and give all that the contract has a place for.
func Run[P economy.Parameters](t Tester, subject Subject[P]) {
	s, c := newSuite(subject), &Checker{Context: t.Context(), Runner: parallel.On(2)}
	s.Timing = &timing.Timing{Periods: s.Periods, Announce: 1, PhaseIn: 2}
	c.Run("declarations", s.declarations)
	if s.common(c) && s.reformed {
		c.Run("a reform that changes nothing", func(t *T) { s.inert(t, func(*P) {}) })
		c.Run("a reform that binds on no one", func(t *T) { s.inert(t, s.Slack) })
		c.Run("accounts add up", s.accounts)
		c.Run("flows and stocks are given", s.completeBooks)
		c.Run("groups add up", s.groups)
		c.Run("no welfare across preferences, grids or units", s.incomparable)
		c.Run("any number of cores", s.cores)
		c.Run("a failed search names a remedy", s.remedy)
		c.Run("caps tighten", s.caps)
	}
	if s.reformPath.Points != nil {
		c.Run("a path balances at every date", s.balancedPath)
		c.Run("a path to nowhere is flat", s.flatPath)
		c.Run("a short horizon is noticed", s.shortHorizon)
	}
	for _, finding := range c.Findings {
		if finding.Outcome == Failed {
			t.Errorf("%s: %s", finding.Check, finding.Detail)
		}
	}
}

func (s *suite[P]) search(change func(*P), lever string) steady.Search[P] {
	p := s.Baseline
	change(&p)
	return steady.Search[P]{Parameters: p, Baseline: &s.baseline.Equilibrium, Lever: lever}
}

func (s *suite[P]) solve(t *T, search steady.Search[P]) steady.Solution[P] {
	solution, err := steady.Solve(t.Context, t.Runner, s.Model, search)
	t.Must(err)
	return solution
}

func (s *suite[P]) declared() economy.Declaration {
	return s.Model.Declare(economy.Case[P]{Parameters: s.Baseline})
}

func (s *suite[P]) declarations(t *T) {
	p, policies := s.Baseline, map[string]bool{}
	for _, v := range param.Values(&p) {
		policies[v.Name] = v.Role == param.Policy
		_, isNumber := v.Number()
		switch {
		case v.Meaning == "" || !slices.Contains(param.Roles, v.Role):
			t.Errorf("%s needs a doc tag, and a role among %v", v.Name, param.Roles)
		case isNumber && v.Unit == "":
			t.Errorf("%s needs a unit tag", v.Name)
		}
	}
	if u := p.Units(); !(u.PerUnit > 0 && u.YearsPerPeriod > 0 && u.Households > 0) || u.Symbol == "" || u.Code == "" || u.PriceYear == "" {
		t.Errorf("the units are incomplete: %+v", u)
	}
	for _, lever := range s.declared().Levers {
		if !policies[lever.Name] || !(lever.Step > 0) {
			t.Errorf("the lever %s must be a policy, with a step", lever.Name)
		}
		for _, bound := range []float64{lever.Min, lever.Max} {
			if err := param.Set(&p, lever.Name, bound); err != nil || !(lever.Min < lever.Max) {
				t.Errorf("the lever %s needs ordered bounds within its range: %v", lever.Name, err)
			}
		}
	}
	if refiner := s.can.Refiner; refiner != nil {
		accurate, finer := refiner.Refine(s.Baseline, economy.Accurate), refiner.Refine(s.Baseline, economy.Finer)
		if param.Changed(accurate, finer) == nil {
			t.Errorf("the finer grid is the accurate one, so every error would be 0")
		}
		for _, v := range slices.Concat(param.Changed(s.Baseline, accurate), param.Changed(s.Baseline, finer)) {
			if v.Role != param.Grid && v.Role != param.Solver {
				t.Errorf("refining changes %s, whose role is %s", v.Name, v.Role)
			}
		}
	}
}

// populations are all whose gains a reform's exhibits show. A Comparer also gives its static accounts.
func (s *suite[P]) populations(t *T, reform steady.Solution[P], unbalanced P) ([]economy.Population, economy.Summary) {
	comparer := s.can.Comparer
	if comparer == nil {
		return reform.Populations, nil
	}
	c, err := welfare.Compare(t.Context, t.Runner, comparer, s.baseline.Equilibrium, reform.Equilibrium, unbalanced)
	t.Must(err)
	if c.Static == nil {
		t.Errorf("the comparison has no accounts")
	}
	return append(slices.Clone(reform.Populations), c.Living), c.Static
}

func (s *suite[P]) inert(t *T, change func(*P)) {
	search := s.search(change, s.Lever)
	reform := s.solve(t, search)
	for _, name := range append(s.declared().Headlines, steady.NationalRevenue) {
		t.Near(name, reform.Summary.Get(name), s.baseline.Summary.Get(name), 0)
	}
	populations, _ := s.populations(t, reform, search.Parameters)
	noWinners(t, s.Baseline.Units(), populations)
}

func noWinners(t *T, units param.Units, populations []economy.Population) {
	groups := welfare.Groups(units, populations...)
	if len(groups) == 0 {
		t.Errorf("no one's gain is reported")
	}
	for _, g := range groups {
		if g.MeanPct != 0 || g.MeanMoney != 0 || g.ShareGaining != 0 {
			t.Errorf("some gain or lose: %+v", g)
		}
	}
}

func (s *suite[P]) accounts(t *T) {
	revenue := s.baseline.Accounts.Sum()
	within := func(share float64) float64 { return share * math.Abs(revenue) }
	for _, solution := range []steady.Solution[P]{s.baseline, s.reform} {
		t.Near("the sum of the accounts", solution.Accounts.Sum(), solution.Summary.Get(s.NetRevenue), within(1e-7))
	}
	if s.Lever != "" {
		t.Near("balanced net revenue", s.reform.Accounts.Sum(), revenue, within(s.declared().Tolerance))
	}
	populations, static := s.populations(t, s.reform, s.search(s.Reform, "").Parameters)
	if static == nil {
		return
	}
	if !(math.Abs(static.Sum()-revenue) > within(1e-5)) {
		t.Errorf("before anyone responds the reform raises %g, and the baseline %g", static.Sum(), revenue)
	}
	if living := populations[len(populations)-1]; living.Taxed {
		var all economy.Cell
		for i := range living.Cells {
			all.AddScaled(1, &living.Cells[i])
		}
		t.Near("the change in the living's taxes", all.Tax/all.Mass, static.Sum()-revenue, within(1e-5)+0.001*math.Abs(static.Sum()-revenue))
	}
}

// sameLaw asks the model directly, since the step spares an inert reform this calculation.
func (s *suite[P]) sameLaw(t *T) {
	const hardly = 0.01 // per cent
	t.SkipIf(s.can.Comparer == nil, NoGains)
	c, err := s.can.Comparer.Compare(t.Context, t.Runner, s.baseline.Equilibrium, s.baseline.Equilibrium, s.Baseline)
	t.Must(err)
	for _, line := range s.baseline.Accounts {
		if c.Static != nil {
			t.Near("under the same law, "+line.Name, c.Static.Get(line.Name), line.Value, 1e-5*steady.BudgetScale(s.baseline.Accounts))
		}
	}
	if groups := welfare.Groups(s.Baseline.Units(), c.Living); len(groups) > 0 && !(math.Abs(groups[0].MeanPct) <= hardly) {
		t.Fatalf("Compared with itself, the baseline gains %.4g%%. A gain is a share of consumption, and 0 for no change: "+
			"0.01 for 1%%, and not 1.01 or a level of utility.", groups[0].MeanPct)
	}
	for _, g := range welfare.Groups(s.Baseline.Units(), c.Living) {
		t.Near(fmt.Sprintf("Under the same law, the gain in per cent of %s %s", g.Dimension, g.Group), g.MeanPct, 0, hardly)
	}
}

func (s *suite[P]) groups(t *T) {
	populations, _ := s.populations(t, s.reform, s.search(s.Reform, "").Parameters)
	groupsAddUp(t, s.Baseline.Units(), populations)
}

func groupsAddUp(t *T, units param.Units, populations []economy.Population) {
	deciles, moved := 0, false
	for _, population := range populations {
		groups := welfare.Groups(units, population)
		if len(groups) == 0 {
			t.Fatalf("the population %q is empty", population.Name)
		}
		all, sums := groups[0], map[string][2]float64{}
		moved = moved || all.MeanPct != 0 && all.MeanMoney != 0
		for _, g := range groups[1:] {
			if sum := sums[g.Dimension]; !g.Partial {
				sums[g.Dimension] = [2]float64{sum[0] + g.Mass*g.MeanPct, sum[1] + g.Mass*g.MeanMoney}
			}
			if g.Dimension == "income_decile" {
				deciles++
				t.Near("a decile's mass", g.Mass, 0.1, 1e-6)
			}
		}
		for dimension, sum := range sums {
			t.Near("the mean gain over "+dimension, sum[0], all.MeanPct, 1e-7)
			t.Near("the mean gain in money over "+dimension, sum[1], all.MeanMoney, 1e-4)
		}
	}
	if deciles != 10 || !moved {
		t.Errorf("there are %d deciles, and whether anyone's welfare moves is %v", deciles, moved)
	}
}

func (s *suite[P]) incomparable(t *T) {
	for _, role := range []param.Role{param.Preference, param.Grid, param.Scale} {
		var name string
		search := s.search(func(p *P) {
			for _, v := range param.Values(p) {
				if x, _ := v.Number(); v.Role == role && x != 0 && name == "" {
					if name = v.Name; v.Value.CanInt() {
						v.Value.SetInt(v.Value.Int() + 1)
					} else {
						v.Value.SetFloat(0.999 * x)
					}
				}
			}
		}, "")
		if name == "" {
			continue
		}
		search.Prices = s.baseline.Prices
		solution := s.solve(t, search)
		explained := slices.ContainsFunc(solution.Caveats, func(c economy.Caveat) bool { return c.About == economy.AboutWelfare && c.Name == name })
		if solution.Populations != nil || !explained {
			t.Errorf("a change of %s has %d populations with gains, and the caveats %q", name, len(solution.Populations), solution.Caveats)
		}
	}
}

func (s *suite[P]) cores(t *T) {
	search := s.search(s.Reform, "")
	search.Prices = s.baseline.Prices
	alone, err := steady.Solve(t.Context, parallel.Serial{}, s.Model, search)
	t.Must(err)
	shared := s.solve(t, search)
	same := slices.EqualFunc(alone.Summary, shared.Summary, func(a, b economy.Number) bool { return math.Float64bits(a.Value) == math.Float64bits(b.Value) })
	if !same || !reflect.DeepEqual(alone.Accounts, shared.Accounts) {
		t.Errorf("one core gives\n%v\nand two give\n%v", alone.Summary, shared.Summary)
	}
}

func (s *suite[P]) remedy(t *T) {
	t.SkipIf(s.Lever == "", "the model has no lever to search for")
	search := s.search(s.Reform, s.Lever)
	search.MaxSolves = 1
	if _, err := steady.Solve(t.Context, t.Runner, s.Model, search); err == nil || !strings.Contains(err.Error(), "max_solves") {
		t.Errorf("a search of one solve ends with %v", err)
	}
}

func (s *suite[P]) caps(t *T) {
	for _, d := range param.Declarations(reflect.TypeFor[P]()) {
		if d.Cap != strings.Contains(d.Help(), "0 for no") {
			t.Errorf(`%s must have both the cap tag and a meaning that says "0 for no cap" or "0 for no limit", or neither`, d.Name)
		}
		if !d.Cap {
			continue
		}
		none, capped := s.Baseline, s.Baseline
		if param.Set(&none, d.Name, 0) != nil || param.Set(&capped, d.Name, 1) != nil {
			t.Fatalf("the cap %s must admit 0 and 1", d.Name)
		}
		looser := math.Inf(1)
		for _, share := range []float64{0.25, 0.5, 0.75, 1} {
			p, err := param.Blend(none, capped, share)
			limit, _ := param.Get(p, d.Name)
			if err != nil || !(limit > 0 && limit < looser) {
				t.Errorf("%s goes from %g to %g: %v", d.Name, looser, limit, err)
			}
			looser = limit
		}
	}
}
