package imports

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"tenure/internal/papers/australia/census"
	"tenure/internal/steps/calibrate"
	"tenure/internal/study/artifact"
	"tenure/internal/table/datafile"
	"tenure/pipeline"
)

// The file inputs of Survey, each optional.
const (
	HouseholdsInput = "households"
	LandlordsInput  = "landlords"
	LoansInput      = "loans"
)

// The artifacts of Survey, besides census.ProfilesName and calibrate's targets and covariance.
const (
	FactsName     = "facts"     // of artifact.Number; null where its file was not supplied
	HistogramName = "histogram" // of Bin
	LoansName     = "loans"     // of LoanShares
)

// SurveyOptions are the settings of the `survey` table that are not paths.
type SurveyOptions struct {
	ReadHouseholds datafile.Settings `toml:"read_households" optional:"true"`
	ReadLandlords  datafile.Settings `toml:"read_landlords" optional:"true"`
	ReadLoans      datafile.Settings `toml:"read_loans" optional:"true"`
	// The financial years of the files. Each is the paper's unless it is given, except that of the ATO's sample file.
	HouseholdsYear string `toml:"households_year" optional:"true"`
	LandlordsYear  string `toml:"landlords_year" optional:"true"`
	// ReplaceTargets lets a file of another year than the paper's replace the targets.
	ReplaceTargets bool `toml:"replace_targets" optional:"true"`

	MinRentalIncome float64 `toml:"min_rental_income_aud" range:"[0,inf)"`
	RentalYield     float64 `toml:"rental_yield" range:"(0,1)"`
	Draws           int     `toml:"bootstrap_draws" range:"[2,100000]"`
	Seed            int     `toml:"seed" range:"[0,inf)"`
}

// SurveyParameters are those of Survey.
type SurveyParameters struct {
	SurveyOptions
	MedianIncome float64 // yearly dollars
	Depreciation float64 // yearly
	MinCellSize  int     // applies if the files are restricted
}

// A Bin is a bar of the right panel of Figure 2.
type Bin struct {
	From  float64 `col:"from"`
	To    float64 `col:"to"`
	Share float64 `col:"share" unit:"share of indebted landlords"`
}

const bins = 10

// Survey reads whichever files it is given.
var Survey = pipeline.NewKind("australia.survey", func(ctx context.Context, task *pipeline.Task, p SurveyParameters) error {
	households, householdsErr := readHouseholds(ctx, task, p)
	returns, isATO, returnsErr := readReturns(ctx, task, p)
	loans, _, loansErr := rows[LoanShares](ctx, task, LoansInput, p.ReadLoans)
	if err := cmp.Or(householdsErr, returnsErr, loansErr); err != nil {
		return &pipeline.InputError{Err: err}
	}
	survey, err := newSource("Household survey", "households_year", p.HouseholdsYear, paperYear)
	if err != nil {
		return err
	}
	name, usualYear := "Tax returns", paperYear
	if isATO {
		name, usualYear = "ATO sample file", ""
	}
	tax, err := newSource(name, "landlords_year", p.LandlordsYear, usualYear)
	if err != nil {
		return err
	}
	sourceOf := func(fromReturns bool) source {
		if fromReturns {
			return tax
		}
		return survey
	}
	slices.SortStableFunc(loans, func(a, b LoanShares) int { return cmp.Compare(a.Year, b.Year) })
	population := census.Population{Households: households, Returns: returns, MedianIncome: p.MedianIncome, Depreciation: p.Depreciation}
	task.Measure("households", float64(len(households)))
	task.Measure("returns", float64(len(returns)))
	// Weekly amounts, or amounts in thousands, would otherwise pass in silence.
	if ratio := population.MeasuredMedianIncome() / p.MedianIncome; ratio < 0.25 || ratio > 4 {
		task.Warn("the survey's median income is %.3g times the model's yearly %.0f: amounts must be dollars a year", ratio, p.MedianIncome)
	}

	// The exhibits show these statistics as they are, so small cells are left out here.
	if slices.Contains(task.Marks(), pipeline.Restricted) {
		population.MinCellSize = p.MinCellSize
	}
	profiles := population.Profiles()
	for i, point := range profiles {
		profiles[i].Source = sourceOf(census.Statistic(point.Statistic).FromReturns()).label
	}
	var histogram []Bin
	for i, share := range population.LoanShareHistogram(bins) {
		histogram = append(histogram, Bin{float64(i) / bins, float64(i+1) / bins, share})
	}
	return errors.Join(
		writeMoments(ctx, task, population, p, sourceOf),
		artifact.Write(task, census.ProfilesName, profiles),
		artifact.Write(task, FactsName, facts(population, p)),
		artifact.Write(task, HistogramName, histogram),
		artifact.Write(task, LoansName, loans),
	)
})

