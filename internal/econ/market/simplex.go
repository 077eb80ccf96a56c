package market

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// bracket finds a simplex of a grid around centre whose vertices' residuals
// have zero in their convex hull, and returns the matching mean of the
// vertices. The grid's spacing is mesh Steps.
//
// This is Merrill's (1972) algorithm, which needs no continuity. The grid has
// two layers: on the lower one residuals are the Jacobian's prediction, with
// its root at centre, and on the upper one they are solved for. A face that
// brackets zero is pivoted from the lower layer until it lies in the upper.
// If the Jacobian is turned the wrong way the face wanders off: that is errLost.
func (s *search[S]) bracket(ctx context.Context, centre []float64, mesh float64) ([]float64, error) {
	n := len(centre)
	offset := func(vertex []int) []float64 { // from centre, which is the middle of the first face
		move := make([]float64, n)
		for i, u := range s.Unknowns {
			move[i] = mesh * u.Step * (float64(vertex[i]) - float64(n-i)/float64(n+1))
		}
		return move
	}
	solved := map[string][]float64{}
	label := func(vertex []int) ([]float64, error) {
		x := offset(vertex)
		if vertex[n] == 0 {
			var predicted mat.VecDense
			predicted.MulVec(s.slopes.Dense, mat.NewVecDense(n, x))
			return append(predicted.RawVector().Data, 1), nil
		}
		key := fmt.Sprint(vertex)
		if solved[key] == nil {
			point, err := s.toward(ctx, s.best.x, Combine([][]float64{centre, x}, []float64{1, 1}))
			if err != nil {
				return nil, err
			}
			solved[key] = append(slices.Clone(point.Residuals), 1)
		}
		return solved[key], nil
	}

	cell := firstSimplex(n + 1)
	face := make([][]int, n+1)
	labels := mat.NewDense(n+1, n+1, nil)
	for k := range face {
		face[k] = slices.Clone(cell[k])
		column, _ := label(face[k]) // the lower layer cannot fail
		labels.SetCol(k, column)
	}
	weights := slices.Repeat([]float64{1 / float64(n+1)}, n+1)
	entering := cell[n+1]
	for pivots := 0; pivots < 100*(n+1) && len(solved) < 7*(n+1); pivots++ {
		column, err := label(entering)
		if err != nil {
			return nil, err
		}
		k := pivot(labels, weights, column)
		if k < 0 {
			break
		}
		leaving := face[k]
		face[k] = entering
		if !slices.ContainsFunc(face, func(vertex []int) bool { return vertex[n] == 0 }) {
			points := [][]float64{centre}
			for _, vertex := range face {
				points = append(points, offset(vertex))
			}
			return Combine(points, append([]float64{1}, weights...)), nil
		}
		if entering = cell.replace(leaving); entering[n] < 0 {
			break
		}
	}
	return nil, errLost
}

// pivot brings a column into the labels with as much weight as keeps all
// weights non-negative and their combination unchanged. It returns the place
// of the column that leaves, or -1 if the labels are degenerate.
func pivot(labels *mat.Dense, weights, column []float64) int {
	var shift mat.VecDense
	if shift.SolveVec(labels, mat.NewVecDense(len(column), column)) != nil {
		return -1
	}
	leaves, weight := -1, math.Inf(1)
	for k, w := range weights {
		if rate := shift.AtVec(k); rate > 1e-9 && w/rate < weight {
			leaves, weight = k, w/rate
		}
	}
	if leaves >= 0 {
		for k := range weights {
			weights[k] = max(0, weights[k]-weight*shift.AtVec(k))
		}
		weights[leaves] = weight
		labels.SetCol(leaves, column)
	}
	return leaves
}

// A simplex of Kuhn's triangulation: each vertex is the one before plus one along a new axis.
type simplex [][]int

func firstSimplex(dimensions int) simplex {
	s := simplex{make([]int, dimensions)}
	for axis := range dimensions {
		s = append(s, slices.Clone(s[axis]))
		s[axis+1][axis] = 1
	}
	return s
}

// replace moves to the simplex across the face opposite a vertex, and returns its new vertex.
func (s simplex) replace(vertex []int) []int {
	k, last := slices.IndexFunc(s, func(v []int) bool { return slices.Equal(v, vertex) }), len(s)-1
	before, after := s[(k+last)%len(s)], s[(k+1)%len(s)]
	mirrored := make([]int, len(vertex))
	for axis := range mirrored {
		mirrored[axis] = before[axis] + after[axis] - vertex[axis]
	}
	switch k {
	case 0:
		copy(s, s[1:])
		s[last] = mirrored
	case last:
		copy(s[1:], s)
		s[0] = mirrored
	default:
		s[k] = mirrored
	}
	return mirrored
}
