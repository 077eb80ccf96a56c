// Package conformance checks that a model keeps the contract of package economy,
// so that a reform means the same in it as in every other.
package conformance

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"tenure/internal/economy"
	"tenure/internal/parallel"
	"tenure/internal/param"
	"tenure/internal/steps/steady"
	"tenure/internal/steps/welfare"
	"tenure/internal/testenv"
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
}

type suite[P economy.Parameters] struct {
	Subject[P]
	can              economy.Abilities[P]
	baseline, reform steady.Solution[P]
}

var run = parallel.On(2)

// Run is the conformance suite.
func Run[P economy.Parameters](t *testing.T, subject Subject[P]) {
	s := &suite[P]{Subject: subject, can: subject.Model.Abilities(subject.Baseline)}
	t.Run("declarations", s.declarations)
	s.baseline = s.solve(t, steady.Search[P]{Parameters: s.Baseline})
	s.reform = s.solve(t, s.search(s.Reform, s.Lever))
	t.Run("a reform that changes nothing", func(t *testing.T) { s.inert(t, func(*P) {}) })
	t.Run("a reform that binds on no one", func(t *testing.T) { s.inert(t, s.Slack) })
	t.Run("accounts add up", s.accounts)
	t.Run("resources add up", s.steadyResources)
	t.Run("groups add up", s.groups)
	t.Run("no welfare across preferences, grids or units", s.incomparable)
	t.Run("any number of cores", s.cores)
	t.Run("a failed search names a remedy", s.remedy)
	t.Run("caps tighten", s.caps)
	if s.can.Mover != nil {
		t.Run("a path balances at every date", s.balancedPath)
		t.Run("a path to nowhere is flat", s.flatPath)
		t.Run("a short horizon is noticed", s.shortHorizon)
	}
}

func (s *suite[P]) search(change func(*P), lever string) steady.Search[P] {
	p := s.Baseline
	change(&p)
	return steady.Search[P]{Parameters: p, Baseline: &s.baseline.Equilibrium, Lever: lever}
}

func (s *suite[P]) solve(t *testing.T, search steady.Search[P]) steady.Solution[P] {
	t.Helper()
	solution, err := steady.Solve(t.Context(), run, s.Model, search)
	if err != nil {
		t.Fatal(err)
	}
	return solution
}

func (s *suite[P]) declared() economy.Declaration {
	return s.Model.Declare(economy.Case[P]{Parameters: s.Baseline})
}

func (s *suite[P]) declarations(t *testing.T) {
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
			t.Error("the finer grid is the accurate one, so every error would be 0")
		}
		for _, v := range slices.Concat(param.Changed(s.Baseline, accurate), param.Changed(s.Baseline, finer)) {
			if v.Role != param.Grid && v.Role != param.Solver {
				t.Errorf("refining changes %s, whose role is %s", v.Name, v.Role)
			}
		}
	}
}

// populations are all whose gains a reform's exhibits show. A Comparer also gives its static accounts.
func (s *suite[P]) populations(t *testing.T, reform steady.Solution[P], unbalanced P) ([]economy.Population, economy.Summary) {
	comparer := s.can.Comparer
	if comparer == nil {
		return reform.Populations, nil
	}
	c, err := welfare.Compare(t.Context(), run, comparer, s.baseline.Equilibrium, reform.Equilibrium, unbalanced)
	if err != nil {
		t.Fatal(err)
	}
	if c.Static == nil {
		t.Error("the comparison has no accounts")
	}
	return append(slices.Clone(reform.Populations), c.Living), c.Static
}

func (s *suite[P]) inert(t *testing.T, change func(*P)) {
	search := s.search(change, s.Lever)
	reform := s.solve(t, search)
	for _, name := range append(s.declared().Headlines, steady.NationalRevenue) {
		testenv.Near(t, name, reform.Summary.Get(name), s.baseline.Summary.Get(name), 0)
	}
	populations, _ := s.populations(t, reform, search.Parameters)
	noWinners(t, s.Baseline.Units(), populations)
}

