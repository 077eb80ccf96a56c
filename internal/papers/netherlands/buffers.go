package netherlands

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"tenure/internal/parallel"
)

// censuses keeps buffers, some 25 MB each at the paper's grid sizes, between solves.
var censuses = sync.Pool{New: func() any { return new(census) }}

// forEachCohort lends each of n jobs a census, and returns the first one's error.
func forEachCohort(ctx context.Context, run parallel.Runner, n int, job func(c *census, i int) error) error {
	errs := make([]error, n)
	run.For(n, func(_, i int) {
		if errs[i] = ctx.Err(); errs[i] != nil {
			return
		}
		c := censuses.Get().(*census)
		defer censuses.Put(c)
		errs[i] = job(c, i)
	})
	return cmp.Or(errs...)
}

func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// An arena hands out parts of one allocation, which it keeps while that is large enough.
type arena[T any] struct{ all, free []T }

func (a *arena[T]) reset(size int) {
	if size > len(a.all) {
		a.all = make([]T, size)
		preferHugePages(a.all)
	}
	a.free = a.all
}

func (a *arena[T]) take(n int) []T {
	part := a.free[:n:n]
	a.free = a.free[n:]
	return part
}

// begin sizes the buffers for a life.
func (c *census) begin(life []year) {
	assets, cash, incomes := len(life[0].savings), len(life[0].cash.nodes), len(life[0].incomes)
	c.life, c.policies = life, resize(c.policies, len(life))
	c.envelope.begin(life[0].assets.nodes, max(assets, cash))
	c.places, c.buffer, c.options, c.saved = resize(c.places, assets), resize(c.buffer, 2*assets), resize(c.options, assets), resize(c.saved, assets)
	c.pair.shape(2, incomes, 2*assets)
	c.entry.shape(2, incomes, 2*cash)
	c.waiting.shape(sellers+1, incomes, cash)

	states := func(y *year) (owners, entrants int) {
		owners, entrants = (y.blocks(y.debts)-2)*incomes*assets, incomes*cash
		if y.firstTimeMatters {
			entrants *= 2
		}
		return owners, entrants
	}
	choices, largest := 0, 0
	for j := range life {
		owners, entrants := states(&life[j])
		choices, largest = choices+owners+entrants, max(largest, owners+2*incomes*assets)
	}
	c.positions.reset(choices)
	for j := range life {
		owners, entrants := states(&life[j])
		c.policies[j] = policy{c.positions.take(owners), c.positions.take(entrants), resize(c.policies[j].option, entrants)}
	}
	c.numbers.reset(7 * largest)
	c.future.data, c.earlier.data = c.numbers.take(2*largest), c.numbers.take(2*largest)
	c.value.data, c.start.data, c.end.data = c.numbers.take(largest), c.numbers.take(largest), c.numbers.take(largest)
}
