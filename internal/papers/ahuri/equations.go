package ahuri

import (
	"context"
	"errors"
	"fmt"
	"math"

	"tenure/internal/econ/stats"
	"tenure/internal/papers/ahuri/tobit"
)

// EquationParameters are the three equations of Appendix C.
type EquationParameters struct {
	Estimate    bool                `toml:"estimate" doc:"Fit the vacancy and maintenance equations to the property file, where it allows"`
	Vacancy     VacancyEquation     `toml:"vacancy" unit:"weeks a year"`
	Maintenance MaintenanceEquation `toml:"maintenance" unit:"% of value"`
	PropertyTax PropertyTaxEquation `toml:"property_tax" unit:"share of value a year"`
}

// VacancyEquation is (C2), in weeks a year.
type VacancyEquation struct {
	Constant       float64 `toml:"constant" doc:"Vacancy equation: constant"`
	CapitalCity    float64 `toml:"capital_city" doc:"Vacancy equation: in a capital city"`
	BlockOfFlats   float64 `toml:"block_of_flats" doc:"Vacancy equation: block of flats"`
	Over3Bedrooms  float64 `toml:"over_3_bedrooms" doc:"Vacancy equation: over three bedrooms"`
	YieldGap       float64 `toml:"yield_gap" doc:"Vacancy equation: yield less the local mean"`
	MaintenanceGap float64 `toml:"maintenance_gap" doc:"Vacancy equation: expected less reported maintenance"`
	Sigma          float64 `toml:"sigma" range:"(0,inf)" doc:"Vacancy equation: standard deviation of the error"`
}

func (v VacancyEquation) model() tobit.Model {
	return tobit.Model{Coefficients: []float64{v.Constant, v.CapitalCity, v.BlockOfFlats, v.Over3Bedrooms, v.YieldGap, v.MaintenanceGap}, Sigma: v.Sigma}
}

func vacancyRegressors(p Property, yieldGap, maintenanceGap float64) []float64 {
	return []float64{1, dummy(p.Capital), dummy(p.Dwelling == BlockOfFlats), dummy(p.Bedrooms > 3), yieldGap, maintenanceGap}
}

// MaintenanceEquation is (C4), in per cent of value.
type MaintenanceEquation struct {
	Constant    float64 `toml:"constant" doc:"Maintenance equation: constant"`
	WeeklyYield float64 `toml:"weekly_yield" doc:"Maintenance equation: weekly rent per dollar of value"`
	YieldGap    float64 `toml:"yield_gap" doc:"Maintenance equation: yield less the local mean"`
	Age6To10    float64 `toml:"age_6_10" doc:"Maintenance equation: 6 to 10 years old"`
	Age11To20   float64 `toml:"age_11_20" doc:"Maintenance equation: 11 to 20 years old"`
	Age21To50   float64 `toml:"age_21_50" doc:"Maintenance equation: 21 to 50 years old"`
	AgeOver50   float64 `toml:"age_over_50" doc:"Maintenance equation: over 50 years old"`
	Hobart      float64 `toml:"hobart" doc:"Maintenance equation: in Hobart"`
	Darwin      float64 `toml:"darwin" doc:"Maintenance equation: in Darwin"`
	Sigma       float64 `toml:"sigma" range:"(0,inf)" doc:"Maintenance equation: standard deviation of the error"`
}

func (m MaintenanceEquation) model() tobit.Model {
	return tobit.Model{Coefficients: []float64{m.Constant, m.WeeklyYield, m.YieldGap, m.Age6To10, m.Age11To20, m.Age21To50, m.AgeOver50, m.Hobart, m.Darwin}, Sigma: m.Sigma}
}

func maintenanceRegressors(p Property, yieldGap float64, age ageBands) []float64 {
	return []float64{1, p.WeeklyRent() / p.Value, yieldGap, age[0], age[1], age[2], age[3], dummy(p.Capital && p.State == "tas"), dummy(p.Capital && p.State == "nt")}
}

// ageBands are the dummies of (C4), or their means for a building of unknown age.
type ageBands [4]float64

func bandsOf(age float64) ageBands {
	return ageBands{dummy(age >= 6 && age < 11), dummy(age >= 11 && age < 21), dummy(age >= 21 && age < 51), dummy(age >= 51)}
}

// PropertyTaxEquation gives rates and charges as a share of value.
type PropertyTaxEquation struct {
	Constant      float64 `toml:"constant" doc:"Council rates: constant"`
	SemiDetached  float64 `toml:"semi_detached" doc:"Council rates: semi-detached house"`
	Flat          float64 `toml:"flat" doc:"Council rates: flat"`
	OtherDwelling float64 `toml:"other_dwelling" doc:"Council rates: other dwelling"`
	PerBedroom    float64 `toml:"per_bedroom" doc:"Council rates: each bedroom"`
	VIC           float64 `toml:"vic" doc:"Council rates: in Victoria"`
	QLD           float64 `toml:"qld" doc:"Council rates: in Queensland"`
	SA            float64 `toml:"sa" doc:"Council rates: in South Australia"`
	WA            float64 `toml:"wa" doc:"Council rates: in Western Australia"`
	TAS           float64 `toml:"tas" doc:"Council rates: in Tasmania"`
	Territories   float64 `toml:"nt_act" doc:"Council rates: in the territories"`
}

