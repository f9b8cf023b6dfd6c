//go:build !purego

#include "textflag.h"

// In scanRow each field must wait to learn where the one before it ends.
// Here one mask marks the bytes of a 64-byte window that are not digits, so the
// ends come a bit at a time and the conversions overlap. SSE2 is enough.
//
// The window moves on only when none of its marks is left. The zero padding is
// marked and is no separator, so no load passes the padding.

#define WINDOW SI
#define MARKS  DI  // of the window, without those that were used
#define FIELD  R8  // its first byte
#define STOP   R9  // the byte after the field
#define COLUMN R10 // the field's slice in columns
#define ROW    R11
#define START  R12 // of the row
#define LAST   R13 // the last slice in columns

// MARK adds the marks of the 16 bytes at an offset. Adding 0x46 takes the digits
// to the top of the signed bytes, 0x76 to 0x7f, and all else below.
#define MARK(offset) \
	MOVOU    offset(WINDOW), X2; \
	PADDB    X0, X2;             \
	MOVO     X1, X3;             \
	PCMPGTB  X2, X3;             \
	PMOVMSKB X3, AX;             \
	SHLQ     $offset, AX;        \
	ORQ      AX, MARKS

// JOIN is digitsValue, for a word that has been shifted.
#define JOIN(word) \
	ANDQ   R14, word;                \
	IMUL3Q $0xa01, word, word;       \
	SHRQ   $8, word;                 \
	ANDQ   R15, word;                \
	IMUL3Q $0x640001, word, word;    \
	SHRQ   $16, word;                \
	ANDQ   fours<>(SB), word;        \
	IMULQ  joinFours<>(SB), word;    \
	SHRQ   $32, word

DATA fours<>(SB)/8, $0x0000ffff0000ffff
GLOBL fours<>(SB), RODATA|NOPTR, $8
DATA joinFours<>(SB)/8, $0x0000271000000001
GLOBL joinFours<>(SB), RODATA|NOPTR, $8

// func scanIntegers(text []byte, columns [][]int64, separator byte, row, end int) (stoppedRow, offset int)
TEXT ·scanIntegers(SB), NOSPLIT, $0-88
	MOVQ       $0x4646464646464646, AX
	MOVQ       AX, X0
	PUNPCKLQDQ X0, X0
	MOVQ       $0x7676767676767676, AX
	MOVQ       AX, X1
	PUNPCKLQDQ X1, X1
	MOVQ       $0x0f0f0f0f0f0f0f0f, R14
	MOVQ       $0x00ff00ff00ff00ff, R15
	MOVQ       text_base+0(FP), FIELD
	LEAQ       -64(FIELD), WINDOW
	XORL       MARKS, MARKS
	MOVQ       columns_len+32(FP), AX
	IMUL3Q     $24, AX, LAST
	ADDQ       columns_base+24(FP), LAST
	SUBQ       $24, LAST
	MOVQ       row+56(FP), ROW

nextRow:
	MOVQ FIELD, START
	MOVQ columns_base+24(FP), COLUMN
	CMPQ ROW, end+64(FP)
	JGE  done

nextField:
	TESTQ MARKS, MARKS
	JZ    nextWindow

	// A processor without TZCNT runs it as BSF, which agrees unless MARKS is zero.
	TZCNTQ MARKS, STOP
	ADDQ   WINDOW, STOP
	LEAQ   -1(MARKS), AX
	ANDQ   AX, MARKS
	MOVQ   STOP, CX
	SUBQ   FIELD, CX
	LEAQ   -1(CX), DX
	CMPQ   DX, $16
	JAE    done
	MOVQ   (COLUMN), BX
	TESTQ  BX, BX
	JZ     fieldEnd

	// Convert the first digits, so that none or eight are left.
	IMUL3L $-8, CX, CX
	MOVQ   (FIELD), AX
	SHLQ   CX, AX
	JOIN(AX)
	CMPQ   DX, $8
	JB     store
	IMUL3Q $100000000, AX, AX
	MOVQ   -8(STOP), DX
	JOIN(DX)
	ADDQ   DX, AX

store:
	MOVQ AX, (BX)(ROW*8)

fieldEnd:
	MOVBLZX (STOP), AX
	LEAQ    1(STOP), FIELD
	CMPQ    COLUMN, LAST
	JEQ     rowEnd
	ADDQ    $24, COLUMN
	CMPB    AX, separator+48(FP)
	JEQ     nextField
	JMP     done

rowEnd:
	CMPB AX, $'\n'
	JNE  crlf
	INCQ ROW
	JMP  nextRow

	// The mark of the LF is the next of this window, unless it starts another.
crlf:
	CMPW    (STOP), $0x0a0d
	JNE     done
	INCQ    FIELD
	INCQ    ROW
	TESTQ   MARKS, MARKS
	LEAQ    -1(MARKS), AX
	LEAQ    1(WINDOW), BX
	CMOVQEQ BX, WINDOW
	ANDQ    AX, MARKS
	JMP     nextRow

nextWindow:
	ADDQ $64, WINDOW
	MARK(0)
	MARK(16)
	MARK(32)
	MARK(48)
	JMP  nextField

done:
	SUBQ text_base+0(FP), START
	MOVQ ROW, stoppedRow+72(FP)
	MOVQ START, offset+80(FP)
	RET
