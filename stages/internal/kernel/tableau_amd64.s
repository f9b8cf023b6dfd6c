//go:build !purego

#include "textflag.h"

// DI points at the column, SI at its loss and BX at the pivot column. DX is the length of a column.
TEXT ·eliminateAVX2(SB), NOSPLIT, $0-104
	MOVQ   cells_base+0(FP), DI
	MOVQ   losses_base+24(FP), SI
	MOVQ   losses_len+32(FP), CX
	MOVQ   pivot_base+48(FP), BX
	MOVQ   pivot_len+56(FP), DX
	MOVQ   row+80(FP), R8
	VMOVSD loss+72(FP), X4
	VMOVSD scale+88(FP), X5
	VXORPD X6, X6, X6
	XORQ   R9, R9
	TESTQ  CX, CX
	JZ     done

column:
	VMULSD       (DI)(R8*8), X5, X0
	VUCOMISD     X6, X0
	JEQ          next // also if it is not a number
	VBROADCASTSD X0, Y0
	XORQ         AX, AX

lanes:
	VMULPD  (BX)(AX*8), Y0, Y1
	VADDPD  (DI)(AX*8), Y1, Y1
	VMOVUPD Y1, (DI)(AX*8)
	ADDQ    $4, AX
	CMPQ    AX, DX
	JLT     lanes
	VMULSD  (BX)(R8*8), X0, X1
	VMOVSD  X1, (DI)(R8*8)
	VMULSD  X4, X0, X1
	VADDSD  (SI), X1, X1
	VMOVSD  X1, (SI)
	INCQ    R9

next:
	LEAQ (DI)(DX*8), DI
	ADDQ $8, SI
	DECQ CX
	JNZ  column

done:
	MOVQ R9, ret+96(FP)
	VZEROUPPER
	RET

// It takes four rows at a time, from AX on, through all the columns. R10 points at their cells.
TEXT ·extremesAVX2(SB), NOSPLIT, $0-96
	MOVQ cells_base+0(FP), DI
	MOVQ rates_base+24(FP), SI
	MOVQ rates_len+32(FP), CX
	MOVQ most_base+48(FP), R8
	MOVQ most_len+56(FP), DX
	MOVQ least_base+72(FP), R9
	XORQ AX, AX
	JMP  moreRows

rows:
	VMOVUPD (R8)(AX*8), Y2
	VMOVUPD (R9)(AX*8), Y3
	LEAQ    (DI)(AX*8), R10
	XORQ    BX, BX
	JMP     moreColumns

column:
	VBROADCASTSD (SI)(BX*8), Y0
	VMULPD       (R10), Y0, Y0
	VMAXPD       Y2, Y0, Y2 // on a tie, or if the product is not a number, these keep the old value
	VMINPD       Y3, Y0, Y3
	LEAQ         (R10)(DX*8), R10
	INCQ         BX

moreColumns:
	CMPQ    BX, CX
	JLT     column
	VMOVUPD Y2, (R8)(AX*8)
	VMOVUPD Y3, (R9)(AX*8)
	ADDQ    $4, AX

moreRows:
	CMPQ AX, DX
	JLT  rows
	VZEROUPPER
	RET
