package netherlands

import "tenure/internal/economy"

// A Quantity is something summed over households.
type Quantity int

// The quantities of a Tally. Stocks are measured after the year's choices.
const (
	Households Quantity = iota
	Owners
	OwnersAtStart
	Sales
	Purchases
	FirstPurchases
	OwnerToOwner // sales followed by a purchase in the same year
	MovesUp
	MovesDown
	Income // gross
	Consumption
	Savings
	Debt // as carried into the next year
	OwnedHousing
	RentedHousing
	Wealth
	IncomeTax // the two that follow, less InterestRelief
	EarningsTax
	ImputedRentTax
	InterestRelief
	PropertyTax
	TransferTax
	InvestorTax    // beyond the 2% that landlords' operating costs include
	FlowUtility    // only from a solve in detail
	BequestUtility // discounted to the last year of life
	Insolvent
	AtTopOfGrid
	Inheritances   // newborns' wealth
	SavingsBrought // by all others, before interest
	DebtBrought
	HousingBrought
	SavingsCarried // this and the next by those who live on; no one dies in debt
	HousingCarried
	HousingBought
	NetBorrowing // new loans, less payments of interest and principal
	LetOff       // cash that lifts the insolvent to the bottom of the grid, less that lost above its top
	quantities
)

// A Tally is each quantity's total over some households.
type Tally [quantities]float64

// Add adds a multiple of another tally.
func (t *Tally) Add(other Tally, weight float64) {
	for q, x := range other {
		t[q] += weight * x
	}
}

// Percent is one quantity in percent of another.
func (t Tally) Percent(part, whole Quantity) float64 { return 100 * t[part] / t[whole] }

// Housing is H_D.
func (t Tally) Housing() float64 { return t[OwnedHousing] + t[RentedHousing] }

// otherTaxes are all but the income tax, with their lines in the accounts.
var otherTaxes = [...]struct {
	Quantity
	line string
}{
	{PropertyTax, "property_tax"},
	{TransferTax, "transfer_tax"},
	{InvestorTax, "investor_transfer_tax"},
}

// Revenue is the yield of all taxes.
func (t Tally) Revenue() float64 {
	revenue := t[IncomeTax]
	for _, tax := range otherTaxes {
		revenue += t[tax.Quantity]
	}
	return revenue
}

// Accounts are the government's, with the income tax in its three parts.
func (t Tally) Accounts() (lines economy.Summary) {
	lines.Add("income_tax", t[EarningsTax])
	lines.Add("imputed_rent_tax", t[ImputedRentTax])
	lines.Add("mortgage_interest_deduction", -t[InterestRelief])
	for _, tax := range otherTaxes {
		lines.Add(tax.line, t[tax.Quantity])
	}
	return lines
}

// WealthToIncome is mean wealth over mean gross income.
func (t Tally) WealthToIncome() float64 { return t[Wealth] / t[Income] }

// OwnershipPct is the owners' share of households.
func (t Tally) OwnershipPct() float64 { return t.Percent(Owners, Households) }

// OwnerToOwnerPct is the share of those who begin the year as owners that sells and buys.
func (t Tally) OwnerToOwnerPct() float64 { return t.Percent(OwnerToOwner, OwnersAtStart) }

// OwnerToRenterPct is the share that sells and rents.
func (t Tally) OwnerToRenterPct() float64 {
	return t.Percent(Sales, OwnersAtStart) - t.OwnerToOwnerPct()
}

// MobilityPct is section 5.1's mobility: all purchases, in percent of owners.
func (t Tally) MobilityPct() float64 { return t.Percent(Purchases, Owners) }
