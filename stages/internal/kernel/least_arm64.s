//go:build !purego

#include "textflag.h"

// Each loop folds four vectors a round into V0, whose lanes are folded last.
// No cell is negative, so unsigned minima will do.

// func least32NEON(cells unsafe.Pointer, rounds int) int64
TEXT ·least32NEON(SB), NOSPLIT, $0-24
	MOVD cells+0(FP), R0
	MOVD rounds+8(FP), R1
	VLD1 (R0), [V0.S4]

round:
	VLD1.P 64(R0), [V1.S4, V2.S4, V3.S4, V4.S4]
	VUMIN  V2.S4, V1.S4, V1.S4
	VUMIN  V4.S4, V3.S4, V3.S4
	VUMIN  V3.S4, V1.S4, V1.S4
	VUMIN  V1.S4, V0.S4, V0.S4
	SUBS   $1, R1
	BNE    round

	VEXT  $8, V0.B16, V0.B16, V1.B16
	VUMIN V1.S4, V0.S4, V0.S4
	VEXT  $4, V0.B16, V0.B16, V1.B16
	VUMIN V1.S4, V0.S4, V0.S4
	VMOV  V0.S[0], R0
	MOVD  R0, ret+16(FP)
	RET

// MIN64 lowers the 64-bit lanes of least to those of other, for which NEON has no
// instruction. V17 picks out the sign of their difference.
#define MIN64(other, least) \
	VSUB   least.D2, other.D2, V7.D2; \
	VCMTST V17.D2, V7.D2, V7.D2; \
	VBIT   V7.B16, other.B16, least.B16

// func least64NEON(cells unsafe.Pointer, rounds int) int64
TEXT ·least64NEON(SB), NOSPLIT, $0-24
	MOVD cells+0(FP), R0
	MOVD rounds+8(FP), R1
	MOVD $(1<<63), R2
	VDUP R2, V17.D2
	VLD1 (R0), [V0.D2]

round:
	VLD1.P 64(R0), [V1.D2, V2.D2, V3.D2, V4.D2]
	MIN64(V2, V1)
	MIN64(V4, V3)
	MIN64(V3, V1)
	MIN64(V1, V0)
	SUBS   $1, R1
	BNE    round

	VEXT $8, V0.B16, V0.B16, V1.B16
	MIN64(V1, V0)
	VMOV V0.D[0], R0
	MOVD R0, ret+16(FP)
	RET
