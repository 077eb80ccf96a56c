package imports

import (
	"context"
	"fmt"

	"tenure/internal/papers/australia/census"
	"tenure/internal/study/userfile"
	"tenure/internal/table/datafile"
	"tenure/pipeline"
)

// firstAge is the youngest age in the paper's samples (Appendix A).
const firstAge = 21

type householdRow struct {
	Weight          float64 `col:"weight" range:"[0,inf)"`
	Age             float64 `col:"age" range:"[0,130]"`
	Income          float64 `col:"income"`
	Wealth          float64 `col:"wealth"`
	HomeValue       float64 `col:"home_value" range:"[0,inf)"`
	InvestmentValue float64 `col:"investment_value" range:"[0,inf)"`
	HomeDebt        float64 `col:"home_debt" range:"[0,inf)"`
	InvestmentDebt  float64 `col:"investment_debt" range:"[0,inf)"`
	RentPaid        float64 `col:"rent_paid" range:"[0,inf)"`
	HomeInterest    float64 `col:"home_interest" range:"[0,inf)"`
}

type returnRow struct {
	Place         datafile.Place
	Weight        *float64 `col:"weight" range:"[0,inf)" optional:"true"`
	Age           float64  `col:"age" range:"[0,130]"`
	Income        float64  `col:"income"`
	RentalIncome  float64  `col:"rental_income" range:"[0,inf)"`
	Interest      float64  `col:"interest" range:"[0,inf)"`
	CapitalWorks  float64  `col:"capital_works" range:"[0,inf)"`
	OtherExpenses float64  `col:"other_expenses" range:"[0,inf)"`
}

// LoanShares are the interest-only shares of loans by value at one date: the left panel of Figure 2.
type LoanShares struct {
	Year          float64 `col:"year" range:"[1900,2200]"`
	OwnerOccupier float64 `col:"owner_occupier" range:"[0,1]"`
	Investor      float64 `col:"investor" range:"[0,1]"`
}

// rows reads a file input, or returns nothing if the stage has none of that name.
func rows[Row any](ctx context.Context, task *pipeline.Task, input string, settings datafile.Settings) (all []Row, name string, err error) {
	if !task.Has(input, "") {
		return nil, "", nil
	}
	all, err = userfile.Parse(ctx, task, input, func(file datafile.File) ([]Row, error) {
		name = file.Name
		return datafile.Rows[Row](ctx, file, settings)
	})
	return all, name, err
}

func readHouseholds(ctx context.Context, task *pipeline.Task, p SurveyParameters) ([]census.Household, error) {
	all, name, err := rows[householdRow](ctx, task, HouseholdsInput, p.ReadHouseholds)
	if err != nil || all == nil {
		return nil, err
	}
	var households []census.Household
	for _, row := range all {
		if row.Age >= firstAge && row.Weight > 0 {
			households = append(households, census.Household{
				Weight: row.Weight, Age: int(row.Age), Income: row.Income, Wealth: row.Wealth,
				HomeValue: row.HomeValue, InvestedValue: row.InvestmentValue, HomeDebt: row.HomeDebt, InvestmentDebt: row.InvestmentDebt,
				RentPaid: row.RentPaid, HomeInterest: row.HomeInterest,
			})
		}
	}
	if len(households) == 0 {
		return nil, fmt.Errorf("%s: none of its %d households has a positive weight and an age of %d or more", name, len(all), firstAge)
	}
	return households, nil
}

// readReturns also reports whether the file is the ATO's sample file.
func readReturns(ctx context.Context, task *pipeline.Task, p SurveyParameters) (returns []census.Return, isATO bool, err error) {
	if !task.Has(LandlordsInput, "") {
		return nil, false, nil
	}
	returns, err = userfile.Parse(ctx, task, LandlordsInput, func(file datafile.File) ([]census.Return, error) {
		parse := datafile.Rows[returnRow]
		var read datafile.Settings
		if read, isATO = recogniseATO(ctx, file, p.ReadLandlords); isATO {
			parse = readATO
		}
		all, err := parse(ctx, file, read)
		if err != nil {
			return nil, err
		}
		return landlordsAmong(all, file.Name, p)
	})
	return returns, isATO, err
}

func landlordsAmong(all []returnRow, name string, p SurveyParameters) ([]census.Return, error) {
	var returns []census.Return
	for _, row := range all {
		if (row.Weight == nil) != (all[0].Weight == nil) {
			return nil, row.Place.Errorf("weight", "give every return a weight, or none")
		}
		weight := 1.0
		if row.Weight != nil {
			weight = *row.Weight
		}
		if row.Age >= firstAge && weight > 0 && row.RentalIncome > p.MinRentalIncome {
			returns = append(returns, census.Return{
				Weight: weight, Age: int(row.Age), Income: row.Income,
				Rent: row.RentalIncome, Interest: row.Interest, CapitalWorks: row.CapitalWorks, Other: row.OtherExpenses,
			})
		}
	}
	if len(returns) == 0 {
		return nil, fmt.Errorf("%s: none of its %d returns has a positive weight, an age of %d or more and yearly rental income above %g (survey.min_rental_income_aud)",
			name, len(all), firstAge, p.MinRentalIncome)
	}
	return returns, nil
}
