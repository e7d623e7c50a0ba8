//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Each kernel walks AX from 0 to the length in CX, a vector at a time.
#define NEXT(label) ADDQ $8, AX; CMPQ AX, CX; JLT label
#define SPLAT(value, X, Y) MOVL value, DX; VMOVD DX, X; VPBROADCASTD X, Y
#define ONE $0x3f800000

TEXT ·boost(SB), NOSPLIT, $0-52
	CMPB ·hasAVX2(SB), $0
	JEQ  twin
	MOVQ acc_base+0(FP), DI
	MOVQ acc_len+8(FP), CX
	MOVQ counts_base+24(FP), SI
	VBROADCASTSS scale+48(FP), Y1
	SPLAT(ONE, X2, Y2)
	XORL AX, AX

loop:
	VPMOVZXBD (SI)(AX*1), Y0
	VCVTDQ2PS Y0, Y0
	VMULPS    Y1, Y0, Y0
	VADDPS    Y2, Y0, Y0
	VMULPS    (DI)(AX*4), Y0, Y0
	VMOVUPS   Y0, (DI)(AX*4)
	NEXT(loop)
	VZEROUPPER
	RET

twin:
	JMP ·boostGo(SB)

TEXT ·divide(SB), NOSPLIT, $0-56
	CMPB ·hasAVX2(SB), $0
	JEQ  twin
	MOVQ acc_base+0(FP), DI
	MOVQ acc_len+8(FP), CX
	MOVQ x_base+24(FP), SI
	MOVQ r+48(FP), R8
	MOVQ Rising_pairs(R8), R9
	VBROADCASTSS Rising_step(R8), Y8
	VBROADCASTSS Rising_span(R8), Y9
	VBROADCASTSS Rising_slope(R8), Y10
	VBROADCASTSS Rising_middle(R8), Y11
	SPLAT(ONE, X12, Y12)
	XORL AX, AX

loop:
	VMULPS (SI)(AX*4), Y8, Y0
	VADDPS Y12, Y0, Y0  // y
	VADDPS Y9, Y0, Y1
	VMULPS Y0, Y1, Y1   // ends
	VMULPS Y10, Y0, Y0
	VADDPS Y11, Y0, Y0  // product
	XORL   BX, BX
	JMP    more

pair:
	VBROADCASTSS Rising_offsets(R8)(BX*4), Y2
	VADDPS       Y1, Y2, Y2
	VMULPS       Y2, Y0, Y0
	INCQ         BX

more:
	CMPQ    BX, R9
	JLT     pair
	VMOVUPS (DI)(AX*4), Y1
	VDIVPS  Y0, Y1, Y1
	VMOVUPS Y1, (DI)(AX*4)
	NEXT(loop)
	VZEROUPPER
	RET

twin:
	JMP ·divideGo(SB)

TEXT ·normalise(SB), NOSPLIT, $0-48
	CMPB ·hasAVX2(SB), $0
	JEQ  twin
	MOVQ acc_base+0(FP), DI
	MOVQ acc_len+8(FP), CX
	MOVQ exponents_base+24(FP), SI
	SPLAT($const_exponentBias, X2, Y2)
	SPLAT($const_mantissaMask, X3, Y3)
	SPLAT(ONE, X4, Y4)
	XORL AX, AX

loop:
	VMOVDQU (DI)(AX*4), Y0
	VPSRLD  $const_mantissaBits, Y0, Y1
	VPSUBD  Y2, Y1, Y1
	VPADDD  (SI)(AX*4), Y1, Y1
	VMOVDQU Y1, (SI)(AX*4)
	VPAND   Y3, Y0, Y0
	VPOR    Y4, Y0, Y0
	VMOVDQU Y0, (DI)(AX*4)
	NEXT(loop)
	VZEROUPPER
	RET

twin:
	JMP ·normaliseGo(SB)

TEXT ·restore(SB), NOSPLIT, $0-48
	CMPB ·hasAVX2(SB), $0
	JEQ  twin
	MOVQ acc_base+0(FP), DI
	MOVQ acc_len+8(FP), CX
	MOVQ exponents_base+24(FP), SI
	VMOVDQU (SI), Y1
	XORL AX, AX

largest:
	VPMAXSD (SI)(AX*4), Y1, Y1
	NEXT(largest)
	VPERM2I128 $1, Y1, Y1, Y0
	VPMAXSD    Y0, Y1, Y1
	VPSHUFD    $0x4e, Y1, Y0
	VPMAXSD    Y0, Y1, Y1
	VPSHUFD    $0xb1, Y1, Y0
	VPMAXSD    Y0, Y1, Y1
	SPLAT($const_exponentBias, X2, Y2)
	VPSUBD     Y1, Y2, Y2  // bias - top
	VPXOR      Y3, Y3, Y3
	XORL       AX, AX

loop:
	VPADDD  (SI)(AX*4), Y2, Y0
	VPMAXSD Y3, Y0, Y0
	VPSLLD  $const_mantissaBits, Y0, Y0
	VMULPS  (DI)(AX*4), Y0, Y0
	VMOVUPS Y0, (DI)(AX*4)
	VMOVDQU Y3, (SI)(AX*4)
	NEXT(loop)
	VZEROUPPER
	RET

twin:
	JMP ·restoreGo(SB)

TEXT ·weigh(SB), NOSPLIT, $0-80
	CMPB ·hasAVX2(SB), $0
	JEQ  twin
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ a_base+24(FP), SI
	MOVQ b_base+48(FP), BX
	MOVQ sums+72(FP), R8
	VXORPS Y1, Y1, Y1
	XORL AX, AX

loop:
	VMOVUPS (SI)(AX*4), Y0
	VMULPS  (BX)(AX*4), Y0, Y0
	VMOVUPS Y0, (DI)(AX*4)
	VADDPS  Y0, Y1, Y1
	NEXT(loop)
	VMOVUPS Y1, (R8)
	VZEROUPPER
	RET

twin:
	JMP ·weighGo(SB)

TEXT ·add(SB), NOSPLIT, $0-48
	CMPB ·hasAVX2(SB), $0
	JEQ  twin
	MOVQ acc_base+0(FP), DI
	MOVQ acc_len+8(FP), CX
	MOVQ x_base+24(FP), SI
	XORL AX, AX

loop:
	VMOVUPS (DI)(AX*4), Y0
	VADDPS  (SI)(AX*4), Y0, Y0
	VMOVUPS Y0, (DI)(AX*4)
	NEXT(loop)
	VZEROUPPER
	RET

twin:
	JMP ·addGo(SB)

TEXT ·prefetch(SB), NOSPLIT, $0-56
	MOVQ matrix_base+0(FP), DI
	MOVQ stride+24(FP), BX
	MOVQ rows_base+32(FP), SI
	MOVQ rows_len+40(FP), CX
	JMP  more

row:
	MOVLQSX (SI), AX
	ADDQ    $4, SI
	IMULQ   BX, AX
	ADDQ    DI, AX
	LEAQ    (AX)(BX*1), DX
	ANDQ    $-64, AX

line:
	PREFETCHT1 (AX)
	ADDQ       $64, AX
	CMPQ       AX, DX
	JCS        line

more:
	DECQ CX
	JGE  row
	RET
