//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Go's assembler lacks these. Each takes register numbers, the result last, and
// works on four lanes of 32 bits.
#define OP(code, n, m, d) WORD $(code | ((m)<<16) | ((n)<<5) | (d))
#define VFADD4(n, m, d) OP(0x4e20d400, n, m, d)
#define VFMUL4(n, m, d) OP(0x6e20dc00, n, m, d)
#define VFDIV4(n, m, d) OP(0x6e20fc00, n, m, d)
#define VSMAX4(n, m, d) OP(0x4ea06400, n, m, d)
#define VUCVTF4(n, d) OP(0x6e21d800, n, 0, d)
#define VSMAXV4(n, d) OP(0x4eb0a800, n, 0, d)

// A block lies in eight registers: A in V0 to V7, or B in V8 to V15. EACH does a
// step for each such pair.
#define EACH(step) step(0, 8); step(1, 9); step(2, 10); step(3, 11); step(4, 12); step(5, 13); step(6, 14); step(7, 15)
#define LOAD_A(R) VLD1.P 64(R), [V0.S4, V1.S4, V2.S4, V3.S4]; VLD1.P 64(R), [V4.S4, V5.S4, V6.S4, V7.S4]
#define LOAD_B(R) VLD1.P 64(R), [V8.S4, V9.S4, V10.S4, V11.S4]; VLD1.P 64(R), [V12.S4, V13.S4, V14.S4, V15.S4]
#define STORE_A(R) VST1.P [V0.S4, V1.S4, V2.S4, V3.S4], 64(R); VST1.P [V4.S4, V5.S4, V6.S4, V7.S4], 64(R)

// Each kernel counts R1 down to 0, by so many values at a time.
#define NEXT(n, label) SUBS $n, R1; BGT label
#define SPLAT(value, V) MOVW value, R9; VDUP R9, V.S4
#define ONE $0x3f800000

#define TIMES(a, b) VFMUL4(a, b, a)
#define PLUS(a, b) VFADD4(a, b, a)

// These read a block of counts at R6 into V16 to V19, two bytes each.
#define BYTES \
	VLD1   (R6), [V20.B16, V21.B16]; \
	VUXTL  V20.B8, V16.H8;           \
	VUXTL2 V20.B16, V17.H8;          \
	VUXTL  V21.B8, V18.H8;           \
	VUXTL2 V21.B16, V19.H8
#define PAIRS VLD1 (R6), [V16.H8, V17.H8, V18.H8, V19.H8]

#define WIDEN(V, LOW, HIGH) VUXTL V.H4, LOW.S4; VUXTL2 V.H8, HIGH.S4
#define BOOST(a, b) VUCVTF4(b, b); VFMUL4(b, 30, b); VFADD4(b, 31, b); TIMES(a, b)

#define BOOST_ALL(READ, bytes) \
	MOVD   R0, R7;                \
	MOVD   $0, R8;                \
	SPLAT(ONE, V31);              \
	CBZ    R3, done;              \
loop:                             \
	LOAD_A(R0);                   \
	MOVD   R2, R4;                \
	MOVD   R3, R5;                \
factor:                           \
	MOVD   Factor_Counts(R4), R6; \
	ADD    R8, R6;                \
	SPLAT(Factor_Scale(R4), V30); \
	READ;                         \
	WIDEN(V16, V8, V9);           \
	WIDEN(V17, V10, V11);         \
	WIDEN(V18, V12, V13);         \
	WIDEN(V19, V14, V15);         \
	EACH(BOOST);                  \
	ADD    $Factor__size, R4;     \
	SUBS   $1, R5;                \
	BNE    factor;                \
	STORE_A(R7);                  \
	ADD    $(bytes*const_Block), R8; \
	NEXT(const_Block, loop);      \
done:                             \
	RET

TEXT ·boost(SB), NOSPLIT, $0-48
	MOVD acc_base+0(FP), R0
	MOVD acc_len+8(FP), R1
	MOVD factors_base+24(FP), R2
	MOVD factors_len+32(FP), R3
	BOOST_ALL(BYTES, 1)

TEXT ·boostDeep(SB), NOSPLIT, $0-48
	MOVD acc_base+0(FP), R0
	MOVD acc_len+8(FP), R1
	MOVD factors_base+24(FP), R2
	MOVD factors_len+32(FP), R3
	BOOST_ALL(PAIRS, 2)

// START leaves the product of the two ends in A, and the unpaired term in B.
#define START(a, b) \
	VFMUL4(b, 26, b); VFADD4(b, 31, b); \
	VFADD4(b, 27, a); TIMES(a, b);      \
	VFMUL4(b, 28, b); VFADD4(b, 29, b)
