package smm

import (
	"math"
	"math/rand/v2"
	"slices"
)

// Where moments jump, Gauss-Newton steps stop at the first dip that noise makes, which can be far from
// the best fit. Polishing smooths the moments instead. In each round it solves at points scattered
// around the estimate, fits a quadratic to each moment over all the points so far, and moves to that
// surface's best fit. No single solve decides anything, and the noise shrinks as the points gather.

const (
	// A region reaches as far as moves the moments by this many times their roughness, or by this share of their misses.
	roughnessesInReach = 4
	missesInReach      = 0.15
	longestRadius      = 0.25 // share of a range
	nearEdge           = 0.95 // of a radius
	// framesInRound each give two points for each parameter.
	framesInRound = 2
	leastRounds   = 3
	noiseDraws    = 40
)

// polishCost is that of one round.
func (s *search) polishCost() int { return 2 * framesInRound * len(s.problem.Parameters) }

// polish returns the smoothed estimate, with independent moves that describe its noise.
// It returns the point that it was given, and no moves, if that fits better by more than noise.
func (s *search) polish(from candidate) (candidate, columns) {
	d := s.slopesAt(from.Evaluation)
	rough := s.roughness(from.Evaluation, d)
	misses := s.sampleOf(from.Evaluation, d).outputs[:len(rough)]
	reach := max(roughnessesInReach*norm(rough), missesInReach*norm(misses))
	if reach*reach <= perfectFit {
		return from, nil
	}
	random := rand.New(rand.NewPCG(s.settings.Seed, 1))
	centre, response := from.Point, s.weightedColumns(d.equilibrium())
	locate := func(move []float64) []float64 { return s.shifted(from.Evaluation, d, move) }
	var samples []sample
	var f surface
	// It ends early once half of its rounds have found their best fit inside the region, and not at its edge.
	rounds, settled := s.settings.Polish/s.polishCost(), 0
	for round := 0; round < rounds && settled < max((rounds+1)/2, leastRounds); round++ {
		r := s.regionAround(centre, response, reach)
		samples = append(samples, s.scatter(r, locate, d, random)...)
		if len(samples) <= len(response) {
			return from, nil
		}
		var fitted bool
		if f, fitted = s.fitSurface(r, samples, slices.Repeat([]float64{1}, len(samples)), reach); !fitted {
			return from, nil
		}
		centre = s.lowest(f, reach)
		if norm(f.coordinates(s.between(f.centre, centre))) < nearEdge {
			settled++
		}
		response = s.responseOn(f, centre)
		locate = func(move []float64) []float64 { return s.onSurface(f, centre, move) }
	}
	polished := s.judge(s.settle(centre, d, finalCorrections), d)
	if tolerated := 3 * objectiveNoise(misses, rough); !(polished.merit <= from.merit+tolerated) {
		return from, nil
	}
	lastMove := s.between(f.centre, centre)[:len(response)]
	polished.converged, polished.polished = settled > 0, true
	return polished, append(s.resample(f.region, samples, centre, reach, random), lastMove).principal()
}

func (s *search) regionAround(centre []float64, response columns, reach float64) region {
	r := region{centre: centre}
	for _, a := range response.axes() {
		r.axes, r.radii = append(r.axes, a.input), append(r.radii, min(reach/a.gain, longestRadius))
	}
	return r
}

// scatter solves at opposite ends of random orthogonal directions. locate turns a move from the centre into a point.
func (s *search) scatter(r region, locate func(move []float64) []float64, d slopes, random *rand.Rand) (samples []sample) {
	var points [][]float64
	for range framesInRound {
		frame := make(columns, len(r.axes))
		for j := range frame {
			for range r.axes {
				frame[j] = append(frame[j], random.NormFloat64())
			}
		}
		for _, direction := range frame.axes() {
			move := r.move(times(0.6+0.7*random.Float64(), direction.input)) // several lengths tell curvature from level
			points = append(points, locate(move), locate(times(-1, move)))
		}
	}
	for _, e := range s.atEach(points) {
		if !e.failed() {
			samples = append(samples, s.sampleOf(e, d))
		}
	}
	return samples
}

// resample fits the surface again under random weights (Rubin's Bayesian bootstrap).
// It returns how its lowest point moves, scaled so that the moves' outer products sum to their covariance.
func (s *search) resample(r region, samples []sample, estimate []float64, reach float64, random *rand.Rand) (moves columns) {
	counts := make([]float64, len(samples))
	for range noiseDraws {
		for i := range counts {
			counts[i] = random.ExpFloat64()
		}
		if f, fitted := s.fitSurface(r, samples, counts, reach); fitted {
			move := s.between(estimate, s.lowest(f, reach))[:len(r.axes)]
			moves = append(moves, times(1/math.Sqrt(noiseDraws), move))
		}
	}
	return moves
}
