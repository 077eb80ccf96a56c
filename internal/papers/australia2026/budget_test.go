package australia2026

import (
	"math"
	"math/rand/v2"
	"testing"

	"tenure/internal/econ/schedule"
	"tenure/internal/papers/australia"
	"tenure/internal/param"
	"tenure/internal/testenv"
)

// plain has no trend, no costs of trading, and one taxpayer, so that cases can be worked by hand.
// A period is two years: interest of 10% a year is 21% a period.
func plain() Parameters {
	return Parameters{
		RiskAversion: 2, HousingShare: 25, OwnershipPremium: 1, Households: 1e7, SmallestRented: 200_000,
		MortgageRate: 10, RunningCost: 2, RentalLoanLTV: 80, HoldingYears: 2, NewShare: 20, DownPayment: 20,
		TaxSchedule: schedule.Schedule{{From: 18200, Rate: 0.16}, {From: 45000, Rate: 0.32}, {From: 135000, Rate: 0.39}, {From: 190000, Rate: 0.47}},
		Taxpayers:   1, TaxScale: 100, LossDeductibility: 100, CarryLosses: true, GainsDiscount: 50, NewDiscount: 50,
	}
}

var prices = Prices{House: 1, Rent: 4}

// landlord lets $1 million, which earns $80,000 a period and costs $40,000 to run.
func landlord(debt, loss float64) Holding {
	return Holding{House: 1_500_000, Dwelling: 500_000, Saving: -debt, Loss: loss}
}

func TestRentalLosses(t *testing.T) {
	grandfathered := landlord(400_000, 0)
	grandfathered.Grandfathered = true
	quarantine := func(p *Parameters) { p.LossDeductibility = 0 }
	for name, c := range map[string]struct {
		law              func(*Parameters)
		holding          Holding
		taxable, carried float64
	}{
		// Interest on $400,000 is $84,000, so the loss is $44,000.
		"negative gearing": {func(*Parameters) {}, landlord(400_000, 0), -44_000, 0},
		"quarantined":      {quarantine, landlord(400_000, 10_000), 0, 54_000},
		"forfeited":        {func(p *Parameters) { p.LossDeductibility, p.CarryLosses = 0, false }, landlord(400_000, 0), 0, 0},
		"a fifth new":      {func(p *Parameters) { p.LossDeductibility, p.NewExemption = 0, 100 }, landlord(400_000, 0), -8_800, 35_200},
		// A cap of $15,000 a year is $30,000 a period, and spares the fifth that is new.
		"capped":                   {func(p *Parameters) { p.LossCap = 15_000 }, landlord(400_000, 0), -30_000, 14_000},
		"capped, a fifth new":      {func(p *Parameters) { p.LossCap, p.NewExemption = 15_000, 100 }, landlord(400_000, 0), -32_800, 11_200},
		"a cap that does not bind": {func(p *Parameters) { p.LossCap = 25_000 }, landlord(400_000, 0), -44_000, 0},
		"grandfathered":            {quarantine, grandfathered, -44_000, 0},
		// Only $800,000 counts as a rental loan: $168,000 of interest.
		"a loan on the home": {func(*Parameters) {}, landlord(1_000_000, 0), -128_000, 0},
		// Interest on $100,000 leaves a profit of $19,000.
		"a profit uses some of a loss": {quarantine, landlord(100_000, 30_000), 0, 11_000},
		"a profit uses all of a loss":  {quarantine, landlord(100_000, 5_000), 14_000, 0},
		"land tax is deducted":         {func(p *Parameters) { p.LandTax = 0.5 }, landlord(100_000, 0), 9_000, 0},
		// The trend is 1.05² = 1.1025, and the loss is not indexed to it.
		"a renter's loss fades": {func(p *Parameters) { p.LossDeductibility, p.Inflation = 0, 5 }, Holding{Loss: 11_025}, 0, 10_000},
	} {
		p := plain()
		c.law(&p)
		b := p.At(prices).Budget(c.holding)
		testenv.Near(t, name+": taxable income", b.Income, c.taxable, 1e-6)
		testenv.Near(t, name+": the loss carried", b.NextLoss, c.carried, 1e-6)
	}
}

