package ahuri_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"tenure/internal/econ/schedule"
	"tenure/internal/papers/ahuri"
	"tenure/internal/parallel"
	"tenure/internal/testenv"
)

// oneLandlord is a single wage earner in Sydney with the given properties, all
// eligible. Tiny sigmas make the tobits plain lines: 2.6 weeks, and 2% of value.
func oneLandlord(t *testing.T, income float64, values ...float64) (ahuri.Parameters, ahuri.Data) {
	p, data := shipped(t)
	p.Equations.Vacancy = ahuri.VacancyEquation{Constant: 2.6, Sigma: 1e-9}
	p.Equations.Maintenance = ahuri.MaintenanceEquation{Constant: 2, Sigma: 1e-9}
	p.TaxTransferChange.DeductionRate = -0.03
	family := ahuri.Family{ID: "a", Weight: 100, State: "nsw", Tenure: ahuri.Outright, Age: 40}
	data.Investors, data.Properties = []ahuri.Investor{{Family: family, Income: income, Source: "business", PartnerShare: math.NaN()}}, nil
	for _, value := range values {
		data.Properties = append(data.Properties, ahuri.Property{
			Investor: "a", State: "nsw", Dwelling: ahuri.SingleFlat, Bedrooms: 2, Eligible: true, Value: value, Rent: 0.065 * value,
			BuildingShare: 0.4, Brokerage: 0.0275, YearsHeld: 3, Age: math.NaN(), Maintenance: math.NaN(), VacantWeeks: math.NaN(),
		})
	}
	return p, data
}

func TestNetRentIsEquation7(t *testing.T) {
	p, data := oneLandlord(t, 40000, 200000)
	data.Properties[0].Mortgage = 50000
	e := build(t, p, data)
	const collected, agent, maintenance = 13000 * 0.95, 1183 * 0.95, 4000
	const landTax, rates, insurance, bodyCorporate, interest = 0.006 * 70000, 0.0055 * 200000, 325, 936, 3600
	testenv.Near(t, "net rent", e.Lettings[0].NetRent, collected-agent-maintenance-landTax-rates-insurance-bodyCorporate-interest, 1e-6)
	testenv.Near(t, "stamp duty", e.Lettings[0].StampDutyRate*200000, 1290+0.035*120000, 1e-6)
	testenv.Near(t, "tax rate", e.Landlords[0].TaxRate.Used, 0.315, 1e-12)
	if e.Vacancy.NotEstimated == "" || e.Maintenance.NotEstimated == "" {
		t.Error("a tobit claims to be estimated on no data")
	}
}

func TestStampDutyJumpsWhereTheScheduleDoes(t *testing.T) {
	p, data := oneLandlord(t, 40000, 869000, 871000)
	data.Properties[0].State, data.Properties[1].State = "vic", "vic"
	e := build(t, p, data)
	testenv.Near(t, "below", e.Lettings[0].StampDutyRate*869000, 2560+0.06*754000, 1e-6)
	testenv.Near(t, "above", e.Lettings[1].StampDutyRate*871000, 0.055*871000, 1e-6)
}

func TestLandTaxIsOnTheWholePortfolio(t *testing.T) {
	p, data := oneLandlord(t, 40000, 100000, 200000)
	p.LandTax = schedule.Schedule{{From: 150000, Rate: 0.01}} // more than either property's land
	e := build(t, p, data)
	testenv.Near(t, "land tax", e.Lettings[0].LandTax+e.Lettings[1].LandTax, 0.01*(180000-150000), 1e-9)
	data.Investors[0].PropertiesOwned = 4
	e = build(t, p, data)
	testenv.Near(t, "the listed half of the land tax", e.Lettings[0].LandTax+e.Lettings[1].LandTax, 0.01*(360000-150000)/2, 1e-9)
}

