package australia2026

import (
	"math"

	"tenure/internal/econ/schedule"
)

// A Period is the law and the prices of one date, with rates for the whole period.
type Period struct {
	*Parameters
	Price, Rent float64 // of housing that is worth a dollar in the baseline
	// For such housing that is let. Landlords choose as if they did not pay LostRent, so no Budget has it.
	LettingCost, LostRent float64
	SaleChance            float64 // that a landlord's property is sold

	trend             float64 // the factor by which all nominal amounts grow
	mortgage, deposit float64
	reportRates       []float64
	scale             schedule.Schedule // a household's
	gains, plainGains *expectedGains    // under the law, and without indexation
}

// compounded turns per cent a year into a rate for a period.
func compounded(percent float64) float64 { return math.Pow(1+percent/100, Years) - 1 }

// perPeriod turns a cost in per cent a year into a share for a period.
func perPeriod(percent float64) float64 { return Years * percent / 100 }

// At returns the period in which these parameters and prices hold.
func (p Parameters) At(prices Prices) *Period {
	t := &Period{
		Parameters: &p, Price: prices.House, Rent: perPeriod(prices.Rent), SaleChance: Years / p.HoldingYears,
		LettingCost: perPeriod(prices.LettingCost), LostRent: perPeriod(prices.LostRent),
		trend:    (1 + compounded(p.Inflation)) * (1 + compounded(p.RealGrowth)),
		mortgage: compounded(p.MortgageRate), deposit: compounded(p.DepositRate),
		scale: p.TaxSchedule.Scaled(Years*p.Taxpayers, p.TaxScale/100),
	}
	for _, rate := range p.Solver.ReportRates {
		t.reportRates = append(t.reportRates, compounded(rate))
	}
	t.plainGains = t.newExpectedGains(0)
	t.gains = t.plainGains
	if p.GainsIndexation > 0 {
		t.gains = t.newExpectedGains(p.GainsIndexation / 100)
	}
	return t
}

// A Holding is what a household brings into a period, with the part of its house that it lives in.
type Holding struct {
	House, Dwelling float64 // both 0 for a renter; an owner lets the difference
	Saving          float64 // negative for debt; in the last period's dollars
	Loss            float64 // carried forward
	Grandfathered   bool
}

// Taxable is what a holding adds to a tax return.
type Taxable struct {
	Income float64 // interest on deposits, and net rent as far as it counts this period
	// Gain is the taxable gain if the let housing is sold. NewGain is that under the
	// discount, which the share NewShare of it may choose instead.
	Gain, NewGain, NewShare float64
}

// A Budget is what a holding yields in a period, whoever has it.
type Budget struct {
	Taxable
	// Cash is what the household would have if it sold up, before earnings, income tax and
	// the shock to its house. A renter has already paid for the smallest dwelling.
	Cash float64
	// NetRent is rent less running costs, land tax and Interest. Deducted is the loss set against other income.
	NetRent, Interest, Deducted float64
	// WholeGain is the taxable gain if there were no discount.
	WholeGain float64
	// NextLoss is carried into the next period, in that period's dollars.
	NextLoss float64
}

// Budget applies the law to a holding. Dividing savings by the trend is what gives owners their capital gain.
func (t *Period) Budget(h Holding) Budget {
	deposits, debt := max(h.Saving, 0)/t.trend, t.debt(h)
	upkeep := perPeriod(t.RunningCost + t.LandTax + t.NetHoldingCost + t.RealGrowth)
	var b Budget
	b.Income = t.deposit * deposits
	b.Cash = (1+t.deposit)*deposits - (1+t.mortgage)*debt + t.Proceeds(h.House) - upkeep*t.Price*h.House + Years*t.Transfer
	if h.House == 0 {
		b.Cash += Years*t.RentalAssistance - t.Rent*t.SmallestRented
	}
	loss := h.Loss
	if let := h.House - h.Dwelling; let > 0 {
		b.Cash += (t.Rent-t.LettingCost)*let - Years*t.LandlordCost
		b.Interest = t.mortgage * min(debt, t.mostRentalLoan(let))
		b.NetRent = t.rentAfterCosts(let) - b.Interest
		loss = t.assessRent(&b, h)
		loss = t.assessGain(&b, h, loss)
	}
	b.NextLoss = loss / t.trend
	return b
}

func (t *Period) debt(h Holding) float64 { return max(-h.Saving, 0) / t.trend }

func (t *Period) mostRentalLoan(let float64) float64 {
	return t.RentalLoanLTV / 100 * t.Price * let / t.trend
}

func (t *Period) rentAfterCosts(let float64) float64 {
	return (t.Rent - perPeriod(t.RunningCost+t.LandTax)*t.Price) * let
}

// assessRent adds net rent to taxable income, and returns the loss that is still carried.
func (t *Period) assessRent(b *Budget, h Holding) float64 {
	if b.NetRent >= 0 {
		used := min(h.Loss, b.NetRent)
		b.Income += b.NetRent - used
		return h.Loss - used
	}
	b.Deducted = -b.NetRent
	if !h.Grandfathered {
		b.Deducted = t.deductibleLoss(-b.NetRent)
	}
	b.Income -= b.Deducted
	if !t.CarryLosses {
		return h.Loss
	}
	return h.Loss - b.NetRent - b.Deducted
}

