package synthetic

import (
	"fmt"
	"math"
	"slices"

	"tenure/internal/papers/ahuri"
)

// drawInvestors draws a stand-in for the 1997 Rental Investors Survey.
func drawInvestors(seed uint64) ([]ahuri.Investor, []ahuri.Property) {
	s := newSource(seed, 1)
	eligible, others := investorGroups()
	investors := append(s.investors(eligible), s.investors(others)...)
	inState := map[string]float64{}
	for _, v := range investors {
		inState[v.State]++
	}
	var first, further []holder
	for i := range investors {
		v := &investors[i]
		v.ID = fmt.Sprintf("synthetic-%04d", i+1)
		v.Weight = round(nationalInvestors*populationShares[slices.Index(ahuri.States, v.State)]/inState[v.State], 2)
		for n := range v.PropertiesOwned {
			if h := (holder{v, n + 1, i < eligible.count}); h.ownsEligible && n == 0 {
				first = append(first, h)
			} else {
				further = append(further, h)
			}
		}
	}
	eligibleMargins, otherMargins := propertyGroups()
	properties := append(s.properties(eligibleMargins, first), s.properties(otherMargins, further)...)
	return investors, properties
}

func (s source) investors(m investorMargins) []ahuri.Investor {
	group, work := make([]ahuri.Investor, m.count), make([]float64, m.count)
	for i := range work {
		work[i] = s.NormFloat64()
	}
	byWork := func(i int) float64 { return work[i] }
	source, employed := deal(m.count, m.source, byWork), deal(m.count, []float64{m.employed[0], m.employed[1] + m.employed[2]}, byWork)
	state, owned := deal(m.count, m.state, s.noise), deal(m.count, m.owned, s.noise)
	for i := range group {
		v := &group[i]
		v.Source, v.Employed, v.State, v.PropertiesOwned = sources[source[i]], employed[i] == 1, ahuri.States[state[i]], owned[i]+1
		v.Benefit, v.Age = v.Source == "pension", round(s.between(26, 62), 0)
		v.PartnerSource, v.PartnerShare = "none", math.NaN()
		if v.Source == "superannuation" || v.Benefit && s.chance(0.7) {
			v.Age = round(s.between(65, 80), 0)
		}
	}
	byAge := func(i int) float64 { return group[i].Age + 12*s.NormFloat64() }
	for i, tenure := range deal(m.count, m.tenure, byAge) {
		group[i].Tenure = []string{ahuri.Renter, ahuri.Mortgaged, ahuri.Outright}[tenure]
	}
	s.formFamilies(group, m)
	s.addPartners(group, work, m)
	s.shareIncome(group, m)
	return group
}

// formFamilies gives children to those nearest forty.
func (s source) formFamilies(group []ahuri.Investor, m investorMargins) {
	nearForty := make([]float64, len(group))
	for i, v := range group {
		nearForty[i] = 5*s.NormFloat64() - math.Abs(v.Age-40)
	}
	byNearness := func(i int) float64 { return nearForty[i] }
	dependants := deal(len(group), []float64{m.family[1] + m.family[3], m.family[0] + m.family[2]}, byNearness)
	young := deal(len(group), m.children, byNearness)
	family := deal(len(group), []float64{m.family[1], m.family[3], m.family[0], m.family[2]}, func(i int) float64 { return float64(dependants[i]) + s.Float64() })
	for i := range group {
		v := &group[i]
		v.Couple, v.Children = family[i]%2 == 0, young[i]
		s.ageChildren(&v.Family)
		if dependants[i] == 1 && v.Children == 0 {
			v.Children, v.Children16To17 = 1, 1
		}
	}
}

func (s source) ageChildren(f *ahuri.Family) {
	for range f.Children {
		switch age := s.IntN(15); {
		case age < 5:
			f.ChildrenUnder5++
		case age >= 13:
			f.Children13To15++
		}
	}
}

func (s source) addPartners(group []ahuri.Investor, work []float64, m investorMargins) {
	var couples []*ahuri.Investor
	var partnerWork []float64
	for i := range group {
		if v := &group[i]; v.Couple {
			couples, partnerWork = append(couples, v), append(partnerWork, 0.3*work[i]+s.NormFloat64()+10*one(v.Employed))
		}
	}
	byWork := func(i int) float64 { return partnerWork[i] }
	bothWork := m.employed[2] / 100 * float64(len(group))
	source, employed := deal(len(couples), m.partnerSource, byWork), deal(len(couples), []float64{float64(len(couples)) - bothWork, bothWork}, byWork)
	for i, v := range couples {
		v.PartnerSource, v.PartnerEmployed = sources[source[i]], employed[i] == 1
		v.PartnerBenefit, v.PartnerAge = v.PartnerSource == "pension", v.Age-float64(s.IntN(5))
	}
}

// shareIncome gives more to couples and to those in work, and splits it so that reference persons have their mean.
func (s source) shareIncome(group []ahuri.Investor, m investorMargins) {
	eligible, _ := investorGroups()
	income := spread(len(group), incomeKnots, eligible.income, func(i int) float64 {
		v := group[i]
		return s.NormFloat64() + 0.5*one(v.Couple) + 0.6*one(v.PartnerEmployed) + one(v.Employed) - 2*one(v.Benefit) - one(v.PartnerBenefit)
	})
	partners, sum := make([]float64, len(group)), 0.0
	for i, v := range group {
		income[i] *= m.income / eligible.income
		switch {
		case v.PartnerEmployed:
			partners[i] = s.between(0.05, 0.7) * income[i]
		case v.PartnerBenefit:
			partners[i] = 0.45 * min(income[i], 20000)
		case v.Couple:
			partners[i] = s.between(0, 0.1) * income[i]
		}
		sum += partners[i]
	}
	scale := (m.income - m.referenceIncome) * float64(len(group)) / sum
	for i := range group {
		group[i].PartnerIncome = round(scale*partners[i], 0)
		group[i].Income = round(income[i], 0) - group[i].PartnerIncome
	}
}

func one(is bool) float64 {
	if is {
		return 1
	}
	return 0
}
