package solver

import (
	"context"
	"slices"

	"tenure/internal/papers/us"
)

// evaluate moves expected towards the value of following the year's policy for
// ever (Howard's step), until an iteration changes it by no more than tolerance.
func (y *year) evaluate(ctx context.Context, expected []float64, mix *accelerator, tolerance float64) {
	const mostIterations = 200
	s := y.space
	mix.reset(s.size(), s.houses())
	for range mostIterations {
		y.eachHouse(func(_, h int) {
			y.relax(h, expected, mix.image())
			y.change[h] = mix.observe(h, expected, s.start[h], s.start[h+1])
		})
		mix.weigh()
		y.eachHouse(func(_, h int) { mix.mix(expected, s.start[h], s.start[h+1]) })
		if slices.Max(y.change) <= tolerance || ctx.Err() != nil {
			return
		}
	}
}

// relax updates the values of one house node by node, up and then down, each
// from the newest values of its neighbours (symmetric Gauss-Seidel). Other
// houses are read from old, so that all can be done at once.
func (y *year) relax(house int, old, updated []float64) {
	n, from, to := y.space.wages, y.space.start[house], y.space.start[house+1]
	copy(updated[from:to], old[from:to])
	var value, mean vector
	discount := y.DiscountFactor
	update := func(k int) {
		steps := y.steps[k:][:n]
		for w := range steps {
			step := &steps[w]
			next, source := int(step.to), old
			if uint(next-from) < uint(to-from) {
				source = updated
			}
			below := source[next]
			value[w%us.MostWages] = step.utility + below + step.share*(source[next+n]-below)
		}
		y.wages.believe.times(value[:n], &mean)
		row := updated[k:][:n]
		for w := range row {
			row[w] = discount * mean[w%us.MostWages]
		}
	}
	for k := from; k < to; k += n {
		update(k)
	}
	for k := to - 2*n; k >= from; k -= n {
		update(k)
	}
}
