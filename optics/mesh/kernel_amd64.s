//go:build !purego

#include "textflag.h"

// A register holds one step of two lanes. Y0 to Y3 carry step j of all eight from one rotation to the next,
// so that each entry is loaded once and stored once.
//
// With Y12 = c, Y13 = Re s and Y14 = (Im s, -Im s), and ~ swapping real and imaginary parts:
//	Y5 = c x + conj(s) y = Y12 x + Y13 y + Y14 ~y
//	x  = c y - s x       = Y12 y - Y13 x + Y14 ~x
// where y is in Y4.
#define MIX(x) \
	VPERMILPD    $5, Y4, Y6; \
	VPERMILPD    $5, x, Y7; \
	VMULPD       Y13, Y4, Y5; \
	VMULPD       Y12, Y4, Y4; \
	VFMADD231PD  Y14, Y6, Y5; \
	VFMADD231PD  Y12, x, Y5; \
	VFNMADD213PD Y4, Y13, x; \
	VFMADD231PD  Y14, Y7, x

#define COEFFICIENTS \
	VBROADCASTSD (SI), Y12; \
	VBROADCASTSD 8(SI), Y13; \
	VBROADCASTSD 16(SI), Y14; \
	VXORPD       Y15, Y14, Y14

#define LOAD(low, high, X, Y) \
	VMOVUPD     low, X; \
	VINSERTF128 $1, high, Y, Y

#define STORE(X, Y, low, high) \
	VMOVUPD      X, low; \
	VEXTRACTF128 $1, Y, high

DATA imaginarySign<>+0(SB)/8, $0
DATA imaginarySign<>+8(SB)/8, $0x8000000000000000
GLOBL imaginarySign<>(SB), RODATA|NOPTR, $16

// func rotateAVX2(first *complex128, lane, step int, rotations *rotation, count int)
TEXT ·rotateAVX2(SB), NOSPLIT, $0-40
	MOVQ first+0(FP), AX
	MOVQ lane+8(FP), R8
	MOVQ step+16(FP), R10
	MOVQ rotations+24(FP), SI
	MOVQ count+32(FP), CX
	SHLQ $4, R8
	SHLQ $4, R10
	VBROADCASTF128 imaginarySign<>(SB), Y15
	CMPQ R8, $16
	JEQ  adjacent

	// AX and BX point at lanes 0 and 4 of step j, DX and DI at those of step j+1.
	LEAQ (R8)(R8*2), R9
	LEAQ (AX)(R8*4), BX
	LOAD((AX), (AX)(R8*1), X0, Y0)
	LOAD((AX)(R8*2), (AX)(R9*1), X1, Y1)
	LOAD((BX), (BX)(R8*1), X2, Y2)
	LOAD((BX)(R8*2), (BX)(R9*1), X3, Y3)

apartLoop:
	LEAQ (AX)(R10*1), DX
	LEAQ (BX)(R10*1), DI
	COEFFICIENTS
	LOAD((DX), (DX)(R8*1), X4, Y4)
	MIX(Y0)
	STORE(X5, Y5, (AX), (AX)(R8*1))
	LOAD((DX)(R8*2), (DX)(R9*1), X4, Y4)
	MIX(Y1)
	STORE(X5, Y5, (AX)(R8*2), (AX)(R9*1))
	LOAD((DI), (DI)(R8*1), X4, Y4)
	MIX(Y2)
	STORE(X5, Y5, (BX), (BX)(R8*1))
	LOAD((DI)(R8*2), (DI)(R9*1), X4, Y4)
	MIX(Y3)
	STORE(X5, Y5, (BX)(R8*2), (BX)(R9*1))
	MOVQ DX, AX
	MOVQ DI, BX
	ADDQ $32, SI
	DECQ CX
	JNE  apartLoop

	STORE(X0, Y0, (AX), (AX)(R8*1))
	STORE(X1, Y1, (AX)(R8*2), (AX)(R9*1))
	STORE(X2, Y2, (BX), (BX)(R8*1))
	STORE(X3, Y3, (BX)(R8*2), (BX)(R9*1))
	VZEROUPPER
	RET

adjacent:
	VMOVUPD (AX), Y0
	VMOVUPD 32(AX), Y1
	VMOVUPD 64(AX), Y2
	VMOVUPD 96(AX), Y3

adjacentLoop:
	COEFFICIENTS
	VMOVUPD (AX)(R10*1), Y4
	MIX(Y0)
	VMOVUPD Y5, (AX)
	VMOVUPD 32(AX)(R10*1), Y4
	MIX(Y1)
	VMOVUPD Y5, 32(AX)
	VMOVUPD 64(AX)(R10*1), Y4
	MIX(Y2)
	VMOVUPD Y5, 64(AX)
	VMOVUPD 96(AX)(R10*1), Y4
	MIX(Y3)
	VMOVUPD Y5, 96(AX)
	ADDQ R10, AX
	ADDQ $32, SI
	DECQ CX
	JNE  adjacentLoop

	VMOVUPD Y0, (AX)
	VMOVUPD Y1, 32(AX)
	VMOVUPD Y2, 64(AX)
	VMOVUPD Y3, 96(AX)
	VZEROUPPER
	RET
