package ustoday_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"tenure/internal/config"
	"tenure/internal/papers/us"
	"tenure/internal/papers/us/solver"
	"tenure/internal/papers/ustoday"
	"tenure/internal/steps/conformance"
	"tenure/internal/table/datafile"
	"tenure/internal/testenv"
)

// lawOf returns the shipped study's parameters under one year's law.
func lawOf(t *testing.T, year int) (p ustoday.Parameters) {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(testenv.Root(t), "data", "us-today", "study.toml"))
	if err != nil {
		t.Fatal(err)
	}
	file, err := config.Parse("study.toml", text)
	if err != nil {
		t.Fatal(err)
	}
	study := file.Get("studies", "us-today")
	if err := config.Decode(config.Merge(study.Get("parameters"), study.Get("scenarios", fmt.Sprint("law_", year), "set")), &p); err != nil {
		t.Fatal(err)
	}
	return p
}

// lawOf2025 is no scenario of the study, but Tax-Calculator's cases include it.
func lawOf2025(t *testing.T) ustoday.Parameters {
	p := lawOf(t, 2026)
	for i, from := range []float64{0, 11_925, 48_475, 103_350, 197_300, 250_525, 626_350} {
		p.IncomeTax[i].From, p.JointIncomeTax[i].From = from, 2*from
	}
	p.JointIncomeTax[6].From = 751_600
	p.StandardDeduction, p.JointStandardDeduction = 15_750, 31_500
	p.SALTCap, p.SALTPhaseoutStart = 40_000, 500_000
	return p
}

// filing makes everyone file one way, with no deductions but those for housing.
func filing(p ustoday.Parameters, status string) ustoday.Parameters {
	p.JointIntercept = map[string]float64{"single": -50, "joint": 50}[status]
	p.JointSlope, p.StateTaxShare, p.OtherDeductionShare, p.DeductionBands = 0, 0, 0, nil
	return p
}

