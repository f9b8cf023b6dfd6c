//go:build !purego

package kernel

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

var (
	avx512 = form{
		"avx512", 256,
		[...]func(_, _, _ unsafe.Pointer, _, _ int, _ int64){relax32AVX512, relax64AVX512},
		[...]func(unsafe.Pointer, int) int64{least32AVX512, least64AVX512},
		[...]func(_, _, _ unsafe.Pointer, _ int, _ int64){lesser32AVX2, lesser64AVX2},
	}
	avx2 = form{
		"avx2", 128,
		[...]func(_, _, _ unsafe.Pointer, _, _ int, _ int64){relax32AVX2, relax64AVX2},
		[...]func(unsafe.Pointer, int) int64{least32AVX2, least64AVX2},
		[...]func(_, _, _ unsafe.Pointer, _ int, _ int64){lesser32AVX2, lesser64AVX2},
	}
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

func relax32AVX512(dst, src, masks unsafe.Pointer, rounds, direction int, loss int64)
func relax64AVX512(dst, src, masks unsafe.Pointer, rounds, direction int, loss int64)
func relax32AVX2(dst, src, masks unsafe.Pointer, rounds, direction int, loss int64)
func relax64AVX2(dst, src, masks unsafe.Pointer, rounds, direction int, loss int64)

func lesser32AVX2(dst, kept, moved unsafe.Pointer, bytes int, loss int64)
func lesser64AVX2(dst, kept, moved unsafe.Pointer, bytes int, loss int64)

func least32AVX512(cells unsafe.Pointer, rounds int) int64
func least64AVX512(cells unsafe.Pointer, rounds int) int64
func least32AVX2(cells unsafe.Pointer, rounds int) int64
func least64AVX2(cells unsafe.Pointer, rounds int) int64