func TestTaxRateReadings(t *testing.T) {
	p, data := oneLandlord(t, 50000, 200000)
	data.Properties[0].ReportedProfit = 3000
	rent := build(t, p, data).Lettings[0].NetRent
	testenv.Near(t, "on net rent", build(t, p, data).Landlords[0].TaxRate.Used, 0.015+(0.30*3000+0.42*(rent-3000))/rent, 1e-12)
	p.TaxRateOn = "sale" // from 47,000 plus rent to 61,400
	testenv.Near(t, "on a sale", build(t, p, data).Landlords[0].TaxRate.Used, 0.015+(0.42*(13000-rent)+0.47*1400)/(14400-rent), 1e-12)
}

func TestReformDoesNotChangeRecoveredIncome(t *testing.T) {
	p, data := oneLandlord(t, 14000, 100000)
	data.Investors[0].Age, data.Investors[0].Benefit = 70, true
	before := build(t, p, data)
	// The pension of 1997 was 9,042.80, less half of income above 2,548.
	testenv.Near(t, "private income", before.Landlords[0].Assessment.PrivateIncome-before.Lettings[0].NetRent, (14000-9042.8-0.5*2548)/0.5, 1e-6)
	p.TaxTransferChange.PensionSingle = 1000
	after := build(t, p, data).Landlords[0].Assessment
	testenv.Near(t, "private income after", after.PrivateIncome, before.Landlords[0].Assessment.PrivateIncome, 0)
	testenv.Near(t, "pension after", after.Support, before.Landlords[0].Assessment.Support+1000, 1e-9)
}

func TestCostsAreWeightedAndCappedAtTaxPaid(t *testing.T) {
	p, data := oneLandlord(t, 40000, 100000)
	e := build(t, p, data)
	testenv.Near(t, "credit", e.Cost(p.Compared.Credit()).National, 100*0.04*40000, 1e-6)
	testenv.Near(t, "write-off", e.Cost(p.Compared.Higher()).Sample, 0.315*0.04*40000, 1e-6)
	back := 0.5 / math.Pow(1.0637, 10)
	testenv.Near(t, "spread recapture", e.Cost(p.Compared.Recaptured()).Sample, 315*(1-back/10), 1e-6)
	testenv.Near(t, "full recapture", e.FullCost(p.Compared.Recaptured()).Sample, 315*(1-back), 1e-6)

	data.Investors[0].Income = 8000
	e = build(t, p, data)
	testenv.Near(t, "capped credit", e.Cost(p.Compared.Credit()).Sample, 0.17*(2000+e.Lettings[0].NetRent)-150, 1e-6)
}

func TestSwitchingAndItsCost(t *testing.T) {
	p, data := oneLandlord(t, 40000, 200000)
	p.Switching.ProjectYields = []float64{0.01, 0.08, 0.09}
	e := build(t, p, data)
	s := e.Switch(0)
	if len(s.Choices) != 1 || s.Choices[0].Project != 1 || s.Choices[0].Anyway {
		t.Fatalf("got %+v, want a move to the second project, and only with the credit", s.Choices)
	}
	costBase := 1.02745 * math.Exp(-3*(0.025-0.4*0.014))
	bought := 200000 * (0.9725 - 0.315/2*(0.9725-costBase)) / 1.02745
	testenv.Near(t, "cost", e.CostAfterSwitching(s).Sample, 0.04*0.4*bought-e.Cost(p.Compared.Recaptured()).Sample, 1e-6)

	p.Switching.ProjectYields = nil // and no property earns the credit
	if s := build(t, p, data).Switch(0); len(s.Projects) != 0 || s.Choices[0].Switches() {
		t.Errorf("got %+v with nothing to move to", s)
	}
}