// deductibleLoss is the part of a rental loss that is set against other income. The cap spares exempt dwellings.
func (t *Period) deductibleLoss(loss float64) float64 {
	deducted := loss * t.deductibleShare()
	if t.LossCap > 0 {
		overCap := max(loss*t.LossDeductibility/100-Years*t.LossCap, 0)
		deducted -= (1 - t.exemptShare()) * overCap
	}
	return deducted
}

// assessGain sets a carried loss against the gain before any discount, and returns what is expected to be left of it.
func (t *Period) assessGain(b *Budget, h Holding, loss float64) float64 {
	value := t.Price * (h.House - h.Dwelling)
	gain := t.gains.on(value, loss)
	taxed := 1 - t.UntaxedGains/100
	b.WholeGain = taxed * gain
	b.Gain = (1 - t.GainsDiscount/100) * b.WholeGain
	if !h.Grandfathered {
		b.NewShare = t.exemptShare()
		b.NewGain = (1 - t.NewDiscount/100) * taxed * t.plainGains.on(value, loss)
	}
	return loss - t.SaleChance*(t.gains.on(value, 0)-gain)
}

// Taxes returns a period's income tax, and its expected tax on gains. A gain falls in one year of the period.
// solver/kernelgen has a vector version, which must change with it.
func (t *Period) Taxes(who *Earner, x *Taxable) (onIncome, onGains float64) {
	income := who.Earnings + x.Income
	onIncome = t.scale.Tax(income)
	if x.Gain == 0 {
		return onIncome, 0
	}
	onSale := (t.scale.Tax(income+Years*x.Gain) - onIncome) / Years
	if least := t.LeastGainsRate(who) * x.Gain; onSale < least {
		onSale = least
	}
	if x.NewShare > 0 {
		if discounted := (t.scale.Tax(income+Years*x.NewGain) - onIncome) / Years; discounted < onSale {
			onSale += float64(x.NewShare * (discounted - onSale))
		}
	}
	return onIncome, float64(t.SaleChance * onSale) // the conversions forbid fused multiply-adds
}

// Scale is a household's income tax for a period.
func (t *Period) Scale() schedule.Schedule { return t.scale }

// LeastGainsRate is the minimum tax on a gain, from which pensioners are exempt.
func (t *Period) LeastGainsRate(who *Earner) float64 {
	if who.Pensioner {
		return 0
	}
	return t.MinimumGainsTax * 0.01
}

// Proceeds are those of selling a house, and so also what it costs to keep it.
func (t *Period) Proceeds(house float64) float64 { return (1 - t.SellingCost/100) * t.Price * house }

// PurchaseCost is the price of a house with stamp duty.
func (t *Period) PurchaseCost(house float64) float64 { return (1 + t.StampDuty/100) * t.Price * house }

// FirstHomeAid is what a renter gets on buying a house. The model does not remember who has owned before, so age stands for it.
func (t *Period) FirstHomeAid(who *Earner, house float64) (grant, dutyRelief float64) {
	if who.Age >= t.GrantAgeLimit {
		return 0, 0
	}
	relieved := t.Price * house
	if t.DutyReliefCap > 0 {
		relieved = min(relieved, t.DutyReliefCap)
	}
	return t.FirstHomeGrant, t.DutyRelief / 100 * t.StampDuty / 100 * relieved
}

// DebtLimit is the most that a household may owe on a house. It rests on earnings,
// since a limit on taxable income would be loosened by quarantining losses.
func (t *Period) DebtLimit(who *Earner, house float64) float64 {
	limit := (1 - t.DownPayment/100) * t.Price * house
	if t.MaxDebtToIncome > 0 {
		limit = min(limit, t.MaxDebtToIncome*who.Earnings/Years)
	}
	if t.RepaidByAge > 0 {
		limit *= min(max((t.RepaidByAge-float64(who.Age))/t.RepaymentYears, 0), 1)
	}
	return limit
}

// MayLet is the share of households whose debt allows them to let, where saving is spread evenly over some width.
func (t *Period) MayLet(h Holding, width float64) float64 {
	if t.InvestorMaxLTV == 0 || h.Saving >= 0 {
		return 1
	}
	return 1 - t.shareOwingOver(t.InvestorMaxLTV/100*t.Price*h.House, h, width)
}

func (t *Period) shareOwingOver(debt float64, h Holding, width float64) float64 {
	return min(max(0.5+(t.debt(h)-debt)*t.trend/width, 0), 1)
}

// Supply is the stock that a price maintains, given the stock and the price of another economy.
func (p *Parameters) Supply(price float64, known *Parameters, knownStock, knownPrice float64) float64 {
	shift := (100 + p.ExtraHousing) / (100 + known.ExtraHousing)
	return shift * knownStock * math.Pow(price/knownPrice, p.SupplyElasticity)
}

// NextStock moves the stock toward the one that the price maintains, as far as it is rebuilt in a period.
func (p *Parameters) NextStock(stock, maintained float64) float64 {
	return stock + perPeriod(p.ReplacementRate)*(maintained-stock)
}
