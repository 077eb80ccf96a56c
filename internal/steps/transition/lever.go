package transition

import (
	"tenure/internal/economy"
	"tenure/internal/param"
)

// MoveLever returns the way in which every model's Jacobian moves a lever.
func MoveLever[P economy.Parameters](lever string) economy.MoveLever[P] {
	return func(p P, step float64) (P, float64, error) {
		value, err := param.Get(p, lever)
		if err != nil {
			return p, 0, err
		}
		if param.Set(&p, lever, value+step) == nil {
			return p, step, nil
		}
		err = param.Set(&p, lever, value-step)
		return p, -step, err
	}
}
