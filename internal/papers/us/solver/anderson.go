package solver

import "math"

// An accelerator speeds up a linear iteration x → g(x) by Anderson's method: the next
// x combines the last few g(x) so as to make the residual g(x) − x smallest.
//
// Vectors are handled in parts, which may run at the same time.
type accelerator struct {
	images, residuals [memory][]float64
	products          [][memory]float64 // by part, of the newest residual with each
	gram              [memory][memory]float64
	weights           [memory]float64
	count             int
}

const memory = 5

// reset forgets the past and makes room for vectors of a length.
func (m *accelerator) reset(length, parts int) {
	m.count = 0
	for i := range memory {
		if cap(m.images[i]) < length {
			m.images[i], m.residuals[i] = make([]float64, length), make([]float64, length)
		}
		m.images[i], m.residuals[i] = m.images[i][:length], m.residuals[i][:length]
	}
	if len(m.products) != parts {
		m.products = make([][memory]float64, parts)
	}
}

// image is where the caller writes g(x).
func (m *accelerator) image() []float64 { return m.images[m.count%memory] }

// observe takes in x[from:to] once the image is written there, and returns the largest residual.
func (m *accelerator) observe(part int, x []float64, from, to int) float64 {
	x = x[from:to]
	image, residual := m.image()[from:to], m.residuals[m.count%memory][from:to]
	largest := 0.0
	for i, old := range x {
		r := image[i] - old
		residual[i] = r
		if math.Abs(r) > largest {
			largest = math.Abs(r)
		}
	}
	r0, r1, r2 := m.residuals[0][from:to], m.residuals[1][from:to], m.residuals[2][from:to]
	r3, r4 := m.residuals[3][from:to], m.residuals[4][from:to]
	var p0, p1, p2, p3, p4 float64
	for i, r := range residual {
		p0, p1, p2, p3, p4 = p0+r*r0[i], p1+r*r1[i], p2+r*r2[i], p3+r*r3[i], p4+r*r4[i]
	}
	m.products[part] = [memory]float64{p0, p1, p2, p3, p4}
	return largest
}

// weigh finds the weights once every part is observed: those that sum to one
// and are proportional to the inverse Gram matrix times a vector of ones.
func (m *accelerator) weigh() {
	newest := m.count % memory
	m.count++
	n := min(m.count, memory)
	for j := range n {
		sum := 0.0
		for _, products := range m.products {
			sum += products[j]
		}
		m.gram[newest][j], m.gram[j][newest] = sum, sum
	}
	a, b := m.gram, [memory]float64{}
	for i := range n {
		a[i][i] *= 1 + 1e-10
		b[i] = 1
	}
	for i := range n { // Gauss-Jordan; a positive definite matrix needs no pivoting
		for j := range n {
			if j != i {
				factor := a[j][i] / a[i][i]
				for k := range n {
					a[j][k] -= factor * a[i][k]
				}
				b[j] -= factor * b[i]
			}
		}
	}
	total := 0.0
	for i := range n {
		b[i] /= a[i][i]
		total += b[i]
	}
	if !(total > 0) || math.IsInf(total, 0) {
		b, total = [memory]float64{}, 1
		b[newest] = 1
	}
	for i := range b {
		m.weights[i] = b[i] / total
	}
}

// mix writes the next x[from:to].
func (m *accelerator) mix(x []float64, from, to int) {
	w := m.weights
	g0, g1, g2 := m.images[0][from:to], m.images[1][from:to], m.images[2][from:to]
	g3, g4 := m.images[3][from:to], m.images[4][from:to]
	x = x[from:to]
	for i := range x {
		x[i] = w[0]*g0[i] + w[1]*g1[i] + w[2]*g2[i] + w[3]*g3[i] + w[4]*g4[i]
	}
}
