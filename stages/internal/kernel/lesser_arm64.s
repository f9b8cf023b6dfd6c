//go:build !purego

#include "textflag.h"

// R0, R1 and R2 point at the round's dst, kept and moved, and R3 counts the bytes that are left.

// LESSER lowers kept to moved plus the loss in V16. As in relax_arm64.s, the sign of their
// difference compares them, and V17 picks it out.
#define LESSER(lanes, moved, kept) \
	VADD   V16.lanes, moved.lanes, V20.lanes; \
	VSUB   kept.lanes, V20.lanes, moved.lanes; \
	VCMTST V17.lanes, moved.lanes, moved.lanes; \
	VBIT   moved.B16, V20.B16, kept.B16

#define LOOP(lanes, signBit) \
	VDUP   R4, V16.lanes; \
	MOVD   $(1<<signBit), R4; \
	VDUP   R4, V17.lanes; \
round: \
	VLD1.P 64(R2), [V0.lanes, V1.lanes, V2.lanes, V3.lanes]; \
	VLD1.P 64(R1), [V4.lanes, V5.lanes, V6.lanes, V7.lanes]; \
	LESSER(lanes, V0, V4); \
	LESSER(lanes, V1, V5); \
	LESSER(lanes, V2, V6); \
	LESSER(lanes, V3, V7); \
	VST1.P [V4.lanes, V5.lanes, V6.lanes, V7.lanes], 64(R0); \
	SUBS   $64, R3; \
	BNE    round

// func lesser32NEON(dst, kept, moved unsafe.Pointer, bytes int, loss int64)
TEXT ·lesser32NEON(SB), NOSPLIT, $0-40
	MOVD dst+0(FP), R0
	MOVD kept+8(FP), R1
	MOVD moved+16(FP), R2
	MOVD bytes+24(FP), R3
	MOVD loss+32(FP), R4
	LOOP(S4, 31)
	RET

// func lesser64NEON(dst, kept, moved unsafe.Pointer, bytes int, loss int64)
TEXT ·lesser64NEON(SB), NOSPLIT, $0-40
	MOVD dst+0(FP), R0
	MOVD kept+8(FP), R1
	MOVD moved+16(FP), R2
	MOVD bytes+24(FP), R3
	MOVD loss+32(FP), R4
	LOOP(D2, 63)
	RET
