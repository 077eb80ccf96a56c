//go:build !amd64 || purego

package netherlands

func combine(out, rows []float64, stride int, weights []float64) {
	combinePlain(out, rows, stride, weights)
}

func invert(row []float64) { invertPlain(row) }