func TestPropertiesAtThePoleAreCountedNotAveraged(t *testing.T) {
	p, data := shipped(t)
	e := build(t, p, data)
	outlook, policy := ahuri.Outlook{Years: 40, RealGain: 0.04, Costs: ahuri.Tabulated}, p.Compared.Higher()
	atPole, sum := 0, 0.0
	for _, l := range e.Eligible() {
		if rate := e.ReservationRate(l, outlook, policy); rate < 0.005 {
			atPole++
		} else {
			sum += 1 - ((1-l.Owner.TaxRate.Used)*0.072-0.025)/rate
		}
	}
	got := e.EffectiveTaxRates(e.Eligible(), outlook, policy)
	common := e.CommonSample(e.Eligible(), ahuri.Treatment{Outlook: p.Outlook()}, ahuri.Treatment{Outlook: outlook, Policy: policy})
	if atPole < 20 || got.Count != 387-atPole || len(common) != got.Count {
		t.Fatalf("got %+v, want %d at the pole", got, atPole)
	}
	testenv.Near(t, "mean", got.Mean, sum/float64(387-atPole), 1e-12)
}

func TestTobitsAreEstimatedOnlyWhenAskedAndPossible(t *testing.T) {
	p, data := shipped(t)
	e := build(t, p, data)
	if e.Vacancy.Observations != 1934 || e.Maintenance.Observations != 1934-213 {
		t.Errorf("estimated on %d and %d rows", e.Vacancy.Observations, e.Maintenance.Observations)
	}
	// The sample's vacancies are drawn from the printed equation.
	for i, want := range e.Vacancy.Given.Coefficients[:3] {
		testenv.Near(t, "a vacancy coefficient", e.Vacancy.Coefficients[i], want, 3*e.Vacancy.StandardErrors[i])
	}
	p.Equations.Estimate = false
	printed := build(t, p, data)
	testenv.Near(t, "printed maintenance", ahuri.SpreadOf(printed.All(), func(l *ahuri.Letting) float64 { return l.MaintenanceRate }).Mean, 0.025, 0.002)
	if !slices.Equal(printed.Vacancy.Coefficients, printed.Vacancy.Given.Coefficients) {
		t.Error("the given coefficients were not used")
	}
}

func TestOwnersTaxRateIsOnBankingTheHome(t *testing.T) {
	p, data := oneLandlord(t, 40000, 100000)
	family := ahuri.Family{Tenure: ahuri.Mortgaged, Age: 40, State: "nsw"}
	owner := ahuri.Household{Family: family, Wages: 46400, HomeValue: 150000, Mortgage: 50000}
	family.Tenure = ahuri.Renter
	got, err := build(t, p, data).Occupiers(t.Context(), parallel.Serial{}, []ahuri.Household{owner, {Family: family, Wages: 46400}})
	if err != nil {
		t.Fatal(err)
	}
	testenv.Near(t, "owner", got[0].TaxRate.Used, 0.015+(0.30+0.42)/2, 1e-12) // 7,200 of interest straddles 50,000
	testenv.Near(t, "renter", got[1].TaxRate.Used, 0.315, 1e-12)
}

func TestSamplesThatDoNotFitTogetherAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(*ahuri.Parameters, *ahuri.Data){
		"not in the investor file":    func(_ *ahuri.Parameters, d *ahuri.Data) { d.Properties[0].Investor = "b" },
		"no row in the property file": func(_ *ahuri.Parameters, d *ahuri.Data) { d.Properties = nil },
		"properties_owned is 1":       func(_ *ahuri.Parameters, d *ahuri.Data) { d.Investors[0].PropertiesOwned = 1 },
		"no stamp_duty rows for nsw":  func(_ *ahuri.Parameters, d *ahuri.Data) { d.StateTaxes = nil },
		"writeoff_eligible":           func(_ *ahuri.Parameters, d *ahuri.Data) { d.Properties = []ahuri.Property{{Investor: "a"}} },
		"unless family_benefit":       func(p *ahuri.Parameters, _ *ahuri.Data) { p.TaxTransferChange.PartBTaper = 0.1 },
	} {
		p, data := oneLandlord(t, 40000, 100000, 100000)
		spoil(&p, &data)
		if _, err := ahuri.New(t.Context(), p, data); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
