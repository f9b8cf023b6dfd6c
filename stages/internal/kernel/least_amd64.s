//go:build !purego

#include "textflag.h"

// Each loop folds four vectors a round into one, whose lanes are folded last.

// FOLD32 leaves the least 32-bit lane of Y0 in AX.
#define FOLD32 \
	VEXTRACTI128 $1, Y0, X1; \
	VPMINSD      X1, X0, X0; \
	VPSHUFD      $0x4e, X0, X1; \
	VPMINSD      X1, X0, X0; \
	VPSHUFD      $0xb1, X0, X1; \
	VPMINSD      X1, X0, X0; \
	VMOVD        X0, AX

// MIN64 lowers the 64-bit lanes of least to those of other, with AVX2 alone.
#define MIN64(other, least) \
	VPCMPGTQ  other, least, Y7; \
	VBLENDVPD Y7, other, least, least

// FOLD64 leaves the least 64-bit lane of Y0 in AX.
#define FOLD64 \
	VPERMQ $0x4e, Y0, Y1; \
	MIN64(Y1, Y0); \
	VPERMQ $0xb1, Y0, Y1; \
	MIN64(Y1, Y0); \
	VMOVQ  X0, AX

// func least32AVX512(cells unsafe.Pointer, rounds int) int64
TEXT ·least32AVX512(SB), NOSPLIT, $0-24
	MOVQ      cells+0(FP), SI
	MOVQ      rounds+8(FP), CX
	VMOVDQU32 (SI), Z0

round:
	VMOVDQU32 (SI), Z1
	VPMINSD   64(SI), Z1, Z1
	VPMINSD   128(SI), Z1, Z1
	VPMINSD   192(SI), Z1, Z1
	VPMINSD   Z1, Z0, Z0
	ADDQ      $256, SI
	DECQ      CX
	JNZ       round

	VEXTRACTI64X4 $1, Z0, Y1
	VPMINSD       Y1, Y0, Y0
	FOLD32
	MOVQ          AX, ret+16(FP)
	VZEROUPPER
	RET

// func least64AVX512(cells unsafe.Pointer, rounds int) int64
TEXT ·least64AVX512(SB), NOSPLIT, $0-24
	MOVQ      cells+0(FP), SI
	MOVQ      rounds+8(FP), CX
	VMOVDQU64 (SI), Z0

round:
	VMOVDQU64 (SI), Z1
	VPMINSQ   64(SI), Z1, Z1
	VPMINSQ   128(SI), Z1, Z1
	VPMINSQ   192(SI), Z1, Z1
	VPMINSQ   Z1, Z0, Z0
	ADDQ      $256, SI
	DECQ      CX
	JNZ       round

	VEXTRACTI64X4 $1, Z0, Y1
	MIN64(Y1, Y0)
	FOLD64
	MOVQ          AX, ret+16(FP)
	VZEROUPPER
	RET

// func least32AVX2(cells unsafe.Pointer, rounds int) int64
TEXT ·least32AVX2(SB), NOSPLIT, $0-24
	MOVQ    cells+0(FP), SI
	MOVQ    rounds+8(FP), CX
	VMOVDQU (SI), Y0

round:
	VMOVDQU (SI), Y1
	VPMINSD 32(SI), Y1, Y1
	VPMINSD 64(SI), Y1, Y1
	VPMINSD 96(SI), Y1, Y1
	VPMINSD Y1, Y0, Y0
	ADDQ    $128, SI
	DECQ    CX
	JNZ     round

	FOLD32
	MOVQ AX, ret+16(FP)
	VZEROUPPER
	RET

// func least64AVX2(cells unsafe.Pointer, rounds int) int64
TEXT ·least64AVX2(SB), NOSPLIT, $0-24
	MOVQ    cells+0(FP), SI
	MOVQ    rounds+8(FP), CX
	VMOVDQU (SI), Y0

round:
	VMOVDQU (SI), Y1
	VMOVDQU 32(SI), Y2
	VMOVDQU 64(SI), Y3
	VMOVDQU 96(SI), Y4
	MIN64(Y2, Y1)
	MIN64(Y4, Y3)
	MIN64(Y3, Y1)
	MIN64(Y1, Y0)
	ADDQ    $128, SI
	DECQ    CX
	JNZ     round

	FOLD64
	MOVQ AX, ret+16(FP)
	VZEROUPPER
	RET
