// Package pages allocates columns so that filling them is cheap.
//
// On easy instances most of the time goes to page faults. Asking the system
// for huge pages makes the first touch of a megabyte many times faster.
package pages

import "unsafe"

// Make is make([]T, n), on huge pages where the system grants them.
func Make[T any](n int) []T {
	column := make([]T, n)
	if size := uintptr(n) * unsafe.Sizeof(*new(T)); size > 0 {
		advise(uintptr(unsafe.Pointer(unsafe.SliceData(column))), size)
	}
	return column
}
