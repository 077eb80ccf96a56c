package australia2026

import (
	"fmt"
	"math"

	"tenure/internal/economy"
)

const mostReportRates = 6

// Totals are sums over some households. Flows are for a period.
type Totals [totalCount]float64

// The first totals are the government's accounts, in which outlays are negative.
const (
	incomeTax = iota
	gainsTax
	stampDuty
	landTax
	grants
	dutyRelief
	rentalAssistance
	transfers
	lineCount
)

var lineNames = [lineCount]string{
	incomeTax: "income_tax", gainsTax: "gains_tax", stampDuty: "stamp_duty", landTax: "land_tax",
	grants: "first_home_grant", dutyRelief: "first_home_duty_relief", rentalAssistance: "rental_assistance", transfers: "transfer",
}

const (
	households = lineCount + iota
	owners
	mortgagors
	landlords
	housingLet
	grandfatheredLet
	housingRented
	housingHeld // for the next period
	purchases
	rentersEarnings
	rentReceived
	rentalInterest
	rentalLosses
	carriedLosses
	gearingCost  // the tax that deducted losses save
	discountCost // the tax that the discount on gains saves
	earnings
	deposits // this and the next two as brought into the period
	debts
	housingBrought
	housingBought
	spending // on goods, and on renters' dwellings
	saved
	letOff      // see CountLetOff
	netPayments // to the government, added up household by household
	withLoss    // followed by the same at each of the reported mortgage rates
	totalCount  = withLoss + 1 + mostReportRates
)

// Add adds a multiple of other totals.
func (s *Totals) Add(weight float64, other *Totals) {
	for i, x := range other {
		s[i] += weight * x
	}
}

// Sum adds up totals.
func Sum(parts []Totals) (sum Totals) {
	for i := range parts {
		sum.Add(1, &parts[i])
	}
	return sum
}

// Stock is the housing that households choose to own in the next period.
func (s *Totals) Stock() float64 { return s[housingHeld] }

// Let is the housing that landlords let.
func (s *Totals) Let() float64 { return s[housingLet] }

// Rented is the housing that renters want.
func (s *Totals) Rented() float64 { return s[housingRented] }

// RentalExcess is the housing that renters want, less what landlords let.
func (s *Totals) RentalExcess() float64 { return s[housingRented] - s[housingLet] }

// NetPayments are what households pay the government, less what they get from it.
func (s *Totals) NetPayments() float64 { return s[netPayments] }

// Accounts are the government's.
func (s *Totals) Accounts() (lines economy.Summary) {
	for line, name := range lineNames {
		lines.Add(name, s[line])
	}
	return lines
}

// CountHolding adds households as they begin a period.
func (t *Period) CountHolding(s *Totals, mass float64, who *Earner, h Holding, b *Budget, losing *LossShares) {
	onIncome, onGains := t.Taxes(who, &b.Taxable)
	due := [lineCount]float64{
		incomeTax: onIncome, gainsTax: onGains, landTax: perPeriod(t.LandTax) * t.Price * h.House, transfers: -Years * t.Transfer,
	}
	if h.House == 0 {
		due[rentalAssistance] = -Years * t.RentalAssistance
	}
	net := 0.0
	for line, amount := range &due {
		s[line] += mass * amount
		net += amount
	}
	s[netPayments] += mass * net
	s[households] += mass
	s[earnings] += mass * who.Earnings
	s[deposits] += mass * max(h.Saving, 0)
	s[debts] += mass * max(-h.Saving, 0)
	s[housingBrought] += mass * h.House
	s[carriedLosses] += mass * h.Loss
	if h.House == 0 {
		s[rentersEarnings] += mass * who.Earnings
		return
	}
	s[owners] += mass
	if h.Saving < 0 {
		s[mortgagors] += mass
	}
	let := h.House - h.Dwelling
	if let == 0 {
		return
	}
	s[landlords] += mass
	s[housingLet] += mass * let
	if h.Grandfathered {
		s[grandfatheredLet] += mass * let
	}
	s[rentReceived] += mass * t.Rent * let
	s[rentalInterest] += mass * b.Interest
	s[rentalLosses] += mass * max(-b.NetRent, 0)
	s[gearingCost] += mass * (t.scale.Tax(who.Earnings+b.Income+b.Deducted) - onIncome)
	_, onWholeGain := t.Taxes(who, &Taxable{Income: b.Income, Gain: b.WholeGain})
	s[discountCost] += mass * (onWholeGain - onGains)
	for i, share := range losing {
		s[withLoss+i] += mass * share
	}
}

