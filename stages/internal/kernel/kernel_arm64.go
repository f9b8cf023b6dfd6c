//go:build !purego

package kernel

import "unsafe"

// Every arm64 CPU that Go runs on has NEON.
func choose() *form {
	return &form{
		"neon", 64,
		[...]func(_, _, _ unsafe.Pointer, _, _ int, _ int64){relax32NEON, relax64NEON},
		[...]func(unsafe.Pointer, int) int64{least32NEON, least64NEON},
		[...]func(_, _, _ unsafe.Pointer, _ int, _ int64){lesser32NEON, lesser64NEON},
	}
}

func relax32NEON(dst, src, masks unsafe.Pointer, rounds, direction int, loss int64)
func relax64NEON(dst, src, masks unsafe.Pointer, rounds, direction int, loss int64)

func lesser32NEON(dst, kept, moved unsafe.Pointer, bytes int, loss int64)
func lesser64NEON(dst, kept, moved unsafe.Pointer, bytes int, loss int64)

func least32NEON(cells unsafe.Pointer, rounds int) int64
func least64NEON(cells unsafe.Pointer, rounds int) int64