func (e PropertyTaxEquation) rate(state, dwelling string, bedrooms int) float64 {
	const mostBedrooms = 5 // the survey's top code; the line would go negative for a large block
	rate := e.Constant + e.PerBedroom*float64(min(bedrooms, mostBedrooms)) +
		e.SemiDetached*dummy(dwelling == SemiDetached) + e.OtherDwelling*dummy(dwelling == OtherDwelling) +
		e.Flat*dummy(dwelling == SingleFlat || dwelling == BlockOfFlats) +
		e.VIC*dummy(state == "vic") + e.QLD*dummy(state == "qld") + e.SA*dummy(state == "sa") + e.WA*dummy(state == "wa") +
		e.TAS*dummy(state == "tas") + e.Territories*dummy(state == "nt" || state == "act")
	return max(rate, 0)
}

func dummy(is bool) float64 {
	if is {
		return 1
	}
	return 0
}

// An Equation is a tobit as it was used.
type Equation struct {
	tobit.Estimate
	Given tobit.Model
	// NotEstimated says why Given was used; it is empty after estimation.
	NotEstimated string
}

// fit estimates on the rows where y is reported, if asked to and if they suffice.
func (e EquationParameters) fit(ctx context.Context, given tobit.Model, x [][]float64, y []float64) (Equation, error) {
	equation := Equation{Estimate: tobit.Estimate{Model: given}, Given: given}
	if !e.Estimate {
		equation.NotEstimated = "equations.estimate is false"
		return equation, nil
	}
	var usedX [][]float64
	var usedY []float64
	for i := range y {
		if !math.IsNaN(y[i]) {
			usedX, usedY = append(usedX, x[i]), append(usedY, y[i])
		}
	}
	estimate, err := tobit.Fit(ctx, usedX, usedY)
	if errors.Is(err, tobit.ErrUnidentified) {
		equation.NotEstimated = err.Error()
		return equation, nil
	}
	equation.Estimate = estimate
	return equation, err
}

// expectUpkeep sets each property's expected maintenance and vacancy.
func (e *Economy) expectUpkeep(ctx context.Context) (err error) {
	gaps, meanBands := yieldGaps(e.Lettings), meanAgeBands(e.Lettings)
	x, y := make([][]float64, len(e.Lettings)), make([]float64, len(e.Lettings))
	for i, l := range e.Lettings {
		bands, spent := bandsOf(l.Age), 100*l.Maintenance/l.Value
		if math.IsNaN(l.Age) {
			bands, spent = meanBands, math.NaN()
		}
		x[i], y[i] = maintenanceRegressors(l.Property, gaps[i], bands), spent
	}
	if e.Maintenance, err = e.Equations.fit(ctx, e.Equations.Maintenance.model(), x, y); err != nil {
		return fmt.Errorf("maintenance equation: %w", err)
	}
	for i := range e.Lettings {
		l := &e.Lettings[i]
		expected := e.Maintenance.Expected(x[i])
		l.MaintenanceRate = expected / 100
		x[i], y[i] = vacancyRegressors(l.Property, gaps[i], or(expected-100*l.Maintenance/l.Value, 0)), l.VacantWeeks
	}
	if e.Vacancy, err = e.Equations.fit(ctx, e.Equations.Vacancy.model(), x, y); err != nil {
		return fmt.Errorf("vacancy equation: %w", err)
	}
	for i := range e.Lettings {
		e.Lettings[i].ExpectedVacantWeeks = min(e.Vacancy.Expected(x[i]), weeksInYear)
	}
	return nil
}

// yieldGaps are yields less the mean in the state's capital, or in the rest of the state.
func yieldGaps(lettings []Letting) []float64 {
	type market struct {
		state   string
		capital bool
	}
	yields := map[market]stats.Average{}
	for _, l := range lettings {
		average := yields[market{l.State, l.Capital}]
		average.Add(l.Yield(), 1)
		yields[market{l.State, l.Capital}] = average
	}
	gaps := make([]float64, len(lettings))
	for i, l := range lettings {
		gaps[i] = l.Yield() - yields[market{l.State, l.Capital}].Mean()
	}
	return gaps
}

func meanAgeBands(lettings []Letting) (mean ageBands) {
	known := 0.0
	for _, l := range lettings {
		known += dummy(!math.IsNaN(l.Age))
		for band, in := range bandsOf(l.Age) {
			mean[band] += in
		}
	}
	for band := range mean {
		mean[band] /= max(known, 1)
	}
	return mean
}