func TestTaxMatchesTaxCalculatorToTheCent(t *testing.T) {
	text, err := os.ReadFile(testenv.Shared(t, "real/us_taxcalc_cases.csv"))
	if err != nil {
		t.Fatal(err)
	}
	cases, err := datafile.Rows[struct {
		Year        int     `col:"year"`
		Status      string  `col:"filing"`
		Wages       float64 `col:"wages"`
		Income      float64 `col:"agi"`
		Interest    float64 `col:"mortgage_interest"`
		PropertyTax float64 `col:"property_tax"`
		Tax         float64 `col:"regular_tax"`
	}](t.Context(), datafile.FromBytes("cases", text), datafile.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	laws := map[int]ustoday.Parameters{2017: lawOf(t, 2017), 2018: lawOf(t, 2018), 2025: lawOf2025(t), 2026: lawOf(t, 2026)}
	checked := 0
	for _, c := range cases {
		if c.Year == 2017 && c.Wages == 550_000 { // exemptions and deductions were phased out, which the model leaves out
			continue
		}
		p := filing(laws[c.Year], c.Status)
		unit := p.LawDollarsPerUnit()
		r := us.Filing{Accounts: us.Accounts{Wage: c.Wages / unit, Income: c.Income / unit, DeductibleInterest: c.Interest / unit, DeductiblePropertyTax: c.PropertyTax / unit}}
		p.TaxCode().Assess(&r)
		testenv.Near(t, fmt.Sprintf("the tax of %+v", c), r.Taxes[us.IncomeTax]*unit, c.Tax, 0.005)
		checked++
	}
	if checked != 460 {
		t.Errorf("checked %d cases, want 460", checked)
	}
}

// The house is worth $1,250,000, so its property tax is $12,500, and its loan of $1,000,000 costs $40,000.
func TestAnOwnersTaxByHand(t *testing.T) {
	for _, c := range []struct {
		year       int
		status     string
		wage, want float64
	}{
		// Less two exemptions and $52,500 leaves $139,400.
		{2017, "joint", 200_000, 1865 + 0.15*(75_900-18_650) + 0.25*(139_400-75_900)},
		// Less interest on $750,000 and $10,000 of tax leaves $160,000.
		{2018, "joint", 200_000, 1905 + 0.12*(77_400-19_050) + 0.22*(160_000-77_400)},
		// The cap has fallen to $40,400 − 0.3 × $95,000 = $11,900, which leaves $558,100.
		{2026, "single", 600_000, 1240 + 4560 + 12_166 + 23_058 + 17_424 + 0.35*(558_100-256_225)},
	} {
		p := filing(lawOf(t, c.year), c.status)
		unit, budget := p.LawDollarsPerUnit(), us.NewBudget(p)
		var r us.Filing
		budget.File(&r, us.Prices{House: 1_250_000 / unit, Rent: 1}, c.wage/unit, -1_000_000/unit, 1, 1)
		testenv.Near(t, fmt.Sprint("the tax of ", c.year), r.Taxes[us.IncomeTax]*unit, c.want, 1e-6)
	}
}

// The couple of TestAnOwnersTaxByHand in 2018, whose $30,000 of deductible interest takes them $16,000 past the standard deduction.
func TestCreditsAndDeductionsByHand(t *testing.T) {
	const plain = 1905 + 0.12*(77_400-19_050) + 0.22*(160_000-77_400)
	// The wage is $260,464 in dollars of 2026, so it lies in the second band.
	bands := []ustoday.DeductionBand{{From: 0, Other: 0.5}, {From: 260_000, StateTax: 0.1, Other: 0.02}, {From: 261_000, Other: 0.5}}
	for name, c := range map[string]struct {
		change func(*ustoday.Parameters)
		want   float64
	}{
		"a cap on the rate":        {func(p *ustoday.Parameters) { p.DeductionRateCap = 0.12 }, plain + 0.22*5000 + 0.24*11_000 - 0.12*16_000},
		"a cap that does not bind": {func(p *ustoday.Parameters) { p.DeductionRateCap = 0.28 }, plain},
		"a refundable credit":      {func(p *ustoday.Parameters) { p.RefundableInterestCredit = 0.9 }, plain - 36_000},
		"a credit for owners":      {func(p *ustoday.Parameters) { p.OwnerCredit = 1000 }, plain - 1000},
		// State tax adds nothing, since property tax has reached the cap.
		"deductions by band": {func(p *ustoday.Parameters) { p.DeductionBands, p.OtherDeductionShare = bands, 0.01 }, plain - 0.22*6000},
	} {
		p := filing(lawOf(t, 2018), "joint")
		c.change(&p)
		unit, budget := p.LawDollarsPerUnit(), us.NewBudget(p)
		var r us.Filing
		budget.File(&r, us.Prices{House: 1_250_000 / unit, Rent: 1}, 200_000/unit, -1_000_000/unit, 1, 1)
		testenv.Near(t, name, r.Assessed()*unit, c.want, 1e-6)
	}
}

func TestUpkeepInGoodsIgnoresThePrice(t *testing.T) {
	p := lawOf(t, 2026)
	p.MaintenanceRate, p.MaintenancePrice, p.PropertyTaxRate = 0.02, 3, 0
	budget := us.NewBudget(p)
	var f us.Filing
	for _, price := range []float64{2, 4} {
		cash := budget.Cash(&f, us.Prices{House: price, Rent: 0.1}, 1, 0, 5, 5)
		testenv.Near(t, "upkeep", 1-f.Total()-5*price-cash, 0.3, 1e-12)
	}
}

// With $15,000 to deduct in 2018, single filers itemise and couples do not.
func TestItemisingCountsEachKindOfFiler(t *testing.T) {
	p := filing(lawOf(t, 2018), "single")
	p.JointIntercept = 0
	unit := p.LawDollarsPerUnit()
	counts := p.Itemising([]ustoday.Filer{
		{Mass: 0.4, Wage: 2, Income: 120_000 / unit, Interest: 11_000 / unit, PropertyTax: 4000 / unit},
		{Mass: 0.6, Wage: 0.5, Income: 30_000 / unit},
	})
	for name, want := range map[string]float64{
		"itemisers": 0.2, "itemisers_under_50k": 0, "itemisers_100k_to_200k": 0.5,
		"interest_claims_m": 0.2 * 128.6, "interest_claimed_bn": 0.2 * 128.6 * 11,
	} {
		testenv.Near(t, name, counts.Get(name), want, 1e-9)
	}
}

func coarse(t *testing.T) ustoday.Parameters {
	p := lawOf(t, 2026)
	p.WageStates, p.WagePersistence, p.Grid.AssetNodes, p.Grid.MaxDeposits = 4, 0.98, 50, 300
	p.HouseSizes, p.ShelterSizes, p.HousingStock = []float64{1, 1.6, 2.5, 5}, []float64{1, 1.6, 2.5, 5}, 1.6
	p.Solver.IndifferenceBand = 0.01
	return p
}

func TestKeepsTheContract(t *testing.T) {
	conformance.Run(t, conformance.Subject[ustoday.Parameters]{
		Model: solver.Model[ustoday.Parameters]{}, Baseline: coarse(t), Lever: "income_tax_shift", NetRevenue: "revenue", Periods: 12,
		Reform: func(p *ustoday.Parameters) { p.PropertyTaxRate = 0.012 },
		Slack:  func(p *ustoday.Parameters) { p.DeductiblePrincipalCap = 5_000_000 },
	})
}
