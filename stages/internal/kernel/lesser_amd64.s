//go:build !purego

#include "textflag.h"

// These are bound by the caches, so wider vectors would gain little, and AVX-512 uses them too.
// DI, SI and BX point at dst, kept and moved, CX is the offset of the round's end, and DX the last.

#define LESSER32(at) \
	VPADDD  at(BX)(CX*1), Y0, Y1; \
	VPMINSD at(SI)(CX*1), Y1, Y1; \
	VMOVDQU Y1, at(DI)(CX*1)

#define LESSER64(at) \
	VPADDQ    at(BX)(CX*1), Y0, Y1; \
	VMOVDQU   at(SI)(CX*1), Y2; \
	VPCMPGTQ  Y1, Y2, Y3; \
	VBLENDVPD Y3, Y1, Y2, Y2; \
	VMOVDQU   Y2, at(DI)(CX*1)

#define LOOP(LESSER) \
	XORL CX, CX; \
round: \
	ADDQ $128, CX; \
	LESSER(-128); \
	LESSER(-96); \
	LESSER(-64); \
	LESSER(-32); \
	CMPQ CX, DX; \
	JLT  round; \
	VZEROUPPER

// func lesser32AVX2(dst, kept, moved unsafe.Pointer, bytes int, loss int64)
TEXT ·lesser32AVX2(SB), NOSPLIT, $0-40
	MOVQ         dst+0(FP), DI
	MOVQ         kept+8(FP), SI
	MOVQ         moved+16(FP), BX
	MOVQ         bytes+24(FP), DX
	MOVQ         loss+32(FP), AX
	VMOVQ        AX, X0
	VPBROADCASTD X0, Y0
	LOOP(LESSER32)
	RET

// func lesser64AVX2(dst, kept, moved unsafe.Pointer, bytes int, loss int64)
TEXT ·lesser64AVX2(SB), NOSPLIT, $0-40
	MOVQ         dst+0(FP), DI
	MOVQ         kept+8(FP), SI
	MOVQ         moved+16(FP), BX
	MOVQ         bytes+24(FP), DX
	VPBROADCASTQ loss+32(FP), Y0
	LOOP(LESSER64)
	RET
