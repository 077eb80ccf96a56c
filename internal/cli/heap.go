package cli

// heapFloor puts off the first garbage collection, and those while the heap is
// small, which otherwise take a tenth of a short command. It is never touched,
// so it takes no memory.
var heapFloor []byte

func raiseHeapFloor() { heapFloor = make([]byte, 32<<20) }
