package pages

import (
	"sync/atomic"
	"syscall"
)

const (
	hugePage     = 2 << 20
	heapStep     = 4 << 20 // the Go heap grows upwards in aligned steps of this size
	madvCollapse = 25      // since Linux 6.1
)

// advised is the end of the highest step of the heap that has been advised.
var advised atomic.Uintptr

// advise asks for huge pages for the whole steps of the heap that an allocation
// lies in, so that its small neighbours gain too. A refusal costs only speed.
func advise(start, size uintptr) {
	end := (start + size + heapStep - 1) &^ (heapStep - 1)
	fresh := end > advised.Load()
	if !fresh && size < hugePage {
		return
	}
	madvise(start&^(heapStep-1), end, syscall.MADV_HUGEPAGE)
	if fresh {
		isFirst := advised.Swap(end) == 0 // the heap starts anywhere in its first step
		// Where one small page is in use already, the advice alone comes too late.
		first := start &^ (hugePage - 1)
		if !isFirst {
			first &^= heapStep - 1
		}
		madvise(first, start&^(hugePage-1)+hugePage, madvCollapse)
	}
}

func madvise(start, end, advice uintptr) {
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, start, end-start, advice)
}
