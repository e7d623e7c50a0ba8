//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Each kernel walks AX from 0 to the length in CX, by vectors or by blocks.
#define NEXT(label) ADDQ $const_Lanes, AX; CMPQ AX, CX; JLT label
#define NEXT_BLOCK(label) ADDQ $const_Block, AX; CMPQ AX, CX; JLT label
#define SPLAT(value, X, Y) MOVL value, DX; VMOVD DX, X; VPBROADCASTD X, Y
#define ONE $0x3f800000

// EACH does a step for a block's vectors: at an offset, with two registers of its
// own and those that all share. WIDE does the same with AVX-512.
#define EACH(step) step(0, Y0, Y4, Y8, Y9); step(8, Y1, Y5, Y8, Y9); step(16, Y2, Y6, Y8, Y9); step(24, Y3, Y7, Y8, Y9)
#define WIDE(step) step(0, Z0, Z4, Z8, Z9); step(16, Z1, Z5, Z8, Z9)
#define LOAD(at, A, B, T, ONES) VMOVUPS (4*at)(DI)(AX*4), A
#define STORE(at, A, B, T, ONES) VMOVUPS A, (4*at)(DI)(AX*4)

#define BYTES(at, A, B, T, ONES) VPMOVZXBD at(SI)(AX*1), B
#define PAIRS(at, A, B, T, ONES) VPMOVZXWD (2*at)(SI)(AX*2), B
#define BOOST(at, A, B, SCALE, ONES) VCVTDQ2PS B, B; VMULPS SCALE, B, B; VADDPS ONES, B, B; VMULPS B, A, A

#define BOOST_ALL(ALL, READ, SCALE, ONES, loop, factor, more) \
	IMULQ        $Factor__size, R9;       \
	ADDQ         R8, R9;                  \
	XORL         AX, AX;                  \
	SPLAT(ONE, X9, ONES);                 \
loop:                                     \
	ALL(LOAD);                            \
	MOVQ         R8, BX;                  \
	JMP          more;                    \
factor:                                   \
	MOVQ         Factor_Counts(BX), SI;   \
	VBROADCASTSS Factor_Scale(BX), SCALE; \
	ALL(READ);                            \
	ALL(BOOST);                           \
	ADDQ         $Factor__size, BX;       \
more:                                     \
	CMPQ         BX, R9;                  \
	JCS          factor;                  \
	ALL(STORE);                           \
	NEXT_BLOCK(loop);                     \
	VZEROUPPER;                           \
	RET

TEXT ·boost(SB), NOSPLIT, $0-48
	CMPB ·hasAVX2(SB), $0
	JEQ  twin
	MOVQ acc_base+0(FP), DI
	MOVQ acc_len+8(FP), CX
	MOVQ factors_base+24(FP), R8
	MOVQ factors_len+32(FP), R9
	CMPB ·hasAVX512(SB), $0
	JNE  wide
	BOOST_ALL(EACH, BYTES, Y8, Y9, loop, factor, more)

wide:
	BOOST_ALL(WIDE, BYTES, Z8, Z9, wideLoop, wideFactor, wideMore)

twin:
	JMP ·boostGo(SB)

TEXT ·boostDeep(SB), NOSPLIT, $0-48
	CMPB ·hasAVX2(SB), $0
	JEQ  twin
	MOVQ acc_base+0(FP), DI
	MOVQ acc_len+8(FP), CX
	MOVQ factors_base+24(FP), R8
	MOVQ factors_len+32(FP), R9
	CMPB ·hasAVX512(SB), $0
	JNE  wide
	BOOST_ALL(EACH, PAIRS, Y8, Y9, loop, factor, more)

wide:
	BOOST_ALL(WIDE, PAIRS, Z8, Z9, wideLoop, wideFactor, wideMore)

twin:
	JMP ·boostDeepGo(SB)

// These leave y in A; the product of the two ends in B; the unpaired term in A.
#define FIRST(at, A, B, STEP, ONES) VMULPS (4*at)(SI)(AX*4), STEP, A; VADDPS ONES, A, A
#define ENDS(at, A, B, SPAN, ONES) VADDPS SPAN, A, B; VMULPS A, B, B
#define SLOPE(at, A, B, T, ONES) VMULPS T, A, A
#define MIDDLE(at, A, B, T, ONES) VADDPS T, A, A
#define PAIR(at, A, B, OFFSET, SUM) VADDPS B, OFFSET, SUM; VMULPS SUM, A, A
#define DIVIDE(at, A, B, T, ONES) LOAD(at, B, A, T, ONES); VDIVPS A, B, A

#define DIVIDE_ALL(ALL, T, U, ONES, loop, pair, more) \
	SPLAT(ONE, X10, ONES);                          \
loop:                                               \
	VMOVAPS      ONES, U;                           \
	VBROADCASTSS Rising_step(R8), T; ALL(FIRST);    \
	VBROADCASTSS Rising_span(R8), T; ALL(ENDS);     \
	VBROADCASTSS Rising_slope(R8), T; ALL(SLOPE);   \
	VBROADCASTSS Rising_middle(R8), T; ALL(MIDDLE); \
	XORL         BX, BX;                            \
	JMP          more;                              \
pair:                                               \
	VBROADCASTSS Rising_offsets(R8)(BX*4), T;       \
	ALL(PAIR);                                      \
	INCQ         BX;                                \
more:                                               \
	CMPQ         BX, R9;                            \
	JLT          pair;                              \
	ALL(DIVIDE);                                    \
	ALL(STORE);                                     \
	NEXT_BLOCK(loop);                               \
	VZEROUPPER;                                     \
	RET

TEXT ·divide(SB), NOSPLIT, $0-56
	CMPB ·hasAVX2(SB), $0
	JEQ  twin
	MOVQ acc_base+0(FP), DI
	MOVQ acc_len+8(FP), CX
	MOVQ x_base+24(FP), SI
	MOVQ r+48(FP), R8
	MOVQ Rising_pairs(R8), R9
	XORL AX, AX
	CMPB ·hasAVX512(SB), $0
	JNE  wide
	DIVIDE_ALL(EACH, Y8, Y9, Y10, loop, pair, more)

wide:
	DIVIDE_ALL(WIDE, Z8, Z9, Z10, wideLoop, widePair, wideMore)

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

#define WEIGH(at, A, B, T, U) VMOVUPS (4*at)(SI)(AX*4), A; VMULPS (4*at)(BX)(AX*4), A, A

TEXT ·weigh(SB), NOSPLIT, $0-80
	CMPB ·hasAVX2(SB), $0
	JEQ  twin
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ a_base+24(FP), SI
	MOVQ b_base+48(FP), BX
	MOVQ sums+72(FP), R8
	VXORPS Y8, Y8, Y8
	XORL AX, AX

loop:
	EACH(WEIGH)
	EACH(STORE)
	VADDPS  Y1, Y0, Y0
	VADDPS  Y3, Y2, Y2
	VADDPS  Y2, Y0, Y0
	VADDPS  Y0, Y8, Y8
	NEXT_BLOCK(loop)
	VMOVUPS Y8, (R8)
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
