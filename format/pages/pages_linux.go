package pages

import "syscall"

// advise asks for huge pages. Go does not align allocations to them, so the
// range is rounded outward; the advice changes no contents, and a refusal costs
// only speed.
func advise(address, size uintptr) {
	const hugePage = 2 << 20
	start, end := address&^(hugePage-1), (address+size+hugePage-1)&^(hugePage-1)
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, start, end-start, syscall.MADV_HUGEPAGE)
}
