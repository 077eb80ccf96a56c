package netherlands

// combinePlain sets out[i] to the sum over m of weights[m]·rows[m·stride+i].
// out may be the first row.
func combinePlain(out, rows []float64, stride int, weights []float64) {
	for i := range out {
		// The conversions forbid fused multiply-adds, which would round differently.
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
