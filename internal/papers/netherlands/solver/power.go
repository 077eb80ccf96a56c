package solver

import "math"

// A power tabulates x^exponent for positive x, to about 10 digits. It is ten
// times as fast as math.Pow, which would otherwise be most of a solve.
type power struct {
	octave [1 << 11]float64        // 2^(e·exponent), by the biased binary exponent e
	cubic  [powerPieces][4]float64 // m^exponent on each piece of [1, 2)
}

const (
	powerPieces = 1 << 8
	pieceBits   = 52 - 8 // of the mantissa, below those that choose the piece
)

func newPower(exponent float64) *power {
	p := new(power)
	for e := range p.octave {
		p.octave[e] = math.Exp2(float64(e-1023) * exponent)
	}
	const width = 1.0 / powerPieces
	for i := range p.cubic {
		// Hermite's cubic, so that pieces join smoothly.
		left := 1 + float64(i)*width
		f0, f1 := math.Pow(left, exponent), math.Pow(left+width, exponent)
		d0, d1 := exponent*f0/left*width, exponent*f1/(left+width)*width
		const unit = 1.0 / (1 << pieceBits)
		p.cubic[i] = [4]float64{f0, d0 * unit, (3*(f1-f0) - 2*d0 - d1) * unit * unit, (2*(f0-f1) + d0 + d1) * unit * unit * unit}
	}
	return p
}

func (p *power) of(x float64) float64 {
	bits := math.Float64bits(x)
	c := &p.cubic[uint8(bits>>pieceBits)]
	t := float64(int64(bits & (1<<pieceBits - 1)))
	return p.octave[bits>>52&(1<<11-1)] * (c[0] + float64(t*(c[1]+float64(t*(c[2]+float64(t*c[3]))))))
}
