package netherlands

// best is the best plan so far at each point of an ascending cash grid.
type best struct {
	cash            []float64
	value, marginal []float64 // V and dV/dx
	saving          []position
	option          []int32
}

// An envelope runs Algorithm 1: endogenous grid points with an upper envelope.
type envelope struct {
	assets []float64
	needed []float64 // the cash at which each asset node meets the Euler equation
}

func (e *envelope) begin(assets []float64) {
	e.assets, e.needed = assets, resize(e.needed, len(assets))
}

// improve solves max u(c) + W(a) subject to c + a = cash − outlay and a ≥ 0,
// and records the result wherever it beats the best so far. future holds 1/W
// along the asset axis and then 1/W′: both are nearly linear in assets.
func (e *envelope) improve(b *best, option int32, u felicity, outlay float64, future []float64) {
	assets := e.assets
	last := len(assets) - 1
	needed, inverseW, inverseSlope := e.needed[:len(assets)], future[:len(assets)], future[len(assets):][:len(assets)]
	inverse, marginalScale := u.inverse, u.scale*u.exponent
	for i, a := range assets {
		needed[i] = outlay + a + inverse.of(marginalScale*inverseSlope[i])
	}

	cash := b.cash
	value, marginal, saving, options := b.value[:len(cash)], b.marginal[:len(cash)], b.saving[:len(cash)], b.option[:len(cash)]
	slope, scale := u.slope, u.scale
	corner := func(k, i int) {
		if c := cash[k] - outlay - assets[i]; c > 0 {
			s := slope.of(c)
			if v := scale*c*s + 1/inverseW[i]; v > value[k] {
				value[k], marginal[k], saving[k], options[k] = v, marginalScale*s, position(i), option
			}
		}
	}
	k := 0
	for ; k < len(cash) && cash[k] <= needed[0]; k++ {
		corner(k, 0)
	}
	for i := range last {
		low, high := needed[i], needed[i+1]
		if high <= low {
			// The grid folds back where W is not concave. Such points are never optimal.
			for k > 0 && cash[k-1] >= high {
				k--
			}
			continue
		}
		perCash := 1 / (high - low)
		spent, assetStep := outlay+assets[i], assets[i+1]-assets[i]
		w, wStep := inverseW[i], inverseW[i+1]-inverseW[i]
		for ; k < len(cash) && cash[k] < high; k++ {
			t := (cash[k] - low) * perCash
			c := cash[k] - spent - t*assetStep
			s := slope.of(c)
			if v := scale*c*s + 1/(w+t*wStep); v > value[k] {
				value[k], marginal[k], saving[k], options[k] = v, marginalScale*s, position(float64(i)+t), option
			}
		}
	}
	for ; k < len(cash); k++ {
		corner(k, last)
	}
}
