package census

import (
	"context"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat"

	"tenure/internal/parallel"
)

// Covariance estimates the sampling covariance of Moments by redrawing records
// with replacement, each keeping its weight. The two files are independent
// samples. The row and column of a moment that some draw cannot measure are NaN.
func (p Population) Covariance(ctx context.Context, run parallel.Runner, draws int, seed uint64) ([][]float64, error) {
	households, returns := p.households(), p.returns()
	drawn := make([][]float64, len(Moments))
	for i := range drawn {
		drawn[i] = make([]float64, draws)
	}
	run.For(draws, func(_, draw int) {
		if ctx.Err() != nil {
			return
		}
		// A stream for each file keeps one file's errors still when the other changes.
		moments := p.moments(households.redrawn(seed, 2*draw), returns.redrawn(seed, 2*draw+1))
		for i, value := range moments {
			drawn[i][draw] = value
		}
	})
	covariance := make([][]float64, len(Moments))
	for i, first := range Moments {
		covariance[i] = make([]float64, len(Moments))
		for j, second := range Moments {
			if first.FromReturns() == second.FromReturns() {
				covariance[i][j] = stat.Covariance(drawn[i], drawn[j], nil)
			}
		}
	}
	return covariance, ctx.Err()
}

func (s sample[Record]) redrawn(seed uint64, stream int) sample[Record] {
	random := rand.New(rand.NewPCG(seed, uint64(stream)))
	weights := make([]float64, len(s.weights))
	for range weights {
		i := random.IntN(len(weights))
		weights[i] += s.weights[i]
	}
	return s.weighted(weights)
}
