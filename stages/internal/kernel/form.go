package kernel

import "unsafe"

// A form is the assembly for one instruction set. Its loops take four vectors
// at a time, and are indexed by whether cells have 64 bits.
type form struct {
	name   string
	bytes  int // in four vectors
	relax  [2]func(dst, src, masks unsafe.Pointer, rounds, direction int, loss int64)
	least  [2]func(cells unsafe.Pointer, rounds int) int64
	lesser [2]func(dst, kept, moved unsafe.Pointer, bytes int, loss int64)
}

var active = choose() // nil for the Go twins

// Name says which form of the kernels is in use.
func Name() string {
	if active == nil {
		return "go"
	}
	return active.name
}

func relax[T Cell](dst, src []T, loss T, masks []uint64, direction Direction) {
	if active == nil {
		relaxGo(dst, src, loss, masks, direction)
		return
	}
	size := int(unsafe.Sizeof(loss))
	round, first := active.bytes/size, 0
	if direction == Falling {
		first = len(dst) - round
	}
	active.relax[size/8](unsafe.Pointer(&dst[first]), unsafe.Pointer(&src[first]),
		unsafe.Add(unsafe.Pointer(&masks[0]), first/8), len(dst)*size/active.bytes, int(direction), int64(loss))
}

func lesser[T Cell](dst, kept, moved []T, loss T) {
	if active == nil {
		lesserGo(dst, kept, moved, loss)
		return
	}
	size := int(unsafe.Sizeof(loss))
	active.lesser[size/8](unsafe.Pointer(&dst[0]), unsafe.Pointer(&kept[0]), unsafe.Pointer(&moved[0]), len(dst)*size, int64(loss))
}

func least[T Cell](cells []T) T {
	if active == nil {
		return leastGo(cells)
	}
	size := int(unsafe.Sizeof(cells[0]))
	return T(active.least[size/8](unsafe.Pointer(&cells[0]), len(cells)*size/active.bytes))
}