// LossShares are the shares of landlords with a loss: at the mortgage rate, and then at each reported one.
type LossShares [1 + mostReportRates]float64

// LossShares takes a holding's debts to be spread evenly over a width, so that the shares do not jump with prices.
func (t *Period) LossShares(h Holding, width float64) (shares LossShares) {
	shares[0] = t.shareWithLoss(h, width, t.mortgage)
	for i, rate := range t.reportRates {
		shares[1+i] = t.shareWithLoss(h, width, rate)
	}
	return shares
}

func (t *Period) shareWithLoss(h Holding, width, rate float64) float64 {
	let := h.House - h.Dwelling
	switch margin := t.rentAfterCosts(let); {
	case margin < 0:
		return 1
	case h.Saving >= 0 || rate*t.mostRentalLoan(let) <= margin:
		return 0
	default:
		return t.shareOwingOver(margin/rate, h, width)
	}
}

// A Choice is how a household ends a period.
type Choice struct {
	Rented float64 // its dwelling in this period, or 0 if it is an owner
	House  float64 // for the next
	Bought bool
	// Spending is on goods, and on any rented dwelling.
	Spending, Saving float64
}

// CountChoice adds households as they end a period.
func (t *Period) CountChoice(s *Totals, mass float64, who *Earner, c Choice) {
	s[housingRented] += mass * c.Rented
	s[housingHeld] += mass * c.House
	s[spending] += mass * c.Spending
	s[saved] += mass * c.Saving
	if !c.Bought {
		return
	}
	var grant, relief float64
	if c.Rented > 0 {
		grant, relief = t.FirstHomeAid(who, c.House)
	}
	s[purchases] += mass
	s[stampDuty] += mass * t.StampDuty / 100 * t.Price * c.House
	s[grants] -= mass * grant
	s[dutyRelief] -= mass * relief
	s[housingBought] += mass * c.House
	s[netPayments] += mass * (t.PurchaseCost(c.House) - t.Price*c.House - grant - relief)
}

// An AgeBand is one of those in which the Australian Bureau of Statistics reports tenure.
type AgeBand struct {
	Key, Label  string
	from, below int
}

// AgeBands leave out the few households under 25.
var AgeBands = []AgeBand{
	{"25_to_34", "25-34", 25, 35}, {"35_to_44", "35-44", 35, 45}, {"45_to_54", "45-54", 45, 55},
	{"55_to_64", "55-64", 55, 65}, {"65_plus", "65+", 65, math.MaxInt},
}

// Moments names the levels that a calibration may aim at.
func Moments() []string {
	names := []string{
		"gross_yield", "ownership_rate", "landlord_rate", "negatively_geared_share", "interest_to_rent", "losses_to_rent",
		"mortgagor_share", "rent_to_income", "renters_relative_income", "discount_cost_bn",
	}
	for _, prefix := range []string{"ownership_", "mortgagors_", "landlords_"} {
		for _, band := range AgeBands {
			names = append(names, prefix+band.Key)
		}
	}
	return names
}

