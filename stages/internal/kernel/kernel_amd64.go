//go:build !purego

package kernel

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

// A form is the assembly for one instruction set. Its loops take four vectors
// at a time, and are indexed by whether cells have 64 bits.
type form struct {
	name  string
	bytes int // in four vectors
	relax [2]func(dst, src, masks unsafe.Pointer, rounds, direction int, loss int64)
	least [2]func(cells unsafe.Pointer, rounds int) int64
}

var (
	avx512 = form{
		"avx512", 256,
		[...]func(_, _, _ unsafe.Pointer, _, _ int, _ int64){relax32AVX512, relax64AVX512},
		[...]func(unsafe.Pointer, int) int64{least32AVX512, least64AVX512},
	}
	avx2 = form{
		"avx2", 128,
		[...]func(_, _, _ unsafe.Pointer, _, _ int, _ int64){relax32AVX2, relax64AVX2},
		[...]func(unsafe.Pointer, int) int64{least32AVX2, least64AVX2},
	}
	active = choose() // nil for the Go twins
)

func choose() *form {
	switch {
	case !cpu.X86.HasAVX2:
		return nil
	case cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ:
		return &avx512
	}
	return &avx2
}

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

func least[T Cell](cells []T) T {
	if active == nil {
		return leastGo(cells)
	}
	size := int(unsafe.Sizeof(cells[0]))
	return T(active.least[size/8](unsafe.Pointer(&cells[0]), len(cells)*size/active.bytes))
}

func relax32AVX512(dst, src, masks unsafe.Pointer, rounds, direction int, loss int64)
func relax64AVX512(dst, src, masks unsafe.Pointer, rounds, direction int, loss int64)
func relax32AVX2(dst, src, masks unsafe.Pointer, rounds, direction int, loss int64)
func relax64AVX2(dst, src, masks unsafe.Pointer, rounds, direction int, loss int64)

func least32AVX512(cells unsafe.Pointer, rounds int) int64
func least64AVX512(cells unsafe.Pointer, rounds int) int64
func least32AVX2(cells unsafe.Pointer, rounds int) int64
func least64AVX2(cells unsafe.Pointer, rounds int) int64