#define PAIR(a, b) VFADD4(a, 30, a+16); TIMES(b, a+16)
#define DIVIDE(a, b) VFDIV4(a, b, a)

TEXT ·divide(SB), NOSPLIT, $0-56
	MOVD acc_base+0(FP), R0
	MOVD acc_len+8(FP), R1
	MOVD x_base+24(FP), R2
	MOVD r+48(FP), R3
	MOVD R0, R7
	SPLAT(Rising_step(R3), V26)
	SPLAT(Rising_span(R3), V27)
	SPLAT(Rising_slope(R3), V28)
	SPLAT(Rising_middle(R3), V29)
	SPLAT(ONE, V31)

loop:
	LOAD_B(R2)
	EACH(START)
	ADD  $Rising_offsets, R3, R4
	MOVD Rising_pairs(R3), R5
	CBZ  R5, quotient

pair:
	VLD1R.P 4(R4), [V30.S4]
	EACH(PAIR)
	SUBS    $1, R5
	BNE     pair

quotient:
	LOAD_A(R0)
	EACH(DIVIDE)
	STORE_A(R7)
	NEXT(const_Block, loop)
	RET

TEXT ·normalise(SB), NOSPLIT, $0-48
	MOVD acc_base+0(FP), R0
	MOVD acc_len+8(FP), R1
	MOVD exponents_base+24(FP), R2
	SPLAT($const_exponentBias, V29)
	SPLAT($const_mantissaMask, V30)
	SPLAT(ONE, V31)

loop:
	VLD1   (R0), [V0.S4]
	VLD1   (R2), [V1.S4]
	VUSRA  $const_mantissaBits, V0.S4, V1.S4
	VSUB   V29.S4, V1.S4, V1.S4
	VAND   V30.B16, V0.B16, V0.B16
	VORR   V31.B16, V0.B16, V0.B16
	VST1.P [V0.S4], 16(R0)
	VST1.P [V1.S4], 16(R2)
	NEXT(4, loop)
	RET

TEXT ·restore(SB), NOSPLIT, $0-48
	MOVD acc_base+0(FP), R0
	MOVD acc_len+8(FP), R1
	MOVD exponents_base+24(FP), R2
	MOVD R2, R3
	VLD1 (R3), [V2.S4]

largest:
	VLD1.P 16(R3), [V1.S4]
	VSMAX4(1, 2, 2)
	NEXT(4, largest)
	VSMAXV4(2, 2)
	VDUP   V2.S[0], V2.S4
	SPLAT($const_exponentBias, V30)
	VSUB   V2.S4, V30.S4, V30.S4 // bias - top
	VEOR   V31.B16, V31.B16, V31.B16
	MOVD   acc_len+8(FP), R1

loop:
	VLD1   (R0), [V0.S4]
	VLD1   (R2), [V1.S4]
	VADD   V30.S4, V1.S4, V1.S4
	VSMAX4(1, 31, 1)
	VSHL   $const_mantissaBits, V1.S4, V1.S4
	TIMES(0, 1)
	VST1.P [V0.S4], 16(R0)
	VST1.P [V31.S4], 16(R2)
	NEXT(4, loop)
	RET

// SUM adds one half of a block's vectors in pairs, and then to that half of the sums.
#define SUM(half) PLUS(half, half+2); PLUS(half+4, half+6); PLUS(half, half+4); PLUS(half+16, half)

TEXT ·weigh(SB), NOSPLIT, $0-80
	MOVD dst_base+0(FP), R0
	MOVD dst_len+8(FP), R1
	MOVD a_base+24(FP), R2
	MOVD b_base+48(FP), R3
	MOVD sums+72(FP), R4
	VEOR V16.B16, V16.B16, V16.B16
	VEOR V17.B16, V17.B16, V17.B16

loop:
	LOAD_A(R2)
	LOAD_B(R3)
	EACH(TIMES)
	STORE_A(R0)
	SUM(0)
	SUM(1)
	NEXT(const_Block, loop)
	VST1 [V16.S4, V17.S4], (R4)
	RET

TEXT ·add(SB), NOSPLIT, $0-48
	MOVD acc_base+0(FP), R0
	MOVD acc_len+8(FP), R1
	MOVD x_base+24(FP), R2
	MOVD R0, R7

loop:
	LOAD_A(R0)
	LOAD_B(R2)
	EACH(PLUS)
	STORE_A(R7)
	NEXT(const_Block, loop)
	RET
