package main

import (
	"runtime"
	"runtime/debug"
	"syscall"
)

// heapStart takes up the rest of the pages that the program has begun to use,
// which can no longer be huge. It is never touched, and so takes no memory.
var heapStart []byte //nolint:unused // it only has to stay alive

// preferHugePages asks for huge pages under the first heapAllowance bytes of the
// heap. Faulting in small pages can take twice as long as analysing a large
// grammar, above all in a virtual machine. The runtime has no setting for it, so
// this allocates the range, advises the kernel and frees the range again.
func preferHugePages() {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	heapStart = make([]byte, smallestHeap)
	_ = syscall.Madvise(make([]byte, heapAllowance), syscall.MADV_HUGEPAGE) // without it, only speed is lost
	runtime.GC()
}
