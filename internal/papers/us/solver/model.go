package solver

import (
	"slices"

	"tenure/internal/papers/us"
)

// A model is one date's parameters, made ready for solving.
type model struct {
	us.Budget
	country        us.Country
	wages          wageProcess
	utility        *preferences
	bequestWeights []float64

	houses []float64 // zero, then the sizes for sale
	// options lists the housing choices by house, then by shelter; those of
	// house h start at firstOption[h].
	options     []option
	firstOption []int
}

// An option is a house to own and a shelter to live in, as indices.
type option struct{ house, shelter int }

type wageProcess struct {
	us.Wages
	survive, arrive, discount matrix // Survival, its transpose, and Beliefs times the discount factor
}

func newModel(p us.Country) (*model, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	wages, err := p.WageProcess()
	if err != nil {
		return nil, err
	}
	m := &model{Budget: us.NewBudget(p), country: p, utility: newPreferences(p.Common(), wages.Levels)}
	m.bequestWeights = bequestWeights(&m.Economy, &wages, m.utility)
	n := len(wages.Levels)
	m.wages = wageProcess{
		Wages:    wages,
		survive:  newMatrix(n, func(from, to int) float64 { return wages.Survival[from][to] }),
		arrive:   newMatrix(n, func(to, from int) float64 { return wages.Survival[from][to] }),
		discount: newMatrix(n, func(from, to int) float64 { return m.DiscountFactor * wages.Beliefs[from][to] }),
	}
	m.houses = slices.Concat([]float64{0}, m.HouseSizes)
	for h, house := range m.houses {
		m.firstOption = append(m.firstOption, len(m.options))
		for s, shelter := range m.ShelterSizes {
			if house == 0 || shelter <= house { // eqs. 16 and 17
				m.options = append(m.options, option{h, s})
			}
		}
	}
	m.firstOption = append(m.firstOption, len(m.options))
	return m, nil
}
