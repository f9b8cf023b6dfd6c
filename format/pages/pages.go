// Package pages allocates columns so that filling them is cheap.
//
// On easy instances most of the time goes to page faults. Asking the system
// for huge pages makes the first touch of a megabyte many times faster. But the
// request covers the Go heap around the column too, and outlives it, so it is
// for the program to decide and not for a library: see [UseHuge].
package pages

import (
	"sync/atomic"
	"unsafe"
)

// smallRun is the bytes of columns that stay on small pages. Clearing the first huge page takes
// as long as a few hundred page faults, which a run with less data would not save.
const smallRun = 1 << 20

var (
	huge atomic.Bool
	made atomic.Uintptr // the bytes of all columns, until they pass smallRun
)

// UseHuge makes [Make] ask for huge pages, which only Linux grants, once the columns
// show that the run is no small one. The process may then hold a few megabytes more
// than it uses. The commands call it; no library package does.
func UseHuge() { huge.Store(true) }

// Make is make([]T, n). After [UseHuge], the column lies on huge pages where
// the system grants them.
func Make[T any](n int) []T {
	column := make([]T, n)
	if size := uintptr(n) * unsafe.Sizeof(*new(T)); size > 0 && huge.Load() && (made.Load() > smallRun || made.Add(size) > smallRun) {
		advise(uintptr(unsafe.Pointer(unsafe.SliceData(column))), size)
	}
	return column
}
