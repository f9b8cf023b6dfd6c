//go:build !purego

#include "textflag.h"

// Each round reads four vectors of src before it writes any of dst, so the two
// may overlap by any amount. R0, R1 and R2 point at the round's dst, src and
// mask bytes, R6 and R7 are their signed strides, and R3 counts the rounds.
//
// NEON has no instruction that gathers a bit from each lane. So the lanes of the
// comparisons are narrowed into one vector, each keeps the bit of its own place,
// and they are added up.

// LOWER lowers cell to from plus the loss in V16, and leaves ones in the lanes of
// from where it did. No difference of two cells overflows, so its sign, which V17
// picks out, compares them. Go's assembler has no signed comparison of vectors.
#define LOWER(lanes, from, cell) \
	VADD   V16.lanes, from.lanes, V20.lanes; \
	VSUB   cell.lanes, V20.lanes, from.lanes; \
	VCMTST V17.lanes, from.lanes, from.lanes; \
	VBIT   from.B16, V20.B16, cell.B16

// ROUND relaxes four vectors, and leaves their comparisons in V0 to V3.
#define ROUND(lanes) \
	VLD1 (R1), [V0.lanes, V1.lanes, V2.lanes, V3.lanes]; \
	VLD1 (R0), [V4.lanes, V5.lanes, V6.lanes, V7.lanes]; \
	LOWER(lanes, V0, V4); \
	LOWER(lanes, V1, V5); \
	LOWER(lanes, V2, V6); \
	LOWER(lanes, V3, V7); \
	VST1 [V4.lanes, V5.lanes, V6.lanes, V7.lanes], (R0)

#define ADVANCE \
	ADD  R6, R0; \
	ADD  R6, R1; \
	ADD  R7, R2; \
	SUBS $1, R3

// func relax32NEON(dst, src, masks unsafe.Pointer, rounds, direction int, loss int64)
TEXT ·relax32NEON(SB), NOSPLIT, $0-48
	MOVD dst+0(FP), R0
	MOVD src+8(FP), R1
	MOVD masks+16(FP), R2
	MOVD rounds+24(FP), R3
	MOVD direction+32(FP), R4
	MOVD loss+40(FP), R5
	LSL  $6, R4, R6
	LSL  $1, R4, R7
	VDUP R5, V16.S4
	MOVD $(1<<31), R5
	VDUP R5, V17.S4
	MOVD $0x8040201008040201, R5 // byte i holds bit i
	VDUP R5, V18.D2

round:
	ROUND(S4)
	VUZP1 V1.H8, V0.H8, V0.H8
	VUZP1 V3.H8, V2.H8, V2.H8
	VUZP1 V2.B16, V0.B16, V0.B16
	VAND  V18.B16, V0.B16, V0.B16
	VADDP V0.B16, V0.B16, V0.B16
	VADDP V0.B16, V0.B16, V0.B16
	VADDP V0.B16, V0.B16, V0.B16
	VST1  V0.H[0], (R2)
	ADVANCE
	BNE   round
	RET

// func relax64NEON(dst, src, masks unsafe.Pointer, rounds, direction int, loss int64)
TEXT ·relax64NEON(SB), NOSPLIT, $0-48
	MOVD  dst+0(FP), R0
	MOVD  src+8(FP), R1
	MOVD  masks+16(FP), R2
	MOVD  rounds+24(FP), R3
	MOVD  direction+32(FP), R7
	MOVD  loss+40(FP), R5
	LSL   $6, R7, R6
	VDUP  R5, V16.D2
	MOVD  $(1<<63), R5
	VDUP  R5, V17.D2
	VMOVQ $0x0008000400020001, $0x0080004000200010, V18 // halfword i holds bit i

round:
	ROUND(D2)
	VUZP1 V1.S4, V0.S4, V0.S4
	VUZP1 V3.S4, V2.S4, V2.S4
	VUZP1 V2.H8, V0.H8, V0.H8
	VAND  V18.B16, V0.B16, V0.B16
	VADDV V0.H8, V0
	VST1  V0.B[0], (R2)
	ADVANCE
	BNE   round
	RET
