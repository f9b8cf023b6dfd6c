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

var huge atomic.Bool

// UseHuge makes every later [Make] ask for huge pages, which only Linux grants.
// The process may then hold a few megabytes more than it uses. The commands
// call it; no library package does.
func UseHuge() { huge.Store(true) }

// Make is make([]T, n). After [UseHuge], the column lies on huge pages where
// the system grants them.
func Make[T any](n int) []T {
	column := make([]T, n)
	if size := uintptr(n) * unsafe.Sizeof(*new(T)); size > 0 && huge.Load() {
		advise(uintptr(unsafe.Pointer(unsafe.SliceData(column))), size)
	}
	return column
}
