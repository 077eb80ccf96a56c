package taxben

import (
	"math"
	"testing"

	"tenure/internal/param"
)

// Each expected amount is worked from the law's printed figures, with none
// read from the table, on both sides of every threshold.

func single(income float64) Unit {
	return Unit{Adults: [2]Person{{Age: 40, Other: income}}, Homeowner: true}
}

func couple(first, second float64) Unit {
	return Unit{Adults: [2]Person{{Age: 40, Other: first}, {Age: 40, Other: second}}, Couple: true, Homeowner: true}
}

func person(p Person) Unit              { return Unit{Adults: [2]Person{p}, Homeowner: true} }
func with(c Children, u Unit) Unit      { u.Children = c; return u }
func aged(age float64, u Unit) Unit     { u.Adults[0].Age = age; return u }
func claiming(p Payment, u Unit) Unit   { u.Adults[0].Claims = p; return u }
func partnerOn(p Payment, u Unit) Unit  { u.Adults[1].Claims = p; return u }
func owning(worth float64, u Unit) Unit { u.OtherAssets = worth; return u }
func saving(worth float64, u Unit) Unit { u.FinancialAssets = worth; return u }
func renting(u Unit) Unit               { u.Homeowner = false; return u }

type worked struct {
	unit Unit
	want float64
}

func check(t *testing.T, law *System, part func(Assessment) float64, cases []worked) {
	t.Helper()
	for i, c := range cases {
		if got := part(law.Assess(c.unit)); !(math.Abs(got-c.want) < 1e-6) {
			t.Errorf("case %d: got %.4f, want %.4f for %+v", i+1, got, c.want, c.unit)
		}
	}
	moved := *law
	for _, rule := range param.Values(&moved.Rules) {
		was := rule.Value.Float()
		rule.Value.SetFloat(1.02 * was)
		for _, c := range cases {
			tested[rule.Name] = tested[rule.Name] || math.Abs(part(moved.Assess(c.unit))-c.want) > 1e-3
		}
		rule.Value.SetFloat(was)
	}
}

// tested holds the rules in which check would notice an error of 2%.
var tested = map[string]bool{}

func TestEachRuleByHand(t *testing.T) {
	for _, cases := range []func(*testing.T){
		incomeTaxAndRebates, deductionsLowerTaxableIncome, medicareLevy, superannuationSurcharge, familyTaxBenefit, pensions, allowances,
	} {
		cases(t)
	}
	for _, rule := range param.Values(&Rules{}) {
		if !tested[rule.Name] {
			t.Errorf("no case depends on %s", rule.Name)
		}
	}
}

var oneChild, twoChildren = Children{From5To12: 1}, Children{From5To12: 2}

func incomeTaxAndRebates(t *testing.T) {
	check(t, june2001(t), func(a Assessment) float64 { return a.IncomeTax }, []worked{
		{single(5900), 0}, {single(6100), 0}, {single(6880), 0}, {single(6900), 153 - 150},
		{single(19900), 2363 - 150}, {single(20100), 2410 - 150},
		{single(20600), 2560 - 150}, {single(20800), 2620 - 146},
		{single(24400), 3700 - 2}, {single(24500), 3730},
		{single(49900), 11350}, {single(50100), 11422},
		{single(59900), 15538}, {single(60100), 15627},
		{person(Person{Other: 40000, NetRent: -10000}), 5380},
		{person(Person{Annuity: 30000}), 5380 - 4500},

		// The aged get 1,608 up to 15,459, or 1,155 up to 12,795 if partnered.
		{aged(64, single(18000)), 2040 - 150}, {aged(65, single(18000)), 2040 - 150 - (1608 - 317.625)},
		{aged(70, single(15400)), 0}, {aged(70, single(15959)), 0},
		{aged(70, single(16459)), 1778.03 - 150 - 1483},
		{aged(70, single(28300)), 4870 - 2.875}, {aged(70, single(28400)), 4900},
		{aged(70, couple(12700, 6000)), 0}, {aged(70, couple(13795, 6000)), 1325.15 - 150 - 1030},
		{aged(70, couple(22000, 6000)), 2980 - 98 - 4.375}, {aged(70, couple(22100, 6000)), 3010 - 94},
		// A sole parent's payment of 10,059.40 less 40% above 2,756 is taxable, and brings the rebate.
		{claiming(Parenting, with(oneChild, single(12756))), 0.17*(18815.4-6000) - 150 - (1608 - 0.125*(18815.4-15459))},

		// The spouse rebate of 1,365 falls by a quarter above 282, and needs no children.
		{couple(30000, 200), 5380 - 1365}, {couple(30000, 382), 5380 - 1340}, {couple(382, 30000), 5380 - 1340},
		{couple(30000, 5702), 5380 - 10}, {couple(30000, 5800), 5380}, {with(oneChild, couple(30000, 0)), 5380},
	})
}

