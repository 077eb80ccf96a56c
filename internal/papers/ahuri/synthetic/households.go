package synthetic

import (
	"fmt"
	"math"

	"tenure/internal/papers/ahuri"
)

// nationalHouseholds is roughly the number of income units that owned or rented a home in 1997.
const nationalHouseholds = 7e6

// Households draws a stand-in for the 1996-97 Survey of Income and Housing
// Costs. The paper reports nothing from that survey, so every figure here is assumed.
func Households(seed uint64, count int) []ahuri.Household {
	s := newSource(seed, 2)
	households := make([]ahuri.Household, count)
	for i, state := range deal(count, populationShares, s.noise) {
		h := &households[i]
		h.ID, h.State, h.Weight = fmt.Sprintf("synthetic-%04d", i+1), ahuri.States[state], round(nationalHouseholds/float64(count), 2)
		h.Age, h.Couple = round(20+62*math.Pow(s.Float64(), 1.25), 0), s.chance(0.58)
		if h.Age >= 25 && h.Age < 52 && s.chance(0.2+0.5*one(h.Couple)) {
			h.Children = 1 + s.IntN(3)
			s.ageChildren(&h.Family)
		}
		means := s.NormFloat64() // drives earnings, savings and housing alike
		s.earn(h, means)
		s.house(h, means)
	}
	return households
}

func (s source) earn(h *ahuri.Household, means float64) {
	adult := func(age, workChance, medianWage float64, carer bool) (wages float64, payment string) {
		switch {
		case age >= 65:
			return 0, "age_pension"
		case s.chance(workChance):
			fromPeak := (age - 45) / 25
			return round(medianWage*math.Exp(0.4*means+0.35*s.NormFloat64()-0.4*fromPeak*fromPeak), -2), "none"
		case carer:
			return 0, "parenting"
		}
		return 0, "newstart"
	}
	h.Wages, h.Payment = adult(h.Age, 0.82, 36000, h.Children > 0 && !h.Couple)
	h.PartnerPayment = "none"
	savings := round(one(s.chance(0.55))*math.Exp(4.5+0.04*h.Age+0.6*means+s.NormFloat64()), -1)
	h.Investment = savings
	if h.Couple {
		h.PartnerAge = max(h.Age-float64(s.IntN(5)), 18)
		h.PartnerWages, h.PartnerPayment = adult(h.PartnerAge, 0.62, 23000, h.Children > 0)
		h.Investment, h.PartnerInvestment = savings/2, savings/2
	}
	if h.Age >= 60 && s.chance(0.2) {
		h.Annuity = round(14000*math.Exp(0.5*means), -2)
	}
}

func (s source) house(h *ahuri.Household, means float64) {
	h.Tenure, h.LoanToValue = ahuri.Renter, round(s.between(0.7, 0.95), 2)
	medianStay := 2 + h.Age/12
	if standing := (h.Age-36)/18 + 0.4*means + 0.5*one(h.Couple) + s.NormFloat64(); standing > 0 {
		h.Tenure, h.LoanToValue, h.HomeValue = ahuri.Outright, math.NaN(), round(150000*math.Exp(0.25*means+0.35*s.NormFloat64()), -3)
		medianStay *= 2
		if h.Age+10*s.NormFloat64() < 48 {
			h.Tenure, h.Mortgage = ahuri.Mortgaged, round(s.between(0.1, 0.85)*h.HomeValue, -3)
		}
	}
	h.Stay = round(min(max(medianStay*math.Exp(0.7*s.NormFloat64()), 0.5), 40), 1)
}
