package reform_test

import (
	"slices"
	"strings"
	"testing"

	"tenure/internal/economy"
	"tenure/internal/steps/reform"
	"tenure/internal/study"
	"tenure/internal/testenv/toy/toystudy"
)

func plannedWith(t *testing.T, keys string) *toystudy.Project {
	p := toystudy.New(t, keys)
	reform.Plan(p.Study)
	return p
}

func says(t *testing.T, table toystudy.Table, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(table.Markdown, phrase) {
			t.Errorf("%q is not in:\n%s", phrase, table.Markdown)
		}
	}
}

// The third tenant spends $24,800.
func TestEachPartOfAGainIsWhatItsStepAdds(t *testing.T) {
	const spending, third = 24_800, "income_decile.3"
	taxed := baseline.WithRentTax(0.4)
	law, prices := taxed.GainAt(baseline.Rent(), baseline), taxed.GainAt(swap.Rent(), baseline)
	table := planned(t).Table("reform-swap-winners")
	table.Near(third, "tax_money", spending*0.25/1.1*0.3, 0.1)
	table.Near(third, "law_money", spending*law, 0.1)
	table.Near(third, "prices_money", spending*(prices-law), 0.1)
	table.Near(third, "lever_money", spending*(swap.Gain(baseline)-prices), 0.1)
	table.Near("others.government", "law_money", 10_000*0.3*baseline.RentPaid(), 0.01)
	table.Near("others.government", "lever_money", 10_000*(swap.IncomeTax-0.2)*baseline.Income(), 0.1)
	table.Near("others.government", "mean_money", 0, 0.01)
	says(t, table, "with a lever (Tax on income)", "long-run comparison")
	says(t, planned(t).Table("reform-taxed-winners"), "if the government keeps the revenue")
}

func TestTheLivingHaveOneGainWhereThereIsAPath(t *testing.T) {
	p := plannedWith(t, `scenarios.slow = { set.rent_tax = 0.4, balance = "income_tax", transition = { periods = 40 } }`)
	winners, living := p.Table("reform-slow-winners"), p.Table("reform-slow-living")
	for _, column := range []string{"mean_money", "mean_pct", "tax_money", "law_money", "prices_money", "lever_money"} {
		winners.Near("income_decile.3", column, living.Value("income_decile.3", column), 0)
	}
	// The toy's living value only their second year, in which few dwellings are gone.
	_, stock := swap.NextRent(baseline.Rent(), 0.3)
	rent, _ := swap.NextRent(stock, 0.3)
	living.Near("income_decile.3", "mean_money", 24_800*swap.GainAt(rent, baseline), 0.1)
	living.Near("income_decile.3", "law_money", 24_800*baseline.WithRentTax(0.4).GainAt(baseline.Rent(), baseline), 0.1)
	years := p.Table("reform-slow-budget-years")
	years.Near("rent_tax", "1", 10_000*(0.4*swap.RentPaid()-0.1*baseline.RentPaid()), 0.01)
	years.Near("net_revenue", "1", 0, 0.01)
}

func TestATemporaryPolicyIsStatedAndValued(t *testing.T) {
	p := plannedWith(t, `scenarios.holiday.transition = { periods = 40, values.rent_tax = [0, 0, 0.05] }`)
	says(t, p.Table("reform-holiday"), "The change is temporary", "Tax on rent: 0% in years 0 to 1, 5% in year 2, then 10%.")
	p.Table("reform-holiday-budget-years").Near("rent_tax", "2", -10_000*0.1*baseline.RentPaid(), 0.01)
	p.Table("reform-holiday-winners").Near("all.tenants", "law_money", 45_467*baseline.WithRentTax(0).GainAt(baseline.Rent(), baseline), 0.1)
}

func TestRepealingABalancedReformUndoesIt(t *testing.T) {
	p := plannedWith(t, `
[scenarios]
swap = { set.rent_tax = 0.4, balance = "income_tax" }
repeal = { baseline = "swap", set.rent_tax = 0.1, balance = "income_tax" }
half = { baseline = "swap", set.rent_tax = 0.1 }
`)
	repeal := p.Table("reform-repeal")
	repeal.Near("rent", "reform", baseline.Rent(), 1e-5)
	repeal.Near("lever", "reform", 0.2, 1e-5)
	repeal.Near("gain_pct", "reform", 100*(1/(1+swap.Gain(baseline))-1), 1e-3)
	says(t, p.Table("reform-half-winners"), "stays in force", "does not restore")
}

