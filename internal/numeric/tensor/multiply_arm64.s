//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// SDOT Vd.4S, Vn.16B, Vm.4B[i], which the assembler lacks.
#define SDOT(d, n, m, i) WORD $(0x4f80e000 | (((i)&1)<<21) | ((m)<<16) | (((i)>>1)<<11) | ((n)<<5) | (d))

// Row r has its sums in V(4r) to V(4r+3), and the inputs of four steps in V(24+r).
#define COLUMNS(c, n, i) \
	SDOT(c, n, 24, i); SDOT(4+c, n, 25, i); SDOT(8+c, n, 26, i); \
	SDOT(12+c, n, 27, i); SDOT(16+c, n, 28, i); SDOT(20+c, n, 29, i)
#define HALF(c, i) VLD1.P 32(R2), [V30.B16, V31.B16]; COLUMNS(c, 30, i); COLUMNS(c+1, 31, i)
#define STEP(i) HALF(0, i); HALF(2, i)
#define LOAD(V) VLD1.P (R5)(R3), [V.B16]; VEOR V30.B16, V.B16, V.B16
#define CLEAR(A, B, C, D) VMOVI $0, A.B16; VMOVI $0, B.B16; VMOVI $0, C.B16; VMOVI $0, D.B16
#define STORE(A, B, C, D) VST1.P [A.S4, B.S4, C.S4, D.S4], 64(R0)
#define ROWS(do) \
	do(V0, V1, V2, V3); do(V4, V5, V6, V7); do(V8, V9, V10, V11); \
	do(V12, V13, V14, V15); do(V16, V17, V18, V19); do(V20, V21, V22, V23)

TEXT ·sumProducts(SB), NOSPLIT, $0-32
	MOVD sums+0(FP), R0
	MOVD values+8(FP), R1
	MOVD weights+16(FP), R2
	MOVD inputs+24(FP), R3
	MOVD R3, R4
	ROWS(CLEAR)

steps:
	MOVD  R1, R5
	VMOVI $const_zero, V30.B16
	LOAD(V24); LOAD(V25); LOAD(V26); LOAD(V27); LOAD(V28); LOAD(V29)
	STEP(0); STEP(1); STEP(2); STEP(3)
	ADD   $16, R1
	SUBS  $16, R4
	BNE   steps

	ROWS(STORE)
	RET
