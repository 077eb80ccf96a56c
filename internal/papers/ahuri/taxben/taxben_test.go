package taxben

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"tenure/internal/econ/schedule"
	"tenure/internal/testenv"
)

func shippedTable(t *testing.T) (entries []Entry) {
	t.Helper()
	for _, r := range testenv.CSV(t, "data/ahuri/tax_transfer.csv") {
		entries = append(entries, Entry{r[0], testenv.Number(t, r[1]), r[2], r[3]})
	}
	return entries
}

// june2001 has no deductions, so that taxable income is the income given.
func june2001(t *testing.T) *System {
	t.Helper()
	rules, err := RulesOn(shippedTable(t), "2001-06-29", Rules{DeductionRate: -0.03})
	if err != nil {
		t.Fatal(err)
	}
	scale := schedule.Schedule{{From: 6000, Rate: 0.17}, {From: 20000, Rate: 0.3}, {From: 50000, Rate: 0.42}, {From: 60000, Rate: 0.47}}
	return &System{Rules: rules, IncomeTax: scale}
}

func TestRecoveryInvertsTheMeansTests(t *testing.T) {
	benefits, err := SurveyBenefits(shippedTable(t), "1997-06-30")
	if err != nil {
		t.Fatal(err)
	}
	random := rand.New(rand.NewPCG(1, 1))
	claims := []Payment{"", AgePension, Newstart, Parenting}
	onTaper := 0
	for range 3000 {
		u := Unit{Couple: random.IntN(2) == 0, Homeowner: true, OtherAssets: 250000 * random.Float64(), Children: Children{Under5: random.IntN(2)}}
		for i := range u.Size() {
			u.Adults[i] = Person{Other: 25000 * random.Float64() * random.Float64(), NetRent: 2000 * random.NormFloat64(), Claims: claims[random.IntN(4)]}
		}
		support, unknown := benefits.Support(u), u
		unknown.Adults[0].Other, unknown.Adults[1].Other = 0, 0
		if support[0] > 0 && support != benefits.Support(unknown) {
			onTaper++
		}
		got, err := benefits.RecoverIncome(unknown, [2]float64{u.Adults[0].private() + support[0], u.Adults[1].private() + support[1]})
		if err != nil {
			t.Fatal(err)
		}
		for i := range u.Size() {
			if !(math.Abs(got.Adults[i].Other-u.Adults[i].Other) < 1e-6) {
				t.Fatalf("recovered %+v from %+v", got.Adults, u)
			}
		}
	}
	if onTaper < 500 {
		t.Errorf("only %d cases were on a taper", onTaper)
	}
}

func TestRecoveryIsEquation5(t *testing.T) {
	law := june2001(t)
	for gross, want := range map[float64]float64{
		5000:  0, // part of a year on the pension
		12000: 12000 - 10452,
		20000: (20000 - 10452 - 0.4*2756) / (1 - 0.4),
		40000: 40000,
	} {
		got, err := law.RecoverIncome(claiming(AgePension, single(0)), [2]float64{gross})
		if err != nil || !(math.Abs(got.Adults[0].Other-want) < 1e-6) {
			t.Errorf("gross %g: got %g, %v; want %g", gross, got.Adults[0].Other, err, want)
		}
	}
}

func TestImplicitRatesAddTheTapersThatApply(t *testing.T) {
	law := june2001(t)
	for name, c := range map[string]struct {
		before, after Unit
		want          float64
	}{
		"middle bracket":    {single(30000), single(31000), 0.30 + 0.015},
		"low income rebate": {single(21000), single(22000), 0.30 + 0.015 + 0.04},
		"Medicare shade-in": {single(13600), single(14600), 0.17 + 0.20},
		"family benefit":    {with(Children{Under5: 1}, single(30000)), with(Children{Under5: 1}, single(31000)), 0.30 + 0.015 + 0.30},
		"partner's rebate":  {couple(40000, 1000), couple(40000, 2000), 0.25 + 0.015},
		// The pension falls by 40c, and the other 60c is taxed and shrinks the rebate.
		"pensioner": {claiming(AgePension, single(12000)), claiming(AgePension, single(13000)), 0.4 + 0.6*(0.17+0.125+0.015)},
	} {
		if got := ImplicitRate(law.Assess(c.before), law.Assess(c.after)); !(math.Abs(got-c.want) < 1e-12) {
			t.Errorf("%s: got %g, want %g", name, got, c.want)
		}
	}
}

func TestDeemingAndItsInverse(t *testing.T) {
	law := june2001(t)
	for _, c := range []struct {
		assets, income float64
		couple         bool
	}{{31500, 1102.5, false}, {31700, 1106 + 5.5, false}, {52500, 1837.5, true}, {52700, 1841 + 5.5, true}} {
		income, assets := law.Deemed(c.assets, c.couple), law.AssetsBehind(c.income, c.couple)
		if !(math.Abs(income-c.income) < 1e-9 && math.Abs(assets-c.assets) < 1e-7) {
			t.Errorf("%+v: got income %g and assets %g", c, income, assets)
		}
	}
}

func TestTableGivesTheRowInForce(t *testing.T) {
	table := shippedTable(t)
	for date, want := range map[string]float64{"2000-07-01": 172.45 * 52, "2001-03-19": 175.4 * 52, "2001-03-20": 178.9 * 52} {
		if rules, err := RulesOn(table, date, Rules{}); err != nil || !(math.Abs(rules.NewstartSingle-want) < 1e-9) {
			t.Errorf("%s: got %g, %v; want %g", date, rules.NewstartSingle, err, want)
		}
	}
}

func TestBadTablesAndChangesAreRefused(t *testing.T) {
	rulesOn := func(date string, change Rules) error {
		_, err := RulesOn(shippedTable(t), date, change)
		return err
	}
	for want, err := range map[string]error{
		`"medicare_rate"`:              Entry{"medicare_rat", 0.02, "rate", "2001-01-01"}.Check(),
		"must be in AUD/year":          Entry{"ftb_b_free_area", 2, "rate", "2001-01-01"}.Check(),
		"fraction from 0 to 1":         Entry{"medicare_rate", 1.5, "rate", "2001-01-01"}.Check(),
		"YYYY-MM-DD":                   Entry{"medicare_rate", 0.02, "rate", "1/7/2001"}.Check(),
		"in force on 1990":             rulesOn("1990-01-01", Rules{}),
		"must not be negative":         rulesOn("2001-06-29", Rules{MedicareRate: -0.02}),
		"below super_surcharge_lower_": rulesOn("2001-06-29", Rules{SurchargeLowerThreshold: 20000}),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %s", err, want)
		}
	}
}
