package pages

import "syscall"

// advise asks for huge pages. A large allocation starts on a page boundary, and
// a refusal costs only speed.
func advise(memory []byte) { _ = syscall.Madvise(memory, syscall.MADV_HUGEPAGE) }
