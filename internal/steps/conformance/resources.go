package conformance

import (
	"fmt"
	"math"

	"tenure/internal/economy"
)

// The resource constraint has two halves. Within a date, households' flows must leave over what
// the government takes, which the steps check at every solve. Between dates, no stock may appear or vanish.

// Tolerances, as shares of a stock.
const (
	// A distribution is found only so exactly, and a few households meet the end of a grid.
	betweenDates = 1e-4
	// A path may start from the baseline solved again, at its mean prices and on a wider grid.
	intoAPath = 1e-2
)

// steadyResources has only to see that there are flows, since no trial is used unless they balance.
func (s *suite[P]) steadyResources(t *T) {
	t.SkipIf(s.baseline.Books.Flows == nil, "the model gives no flows, so a tax that its accounts leave out, or give the wrong sign, may go unseen")
	t.Must(s.baseline.Books.Check())
}

func (s *suite[P]) completeBooks(t *T) {
	moves := s.can.Mover != nil
	for name, books := range map[string]economy.Balance{"the baseline": s.baseline.Books, "the reform": s.reform.Books} {
		if books.Flows == nil || moves && books.Brought == nil {
			t.Fatalf("%s lacks households' flows or stocks", name)
		}
		stocksCarryOver(t, "in "+name, books, books, betweenDates)
	}
}

func (s *suite[P]) pathResources(t *T, dates []economy.Balance) {
	before, tolerance := s.baseline.Books, intoAPath
	for date, books := range dates {
		if books.Flows == nil {
			t.Fatalf("date %d lacks households' flows", date)
		}
		stocksCarryOver(t, fmt.Sprint("at date ", date), before, books, tolerance)
		before, tolerance = books, betweenDates
	}
}

func stocksCarryOver(t *T, when string, before, now economy.Balance, tolerance float64) {
	if len(before.Carried) != len(now.Brought) {
		t.Errorf("%s, %d stocks are brought in, and %d were carried out", when, len(now.Brought), len(before.Carried))
	}
	for _, stock := range before.Carried {
		t.Near(when+", the "+stock.Name+" brought in", now.Brought.Get(stock.Name), stock.Value, tolerance*math.Abs(stock.Value))
	}
}
