//go:build !purego

package netherlands

import "golang.org/x/sys/cpu"

// The vector kernels take whole groups of four and give the plain kernels' bits.

//go:noescape
func combineAVX(out, rows []float64, stride int, weights []float64)

//go:noescape
func invertAVX(row []float64)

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
