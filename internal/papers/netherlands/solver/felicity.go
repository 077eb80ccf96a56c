package solver

// A felicity is a year's utility as a scale times a power of one amount spent.
type felicity struct {
	scale float64
	*curvature
}

// curvature is the exponent of a felicity, with the two powers that it needs.
type curvature struct {
	exponent float64
	slope    *power // x^(exponent−1)
	inverse  *power // x^(1/(1−exponent))
}

func newCurvature(exponent float64) *curvature {
	return &curvature{exponent, newPower(exponent - 1), newPower(1 / (1 - exponent))}
}

func (f felicity) of(spending float64) float64 { return f.scale * spending * f.slope.of(spending) }

// ownerFelicities are functions of non-durable consumption, by suitability.
func (y *year) ownerFelicities(size float64) [2]felicity {
	return [2]felicity{{y.OwnerScale(size), y.ownerCurvature}, {y.OwnerScale(size * y.LowSuitability), y.ownerCurvature}}
}

// renterFelicity is a function of total spending.
func (y *year) renterFelicity() felicity { return felicity{y.RenterScale(), y.renterCurvature} }
