//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define SPLAT(value, X, Y) MOVL value, DX; VMOVD DX, X; VPBROADCASTD X, Y

// Plain loads, one for each word, are quicker than the gather instructions.
// PAIRS reads the prior and total of words i and i+1, and COUNT two bytes of a dense row.
#define ROW(i) MOVL (4*i)(SI)(CX*4), DX; IMUL3Q $row__size, DX, DX
#define PAIRS(i, X) ROW(i); VMOVQ row_prior(R9)(DX*1), X; ROW((i+1)); VPINSRQ $1, row_prior(R9)(DX*1), X, X
#define COUNT(i) MOVL (4*i)(SP), R12; VPINSRW $i, (DX)(R12*1), X7, X7

// LEAVING sets a bit of DX for each word whose draw, times total, is not below stay.
#define LEAVING(total, stay) \
	VMOVDQU   screen_draws(R8)(CX*4), Y7; \
	VPSRLD    $8, Y7, Y7;                \
	VCVTDQ2PS Y7, Y7;                    \
	VMULPS    Y11, Y7, Y7;               \
	VMULPS    total, Y7, Y7;             \
	VCMPPS    $5, stay, Y7, Y7;          \
	VMOVMSKPS Y7, DX

// screenWordsAVX2 follows screenWordsGo, with a word in each lane.
TEXT ·screenWordsAVX2(SB), NOSPLIT, $40-56
	MOVQ    s+0(FP), R8
	MOVQ    c+8(FP), R13
	MOVQ    words_base+16(FP), SI
	MOVQ    seats+40(FP), DI
	MOVQ    counts_rows(R13), R9
	MOVQ    (counts_dense+matrix_bytes)(R13), R10
	SPLAT((counts_dense+matrix_stride)(R13), X14, Y14)
	SPLAT($row__size, X13, Y13)
	SPLAT((counts_dense+matrix_maxCount)(R13), X12, Y12)
	SPLAT($0x33800347, X11, Y11) // roundingRoom / 2²⁴
	MOVBLZX (counts_dense+matrix_twoBytes)(R13), DX
	INCQ    DX
	MOVQ    DX, 32(SP)           // the bytes in a count
	XORL    AX, AX               // a bit for each word that might leave
	XORL    CX, CX

words:
	VMOVDQU      (SI)(CX*4), Y0
	PAIRS(0, X3)
	PAIRS(2, X4)
	PAIRS(4, X1)
	PAIRS(6, X2)
	VINSERTI128  $1, X1, Y3, Y3
	VINSERTI128  $1, X2, Y4, Y4
	VSHUFPS      $0x88, Y4, Y3, Y1   // prior
	VSHUFPS      $0xdd, Y4, Y3, Y2   // total
	VPCMPEQD     Y15, Y15, Y15
	VPSUBD       Y15, Y0, Y0         // the dense row, if the word is frequent
	VPBROADCASTD counts_frequent(R13), Y15
	VPCMPGTD     Y15, Y0, Y15
	VPTEST       Y15, Y15
	JEQ          frequent
	VPMULLD      (SI)(CX*4), Y13, Y7 // where the rows are
	VPGATHERDD   Y15, row_dense(R9)(Y7*1), Y0

frequent:
	VPXOR        Y6, Y6, Y6          // stay
	VPCMPGTD     Y6, Y0, Y3          // has a dense row
	VPMULLD      Y14, Y0, Y0         // where that starts
	VMOVDQU      Y0, (SP)
	VPMOVZXWD    (DI)(CX*2), Y4      // seat, less the tables passed
	VBROADCASTSS (screen_bound+bound_perCount)(R8), Y5
	VBROADCASTSS (screen_bound+bound_perPrior)(R8), Y7
	VMULPS       Y2, Y5, Y5
	VMULPS       Y1, Y7, Y7
	VADDPS       Y7, Y5, Y5          // total
	MOVQ         screen_tables(R8), BX
	MOVQ         (screen_tables+8)(R8), R11
	CMPQ         R11, $1
	JNE          table

	// At a lone table, most words stay whatever their counts are.
	VBROADCASTSS tableBound_atLeast(BX), Y10
	VMULPS       Y1, Y10, Y10
	VADDPS       Y10, Y5, Y9
	LEAVING(Y9, Y10)
	TESTL        DX, DX
	JEQ          next

table:
	MOVWLZX   tableBound_dish(BX), DX
	IMULQ     32(SP), DX
	ADDQ      R10, DX
	VPXOR     X7, X7, X7
	COUNT(0); COUNT(1); COUNT(2); COUNT(3); COUNT(4); COUNT(5); COUNT(6); COUNT(7)
	VPMOVZXWD X7, Y7
	VPAND     Y12, Y7, Y7

	VPXOR     Y10, Y10, Y10
	VPCMPEQD  Y10, Y4, Y8    // sits here: -1
	VPCMPGTD  Y7, Y12, Y9
	VPAND     Y3, Y9, Y9
	VPOR      Y8, Y9, Y9     // takes the count, not the total
	VPADDD    Y8, Y7, Y7
	VPMAXSD   Y10, Y7, Y7
	VCVTDQ2PS Y7, Y7
	VBLENDVPS Y9, Y7, Y2, Y7
	VADDPS    Y1, Y7, Y7

	VBROADCASTSS tableBound_atMost(BX), Y9
	VBROADCASTSS tableBound_atLeast(BX), Y10
	VBLENDVPS    Y8, Y10, Y9, Y9
	VMULPS       Y9, Y7, Y7
	VADDPS       Y7, Y5, Y5
	VBLENDVPS    Y8, Y7, Y6, Y6
	VPCMPEQD     Y15, Y15, Y15
	VPADDD       Y15, Y4, Y4
	ADDQ         $tableBound__size, BX
	DECQ         R11
	JNE          table

	LEAVING(Y5, Y6)
	SHLQ CX, DX
	ORQ  DX, AX

next:
	ADDQ $8, CX
	CMPQ CX, words_len+24(FP)
	JLT  words
	MOVQ AX, ret+48(FP)
	VZEROUPPER
	RET

// prefetch asks for each word's row, and for its cells and dense row. It must wait
// to learn where those are, unless the word is frequent.
TEXT ·prefetch(SB), NOSPLIT, $0-32
	MOVQ c+0(FP), AX
	MOVQ words_base+8(FP), SI
	MOVQ words_len+16(FP), CX
	MOVQ counts_rows(AX), R9
	MOVQ (counts_dense+matrix_bytes)(AX), R10
	MOVQ (counts_dense+matrix_stride)(AX), R11
	MOVQ counts_frequent(AX), R12
	MOVQ counts_cells(AX), R13
	JMP  more

word:
	MOVLQSX    (SI), AX
	ADDQ       $4, SI
	IMUL3Q     $row__size, AX, BX
	PREFETCHT0 (R9)(BX*1)
	INCQ       AX
	CMPQ       AX, R12
	JLE        dense
	MOVL       row_at(R9)(BX*1), AX
	PREFETCHT0 (R13)(AX*8)
	MOVL       row_dense(R9)(BX*1), AX
	TESTL      AX, AX
	JEQ        more

dense:
	IMULQ      R11, AX
	ADDQ       R10, AX
	LEAQ       (AX)(R11*1), DX

line:
	PREFETCHT0 (AX)
	ADDQ       $64, AX
	CMPQ       AX, DX
	JCS        line
	PREFETCHT0 -1(DX)

more:
	DECQ CX
	JGE  word
	RET
