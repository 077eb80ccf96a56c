package australia

import (
	"errors"
	"fmt"
)

// LifeCycleName is the artifact of Age rows, and the input that holds it.
const LifeCycleName = "lifecycle"

// An Age is what does not depend on choices in one period of life.
type Age struct {
	Age      int     `col:"age" unit:"years" range:"[0,120]"`
	Income   float64 `col:"income" unit:"median incomes" range:"(0,100]" doc:"earnings in the middle income state"` // exp(η_a), equation 3
	Survival float64 `col:"survival" range:"[0,1]" doc:"chance of living to the next period"`                       // κ_a
}

// A LifeCycle lists the periods of life in order.
type LifeCycle []Age

// Validate reports the first impossible entry.
func (l LifeCycle) Validate() error {
	if len(l) < 2 {
		return errors.New("a life cycle needs income and survival for at least two periods")
	}
	for i, a := range l {
		switch last := i == len(l)-1; {
		case i > 0 && a.Age != l[i-1].Age+YearsPerPeriod:
			return fmt.Errorf("age %d follows age %d; the model needs one row for every %d years", a.Age, l[i-1].Age, YearsPerPeriod)
		case !(a.Income > 0 && a.Income <= 100):
			return fmt.Errorf("income at age %d is %g; it must be in (0,100]", a.Age, a.Income)
		case last && a.Survival != 0:
			return fmt.Errorf("survival at the last age, %d, is %g; it must be 0", a.Age, a.Survival)
		case !last && !(a.Survival > 0 && a.Survival <= 1):
			return fmt.Errorf("survival at age %d is %g; it must be in (0,1]", a.Age, a.Survival)
		}
	}
	return nil
}

// NewbornShare is the mass of each entering cohort in a population of one.
func (l LifeCycle) NewbornShare() float64 {
	population, alive := 0.0, 1.0
	for _, a := range l {
		population += alive
		alive *= a.Survival
	}
	return 1 / population
}
