package kinds

import (
	"context"

	"tenure/internal/econ/smm"
	"tenure/internal/papers/australia"
	"tenure/internal/papers/australia/analysis"
	"tenure/internal/papers/australia/census"
	"tenure/internal/papers/australia/solver"
	"tenure/internal/parallel"
	"tenure/internal/steps/calibrate"
	"tenure/internal/steps/solve"
	"tenure/internal/steps/steady"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// tolerance is a share of the stock. Demand has jumps about this large, which
// only the mixing of a steady state can clear.
const tolerance = 1e-3

// Calibration is section 5.2. It finds the prices beside the parameters, so that a trial
// point costs one household solve and not an equilibrium.
var Calibration = pipeline.NewKind("australia.calibration", func(ctx context.Context, task *pipeline.Task, p solve.Calibration[australia.Parameters]) error {
	e, err := Kinds.Economy(task, p.Setup)
	if err != nil {
		return err
	}
	start, solves := startingPrices(ctx, task, e)
	// Tenure turns sharply on rent over price and gently on the level of either,
	// so that ratio makes a better unknown than the rent.
	yield := start.Rent / start.House
	return calibrate.Run(ctx, task, p.Search, calibrate.Model[australia.Parameters]{
		Parameters: e, SolvesBefore: solves,
		Symmetry: unitOfHousing,
		Prices: []smm.Unknown{
			{Name: "price", Start: start.House, Lower: 0.65 * start.House, Upper: 1.45 * start.House},
			{Name: "rental_yield", Start: yield, Lower: 0.8 * yield, Upper: 1.25 * yield},
		},
		Markets: []smm.Market{{Name: "housing_residual", Tolerance: tolerance}, {Name: "rental_residual", Tolerance: tolerance}},
		Solve: func(ctx context.Context, run parallel.Runner, trial australia.Parameters, prices []float64) (artifact.Summary, error) {
			at := australia.Prices{House: prices[0], Rent: prices[0] * prices[1]}
			outcome, err := analysis.Try(ctx, run, trial, at)
			summary := artifact.Summary{{Name: "housing_residual", Value: outcome.Housing}, {Name: "rental_residual", Value: outcome.Rental}}
			for i, value := range outcome.Moments {
				summary.Add(census.Moments[i].Key, value)
			}
			return summary, err
		},
	})
})

// unitOfHousing is the change of parameters that only measures housing in
// smaller units. Prices fall in proportion, and utility from housing is
// rescaled, so the weight on bequests must follow it.
func unitOfHousing(p australia.Parameters) (rates artifact.Summary) {
	rates.Add("min_owned_size", p.MinOwnedSize)
	rates.Add("min_rented_size", p.MinRentedSize)
	rates.Add("housing_scale", p.HousingScale)
	rates.Add("bequest_intensity", (1-p.ConsumptionShare)*(1-p.RiskAversion)*p.BequestIntensity)
	return rates
}

// startingPrices roughly clears the starting economy, since a few per cent from
// its prices there may be no landlords to measure. If it cannot be cleared,
// the search may still find parameters that can.
func startingPrices(ctx context.Context, task *pipeline.Task, e australia.Parameters) (start australia.Prices, solves int) {
	e.Solver.Tolerance = 5 * tolerance
	s, err := steady.Solve(ctx, task, Kinds.Model, steady.Search[australia.Parameters]{
		Parameters: e, LevelsOnly: true, Progress: func(done int, _ float64) { solves = done },
	})
	if err != nil {
		return australia.Prices{House: e.Solver.StartPrice, Rent: e.Solver.StartRent}, solves
	}
	return solver.PricesOf(s.Prices), int(s.Summary.Get("solves"))
}