func deductionsLowerTaxableIncome(t *testing.T) {
	law := june2001(t)
	law.DeductionRate = 0.03
	check(t, law, func(a Assessment) float64 { return a.IncomeTax }, []worked{
		{person(Person{Wages: 30000, Other: 10000, Interest: 1000}), 2380 + 0.3*(41000-1200-20000)},
	})
}

func medicareLevy(t *testing.T) {
	check(t, june2001(t), func(a Assessment) float64 { return a.Medicare }, []worked{
		{single(13500), 0}, {single(13600), 10}, {single(14640), 218}, {single(14660), 219.9},
		{aged(70, single(15900)), 0}, {aged(70, single(16000)), 6}, {aged(70, single(17250)), 256}, {aged(70, single(17300)), 259.5},
		{couple(20000, 2800), 0}, {couple(20000, 2900), 7}, {couple(20000, 4700), 367}, {couple(20000, 4740), 371.1},
		{with(twoChildren, couple(27000, 0)), 0}, {with(twoChildren, couple(27100, 0)), 7},
		{with(twoChildren, couple(29250, 0)), 437}, {with(twoChildren, couple(29300, 0)), 439.5},
		{with(oneChild, single(24900)), 0}, {with(oneChild, single(25000)), 7},
	})
}

func superannuationSurcharge(t *testing.T) {
	wages := func(w float64) Unit { return person(Person{Wages: w}) }
	check(t, june2001(t), func(a Assessment) float64 { return a.Surcharge }, []worked{
		{wages(73000), 0}, {wages(73200), 0.15 * (78324 - 78208) / 16758 * 5124},
		{wages(88700), 0.15 * (94909 - 78208) / 16758 * 6209}, {wages(88800), 0.15 * 6216},
		{single(100000), 0}, {person(Person{Wages: 50000, NetRent: 50000}), 0.15 * 3500},
	})
}

func familyTaxBenefit(t *testing.T) {
	const maximum, base, young, older = 116.2 * 26, 37.38 * 26, 99.82 * 26, 69.58 * 26
	benefit := func(a Assessment) float64 { return a.FamilyBenefit }
	family := func(c Children, income float64) Unit { return with(c, couple(income/2, income/2)) } // too even for Part B
	law := june2001(t)
	check(t, law, benefit, []worked{
		{couple(10000, 0), 0},
		{family(oneChild, 28100), maximum}, {family(oneChild, 28300), maximum - 30},
		{family(oneChild, 35000), maximum - 2040}, {family(oneChild, 35100), base},
		{family(oneChild, 72900), base}, {family(oneChild, 73100), base - 30},
		{family(oneChild, 76200), base - 960}, {family(oneChild, 76300), 0},
		{family(twoChildren, 75900), 2 * base}, {family(twoChildren, 76100), 2*base - 30},
		{family(Children{From13To15: 1, From16To17: 1, From18To24: 1}, 28000), (147.28 + 37.38 + 50.12) * 26},
		{family(Children{From13To15: 1, From18To24: 1}, 60000), (37.38 + 50.12) * 26},

		{with(Children{Under5: 1}, single(90000)), young}, {with(oneChild, single(90000)), older},
		{with(Children{From18To24: 1}, single(90000)), 0},
		{with(oneChild, couple(90000, 1600)), older}, {with(oneChild, couple(1716, 90000)), older - 30},
		{with(oneChild, couple(90000, 7616)), older - 1800}, {with(oneChild, couple(90000, 7700)), 0},
	})
	law.FamilyBenefitAsThreshold = true
	check(t, law, benefit, []worked{
		{family(oneChild, 0), 170}, {family(oneChild, 72900), 170}, {family(oneChild, 73100), 0},
		{family(twoChildren, 75900), 170}, {family(twoChildren, 76100), 0},
	})
}

