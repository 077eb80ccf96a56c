//go:build !amd64 || purego

package solver

func combine(out, rows []float64, stride int, weights []float64) {
	combinePlain(out, rows, stride, weights)
}

func invert(row []float64) { invertPlain(row) }

func (p *power) raise(out, in []float64) { p.raisePlain(out, in) }

func (c *curve) trace(out *plans, cash []float64, outlay float64, node int, limit float64) int {
	return c.tracePlain(out, cash, outlay, node, limit, 0)
}

func (b *best) keepBetter(k int, p *plans, count int, option int32, scale, marginalScale float64) {
	b.keepBetterPlain(k, p, 0, count, option, scale, marginalScale)
}
