package parallel

import (
	"fmt"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
)

func TestNestedLoopsVisitEachItemOnceWithinThePool(t *testing.T) {
	const cores = 3
	runner := On(cores)
	var visits [20][50]int
	var running, excess atomic.Int32
	runner.For(len(visits), func(_, i int) {
		var inUse [cores]atomic.Bool
		runner.For(len(visits[i]), func(worker, j int) {
			if running.Add(1) > cores || inUse[worker].Swap(true) {
				excess.Add(1)
			}
			visits[i][j]++
			inUse[worker].Store(false)
			running.Add(-1)
		})
	})
	for i := range visits {
		for j, n := range visits[i] {
			if n != 1 {
				t.Fatalf("item %d,%d ran %d times", i, j, n)
			}
		}
	}
	if excess.Load() > 0 {
		t.Error("more bodies ran than cores, or two shared a worker number")
	}
}

func TestHelperPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if cause := recover(); !strings.Contains(fmt.Sprint(cause), "broken") {
			t.Errorf("recovered %v", cause)
		}
	}()
	var both sync.WaitGroup
	both.Add(2)
	On(2).For(2, func(worker, _ int) {
		both.Done()
		both.Wait()
		if worker == 1 {
			panic("broken")
		}
	})
}
