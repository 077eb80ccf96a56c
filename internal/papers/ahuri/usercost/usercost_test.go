package usercost

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
)

func goldenHolding(tax, priceGrowth, years float64) Holding {
	return Holding{
		Interest: 0.072, Inflation: 0.025, PriceGrowth: priceGrowth, Depreciation: 0.005754, Years: years,
		TaxRate: tax, TaxableGainShare: 0.5, Agency: 0.091, Maintenance: 0.0191, PropertyTax: 0.0073,
		LandTax: 0.004, BuildingShare: 0.411, StampDuty: 0.026, Brokerage: 0.0275,
	}
}

// The expected values come from a separate program's quadrature and root finding.
func TestGoldenCases(t *testing.T) {
	zeroNetGrowth := goldenHolding(0.5, 0.036, 10)
	zeroNetGrowth.Depreciation, zeroNetGrowth.Agency, zeroNetGrowth.Brokerage = 0, 0, 0
	recaptured := Relief{WriteoffRate: 0.025, Recaptured: true}
	for n, c := range []struct {
		holding Holding
		relief  Relief
		loan    float64
		want    [4]float64
	}{
		{goldenHolding(0.3, 0.025, 10), Relief{}, 0, [4]float64{0.09156921, 0.72261417, 0.06292384, 0.07739008}},
		{goldenHolding(0.3, 0.025, 10), recaptured, 0.8, [4]float64{0.08884349, 0.71410397, 0.07872116, 0.07739008}},
		{goldenHolding(0.485, 0.035, 30), Relief{WriteoffRate: 0.04}, 0.5, [4]float64{0.05016242, 0.75918226, 0.04784164, 0.04140255}},
		{goldenHolding(0.17, 0.025, 5), Relief{CreditRate: 0.04}, 0.95, [4]float64{0.07954135, 0.56299460, 0.08872422, 0.09506127}},
		{goldenHolding(0.42, 0.015, 45), recaptured, 0.6, [4]float64{0.09138178, 0.81659364, 0.07585868, 0.07426801}},
		{zeroNetGrowth, Relief{}, 0.8, [4]float64{0.04816520, 0.77161936, 0.05318589, 0.02629686}},
	} {
		h := c.holding
		rate := h.ReservationRate(c.relief)
		switching := h.SwitchingRate(h.ReservationRate(Relief{}), 3, Relief{CreditRate: 0.04})
		got := [4]float64{rate, h.EffectiveTaxRate(rate), h.BidRate(c.loan), switching}
		for i, name := range []string{"reservation rate", "tax rate", "bid rate", "switching rate"} {
			if !(math.Abs(got[i]-c.want[i]) < 1e-8) {
				t.Errorf("case %d: %s is %.10f, want %.8f", n+1, name, got[i], c.want[i])
			}
		}
	}
}

// cashFlows values a holding's flows by quadrature, sharing no code with the closed forms.
type cashFlows struct{ Holding }

func (c cashFlows) price(t float64) float64 { return math.Exp((c.PriceGrowth - c.Depreciation) * t) }
func (c cashFlows) weight(t float64) float64 {
	return math.Exp(-(1 - c.TaxRate) * c.Interest * t)
}

func (c cashFlows) value(years float64, flow func(t float64) float64) float64 {
	return quad.Fixed(func(t float64) float64 { return flow(t) * c.weight(t) }, 0, years, 32, nil, 0)
}

func (c cashFlows) fee(price float64) float64 {
	if c.BrokerageUnpaid {
		return 0
	}
	return c.Brokerage * price
}

func (c cashFlows) sale(t, costBase float64) float64 {
	price := c.price(t)
	return price - c.fee(price) - c.TaxableGainShare*c.TaxRate*(price-c.Brokerage*price-costBase)
}

func (c cashFlows) letting(yield, debt float64) float64 {
	costs := c.Maintenance + c.PropertyTax + (1-c.BuildingShare)*c.LandTax
	return c.value(c.Years, func(t float64) float64 {
		return (1 - c.TaxRate) * (((1-c.Agency)*yield-costs)*c.price(t) - c.Interest*debt)
	})
}

