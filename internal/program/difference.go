package program

import (
	"fmt"
	"math"
	"slices"

	"tenure/internal/economy"
)

// furthest names the number that is furthest apart in two answers, and gives the
// gap: a share of its size or, for a number below 1, an amount.
func furthest(a, b Date) (difference string, widest float64) {
	compare := func(kind string, was, is economy.Summary) {
		for _, number := range slices.Concat(was, is) {
			x, y := was.Get(number.Name), is.Get(number.Name)
			gap := math.Abs(x-y) / max(1, math.Abs(x))
			if math.IsNaN(x) != math.IsNaN(y) {
				gap = math.Inf(1)
			}
			if gap > widest {
				widest, difference = gap, fmt.Sprintf("%s%s is %.10g and then %.10g", kind, number.Name, x, y)
			}
		}
	}
	compare("the excess demand for ", a.Excess, b.Excess)
	compare("the account ", a.Accounts, b.Accounts)
	compare("", a.Levels, b.Levels)
	return difference, widest
}

// differs is the difference that furthest names, if it is beyond a tolerance, and otherwise "".
func differs(a, b Date, tolerance float64) string {
	if difference, gap := furthest(a, b); gap > tolerance {
		return difference
	}
	return ""
}
