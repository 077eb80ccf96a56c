package netherlands

import (
	"fmt"
	"math"
)

// Education is fixed at birth.
type Education int

// The education groups.
const (
	Low Education = iota
	High
	educations
)

// Educations lists the groups in the order of every result.
var Educations = [educations]Education{Low, High}

func (e Education) String() string { return [...]string{"low", "high"}[e] }

// A Profile is one age of Figure 1.
type Profile struct {
	Age           int
	LogIncome     [educations]float64 // χ; unused in retirement
	HouseholdSize float64             // q(n), the equivalence scale
}

func (p Parameters) validateProfiles() error {
	if len(p.Profiles) == 0 {
		return nil
	}
	first := p.Profiles[0].Age
	for i, at := range p.Profiles {
		switch {
		case at.Age != first+i:
			return fmt.Errorf("the age profiles go from age %d to %d; each age is needed once", first+i-1, at.Age)
		case !(math.Abs(at.LogIncome[Low]) < maxLogIncome && math.Abs(at.LogIncome[High]) < maxLogIncome):
			return fmt.Errorf("log incomes at age %d are %g and %g; they must be logs of thousands of euros", at.Age, at.LogIncome[Low], at.LogIncome[High])
		case !(at.HouseholdSize > 0 && at.HouseholdSize < 100):
			return fmt.Errorf("effective household size at age %d is %g; it must be between 0 and 100", at.Age, at.HouseholdSize)
		}
	}
	if last := first + len(p.Profiles) - 1; first > p.FirstAge || last < p.LastAge() {
		return fmt.Errorf("the age profiles cover ages %d to %d, but households live from %d to %d", first, last, p.FirstAge, p.LastAge())
	}
	return nil
}

// maxLogIncome is three million euros a year, which catches incomes given in euros.
const maxLogIncome = 8

func (p *Parameters) profile(j int) Profile { return p.Profiles[p.FirstAge+j-p.Profiles[0].Age] }

// A Type is what is fixed about a household at birth. No type's life affects another's.
type Type struct {
	Education Education
	Shift     float64 // added to log income at every age
	Share     float64 // of all newborns
}

// Types lists the copies of each education group.
func (p *Parameters) Types() []Type {
	copies := float64(p.Grid.IncomeCopies)
	sizeStep := math.Log(p.SizeRatio(1))
	shares := [educations]float64{p.LowEducationSharePct / 100, 1 - p.LowEducationSharePct/100}
	var types []Type
	for _, education := range Educations {
		for c := range p.Grid.IncomeCopies {
			types = append(types, Type{education, math.Log1p(p.IncomeShiftPct/100) + ((float64(c)+0.5)/copies-0.5)*sizeStep, shares[education] / copies})
		}
	}
	return types
}
