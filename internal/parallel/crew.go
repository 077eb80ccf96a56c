package parallel

import (
	"runtime"
	"sync/atomic"
	"time"
)

// Together calls work with a Runner for a burst of many short loops, of about
// a millisecond each. Up to most idle cores are borrowed once and stay
// awake between the loops, and each tends to get the same items every time, so
// their data stays in its cache. Items start in no set order, and the loops may
// not nest.
func Together(runner Runner, most int, work func(Runner)) {
	c := &crew{size: max(min(runner.Workers(), most), 1)}
	runner.For(c.size, func(_, member int) {
		if member > 0 {
			c.assist(member)
			return
		}
		defer c.dismissed.Store(true)
		work(c)
	})
}

type crew struct {
	size      int
	current   atomic.Pointer[round]
	dismissed atomic.Bool
}

// A round is one loop. Any member may finish it alone, so none waits for another to turn up.
type round struct {
	body    func(worker, item int)
	claimed []atomic.Bool
	left    atomic.Int64
}

func (c *crew) Workers() int { return c.size }

func (c *crew) For(n int, body func(worker, item int)) {
	r := &round{body: body, claimed: make([]atomic.Bool, n)}
	r.left.Store(int64(n))
	c.current.Store(r)
	r.work(0, c.size)
	await(func() bool { return r.left.Load() == 0 })
}

func (c *crew) assist(member int) {
	var last *round
	for {
		await(func() bool { return c.current.Load() != last || c.dismissed.Load() })
		if c.dismissed.Load() {
			return
		}
		last = c.current.Load()
		last.work(member, c.size)
	}
}

// work does a member's own items from the first, and then what is left of the others' from the last.
func (r *round) work(member, members int) {
	for item := member; item < len(r.claimed); item += members {
		r.try(member, item)
	}
	for item := len(r.claimed) - 1; item >= 0; item-- {
		r.try(member, item)
	}
}

func (r *round) try(member, item int) {
	if !r.claimed[item].Load() && r.claimed[item].CompareAndSwap(false, true) {
		defer r.left.Add(-1) // even on a panic, which the outer loop then reports
		r.body(member, item)
	}
}

// await spins until ready. A long wait means that the machine is short of
// cores, or that work has gone serial, so it then naps.
func await(ready func() bool) {
	const patience = 3 * time.Millisecond
	for start := time.Now(); ; runtime.Gosched() {
		for range 2000 {
			if ready() {
				return
			}
		}
		if time.Since(start) > patience {
			time.Sleep(patience / 10)
		}
	}
}