func TestTaxOnGains(t *testing.T) {
	// Every property is sold after one period. With inflation of 5% and growth of 10% a year,
	// one that is worth $1 million cost 1,000,000/1.155², and that is 1,000,000/1.1² when indexed.
	const nominal, real = 250_388.86, 173_553.72
	const profit = 40_000 // with no debt
	indexed := func(p *Parameters) { p.GainsDiscount, p.GainsIndexation, p.MinimumGainsTax = 0, 100, 32 }
	rich, poor := Earner{Earnings: 400_000}, Earner{Earnings: 0}
	// The poor landlord has $20,000 a year. The gain fills $25,000 at 16%, $90,000 at 32%, $55,000 at 39%, and the rest at 47%.
	const onPoor = 4_000 + 28_800 + 21_450 + 0.47*(real-170_000)
	for name, c := range map[string]struct {
		law  func(*Parameters)
		who  Earner
		loss float64
		tax  float64
	}{
		"half the nominal gain":  {func(*Parameters) {}, rich, 0, 0.47 * nominal / 2},
		"a third is never taxed": {func(p *Parameters) { p.UntaxedGains = 100.0 / 3 }, rich, 0, 0.47 * nominal / 3},
		"nor on new dwellings": {
			func(p *Parameters) { indexed(p); p.NewExemption, p.UntaxedGains = 100, 50 }, rich, 0, 0.47 * (0.8*real + 0.2*nominal/2) / 2,
		},
		"all the real gain":                  {indexed, rich, 0, 0.47 * real},
		"a loss comes off before a discount": {func(*Parameters) {}, rich, profit + 60_000, 0.47 * (nominal - 60_000) / 2},
		"a gain is taxed in one year":        {indexed, poor, 0, onPoor},
		// The loss uses up the profit, and leaves a gain of $33,554 and no other income.
		"the minimum tax":       {indexed, poor, profit + 140_000, 0.32 * (real - 140_000)},
		"but not on pensioners": {indexed, Earner{Pensioner: true}, profit + 140_000, 0.16 * (real - 140_000 - 18_200)},
		"new dwellings take the lower tax": {
			func(p *Parameters) { indexed(p); p.NewExemption = 100 }, rich, 0, 0.47 * (0.8*real + 0.2*nominal/2),
		},
		"indexation makes no loss": {func(p *Parameters) { indexed(p); p.RealGrowth, p.NewExemption = -1, 100 }, rich, 0, 0},
		"costs of trading": {
			func(p *Parameters) { p.StampDuty, p.SellingCost = 4, 2 }, rich, 0, 0.47 * (980_000 - 1.04*(1_000_000-nominal)) / 2,
		},
	} {
		p := plain()
		p.Inflation, p.RealGrowth = 5, 10
		c.law(&p)
		period := p.At(prices)
		b := period.Budget(landlord(0, c.loss))
		_, onGains := period.Taxes(&c.who, &b.Taxable)
		testenv.Near(t, name, onGains, c.tax, 0.01)
		testenv.Near(t, name+": the loss left after the sale", b.NextLoss, 0, 1e-6)
	}
}

func TestIncomeTaxAndCash(t *testing.T) {
	p := plain()
	p.Taxpayers, p.LandlordCost, p.Transfer, p.SellingCost, p.NetHoldingCost = 2, 3_000, 500, 2, 1
	period := p.At(prices)
	b := period.Budget(landlord(400_000, 0))
	// After the loss each of two people has $100,000 a year, and pays 0.16·26,800 + 0.32·55,000.
	onIncome, _ := period.Taxes(&Earner{Earnings: 444_000}, &b.Taxable)
	testenv.Near(t, "income tax", onIncome, 4*21_888, 1e-6)
	// The sale, less the debt with interest and 6% of upkeep, plus rent, less the landlord's cost, plus the transfer.
	testenv.Near(t, "cash", b.Cash, 1_470_000-484_000-90_000+80_000-6_000+1_000, 1e-6)

	var totals Totals
	period.CountHolding(&totals, 1, &Earner{Earnings: 444_000}, landlord(400_000, 0), &b, &LossShares{})
	p.Life = australia.LifeCycle{{Age: 45}}
	// Ten million such households each save 32% of $22,000 a year.
	testenv.Near(t, "the cost of negative gearing, $ billion a year", p.Levels(prices, []Totals{totals}).Get("gearing_cost_bn"), 70.4, 1e-9)
}

func TestTheCostOfTheDiscount(t *testing.T) {
	p := plain()
	p.Inflation, p.RealGrowth, p.GainsDiscount, p.Life = 5, 10, 25, australia.LifeCycle{{Age: 45}}
	period, rich := p.At(prices), Earner{Earnings: 400_000}
	b := period.Budget(landlord(0, 0))
	var totals Totals
	period.CountHolding(&totals, 1, &rich, landlord(0, 0), &b, &LossShares{})
	// Ten million households each save 47% of a quarter of $250,389, every two years.
	testenv.Near(t, "$ billion a year", p.Levels(prices, []Totals{totals}).Get("discount_cost_bn"), 147.103, 0.001)
}

func TestHelpForRentersAndFirstBuyers(t *testing.T) {
	p := plain()
	p.RentalAssistance, p.StampDuty, p.FirstHomeGrant, p.GrantAgeLimit = 600, 4, 10_000, 40
	p.DutyRelief, p.DutyReliefCap = 50, 800_000
	period := p.At(Prices{House: 1.25, Rent: 4})
	// Two years' assistance, less two years' rent of the smallest dwelling.
	testenv.Near(t, "a renter's cash", period.Budget(Holding{}).Cash, 1_200-16_000, 1e-9)
	testenv.Near(t, "an owner's cash", period.Budget(Holding{House: 400_000, Dwelling: 400_000}).Cash, 500_000-20_000, 1e-9)
	for _, c := range []struct {
		age                  int
		house, grant, relief float64
	}{{39, 400_000, 10_000, 10_000}, {39, 800_000, 10_000, 16_000}, {40, 400_000, 0, 0}} {
		grant, relief := period.FirstHomeAid(&Earner{Age: c.age}, c.house)
		testenv.Near(t, "the grant", grant, c.grant, 0)
		testenv.Near(t, "the duty spared", relief, c.relief, 1e-9)
	}
}