// landlord is (A1).
func (c cashFlows) landlord(yield, debt float64, r Relief) float64 {
	claimYears := math.Min(c.Years, 1/r.WriteoffRate)
	claim := r.WriteoffRate * c.BuildingShare
	costBase := 1 + c.StampDuty
	if r.Recaptured {
		costBase -= claim * claimYears
	}
	return debt - 1 - c.StampDuty + c.letting(yield, debt) +
		c.value(claimYears, func(float64) float64 { return c.TaxRate * claim }) +
		c.value(c.Years, func(float64) float64 { return r.CreditRate * c.BuildingShare }) +
		(c.sale(c.Years, costBase)-debt)*c.weight(c.Years)
}

// occupier is (B1).
func (c cashFlows) occupier(yield, debt float64) float64 {
	living := c.value(c.Years, func(t float64) float64 {
		return (yield-c.Maintenance-c.PropertyTax)*c.price(t) - c.Interest*debt
	})
	end := c.price(c.Years)
	return debt - 1 - c.StampDuty + living + (end-c.fee(end)-debt)*c.weight(c.Years)
}

func TestClosedFormsZeroThePresentValues(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	between := func(low, high float64) float64 { return low + (high-low)*random.Float64() }
	reliefs := []Relief{{}, {0.025, true, 0}, {0.04, false, 0}, {0, false, 0.04}, {0.1, true, 0.02}}
	for n := range 1400 {
		h := Holding{
			Interest: between(0.02, 0.1), PriceGrowth: between(-0.01, 0.06), Depreciation: between(0, 0.014),
			Years: between(0.5, 50), TaxRate: between(0, 0.7), TaxableGainShare: between(0, 1), Agency: between(0, 0.18),
			Maintenance: between(0, 0.04), PropertyTax: between(0, 0.012), LandTax: between(0, 0.03),
			BuildingShare: between(0.2, 0.8), StampDuty: between(0, 0.055), Brokerage: between(0, 0.04),
			BrokerageUnpaid: n%3 == 0,
		}
		switch n % 7 {
		case 0:
			h.Depreciation, h.PriceGrowth = 0, h.discount() // δ is exactly zero
		case 1:
			h.PriceGrowth = h.discount() + h.Depreciation + 1e-13
		case 2:
			h.PriceGrowth = h.Depreciation // g is zero
		case 3:
			h.Interest = 0
		}
		c, relief := cashFlows{h}, reliefs[n%len(reliefs)]
		debt, yield, held := between(0, 0.95), between(0.03, 0.09), between(0, 15)

		costBase := (1 + h.StampDuty) / c.price(held)
		keep := c.letting(yield, 0) + c.sale(h.Years, costBase)*c.weight(h.Years)
		proceeds := c.sale(0, costBase)
		move := proceeds + proceeds/(1+h.StampDuty)*c.landlord(h.SwitchingRate(yield, held, relief), 0, relief)

		for name, residual := range map[string]float64{
			"landlord":  c.landlord(h.ReservationRate(relief), debt, relief),
			"occupier":  c.occupier(h.BidRate(debt), debt),
			"switching": move - keep,
		} {
			if !(math.Abs(residual) < 1e-11) {
				t.Fatalf("%s: present value %g for %+v with %+v", name, residual, h, relief)
			}
		}
	}
}

// At the reservation rate, rent and gains after tax just pay the return on savings.
func TestYearlyGainAgreesWithTheReservationRate(t *testing.T) {
	h := goldenHolding(0.42, 0.035, 12)
	netRent := (1 - h.TaxRate) * ((1-h.Agency)*h.ReservationRate(Relief{}) - h.operatingCost())
	if gap := netRent + h.LandlordGain(Relief{}) - h.discount(); !(math.Abs(gap) < 1e-15) {
		t.Errorf("returns differ by %g", gap)
	}
}
