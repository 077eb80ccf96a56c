package us

import "slices"

// A model is one date's parameters, made ready for solving.
type model struct {
	Economy
	code    taxCode
	wages   wageProcess
	utility *preferences

	houses []float64 // zero, then the sizes for sale
	// options lists the housing choices by house, then by shelter; those of
	// house h start at firstOption[h].
	options     []option
	firstOption []int
}

// An option is a house to own and a shelter to live in, as indices.
type option struct{ house, shelter int }

func newModel(p Parameters) (*model, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	wages, err := p.wageProcess()
	if err != nil {
		return nil, err
	}
	e := p.Common()
	m := &model{
		Economy: e, code: p.taxCode(), wages: wages, utility: newPreferences(e),
		houses: slices.Concat([]float64{0}, e.HouseSizes),
	}
	for h, house := range m.houses {
		m.firstOption = append(m.firstOption, len(m.options))
		for s, shelter := range e.ShelterSizes {
			if house == 0 || shelter <= house { // eqs. 16 and 17
				m.options = append(m.options, option{h, s})
			}
		}
	}
	m.firstOption = append(m.firstOption, len(m.options))
	return m, nil
}