// Levels describes a population of one, given its totals by period of life.
func (p *Parameters) Levels(prices Prices, byAge []Totals) economy.Summary {
	all := Sum(byAge)
	billions := func(x float64) float64 { return p.Units().National(x) / 1000 }
	var s economy.Summary
	s.Add("price", prices.House)
	s.Add("rent", prices.Rent)
	s.Add("gross_yield", prices.Rent/100/prices.House)
	s.Add("housing_stock", all[housingHeld])
	s.Add("ownership_rate", all[owners])
	s.Add("landlord_rate", all[landlords])
	s.Add("negatively_geared_share", ratio(all[withLoss], all[landlords]))
	s.Add("interest_to_rent", ratio(all[rentalInterest], all[rentReceived]))
	s.Add("losses_to_rent", ratio(all[rentalLosses], all[rentReceived]))
	s.Add("mortgagor_share", ratio(all[mortgagors], all[owners]))
	rentPaid := perPeriod(prices.Rent) * all[housingRented]
	s.Add("rent_to_income", ratio(rentPaid, all[rentersEarnings]))
	s.Add("renters_relative_income", ratio(all[rentersEarnings], all[households]-all[owners])/(Years*p.MeanEarnings))
	s.Add("mean_rent", ratio(rentPaid, all[households]-all[owners]))
	s.Add("mean_home_value", prices.House*ratio(all[housingHeld]-all[housingLet], all[owners]))
	s.Add("purchase_rate", all[purchases]/Years)
	s.Add("grandfathered_share", ratio(all[grandfatheredLet], all[housingLet]))
	s.Add("carried_losses_bn", all[carriedLosses]*p.Households/1e9)
	s.Add("gearing_cost_bn", billions(all[gearingCost]))
	s.Add("discount_cost_bn", billions(all[discountCost]))
	s.Add("housing_let", all[housingLet])
	s.Add("lost_letting_rent_bn", billions(perPeriod(prices.LostRent)*all[housingLet]))
	s.Add("revenue_bn", billions(all[netPayments]-all[transfers]))
	s.Add("estates", p.estates(prices, byAge))
	s.Add("net_revenue", all[netPayments])
	for i, rate := range p.Solver.ReportRates {
		s.Add(fmt.Sprintf("loss_share_at_%g", rate), ratio(all[withLoss+1+i], all[landlords]))
	}
	for _, band := range AgeBands {
		var within Totals
		for age := range byAge {
			if years := p.Life[age].Age; band.from <= years && years < band.below {
				within.Add(1, &byAge[age])
			}
		}
		s.Add("ownership_"+band.Key, ratio(within[owners], within[households]))
		s.Add("mortgagors_"+band.Key, ratio(within[mortgagors], within[households]))
		s.Add("landlords_"+band.Key, ratio(within[landlords], within[households]))
		for i, rate := range p.Solver.ReportRates {
			s.Add(fmt.Sprintf("loss_share_at_%g_%s", rate, band.Key), ratio(within[withLoss+1+i], within[landlords]))
		}
	}
	return s
}

// estates are what those who die leave, once their houses are sold.
func (p *Parameters) estates(prices Prices, byAge []Totals) (left float64) {
	for age := range byAge {
		houses := (1 - p.SellingCost/100) * prices.House * byAge[age][housingHeld]
		left += (1 - p.Life[age].Survival) * (byAge[age][saved] + houses)
	}
	return left
}

// ratio is 0 where there is no one to measure.
func ratio(part, whole float64) float64 {
	if whole <= 0 {
		return 0
	}
	return part / whole
}

// Effects sets an economy's levels against its baseline's.
func Effects(before, after economy.Summary) economy.Summary {
	percent := func(name string) float64 { return 100 * (after.Get(name)/before.Get(name) - 1) }
	change := func(name string) float64 { return after.Get(name) - before.Get(name) }
	effects := economy.Summary{
		{Name: "price_change_pct", Value: percent("price")},
		{Name: "rent_change_pct", Value: percent("rent")},
		{Name: "rent_change_weekly", Value: percent("rent") / 100 * before.Get("mean_rent") / (52 * Years)},
		{Name: "stock_change_pct", Value: percent("housing_stock")},
		{Name: "purchases_change_pct", Value: percent("purchase_rate")},
		{Name: "ownership_change", Value: 100 * change("ownership_rate")},
		{Name: "landlord_change", Value: 100 * change("landlord_rate")},
		{Name: "revenue_change_bn", Value: change("revenue_bn")},
	}
	for _, other := range OtherLetting {
		if moved := percent(other.Level()); !math.IsNaN(moved) { // a path has none
			effects.Add(other.Effect(), moved)
		}
	}
	return effects
}
