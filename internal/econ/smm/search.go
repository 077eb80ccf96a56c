package smm

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"tenure/internal/parallel"
)

const defaultWidth = 0.04

var (
	central = []float64{1, -1}
	forward = central[:1]
)

type search struct {
	*evaluator
	unknowns []Unknown
	width    float64
	// diagnostic holds the slopes taken so far that the diagnostics could use.
	diagnostic []measured
}

// A candidate is a point with its merit and the slopes by which that was judged.
type candidate struct {
	Evaluation
	merit     float64
	slopes    slopes
	converged bool
	polished  bool
}

// Estimate searches for the parameters that best fit the targets. The result
// is the same for any number of workers, and whether or not it was resumed.
func Estimate(ctx context.Context, run parallel.Runner, problem Problem, settings Settings) (Result, error) {
	if err := problem.validate(); err != nil {
		return Result{}, err
	}
	s := &search{
		evaluator: newEvaluator(ctx, run, problem, settings),
		unknowns:  problem.unknowns(),
		width:     cmp.Or(settings.Width, defaultWidth),
	}
	if err := s.checkSettings(); err != nil {
		return Result{}, err
	}
	best, err := s.minimise()
	var result Result
	if err == nil {
		result = s.report(best)
	}
	if fatal := s.err(); fatal != nil {
		return Result{}, fatal
	}
	return result, err
}

func (s *search) checkSettings() error {
	if !(s.width > 0 && s.width <= 0.5) {
		return fmt.Errorf("the width of differences is %g, want a share of the range up to 0.5", s.width)
	}
	if s.settings.GlobalPoints < 0 {
		return fmt.Errorf("the global search has %d points, want zero or more", s.settings.GlobalPoints)
	}
	if polish := s.settings.Polish; polish != 0 && polish < leastRounds*s.polishCost() {
		return fmt.Errorf("polishing %d parameters needs at least %d evaluations, not %d", len(s.problem.Parameters), leastRounds*s.polishCost(), polish)
	}
	least := s.globalCost() + s.differencesCost(forward) + s.settleCost(trialCorrections) + s.reportCost()
	if s.settings.Budget < least {
		return fmt.Errorf("a budget of %d evaluations is too small: %d global points, one local step and the diagnostics need %d",
			s.settings.Budget, s.settings.GlobalPoints, least)
	}
	return nil
}

func (s *search) minimise() (candidate, error) {
	starts, err := s.explore()
	if err != nil {
		return candidate{}, err
	}
	best := s.refine(starts[0])
	for _, start := range starts[1:min(max(s.settings.Starts, 1), len(starts))] {
		if refined := s.refine(start); refined.merit < best.merit {
			best = refined
		}
	}
	if math.IsInf(best.merit, 1) {
		return candidate{}, fmt.Errorf("no trial point clears its markets at prices within their bounds: residuals %.3g at %s",
			best.Residuals, s.describe(best.Point))
	}
	return best, nil
}

// explore ranks the start and a Latin hypercube of other points, best first.
func (s *search) explore() ([]candidate, error) {
	points := s.hypercube()
	anchor := s.at(points[0])
	startFailure := anchor.Failure
	for anchor.failed() {
		if points = points[1:]; len(points) == 0 {
			return nil, fmt.Errorf("the model cannot be solved at the start or at any of %d other points; at the start: %s",
				s.settings.GlobalPoints, startFailure)
		}
		anchor = s.at(points[0])
	}
	// Without prices, merit needs no slopes.
	n := len(s.problem.Parameters)
	d := slopes{parameters: n, moments: make(columns, n), residuals: make(columns, n)}
	if len(s.problem.Prices) > 0 {
		d = s.differentiate(anchor, s.width, forward)
	}
	candidates := make([]candidate, len(points))
	s.run.For(len(points), func(_, i int) {
		move := make([]float64, n)
		for j, parameter := range s.problem.Parameters {
			move[j] = (points[i][j] - anchor.Point[j]) / parameter.span()
		}
		candidates[i] = s.judge(s.settle(s.shifted(anchor, d, move), d, trialCorrections), d)
	})
	if candidates[0].failed() {
		candidates[0] = s.judge(anchor, d)
	}
	candidates = slices.DeleteFunc(candidates, candidate.failed)
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.merit, b.merit) })
	return candidates, nil
}

func (s *search) judge(e Evaluation, d slopes) candidate {
	merit := s.merit(e, d)
	s.noteObjective(merit)
	return candidate{Evaluation: e, merit: merit, slopes: d}
}

// hypercube returns the start, then points that fall once in each equal slice
// of every parameter's range. Prices stay at their starts.
func (s *search) hypercube() [][]float64 {
	count := s.settings.GlobalPoints
	points := make([][]float64, 1+count)
	for i := range points {
		for _, unknown := range s.unknowns {
			points[i] = append(points[i], unknown.Start)
		}
	}
	random := rand.New(rand.NewPCG(s.settings.Seed, 0))
	for j, parameter := range s.problem.Parameters {
		for i, slice := range random.Perm(count) {
			points[1+i][j] = parameter.moved(parameter.Lower, (float64(slice)+random.Float64())/float64(count))
		}
	}
	return points
}

func (s *search) globalCost() int {
	cost := (1 + s.settings.GlobalPoints) * s.settleCost(trialCorrections)
	if len(s.problem.Prices) > 0 {
		cost += 1 + s.differencesCost(forward)
	}
	return cost
}

func (s *search) reportCost() int {
	return s.settleCost(finalCorrections) - 1 + s.differencesCost(central)
}

func (s *search) describe(point []float64) string {
	text := ""
	for j, unknown := range s.unknowns {
		text += fmt.Sprintf(", %s = %.4g", unknown.Name, point[j])
	}
	return text[len(", "):]
}