func support(a Assessment) float64 { return a.Support }

func pensions(t *testing.T) {
	const full, both = 10049 + 403, 2 * (8390.2 + 332.8)
	one := func(income float64) Unit { return claiming(AgePension, single(income)) }
	two := func(income float64) Unit { return claiming(AgePension, partnerOn(AgePension, couple(income, 0))) }
	parent := func(income float64) Unit { return claiming(Parenting, with(oneChild, single(income))) }
	check(t, june2001(t), support, []worked{
		{single(0), 0},
		{one(2700), full}, {one(2856), full - 40}, {one(28856), full - 10440}, {one(28900), 0},
		{two(4800), both}, {two(4988), both - 40}, {two(48388), both - 17400}, {two(48600), 0},
		{person(Person{Claims: AgePension, Other: 3756, NetRent: -5000}), full - 400},
		{person(Person{Claims: AgePension, Interest: 9000}), full},
		{saving(61500, one(0)), full}, {saving(62600, one(0)), full - 0.4*(1106+1705-2756)},
		{saving(152600, two(0)), both - 0.4*(1841+5500-4888)},

		// $78 a year for each $1,000 over the limit, if that costs more than the income test.
		{owning(133000, one(0)), full}, {owning(134250, one(0)), full - 78},
		{owning(266250, one(0)), full - 10374}, {owning(268000, one(0)), 0},
		{owning(134250, one(2856)), full - 78}, {owning(134250, one(3256)), full - 200},
		{renting(owning(228000, one(0))), full}, {renting(owning(229750, one(0))), full - 78},
		{owning(189000, two(0)), both}, {owning(190500, two(0)), both - 78},
		{renting(owning(284000, two(0))), both}, {renting(owning(286000, two(0))), both - 78},

		{parent(2700), 386.9 * 26}, {parent(2856), 386.9*26 - 40},
		{owning(133000, parent(0)), 386.9 * 26}, {owning(134000, parent(0)), 0},
	})
}

func allowances(t *testing.T) {
	// The free area is 1,612 a year; 50c goes up to 3,692, which takes 1,040, and then 70c.
	const full, partnered = 178.9 * 52, 161.4 * 52
	const partnerLimit = 3692 + (partnered-1040)/0.7
	one := func(income float64) Unit { return claiming(Newstart, single(income)) }
	check(t, june2001(t), support, []worked{
		{one(1600), full}, {one(1712), full - 50}, {one(3592), full - 990}, {one(3792), full - 1110},
		{one(15392), full - 1040 - 8190}, {one(15600), 0},
		{with(oneChild, one(0)), 193.45 * 52},
		{owning(133000, one(0)), full}, {owning(133500, one(0)), 0},
		{claiming(Newstart, couple(0, partnerLimit-100)), partnered}, {claiming(Newstart, couple(0, partnerLimit+100)), partnered - 70},
		{claiming(Newstart, couple(0, 26100)), partnered - 0.7*(26100-partnerLimit)}, {claiming(Newstart, couple(0, 26300)), 0},
		{claiming(Parenting, with(oneChild, couple(1712, 0))), 311.1*26 - 50},
		// A pensioner's partner is tested on half of 4,000.
		{claiming(Newstart, partnerOn(AgePension, couple(0, 4000))), partnered - 194 + 8723},
	})
}
