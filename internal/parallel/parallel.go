// Package parallel shares a fixed number of cores between stages and the loops inside them.
package parallel

import (
	"context"
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// A Runner spreads a loop over whatever cores are idle. Loops may nest.
//
// Which worker gets which item varies from run to run, so a body writes only
// to its item's own slot and the caller combines the slots in order.
type Runner interface {
	// Workers bounds the worker numbers that For passes, for sizing scratch buffers.
	Workers() int
	// For calls body for each item in [0, n), starting them in order, and
	// returns when all are done. No two concurrent calls share a worker number.
	For(n int, body func(worker, item int))
}

// Serial runs every loop on the calling goroutine.
type Serial struct{}

// Workers implements Runner.
func (Serial) Workers() int { return 1 }

// For implements Runner.
func (Serial) For(n int, body func(worker, item int)) {
	for item := range n {
		body(0, item)
	}
}

// A Pool is a Runner that lends its idle cores to loops. The caller of For is
// expected to hold a core already.
type Pool struct {
	busy chan struct{}
}

// NewPool returns a pool of cores, all idle.
func NewPool(cores int) *Pool {
	return &Pool{busy: make(chan struct{}, max(cores, 1))}
}

// On returns a Runner over the given number of cores, the caller's among them.
func On(cores int) Runner {
	pool := NewPool(cores)
	pool.busy <- struct{}{}
	return pool
}

// Acquire waits for a core. Waiters are served before loops can borrow.
func (p *Pool) Acquire(ctx context.Context) error {
	select {
	case p.busy <- struct{}{}:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Release returns a core taken with Acquire.
func (p *Pool) Release() { <-p.busy }

// Workers implements Runner.
func (p *Pool) Workers() int { return cap(p.busy) }

// For implements Runner. A panic in body reaches the caller of For.
func (p *Pool) For(n int, body func(worker, item int)) {
	l := &loop{items: n, body: body}
	defer l.wait()
	workers := 1
	for item := l.take(); item < n; item = l.take() {
		// Asking before each item lets a long loop pick up cores as stages finish.
		for workers < p.Workers() && workers < n-item && p.borrow() {
			l.helpers.Add(1)
			go l.help(workers, p)
			workers++
		}
		body(0, item)
	}
}

func (p *Pool) borrow() bool {
	select {
	case p.busy <- struct{}{}:
		return true
	default:
		return false
	}
}

type loop struct {
	items    int
	body     func(worker, item int)
	next     atomic.Int64
	helpers  sync.WaitGroup
	panicked atomic.Pointer[string]
}

func (l *loop) take() int { return int(l.next.Add(1)) - 1 }

func (l *loop) help(worker int, p *Pool) {
	defer l.helpers.Done()
	defer p.Release()
	defer func() {
		if cause := recover(); cause != nil {
			report := fmt.Sprintf("%v\n%s", cause, debug.Stack())
			l.panicked.Store(&report)
		}
	}()
	for item := l.take(); item < l.items; item = l.take() {
		l.body(worker, item)
	}
}

func (l *loop) wait() {
	l.next.Store(int64(l.items)) // stops the helpers if the caller's own item panicked
	l.helpers.Wait()
	if report := l.panicked.Load(); report != nil {
		panic(*report)
	}
}
