package imports

import (
	"context"
	"slices"

	"tenure/internal/table/datafile"
)

// An atoRow is a return in the Australian Taxation Office's sample file of individuals.
// It has one of the two columns for the five-year band of age.
type atoRow struct {
	Place         datafile.Place
	AgeFrom       *int    `col:"age_from" range:"[0,120]" optional:"true"`
	AgeCode       *int    `col:"age_range" range:"[0,11]" optional:"true"` // 0 is 70 and over, and 11 under 20
	TotalIncome   float64 `col:"total_income"`
	NetRent       float64 `col:"net_rent"`
	GrossRent     float64 `col:"gross_rent"`
	Interest      float64 `col:"rent_interest"`
	CapitalWorks  float64 `col:"rent_capital_works"`
	OtherExpenses float64 `col:"rent_other_deductions"`
}

// atoNames are the office's own names for those columns.
var atoNames = []datafile.Rename{
	{From: "Tot_inc_amt", To: "total_income"},
	{From: "Tot_IncLoss_amt", To: "total_income"},
	{From: "Net_rent_amt", To: "net_rent"},
	{From: "Gross_rent_amt", To: "gross_rent"},
	{From: "Rent_int_ded_amt", To: "rent_interest"},
	{From: "Rent_cap_wks_amt", To: "rent_capital_works"},
	{From: "Other_rent_ded_amt", To: "rent_other_deductions"},
}

// recogniseATO reports whether a file is the sample file, and adds the renames that it needs to the user's.
func recogniseATO(ctx context.Context, file datafile.File, read datafile.Settings) (datafile.Settings, bool) {
	reader, err := datafile.Open(ctx, file, read, "gross_rent", "Gross_rent_amt", "rental_income")
	if err != nil { // reading it will report the fault
		return read, false
	}
	has := func(name string) bool {
		return slices.ContainsFunc(reader.Names(), func(column string) bool { return datafile.SameName(column, name) })
	}
	renamedTo := func(name string) bool {
		return slices.ContainsFunc(read.Rename, func(r datafile.Rename) bool { return r.To == name })
	}
	if has("rental_income") || renamedTo("rental_income") || !has("gross_rent") && !has("Gross_rent_amt") {
		return read, false
	}
	for _, rename := range atoNames {
		if has(rename.From) && !renamedTo(rename.To) {
			read.Rename = append(slices.Clip(read.Rename), rename)
		}
	}
	return read, true
}

// readATO takes each person to be in the middle of their band of age.
func readATO(ctx context.Context, file datafile.File, read datafile.Settings) ([]returnRow, error) {
	all, err := datafile.Rows[atoRow](ctx, file, read)
	if err != nil {
		return nil, err
	}
	returns := make([]returnRow, len(all))
	for i, row := range all {
		var from int
		switch {
		case row.AgeFrom != nil:
			from = *row.AgeFrom
		case row.AgeCode != nil:
			from = 70 - 5**row.AgeCode
		default:
			return nil, row.Place.Errorf("", "the ATO's sample file needs each person's band of age, in the column age_range (the ATO's code) or age_from (its first year)")
		}
		returns[i] = returnRow{
			Place: row.Place, Age: float64(from + 2), Income: row.TotalIncome - row.NetRent,
			RentalIncome: row.GrossRent, Interest: row.Interest, CapitalWorks: row.CapitalWorks, OtherExpenses: row.OtherExpenses,
		}
	}
	return returns, nil
}
