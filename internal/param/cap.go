package param

import "math"

// A plain 0 for a cap means none, so a cap of nothing is held as ZeroCap, which allows next to nothing.
const (
	NoCap   = "none"
	ZeroCap = 1e-9
)

// IsCap reports whether the field is a limit for which a plain 0 means none.
func (f Field) IsCap() bool { return f.Tag.Get("cap") == "true" }

// ParseField is Parse for a field that may be a cap.
func (s Units) ParseField(text string, unit Unit, isCap bool) (float64, error) {
	if isCap && text == NoCap {
		return 0, nil
	}
	x, err := s.Parse(text, unit)
	if isCap && err == nil && math.Abs(x) == 0 {
		x = ZeroCap
	}
	return x, err
}
