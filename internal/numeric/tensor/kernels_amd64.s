//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Each kernel walks AX from 0 to the length in CX.
#define NEXT(by, label) ADDQ $by, AX; CMPQ AX, CX; JLT label
#define CONSTANT(i, Y) VBROADCASTSS ·constants+(4*i)(SB), Y

// ACROSS leaves in every lane of Y the sum or the maximum of them all. It uses Y7.
#define ACROSS(op, Y) \
	VPERM2F128 $1, Y, Y, Y7; op Y7, Y, Y; \
	VPERMILPS $0xb1, Y, Y7; op Y7, Y, Y; \
	VPERMILPS $0x4e, Y, Y7; op Y7, Y, Y

// EXP2 raises 2 to Y0, with Y1, Y2 and the constants in Y8 to Y15.
#define EXP2_CONSTANTS \
	CONSTANT(0, Y8); CONSTANT(1, Y9); CONSTANT(2, Y10); CONSTANT(3, Y11); \
	CONSTANT(4, Y12); CONSTANT(5, Y13); CONSTANT(6, Y14); CONSTANT(7, Y15)
#define EXP2 \
	VMAXPS Y8, Y0, Y0; VMINPS Y9, Y0, Y0; \
	VADDPS Y10, Y0, Y1; VSUBPS Y10, Y1, Y2; VSUBPS Y2, Y0, Y2; \
	VMULPS Y2, Y11, Y0; VADDPS Y12, Y0, Y0; VMULPS Y2, Y0, Y0; VADDPS Y13, Y0, Y0; \
	VMULPS Y2, Y0, Y0; VADDPS Y14, Y0, Y0; VMULPS Y2, Y0, Y0; VADDPS Y15, Y0, Y0; \
	VPSLLD $23, Y1, Y1; VPADDD Y1, Y0, Y0

TEXT ·gelu(SB), NOSPLIT, $0-24
	CMPB ·hasAVX2(SB), $0
	JEQ  twin
	MOVQ x_base+0(FP), DI
	MOVQ x_len+8(FP), CX
	EXP2_CONSTANTS
	CONSTANT(8, Y4)
	CONSTANT(9, Y5)
	XORL AX, AX

loop:
	VMOVUPS (DI)(AX*4), Y3
	VMULPS  Y3, Y3, Y0
	VMULPS  Y4, Y0, Y0
	VADDPS  Y5, Y0, Y0
	VMULPS  Y3, Y0, Y0
	EXP2
	VADDPS  Y15, Y0, Y0
	VDIVPS  Y0, Y3, Y0
	VMOVUPS Y0, (DI)(AX*4)
	NEXT(8, loop)
	VZEROUPPER
	RET

twin:
	JMP ·geluGo(SB)

TEXT ·softmax(SB), NOSPLIT, $0-24
	CMPB    ·hasAVX2(SB), $0
	JEQ     twin
	MOVQ    x_base+0(FP), DI
	MOVQ    x_len+8(FP), CX
	EXP2_CONSTANTS
	VMOVUPS (DI), Y3
	XORL    AX, AX

top:
	VMAXPS (DI)(AX*4), Y3, Y3
	NEXT(8, top)
	ACROSS(VMAXPS, Y3)
	VXORPS Y4, Y4, Y4
	XORL   AX, AX

raise:
	VMOVUPS (DI)(AX*4), Y0
	VSUBPS  Y3, Y0, Y0
	EXP2
	VMOVUPS Y0, (DI)(AX*4)
	VADDPS  Y0, Y4, Y4
	NEXT(8, raise)
	ACROSS(VADDPS, Y4)
	VDIVPS  Y4, Y15, Y4
	XORL    AX, AX

share:
	VMULPS  (DI)(AX*4), Y4, Y0
	VMOVUPS Y0, (DI)(AX*4)
	NEXT(8, share)
	VZEROUPPER
	RET

twin:
	JMP ·softmaxGo(SB)

TEXT ·addNorm(SB), NOSPLIT, $0-100
	CMPB         ·hasAVX2(SB), $0
	JEQ          twin
	MOVQ         x_base+0(FP), DI
	MOVQ         x_len+8(FP), CX
	MOVQ         y_base+24(FP), SI
	MOVQ         scale_base+48(FP), R8
	MOVQ         shift_base+72(FP), R9
	VBROADCASTSS epsilon+96(FP), Y4
	VMOVD        CX, X3
	VPBROADCASTD X3, Y3
	VCVTDQ2PS    Y3, Y3
	VXORPS       Y1, Y1, Y1
	VXORPS       Y2, Y2, Y2
	XORL         AX, AX

add:
	VMOVUPS (DI)(AX*4), Y0
	VADDPS  (SI)(AX*4), Y0, Y0
	VMOVUPS Y0, (DI)(AX*4)
	VADDPS  Y0, Y1, Y1
	NEXT(8, add)
	ACROSS(VADDPS, Y1)
	VDIVPS  Y3, Y1, Y1
	XORL    AX, AX