func noWinners(t *testing.T, units param.Units, populations []economy.Population) {
	groups := welfare.Groups(units, populations...)
	if len(groups) == 0 {
		t.Error("no one's gain is reported")
	}
	for _, g := range groups {
		if g.MeanPct != 0 || g.MeanMoney != 0 || g.ShareGaining != 0 {
			t.Errorf("some gain or lose: %+v", g)
		}
	}
}

func (s *suite[P]) accounts(t *testing.T) {
	revenue := s.baseline.Accounts.Sum()
	within := func(share float64) float64 { return share * math.Abs(revenue) }
	for _, solution := range []steady.Solution[P]{s.baseline, s.reform} {
		testenv.Near(t, "the sum of the accounts", solution.Accounts.Sum(), solution.Summary.Get(s.NetRevenue), within(1e-7))
	}
	if s.Lever != "" {
		testenv.Near(t, "balanced net revenue", s.reform.Accounts.Sum(), revenue, within(s.declared().Tolerance))
	}
	if _, static := s.populations(t, s.reform, s.search(s.Reform, "").Parameters); static != nil && !(math.Abs(static.Sum()-revenue) > within(1e-5)) {
		t.Errorf("before anyone responds the reform raises %g, and the baseline %g", static.Sum(), revenue)
	}
	// The step spares an inert reform this calculation, so the model is asked directly.
	if comparer := s.can.Comparer; comparer != nil {
		c, err := comparer.Compare(t.Context(), run, s.baseline.Equilibrium, s.baseline.Equilibrium, s.Baseline)
		if err != nil {
			t.Fatal(err)
		}
		for _, line := range s.baseline.Accounts {
			testenv.Near(t, "under the same law, "+line.Name, c.Static.Get(line.Name), line.Value, within(1e-5))
		}
		for _, g := range welfare.Groups(s.Baseline.Units(), c.Living) {
			testenv.Near(t, "under the same law, the gain of "+g.Group, g.MeanPct, 0, 0.01)
		}
	}
}

func (s *suite[P]) groups(t *testing.T) {
	populations, _ := s.populations(t, s.reform, s.search(s.Reform, "").Parameters)
	groupsAddUp(t, s.Baseline.Units(), populations)
}

func groupsAddUp(t *testing.T, units param.Units, populations []economy.Population) {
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
				testenv.Near(t, "a decile's mass", g.Mass, 0.1, 1e-6)
			}
		}
		for dimension, sum := range sums {
			testenv.Near(t, "the mean gain over "+dimension, sum[0], all.MeanPct, 1e-7)
			testenv.Near(t, "the mean gain in money over "+dimension, sum[1], all.MeanMoney, 1e-4)
		}
	}
	if deciles != 10 || !moved {
		t.Errorf("there are %d deciles, and whether anyone's welfare moves is %v", deciles, moved)
	}
}

func (s *suite[P]) incomparable(t *testing.T) {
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

func (s *suite[P]) cores(t *testing.T) {
	search := s.search(s.Reform, "")
	search.Prices = s.baseline.Prices
	alone, err := steady.Solve(t.Context(), parallel.Serial{}, s.Model, search)
	if err != nil {
		t.Fatal(err)
	}
	shared := s.solve(t, search)
	same := slices.EqualFunc(alone.Summary, shared.Summary, func(a, b economy.Number) bool { return math.Float64bits(a.Value) == math.Float64bits(b.Value) })
	if !same || !reflect.DeepEqual(alone.Accounts, shared.Accounts) {
		t.Errorf("one core gives\n%v\nand two give\n%v", alone.Summary, shared.Summary)
	}
}

func (s *suite[P]) remedy(t *testing.T) {
	if s.Lever == "" {
		t.Skip("the model has no lever to search for")
	}
	search := s.search(s.Reform, s.Lever)
	search.MaxSolves = 1
	if _, err := steady.Solve(t.Context(), run, s.Model, search); err == nil || !strings.Contains(err.Error(), "max_solves") {
		t.Errorf("a search of one solve ends with %v", err)
	}
}

func (s *suite[P]) caps(t *testing.T) {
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
