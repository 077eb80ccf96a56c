package kinds

import (
	"context"
	"errors"

	"tenure/internal/econ/stats"
	"tenure/internal/papers/australia"
	"tenure/internal/papers/australia/analysis"
	"tenure/internal/papers/australia/census"
	"tenure/internal/papers/australia/solver"
	"tenure/internal/steps/steady"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// SteadyInput and solve.BaselineInput are each the whole of a steady state's stage.
const SteadyInput = "steady"

// The artifacts of CrossSection, besides its summary.
const (
	MomentsName = "moments"
	SizesName   = "sizes"
)

// A Moment is a row of Table 4. Its two values differ only for medians.
type Moment struct {
	Moment       string  `col:"moment"`
	Plain        float64 `col:"plain"`
	Interpolated float64 `col:"interpolated" doc:"with medians interpolated between grid points, as in a calibration"`
}

// A Size is a point of Figure 7.
type Size struct {
	Size     float64 `col:"size"`
	Rented   float64 `col:"rented" unit:"share of households"`
	Occupied float64 `col:"owner_occupied" unit:"share of households"`
	Owned    float64 `col:"owned" unit:"share of households"`
	Ownable  bool    `col:"ownable"`
}

// CrossSection measures one steady state. Its summary has the rows of Table 5 and numbers for the text.
var CrossSection = pipeline.NewKind("australia.cross-section", func(ctx context.Context, task *pipeline.Task, _ struct{}) error {
	e, prices, population, err := loadPopulation(ctx, task)
	if err != nil {
		return err
	}
	records := analysis.Census(e, prices, population)
	interpolated := analysis.Moments(e, prices, records)
	records.Interpolate = false
	var moments []Moment
	for i, plain := range analysis.Moments(e, prices, records) {
		moments = append(moments, Moment{census.Moments[i].Key, plain, interpolated[i]})
	}
	var sizes []Size
	spread := analysis.MeasureSizes(e, population)
	for i, size := range e.Dwellings() {
		sizes = append(sizes, Size{size, spread.Rented[i], spread.Occupied[i], spread.Owned[i], i >= e.Grid.RentedSizes})
	}
	summary, err := describe(ctx, e, population)
	return errors.Join(err, artifact.Write(task, MomentsName, moments), artifact.Write(task, SizesName, sizes), artifact.WriteSummary(task, summary))
})

// Profiles measures a steady state by age, income and wealth.
var Profiles = pipeline.NewKind("australia.profiles", func(ctx context.Context, task *pipeline.Task, _ struct{}) error {
	e, prices, population, err := loadPopulation(ctx, task)
	if err != nil {
		return err
	}
	records := analysis.Census(e, prices, population)
	return artifact.Write(task, census.ProfilesName, append(records.Profiles(), records.ByYearOfAge()...))
})

// loadPopulation solves the households of SteadyInput again.
func loadPopulation(ctx context.Context, task *pipeline.Task) (e australia.Parameters, prices australia.Prices, population solver.Population, err error) {
	s, err := steady.Read[australia.Parameters](task, SteadyInput)
	if err != nil {
		return e, prices, population, err
	}
	population, err = solver.SolveMix(ctx, task, s.Mix)
	return s.Parameters, solver.PricesOf(s.Prices), population, err
}

func describe(ctx context.Context, e australia.Parameters, population solver.Population) (s artifact.Summary, err error) {
	moves := analysis.MeasureMoves(e, population)
	s.Add("owner_to_owner", moves.OwnerToOwner)
	s.Add("renter_to_owner", moves.RenterToOwner)
	s.Add("owner_to_renter", moves.OwnerToRenter)
	s.Add("renter_to_renter", moves.RenterToRenter)
	s.Add("landlord_persistence", moves.LandlordPersistence)
	s.Add("negatively_geared_persistence", moves.GearedPersistence)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	years, err := analysis.YearsInHouse(e, population)
	s.Add("ownership_duration_years", years)

	var loss stats.Average
	var earnings, renters []float64
	population.Each(func(h *australia.Household) {
		if h.Geared() {
			loss.Add(-h.NetRentalIncome, h.Mass)
		}
		if !h.Owner() {
			earnings, renters = append(earnings, h.Earnings), append(renters, h.Mass)
		}
	})
	s.Add("mean_rental_loss", loss.Mean())
	s.Add("renter_median_earnings", stats.Quantile(earnings, renters, 0.5))
	return s, err
}