spread:
	VMOVUPS (DI)(AX*4), Y0
	VSUBPS  Y1, Y0, Y0
	VMULPS  Y0, Y0, Y0
	VADDPS  Y0, Y2, Y2
	NEXT(8, spread)
	ACROSS(VADDPS, Y2)
	VDIVPS  Y3, Y2, Y2
	VADDPS  Y4, Y2, Y2
	VSQRTPS Y2, Y2
	CONSTANT(7, Y0)
	VDIVPS  Y2, Y0, Y2
	XORL    AX, AX

scale:
	VMOVUPS (DI)(AX*4), Y0
	VSUBPS  Y1, Y0, Y0
	VMULPS  Y2, Y0, Y0
	VMULPS  (R8)(AX*4), Y0, Y0
	VADDPS  (R9)(AX*4), Y0, Y0
	VMOVUPS Y0, (DI)(AX*4)
	NEXT(8, scale)
	VZEROUPPER
	RET

twin:
	JMP ·addNormGo(SB)

#define STRIP(do) do(0, Y0, Y4); do(32, Y1, Y5); do(64, Y2, Y6); do(96, Y3, Y7)
#define CLEAR(at, A, B) VXORPS A, A, A; VXORPS B, B, B
#define BLEND(at, A, B) VMOVUPS at(SI), Y10; VMULPS Y10, Y8, Y11; VADDPS Y11, A, A; VMULPS Y10, Y9, Y11; VADDPS Y11, B, B
#define STORE(at, A, B) VMOVUPS A, at(DI); VMOVUPS B, at(DX)

TEXT ·blend(SB), NOSPLIT, $0-96
	CMPB ·hasAVX2(SB), $0
	JEQ  twin
	MOVQ a+0(FP), DI
	MOVQ b+8(FP), DX
	MOVQ u_base+16(FP), R8
	MOVQ u_len+24(FP), CX
	MOVQ v_base+40(FP), R9
	MOVQ rows_base+64(FP), SI
	MOVQ stride+88(FP), BX
	STRIP(CLEAR)
	XORL AX, AX

loop:
	VBROADCASTSS (R8)(AX*4), Y8
	VBROADCASTSS (R9)(AX*4), Y9
	STRIP(BLEND)
	LEAQ         (SI)(BX*4), SI
	NEXT(1, loop)
	STRIP(STORE)
	VZEROUPPER
	RET

twin:
	JMP ·blendGo(SB)

#define SQUARE(at) VMOVUPS at(SI)(AX*4), Y2; VMULPS Y2, Y2, Y2; VADDPS Y2, Y1, Y1

TEXT ·peak(SB), NOSPLIT, $0-28
	CMPB   ·hasAVX2(SB), $0
	JEQ    twin
	MOVQ   x_base+0(FP), SI
	MOVQ   x_len+8(FP), CX
	VXORPS Y0, Y0, Y0
	XORL   AX, AX

loop:
	VXORPS       Y1, Y1, Y1
	SQUARE(0); SQUARE(32); SQUARE(64); SQUARE(96); SQUARE(128); SQUARE(160); SQUARE(192); SQUARE(224)
	VEXTRACTF128 $1, Y1, X2
	VADDPS       X2, X1, X1
	VHADDPS      X1, X1, X1
	VMAXPS       X1, X0, X0
	NEXT(const_Block, loop)
	VMOVSHDUP    X0, X1
	VMAXSS       X1, X0, X0
	VMOVSS       X0, top+24(FP)
	VZEROUPPER
	RET

twin:
	JMP ·peakGo(SB)

#define ROUND(at, Y) VMULPS at(SI)(AX*4), Y4, Y; VCVTPS2DQ Y, Y

TEXT ·narrow(SB), NOSPLIT, $0-52
	CMPB         ·hasAVX2(SB), $0
	JEQ          twin
	MOVQ         dst_base+0(FP), DI
	MOVQ         x_base+24(FP), SI
	MOVQ         x_len+32(FP), CX
	VBROADCASTSS factor+48(FP), Y4
	MOVL         $const_zero, DX
	VMOVD        DX, X5
	VPBROADCASTB X5, Y5
	MOVQ         $0x0703060205010400, DX // undoes the packing's interleaving
	VMOVQ        DX, X6
	VPMOVZXBD    X6, Y6
	XORL         AX, AX

loop:
	ROUND(0, Y0); ROUND(32, Y1); ROUND(64, Y2); ROUND(96, Y3)
	VPACKSSDW Y1, Y0, Y0
	VPACKSSDW Y3, Y2, Y2
	VPACKSSWB Y2, Y0, Y0
	VPERMD    Y0, Y6, Y0
	VPADDB    Y5, Y0, Y0
	VMOVDQU   Y0, (DI)(AX*1)
	NEXT(32, loop)
	VZEROUPPER
	RET

twin:
	JMP ·narrowGo(SB)
