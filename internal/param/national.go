package param

import (
	"fmt"
	"math"
	"regexp"
	"strings"
)

// HasNation reports whether amounts can be given as national totals.
func (s Units) HasNation() bool { return s.Code != "" && s.Households > 0 }

var (
	largeNumber = regexp.MustCompile(`(\d)\s*(trillion|billion|million|bn|m)\b`)
	magnitudes  = map[string]float64{"trillion": 1e12, "billion": 1e9, "bn": 1e9, "million": 1e6, "m": 1e6}
)

// ParseNational reads the nation's total, such as "$3 billion a year", as money a household and period.
func (s Units) ParseNational(text string) (float64, error) {
	const least = 1e5
	magnitude, plain := 1.0, text
	if parts := largeNumber.FindStringSubmatch(text); parts != nil {
		magnitude, plain = magnitudes[parts[2]], strings.Replace(text, parts[0], parts[1], 1)
	}
	total, err := s.Parse(plain, CurrencyPerYear)
	if total *= magnitude; err != nil || total != 0 && math.Abs(total) < least {
		return 0, fmt.Errorf("cannot read %q as the whole nation's: write it like %q", text, s.Symbol+"3 billion a year")
	}
	return s.FromEveryday(total/s.Households, MoneyPerPeriod), nil
}

// FormatNational is the inverse of ParseNational, to three digits. Without a nation it writes the plain amount.
func (s Units) FormatNational(x float64) string {
	if !s.HasNation() {
		return significant(x, 3)
	}
	millions, sign, word := s.National(math.Abs(x)), "", "million"
	if x < 0 {
		sign = "-"
	}
	if millions >= 1000 {
		millions, word = millions/1000, "billion"
	}
	return sign + s.Symbol + significant(millions, 3) + " " + word + " a year"
}
