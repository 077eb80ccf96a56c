//go:build !purego

package solver

import "golang.org/x/sys/cpu"

// The vector kernels take whole groups of four and give the plain kernels' bits.

//go:noescape
func combineAVX(out, rows []float64, stride int, weights []float64)

//go:noescape
func invertAVX(row []float64)

//go:noescape
func raiseAVX(p *power, out, in []float64)

//go:noescape
func traceAVX(c *curve, out *plans, cash []float64, outlay float64, node int, limit float64) (done, reached int)

//go:noescape
func keepBetterAVX(b *best, k int, p *plans, count int, option int32, scale, marginalScale float64)

func vectorPart(n int) int {
	if !cpu.X86.HasAVX2 {
		return 0
	}
	return n &^ 3
}

func combine(out, rows []float64, stride int, weights []float64) {
	_ = rows[(len(weights)-1)*stride+len(out)-1]
	n := vectorPart(len(out))
	if n > 0 {
		combineAVX(out[:n], rows, stride, weights)
	}
	if n < len(out) {
		combinePlain(out[n:], rows[n:], stride, weights)
	}
}

func invert(row []float64) {
	n := vectorPart(len(row))
	if n > 0 {
		invertAVX(row[:n])
	}
	invertPlain(row[n:])
}

func (p *power) raise(out, in []float64) {
	in = in[:len(out)]
	n := vectorPart(len(out))
	if n > 0 {
		raiseAVX(p, out[:n], in)
	}
	p.raisePlain(out[n:], in[n:])
}

func (c *curve) trace(out *plans, cash []float64, outlay float64, node int, limit float64) int {
	done := 0
	if n := vectorPart(len(cash)); n > 0 {
		_ = out.spending[n-1]
		done, node = traceAVX(c, out, cash[:n], outlay, node, limit)
	}
	return c.tracePlain(out, cash, outlay, node, limit, done)
}

func (b *best) keepBetter(k int, p *plans, count int, option int32, scale, marginalScale float64) {
	n := vectorPart(count)
	if n > 0 {
		_, _, _, _ = b.value[k+n-1], b.marginal[k+n-1], b.saving[k+n-1], b.option[k+n-1]
		keepBetterAVX(b, k, p, n, option, scale, marginalScale)
	}
	b.keepBetterPlain(k, p, n, count, option, scale, marginalScale)
}