func TestAnyPolicyCanReachAStatedRevenue(t *testing.T) {
	p := plannedWith(t, `scenarios.target = { balance = "rent_tax", revenue = "$1.5 billion a year" }`)
	table := p.Table("reform-target")
	table.Near("net_revenue_national", "change", 1500, 0.01)
	// The tax takes rate / (1 + rate) of what tenants spend on rent.
	share := 0.1/1.1 + 0.15/(1.1*baseline.RentPaid())
	table.Near("lever", "reform", share/(1-share), 1e-5)
	if strings.Contains(table.Markdown, "revenue-neutral") {
		t.Errorf("it is called neutral:\n%s", table.Markdown)
	}

	p = plannedWith(t, `scenarios.target = { balance = "rent_tax", revenue = "$9 billion a year", accuracy = "paper" }`)
	// On the study's grid tenants spend $12.1 billion on rent.
	const want = "the change is -$1.1 billion a year at 0%, and $4.95 billion a year at 100%"
	if err := p.Run("reform-target"); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func TestACapOfNothingIsNoLackOfOne(t *testing.T) {
	p := plannedWith(t, `
[scenarios]
zero = { set.tax_cap = "$0 a year" }
none = { set.tax_cap = "none" }
plain = { set.tax_cap = 0 }
`)
	p.Table("reform-zero-budget").Near("income_tax", "reform", 0, 1e-3)
	says(t, p.Table("reform-zero"), `from no limit to \$0 a year`)
	p.Table("reform-none").Near("rent", "change", 0, 0)
	p.Table("reform-plain").Near("rent", "change", 0, 0)
}

func TestAStudyCanSetWhereItsReformsStart(t *testing.T) {
	p := plannedWith(t, `
baseline = "today"
law = "The old law"
scenarios.today = { title = "Today's law", set.rent_tax = 0.4 }
scenarios.mine = { set.income_tax = 0.3 }
`)
	mine := p.Table("reform-mine")
	mine.Near("rent", "baseline", baseline.WithRentTax(0.4).Rent(), 1e-5)
	says(t, mine, "from “Today's law”")
	says(t, p.Table("reform-today-budget"), "from “The old law”")
}

// declaring plans a reform of the toy under an altered declaration.
func declaring(t *testing.T, scenario string, alter func(*study.Model)) *toystudy.Project {
	p := toystudy.New(t, "scenarios.mine = "+scenario)
	p.Model.Rows = slices.Clone(p.Model.Rows)
	alter(&p.Model)
	reform.Plan(p.Study)
	return p
}

func TestARowThatIsNotProducedIsAnError(t *testing.T) {
	p := declaring(t, "{ set.rent_tax = 0.4 }", func(m *study.Model) { m.Rows[1].Key = "housng" })
	if err := p.Run("reform-mine"); err == nil || !strings.Contains(err.Error(), `did you mean "housing"`) {
		t.Errorf("got %v", err)
	}
	// Gains that are withheld for a reason are not missing.
	says(t, declaring(t, "{ set.housing_share = 0.3 }", func(*study.Model) {}).Table("reform-mine"), "No welfare is given")
}

func TestTablesSayWhatTheyCannotShow(t *testing.T) {
	vanishing := declaring(t, "{ set.housing_share = 0.0001 }", func(m *study.Model) {
		m.Rows[1].Concept, m.Rows[1].Unit = study.Ownership, "percent"
	})
	for _, id := range []string{"reform-mine", "reform-mine-budget", "reform-mine-winners"} {
		says(t, vanishing.Table(id), "a market vanishes")
	}

	uncounted := declaring(t, `{ set.rent_tax = 0.4, balance = "income_tax" }`, func(m *study.Model) {
		m.Limits = []study.Limit{{Parameters: []string{"rent_tax"}, Text: "grave", Remedy: "set a key", Severity: economy.Grave, Uncounted: true}}
		m.Official = []study.Official{{Row: m.Rows[0], Value: 30_000, Source: "A survey"}}
	})
	text := uncounted.Table("reform-mine").Markdown
	if strings.Contains(text, "revenue-neutral") || strings.Contains(text, "set a key") || !strings.Contains(text, "against an official 30,000") {
		t.Errorf("the notes are wrong:\n%s", text)
	}
	uncounted.Table("baseline-check").Near("rent", "model", 10_000*baseline.Rent(), 0.1)
}
