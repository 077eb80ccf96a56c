// Package allocation puts off garbage collection while the heap is small, which
// otherwise takes a tenth of a short command. Import it for that effect. Its name
// sorts first, so Go initialises it before the program's other packages allocate.
package allocation

import (
	"math"
	"os"
	"runtime"
	"runtime/debug"
)

const heapFloor = 32 << 20

// ballast counts towards the heap that paces later collections. Untouched, it takes no memory.
var ballast []byte

func init() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	percent := debug.SetGCPercent(-1)
	debug.SetMemoryLimit(2 * heapFloor)
	afterFirstCollection := func(struct{}) {
		debug.SetGCPercent(percent)
		debug.SetMemoryLimit(math.MaxInt64)
		ballast = make([]byte, heapFloor)
		runtime.KeepAlive(ballast)
	}
	runtime.AddCleanup(new([64]byte), afterFirstCollection, struct{}{})
}
