//go:build !purego

#include "textflag.h"

// Each round reads four vectors of src before it writes any of dst, so the two
// may overlap by any amount. DI, SI and BX point at the round's dst, src and
// mask bytes, R8 and R9 are their signed strides, and CX counts the rounds.

#define STRIDES(cellBytes, maskBytes) \
	IMUL3Q $cellBytes, DX, R8; \
	IMUL3Q $maskBytes, DX, R9

#define ADVANCE \
	ADDQ R8, DI; \
	ADDQ R8, SI; \
	ADDQ R9, BX; \
	DECQ CX

#define LOWER32Z(sum, at, maskAt) \
	VPCMPD    $1, at(DI), sum, K1; \
	VMOVDQU32 sum, K1, at(DI); \
	KMOVW     K1, maskAt(BX)

// func relax32AVX512(dst, src, masks unsafe.Pointer, rounds, direction int, loss int64)
TEXT ·relax32AVX512(SB), NOSPLIT, $0-48
	MOVQ dst+0(FP), DI
	MOVQ src+8(FP), SI
	MOVQ masks+16(FP), BX
	MOVQ rounds+24(FP), CX
	MOVQ direction+32(FP), DX
	MOVQ loss+40(FP), AX
	VPBROADCASTD AX, Z0
	STRIDES(256, 8)

round:
	VPADDD (SI), Z0, Z1
	VPADDD 64(SI), Z0, Z2
	VPADDD 128(SI), Z0, Z3
	VPADDD 192(SI), Z0, Z4
	LOWER32Z(Z1, 0, 0)
	LOWER32Z(Z2, 64, 2)
	LOWER32Z(Z3, 128, 4)
	LOWER32Z(Z4, 192, 6)
	ADVANCE
	JNZ round
	VZEROUPPER
	RET

#define LOWER64Z(sum, at, maskAt) \
	VPCMPQ    $1, at(DI), sum, K1; \
	VMOVDQU64 sum, K1, at(DI); \
	KMOVB     K1, maskAt(BX)

// func relax64AVX512(dst, src, masks unsafe.Pointer, rounds, direction int, loss int64)
TEXT ·relax64AVX512(SB), NOSPLIT, $0-48
	MOVQ dst+0(FP), DI
	MOVQ src+8(FP), SI
	MOVQ masks+16(FP), BX
	MOVQ rounds+24(FP), CX
	MOVQ direction+32(FP), DX
	MOVQ loss+40(FP), AX
	VPBROADCASTQ AX, Z0
	STRIDES(256, 4)

round:
	VPADDQ (SI), Z0, Z1
	VPADDQ 64(SI), Z0, Z2
	VPADDQ 128(SI), Z0, Z3
	VPADDQ 192(SI), Z0, Z4
	LOWER64Z(Z1, 0, 0)
	LOWER64Z(Z2, 64, 1)
	LOWER64Z(Z3, 128, 2)
	LOWER64Z(Z4, 192, 3)
	ADVANCE
	JNZ round
	VZEROUPPER
	RET

#define LOWER32Y(sum, at, maskAt) \
	VMOVDQU   at(DI), Y5; \
	VPCMPGTD  sum, Y5, Y6; \
	VPMINSD   sum, Y5, Y5; \
	VMOVDQU   Y5, at(DI); \
	VMOVMSKPS Y6, AX; \
	MOVB      AX, maskAt(BX)

// func relax32AVX2(dst, src, masks unsafe.Pointer, rounds, direction int, loss int64)
TEXT ·relax32AVX2(SB), NOSPLIT, $0-48
	MOVQ dst+0(FP), DI
	MOVQ src+8(FP), SI
	MOVQ masks+16(FP), BX
	MOVQ rounds+24(FP), CX
	MOVQ direction+32(FP), DX
	MOVQ loss+40(FP), AX
	VMOVQ        AX, X0
	VPBROADCASTD X0, Y0
	STRIDES(128, 4)

round:
	VPADDD (SI), Y0, Y1
	VPADDD 32(SI), Y0, Y2
	VPADDD 64(SI), Y0, Y3
	VPADDD 96(SI), Y0, Y4
	LOWER32Y(Y1, 0, 0)
	LOWER32Y(Y2, 32, 1)
	LOWER32Y(Y3, 64, 2)
	LOWER32Y(Y4, 96, 3)
	ADVANCE
	JNZ round
	VZEROUPPER
	RET

// AVX2 has no 64-bit minimum, so this blends by the comparison. That is dear, and so are stores
// to cells that another thread reads. Most rounds lower nothing, and skip both.
#define COMPARE64Y(sum, at, wins) \
	VMOVDQU  at(DI), wins; \
	VPCMPGTQ sum, wins, wins

// A vector gives four mask bits, and a pair of them one byte.
#define LOWER64Y(sum, at, wins, bits) \
	VMOVDQU   at(DI), Y5; \
	VBLENDVPD wins, sum, Y5, Y5; \
	VMOVDQU   Y5, at(DI); \
	VMOVMSKPD wins, bits

#define JOIN(maskAt) \
	SHLL $4, DX; \
	ORL  DX, AX; \
	MOVB AX, maskAt(BX)

// func relax64AVX2(dst, src, masks unsafe.Pointer, rounds, direction int, loss int64)
TEXT ·relax64AVX2(SB), NOSPLIT, $0-48
	MOVQ dst+0(FP), DI
	MOVQ src+8(FP), SI
	MOVQ masks+16(FP), BX
	MOVQ rounds+24(FP), CX
	MOVQ direction+32(FP), DX
	MOVQ loss+40(FP), AX
	VMOVQ        AX, X0
	VPBROADCASTQ X0, Y0
	STRIDES(128, 2)

round:
	VPADDQ (SI), Y0, Y1
	VPADDQ 32(SI), Y0, Y2
	VPADDQ 64(SI), Y0, Y3
	VPADDQ 96(SI), Y0, Y4
	COMPARE64Y(Y1, 0, Y6)
	COMPARE64Y(Y2, 32, Y7)
	COMPARE64Y(Y3, 64, Y8)
	COMPARE64Y(Y4, 96, Y9)
	VPOR      Y6, Y7, Y5
	VPOR      Y8, Y9, Y10
	VPOR      Y5, Y10, Y5
	VMOVMSKPD Y5, AX
	TESTL     AX, AX
	JNZ       lower
	MOVW      AX, (BX)
	ADVANCE
	JNZ round
	VZEROUPPER
	RET

lower:
	LOWER64Y(Y1, 0, Y6, AX)
	LOWER64Y(Y2, 32, Y7, DX)
	JOIN(0)
	LOWER64Y(Y3, 64, Y8, AX)
	LOWER64Y(Y4, 96, Y9, DX)
	JOIN(1)
	ADVANCE
	JNZ round
	VZEROUPPER
	RET
