package solver

// These loops are nearly all of a solve. Each has a vector twin in
// kernels_amd64.s that gives the same bits; the conversions to float64 forbid
// fused multiply-adds, which would round differently.

// combinePlain sets out[i] to the sum over m of weights[m]·rows[m·stride+i].
// out may be one of the rows.
func combinePlain(out, rows []float64, stride int, weights []float64) {
	for i := range out {
		sum := float64(weights[0] * rows[i])
		for m := 1; m < len(weights); m++ {
			sum += float64(weights[m] * rows[m*stride+i])
		}
		out[i] = sum
	}
}

// invertPlain replaces each number by its reciprocal.
func invertPlain(row []float64) {
	for i, x := range row {
		row[i] = 1 / x
	}
}

// raisePlain sets out[i] to the power of in[i].
func (p *power) raisePlain(out, in []float64) {
	for i := range out {
		out[i] = p.of(in[i])
	}
}

// tracePlain interpolates the curve, from a node on, at cash[k]−outlay for each
// k from done, until that exceeds limit. It returns the first k left undone.
func (c *curve) tracePlain(out *plans, cash []float64, outlay float64, node int, limit float64, done int) int {
	k := done
	for ; k < len(cash) && cash[k]-outlay <= limit; k++ {
		x := cash[k] - outlay
		for c.needed[node+1] < x {
			node++
		}
		t := (x - c.needed[node]) / (c.needed[node+1] - c.needed[node])
		out.spending[k] = x - (c.assets[node] + float64(t*(c.assets[node+1]-c.assets[node])))
		out.future[k] = c.inverseW[node] + float64(t*(c.inverseW[node+1]-c.inverseW[node]))
		out.saving[k] = 0
		if node > 0 {
			out.saving[k] = position(float64(node-1) + t)
		}
	}
	return k
}

// keepBetterPlain adopts plan i at point k+i, for i in [done, count), where it is worth more.
func (b *best) keepBetterPlain(k int, p *plans, done, count int, option int32, scale, marginalScale float64) {
	for i := done; i < count; i++ {
		if v := float64(scale*p.spending[i]*p.slope[i]) + 1/p.future[i]; v > b.value[k+i] {
			b.value[k+i], b.marginal[k+i], b.saving[k+i], b.option[k+i] = v, marginalScale*p.slope[i], p.saving[i], option
		}
	}
}
