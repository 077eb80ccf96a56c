package solver

import "tenure/internal/papers/us"

// A matrix is a small square matrix, laid out so that four rows are multiplied at a time.
type matrix struct {
	size  int
	bands [][4]float64 // rows 4b to 4b+3 of column j are at b*size+j
}

// A vector has one number for each wage, and fits on the stack.
type vector [us.MostWages]float64

func newMatrix(size int, element func(row, column int) float64) matrix {
	m := matrix{size, make([][4]float64, (size+3)/4*size)}
	for row := range size {
		for column := range size {
			m.bands[row/4*size+column][row%4] = element(row, column)
		}
	}
	return m
}

// times sets the first len(x) elements of product to m·x.
func (m *matrix) times(x []float64, product *vector) {
	for bands, out := m.bands, product[:]; len(bands) >= len(x) && len(out) >= 4; bands, out = bands[len(x):], out[4:] {
		var a, b, c, d float64
		for j, v := range x {
			column := &bands[j]
			a, b, c, d = a+column[0]*v, b+column[1]*v, c+column[2]*v, d+column[3]*v
		}
		out[0], out[1], out[2], out[3] = a, b, c, d
	}
}

func dot(x, y []float64) float64 {
	sum := 0.0
	y = y[:len(x)]
	for i, v := range x {
		sum += v * y[i]
	}
	return sum
}
