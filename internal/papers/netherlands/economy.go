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

// An Economy is all that households take as given, prices aside.
type Economy struct {
	Parameters
	Profiles []Profile // consecutive ages that cover the life span
}

// Validate checks the parameters, and that the profiles fit them.
func (e Economy) Validate() error {
	if err := e.Parameters.Validate(); err != nil {
		return err
	}
	if len(e.Profiles) == 0 {
		return fmt.Errorf("the age profiles are empty; ages %d to %d are needed", e.FirstAge, e.LastAge())
	}
	first := e.Profiles[0].Age
	for i, p := range e.Profiles {
		switch {
		case p.Age != first+i:
			return fmt.Errorf("the age profiles go from age %d to %d; each age is needed once", first+i-1, p.Age)
		case !(math.Abs(p.LogIncome[Low]) < maxLogIncome && math.Abs(p.LogIncome[High]) < maxLogIncome):
			return fmt.Errorf("log incomes at age %d are %g and %g; they must be logs of thousands of euros", p.Age, p.LogIncome[Low], p.LogIncome[High])
		case !(p.HouseholdSize > 0 && p.HouseholdSize < 100):
			return fmt.Errorf("effective household size at age %d is %g; it must be between 0 and 100", p.Age, p.HouseholdSize)
		}
	}
	if last := first + len(e.Profiles) - 1; first > e.FirstAge || last < e.LastAge() {
		return fmt.Errorf("the age profiles cover ages %d to %d, but households live from %d to %d", first, last, e.FirstAge, e.LastAge())
	}
	return nil
}

// maxLogIncome is three million euros a year, which catches incomes given in euros.
const maxLogIncome = 8

func (e *Economy) profile(j int) Profile { return e.Profiles[e.FirstAge+j-e.Profiles[0].Age] }

// A kind of newborn lives a life of its own, which no other kind affects.
type kind struct {
	education Education
	shift     float64 // added to log income at every age
	share     float64 // of all newborns
}

func (p *Parameters) kinds() []kind {
	copies := float64(p.Grid.IncomeCopies)
	sizeStep := math.Log(p.SizeRatio(1))
	shares := [educations]float64{p.LowEducationSharePct / 100, 1 - p.LowEducationSharePct/100}
	var kinds []kind
	for _, education := range Educations {
		for c := range p.Grid.IncomeCopies {
			kinds = append(kinds, kind{education, ((float64(c)+0.5)/copies - 0.5) * sizeStep, shares[education] / copies})
		}
	}
	return kinds
}
