package conformance

import (
	"slices"
	"strings"

	"tenure/internal/economy"
	"tenure/internal/steps/transition"
	"tenure/internal/study/timing"
)

func (s *suite[P]) path(t *T, end economy.Equilibrium[P], when timing.Timing) (transition.Solution, error) {
	return transition.Solve(t.Context, t.Runner, s.Model, transition.Search[P]{Baseline: s.baseline.Equilibrium, End: end, Timing: when})
}

func series(path transition.Solution, name string) (values []float64) {
	for _, point := range path.Points {
		if point.Name == name {
			values = append(values, point.Value)
		}
	}
	return values
}

func (s *suite[P]) pathClears(t *T) {
	t.SkipIf(s.can.Mover == nil, NoPaths)
	t.SkipIf(!s.reformed, noReform)
	t.SkipIf(s.Timing == nil, "no reform of the study's baseline has a transition")
	path, err := s.path(t, s.reform.Equilibrium, *s.Timing)
	t.Must(err)
	s.reformPath = path
}

func (s *suite[P]) balancedPath(t *T) {
	path := s.reformPath
	// The model's own total is used, since the search has only seen the accounts.
	revenues, worst := series(path, s.NetRevenue), path.Summary.Get("largest_budget_residual")
	if len(revenues) != s.Periods+1 || !(worst <= 0.01) {
		t.Fatalf("the path has %d values of %s, and a deficit of up to %g", len(revenues), s.NetRevenue, worst)
	}
	for _, revenue := range revenues {
		t.Near("net revenue over the baseline's", revenue/revenues[0], 1, worst+1e-7)
	}
	s.pathResources(t, path.Books)
	groupsAddUp(t, s.Baseline.Units(), path.Populations)
}

func (s *suite[P]) flatPath(t *T) {
	end := s.solve(t, s.search(func(*P) {}, s.Lever))
	path, err := s.path(t, end.Equilibrium, timing.Timing{Periods: 3})
	t.Must(err)
	for _, name := range s.declared().Headlines {
		if values := slices.Compact(series(path, name)); len(values) != 1 {
			t.Errorf("%s takes the values %v", name, values)
		}
	}
	noWinners(t, s.Baseline.Units(), path.Populations)
}

func (s *suite[P]) shortHorizon(t *T) {
	path, err := s.path(t, s.reform.Equilibrium, timing.Timing{Periods: 2})
	said := path.Caveats.String()
	if err != nil {
		said = err.Error()
	}
	if !strings.Contains(said, "more periods") {
		t.Errorf("a path of two periods ends with %q", said)
	}
}
