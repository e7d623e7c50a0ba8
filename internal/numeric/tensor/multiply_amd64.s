//go:build !purego

#include "go_asm.h"
#include "textflag.h"

DATA ones<>+0(SB)/8, $0x0001000100010001
DATA ones<>+8(SB)/8, $0x0001000100010001
DATA ones<>+16(SB)/8, $0x0001000100010001
DATA ones<>+24(SB)/8, $0x0001000100010001
GLOBL ones<>(SB), RODATA|NOPTR, $32

// ROWS does a thing for each row of the tile: its number, its inputs, and the two
// registers that hold its sums. R8 and R9 walk rows 0 and 3, which are CX apart
// from the next.
#define ROWS(do, at) \
	do(0, at(R8), Y0, Y1); do(1, at(R8)(CX*1), Y2, Y3); do(2, at(R8)(CX*2), Y4, Y5); \
	do(3, at(R9), Y6, Y7); do(4, at(R9)(CX*1), Y8, Y9); do(5, at(R9)(CX*2), Y10, Y11)

// The 32-bit sums lie at R10, and the 16-bit ones in registers.
#define CLEAR(row, in, A, B) VMOVDQU Y12, (64*row)(R10); VMOVDQU Y12, (64*row+32)(R10)
#define START(row, in, A, B) VMOVDQU (BX), A; VMOVDQU 32(BX), B
#define ADD(row, in, A, B) \
	VPBROADCASTD in, Y14; \
	VPMADDUBSW Y12, Y14, Y15; VPADDW Y15, A, A; \
	VPMADDUBSW Y13, Y14, Y15; VPADDW Y15, B, B
#define STEP(at) VMOVDQU (16*at)(SI), Y12; VMOVDQU (16*at+32)(SI), Y13; ROWS(ADD, at)
#define WIDEN(row, in, A, B) \
	VPMADDWD Y12, A, A; VPADDD (64*row)(R10), A, A; VMOVDQU A, (64*row)(R10); \
	VPMADDWD Y12, B, B; VPADDD (64*row+32)(R10), B, B; VMOVDQU B, (64*row+32)(R10)

#define SCALE(A, at) VCVTDQ2PS A, A; VMULPS Y14, A, A; VMULPS at(SI), A, A; VADDPS at(BX), A, A; VMOVUPS A, at(DI)
#define FINISH(row, in, A, B) VBROADCASTSS (4*row)(DX), Y14; SCALE(A, 0); SCALE(B, 32); LEAQ (DI)(R11*4), DI

TEXT ·multiply(SB), NOSPLIT, $0-8
	CMPB ·hasAVX2(SB), $0
	JEQ  twin
	CMPB ·hasVNNI(SB), $0
	JNE  wide
	JMP  ·multiplyAVX2(SB)

wide:
	JMP ·multiplyVNNI(SB)

twin:
	JMP ·multiplyGo(SB)

TEXT ·multiplyAVX2(SB), 0, $448-8
	MOVQ  t+0(FP), AX
	MOVQ  tile_inputs(AX), CX
	MOVQ  tile_values(AX), R8
	LEAQ  (R8)(CX*2), R9
	ADDQ  CX, R9
	LEAQ  (R8)(CX*1), DI
	MOVQ  tile_weights(AX), SI
	MOVQ  tile_starts(AX), BX
	LEAQ  63(SP), R10
	ANDQ  $~63, R10
	VPXOR Y12, Y12, Y12
	ROWS(CLEAR, 0)

block:
	ROWS(START, 0)
	MOVL $(const_Block/16), DX
	PCALIGN $32

steps:
	STEP(0); STEP(4); STEP(8); STEP(12)
	ADDQ $16, R8
	ADDQ $16, R9
	ADDQ $256, SI
	DECL DX
	JNE  steps

	VMOVDQU ones<>(SB), Y12
	ROWS(WIDEN, 0)
	ADDQ $64, BX
	CMPQ R8, DI
	JCS  block

	MOVQ tile_out(AX), DI
	MOVQ tile_outputs(AX), R11
	MOVQ tile_rowScales(AX), DX
	MOVQ tile_scales(AX), SI
	MOVQ tile_biases(AX), BX
	ROWS(FINISH, 0)
	VZEROUPPER
	RET

// With VNNI a register holds a whole panel. A row's even and odd steps have one
// each, so that no instruction waits for the one before.
#define WIDE_ROWS(do) \
	do(0, (R8), Z0, Z1); do(1, (R8)(CX*1), Z2, Z3); do(2, (R8)(CX*2), Z4, Z5); \
	do(3, (R9), Z6, Z7); do(4, (R9)(CX*1), Z8, Z9); do(5, (R9)(CX*2), Z10, Z11)
#define WIDE_START(row, in, A, B) VMOVDQU32 (BX), A; VPXORD B, B, B
#define WIDE_ADD(row, in, A, B) \
	VPBROADCASTD 0 in, Z14; VPDPBUSD Z12, Z14, A; \
	VPBROADCASTD 4 in, Z14; VPDPBUSD Z13, Z14, B
#define WIDE_FINISH(row, in, A, B) \
	VPADDD B, A, A; VCVTDQ2PS A, A; VMULPS.BCST (4*row)(DX), A, A; VMULPS (SI), A, A; VADDPS (BX), A, A; \
	VMOVUPS A, (DI); LEAQ (DI)(R11*4), DI

TEXT ·multiplyVNNI(SB), NOSPLIT, $0-8
	MOVQ t+0(FP), AX
	MOVQ tile_inputs(AX), CX
	MOVQ tile_values(AX), R8
	LEAQ (R8)(CX*2), R9
	ADDQ CX, R9
	LEAQ (R8)(CX*1), DI
	MOVQ tile_weights(AX), SI
	MOVQ tile_offsets(AX), BX
	WIDE_ROWS(WIDE_START)
	PCALIGN $32

steps:
	VMOVDQU32 (SI), Z12
	VMOVDQU32 64(SI), Z13
	WIDE_ROWS(WIDE_ADD)
	ADDQ      $8, R8
	ADDQ      $8, R9
	ADDQ      $128, SI
	CMPQ      R8, DI
	JCS       steps

	MOVQ tile_out(AX), DI
	MOVQ tile_outputs(AX), R11
	MOVQ tile_rowScales(AX), DX
	MOVQ tile_scales(AX), SI
	MOVQ tile_biases(AX), BX
	WIDE_ROWS(WIDE_FINISH)
	VZEROUPPER
	RET