// paperYear is that of the data behind the paper's targets.
const paperYear = "2013-14"

var financialYear = regexp.MustCompile(`^\d{4}-\d{2}$`)

// A source is a file of records: what figures call it, and the key that gives its year.
type source struct{ label, key, year string }

func newSource(name, key, year, usualYear string) (source, error) {
	s := source{label: name, key: key, year: usualYear}
	if year == "" {
		return s, nil
	}
	s.year = strings.NewReplacer("–", "-", "/", "-").Replace(year)
	if !financialYear.MatchString(s.year) {
		return s, &pipeline.InputError{Err: fmt.Errorf("survey.%s is %q; write a financial year, such as %q", key, year, paperYear)}
	}
	s.label += ", " + s.year
	return s, nil
}

// writeMoments writes the moments that are to replace the targets.
func writeMoments(ctx context.Context, task *pipeline.Task, population census.Population, p SurveyParameters, sourceOf func(fromReturns bool) source) error {
	task.Progress(0, 0, "bootstrap")
	whole := population
	whole.MinCellSize = 0 // a bootstrap draw holds fewer distinct records than the sample
	covariance, err := whole.Covariance(ctx, task, p.Draws, uint64(p.Seed))
	if err != nil {
		return err
	}
	var targets []calibrate.Target
	var pairs []calibrate.Pair
	var measured []int // into census.Moments
	for i, value := range population.Moments() {
		moment := census.Moments[i]
		if math.IsNaN(value) {
			if moment.FromReturns() && len(population.Returns) > 0 || !moment.FromReturns() && len(population.Households) > 0 {
				task.Warn("%s towards %s, so its target stays that of the targets file", tooFew(whole.Moments()[i]), moment.Key)
			}
			continue
		}
		if from := sourceOf(moment.FromReturns()); from.year != paperYear && !p.ReplaceTargets {
			task.Warn("%s is %.3g in the file, but its target stays that of the targets file, since survey.%s does not say that the file is for the paper's year, %s; set survey.replace_targets = true to use it anyway",
				moment.Key, value, from.key, paperYear)
			continue
		}
		targets = append(targets, calibrate.Target{Moment: moment.Key, Value: value, Weight: 1, Variance: covariance[i][i]})
		for _, j := range measured {
			if !math.IsNaN(covariance[i][j]) {
				pairs = append(pairs, calibrate.Pair{First: moment.Key, Second: census.Moments[j].Key, Covariance: covariance[i][j]})
			}
		}
		measured = append(measured, i)
	}
	return errors.Join(artifact.Write(task, calibrate.TargetsName, targets), artifact.Write(task, calibrate.CovarianceName, pairs))
}

func tooFew(unscreened float64) string {
	if math.IsNaN(unscreened) {
		return "no record counts"
	}
	return "fewer records than min_cell_size count"
}

// The columns of Table 1. Its facts are named COLUMN/ROW.
const (
	AllInvestors     = "all_investors"
	NegativelyGeared = "negatively_geared"
)

// facts are the numbers of Table 1 and of the paper's prose, under their published keys.
func facts(population census.Population, p SurveyParameters) artifact.Summary {
	var s artifact.Summary
	for _, column := range []string{AllInvestors, NegativelyGeared} {
		accounts := population.Accounts(column == NegativelyGeared)
		s.Add(column+"/rental_income", accounts.Rent)
		s.Add(column+"/total_expenses", accounts.Expenses)
		s.Add(column+"/interest_expenses", accounts.Interest)
		s.Add(column+"/capital_works_expenses", accounts.CapitalWorks)
		s.Add(column+"/other_expenses", accounts.Other)
	}
	s.Add("negatively_geared_share_pct", 100*population.GearedShare())
	outright, mortgaged, renting := population.Tenures()
	addShares := func(keys []string, shares ...float64) {
		census.HideLoneGap(shares)
		for i, key := range keys {
			s.Add(key, 100*shares[i])
		}
	}
	addShares([]string{"outright_owner_share_pct", "mortgaged_owner_share_pct", "renter_share_pct"}, outright, mortgaged, renting)
	owing := population.LandlordsOwing
	addShares([]string{"investors_no_debt_pct", "investors_investment_debt_only_pct", "investors_both_debts_pct", "investors_home_debt_only_pct"},
		owing(false, false), owing(false, true), owing(true, true), owing(true, false))
	mean, sd := population.DepreciationRates(p.RentalYield)
	s.Add("depreciation_rate_mean", mean)
	s.Add("depreciation_rate_sd", sd)
	s.Add("median_two_year_income_aud", 2*population.MeasuredMedianIncome())
	return s
}