func TestMoreHomesShiftSupply(t *testing.T) {
	was := plain()
	was.ExtraHousing = 10
	is := was
	is.ExtraHousing, is.SupplyElasticity = 21, 0.5
	testenv.Near(t, "the stock", is.Supply(0.81, &was, 1000, 1), 1000*1.1*0.9, 1e-9)
}

func TestLandlordsPayTheAreaUnderTheCostOfLetting(t *testing.T) {
	markets, p := Markets{Let: 1, Rent: 4, LetToRent: 4, LetToCost: -6}, plain()
	p.LettingElasticity = 1 // so κ is a half
	const multiple, steps = 0.8, 1000
	at := markets.Prices(&p, 1, 4, multiple)
	testenv.Near(t, "the marginal cost", at.LettingCost, 2*math.Log(multiple), 1e-12)
	area, width := 0.0, (multiple-1)/steps
	for i := range steps {
		area += width * markets.Prices(&p, 1, 4, 1+(float64(i)+0.5)*width).LettingCost
	}
	testenv.Near(t, "the cost and the lost rent together", (at.LettingCost+at.LostRent)*multiple, area, 1e-7)
}

func TestExpectedGainsMatchSimulatedSales(t *testing.T) {
	p := plain()
	p.Inflation, p.RealGrowth, p.HouseShockSD, p.HoldingYears, p.StampDuty, p.SellingCost = 2.5, 1.5, 7.1, 10, 4, 2
	const draws, loss = 200_000, 0.05
	random, mean := rand.New(rand.NewPCG(1, 2)), 0.0
	for range draws {
		value, indexedCost, trend := 1.0, 1.04, 1.0
		for sold := false; !sold; sold = random.Float64() < 0.2 {
			trend *= math.Pow(1.025*1.015, 2)
			value *= math.Pow(1.025*1.015, 2) * math.Exp(0.071*random.NormFloat64()-0.071*0.071/2)
			indexedCost *= 1.025 * 1.025
		}
		mean += max((0.98*value-indexedCost)/trend-loss, 0) / draws
	}
	testenv.Near(t, "the mean indexed gain", p.At(prices).newExpectedGains(1).on(1, loss), mean, 0.001)
}

func TestLendingLimits(t *testing.T) {
	p := plain()
	p.MaxDebtToIncome, p.RepaidByAge, p.RepaymentYears, p.InvestorMaxLTV = 6, 80, 20, 50
	period := p.At(prices)
	for _, c := range []struct {
		who   Earner
		limit float64
	}{{Earner{Age: 30, Earnings: 400_000}, 800_000}, {Earner{Age: 30, Earnings: 200_000}, 600_000}, {Earner{Age: 75, Earnings: 200_000}, 150_000}, {Earner{Age: 81, Earnings: 200_000}, 0}} {
		testenv.Near(t, "the limit on $1 million", period.DebtLimit(&c.who, 1_000_000), c.limit, 1e-6)
	}
	for debt, share := range map[float64]float64{600_000: 1, 775_000: 0.25, 900_000: 0} {
		testenv.Near(t, "the share who may let", period.MayLet(landlord(debt, 0), 100_000), share, 1e-12)
	}
}

func TestRentersPickTheBestDwelling(t *testing.T) {
	p := plain()
	period := p.At(prices)
	for _, spending := range []float64{10_000, 48_000, 300_000} {
		best, bestUtility := 0.0, math.Inf(-1)
		for extra := 0.0; 0.08*extra < spending; extra += 500 {
			if u := p.Utility(spending-0.08*extra, p.SmallestRented+extra); u > bestUtility {
				best, bestUtility = p.SmallestRented+extra, u
			}
		}
		testenv.Near(t, "the dwelling", period.Rented(spending), best, 500)
	}
}

func TestEarningsHaveTheirMeanAndFloor(t *testing.T) {
	p := plain()
	p.MeanEarnings, p.LeastEarnings, p.IncomePersistence, p.IncomeSD, p.PermanentIncomeSD = 100_000, 50_000, 0.9, 0.6, 0.4
	p.Grid = Grid{IncomeStates: 5, PermanentTypes: 3}
	p.Life = australia.LifeCycle{{Age: 21, Income: 2, Survival: 0.5}, {Age: 23, Income: 1}}
	e, err := p.Earnings()
	if err != nil {
		t.Fatal(err)
	}
	mean, least := 0.0, math.Inf(1)
	for age, population := range []float64{2.0 / 3, 1.0 / 3} {
		for state, share := range e.Shares {
			earnings := p.Units().Everyday(p.Earner(&e, age, state).Earnings, param.MoneyPerPeriod)
			mean += population * share * earnings
			least = min(least, earnings)
		}
	}
	testenv.Near(t, "mean earnings", mean, 100_000, 0.01)
	testenv.Near(t, "least earnings", least, 50_000, 0)
}
