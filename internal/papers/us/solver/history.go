package solver

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A history holds the value functions at the last few points of a search. By
// the envelope theorem values are nearly linear in prices even where choices
// jump, so these predict the next one well.
type history []solved

type solved struct{ x, expected []float64 }

// remember adds a point, keeping just enough of them to span the unknowns.
func (h *history) remember(x, expected []float64) {
	var reused []float64
	unknowns := len(x)
	if x[leverIndex] == 0 {
		unknowns--
	}
	if len(*h) > unknowns {
		reused = (*h)[0].expected[:0]
		*h = (*h)[1:]
	}
	*h = append(*h, solved{slices.Clone(x), append(reused, expected...)})
}

// predict adds to expected, which holds the last solution, the change that
// the earlier ones imply for x. A penalty on large weights keeps it modest when
// they lie almost in a line.
func (h history) predict(x, expected []float64) {
	if len(h) < 2 {
		return
	}
	const penalty = 0.01
	earlier, last := h[:len(h)-1], h[len(h)-1]
	step := floats.SubTo(make([]float64, len(x)), x, last.x)
	design := mat.NewDense(len(x)+len(earlier), len(earlier), nil)
	for j, point := range earlier {
		for i := range x {
			design.Set(i, j, point.x[i]-last.x[i])
		}
		design.Set(len(x)+j, j, penalty*max(floats.Distance(point.x, last.x, 2), floats.Norm(step, 2)))
	}
	var weights mat.VecDense
	if weights.SolveVec(design, mat.NewVecDense(len(x)+len(earlier), append(step, make([]float64, len(earlier))...))) != nil {
		return
	}
	for j, point := range earlier {
		weight := weights.AtVec(j)
		for k, value := range point.expected {
			expected[k] += weight * (value - last.expected[k])
		}
	}
}
