// AVX2 forms of the loops in arithmetic.go.

#include "dispatch_amd64.h"
#include "go_asm.h"
#include "textflag.h"

DATA one<>+0(SB)/8, $1.0
GLOBL one<>(SB), RODATA|NOPTR, $8

// LOOP runs body on each four elements, from the last, and returns. The body
// takes its operands in Y0 and Y1, which it leaves alone, and its result is Y2.
#define LOOP(label, load, body) \
	label:                    \
	load                      \
	body                      \
	VMOVUPD Y2, -32(DI)(CX*8) \
	SUBQ    $4, CX            \
	JNZ     label             \
	VZEROUPPER                \
	RET

#define LOAD_A VMOVUPD -32(SI)(CX*8), Y0;
#define LOAD_B VMOVUPD -32(DX)(CX*8), Y1;

// CASE handles one operation, with a loop for each operand that may be of one element.
#define CASE(op, body, onlyA, onlyB, both, next) \
	CMPQ AX, $op                    \
	JNE  next                       \
	CMPQ R8, $1                     \
	JEQ  onlyB                      \
	CMPQ R9, $1                     \
	JEQ  onlyA                      \
	LOOP(both, LOAD_A LOAD_B, body) \
	LOOP(onlyA, LOAD_A, body)       \
	LOOP(onlyB, LOAD_B, body)       \
	next:

// A lane of all ones is a NaN.
#define KEEP_NAN VCMPPD $3, Y1, Y0, Y3; VORPD Y3, Y2, Y2;

#define PLAIN(instruction) instruction Y1, Y0, Y2;
#define EXTREME(instruction) instruction Y1, Y0, Y2; KEEP_NAN
#define COMPARE(predicate) VCMPPD $predicate, Y1, Y0, Y2; VANDPD Y4, Y2, Y2; KEEP_NAN
#define MAGNITUDE VPSLLQ $1, Y0, Y2; VPSRLQ $1, Y2, Y2;
#define ROOT VSQRTPD Y0, Y2;

// func Combine(results, a, b []float64, op Operation)
TEXT ·Combine(SB), NOSPLIT, $0-80
	UNLESS_AVX2(·combine)
	MOVQ         results_base+0(FP), DI
	MOVQ         results_len+8(FP), CX
	MOVQ         a_base+24(FP), SI
	MOVQ         a_len+32(FP), R8
	MOVQ         b_base+48(FP), DX
	MOVQ         b_len+56(FP), R9
	MOVQ         op+72(FP), AX
	VBROADCASTSD (SI), Y0
	VBROADCASTSD (DX), Y1
	CASE(const_Multiply, PLAIN(VMULPD), mulA, mulB, mul, notMul)
	CASE(const_Add, PLAIN(VADDPD), addA, addB, add, notAdd)
	CASE(const_Subtract, PLAIN(VSUBPD), subA, subB, sub, notSub)
	CASE(const_Quotient, PLAIN(VDIVPD), divA, divB, div, notDiv)
	CASE(const_Least, EXTREME(VMINPD), minA, minB, min, notMin)
	CASE(const_Greatest, EXTREME(VMAXPD), maxA, maxB, max, notMax)
	VBROADCASTSD one<>(SB), Y4
	CASE(const_Less, COMPARE(1), lessA, lessB, less, notLess)
	CASE(const_LessOrEqual, COMPARE(2), atMostA, atMostB, atMost, notAtMost)
	CASE(const_Equal, COMPARE(0), equalA, equalB, equal, notEqual)
	CASE(const_NotEqual, COMPARE(4), differA, differB, differ, notDiffer)
	CMPQ         AX, $const_Magnitude
	JNE          root
	LOOP(magnitude, LOAD_A, MAGNITUDE)
	LOOP(root, LOAD_A, ROOT)

// OPERAND loads four elements, unless the operand has one, which is already in the register.
#define OPERAND(base, length, register) \
	CMPQ    length, $1 \
	JEQ     2(PC)      \
	VMOVUPD -32(base)(CX*8), register

// func Choose(results, conditions, a, b []float64)
TEXT ·Choose(SB), NOSPLIT, $0-96
	UNLESS_AVX2(·choose)
	MOVQ         results_base+0(FP), DI
	MOVQ         results_len+8(FP), CX
	MOVQ         conditions_base+24(FP), BX
	MOVQ         conditions_len+32(FP), R10
	MOVQ         a_base+48(FP), SI
	MOVQ         a_len+56(FP), R8
	MOVQ         b_base+72(FP), DX
	MOVQ         b_len+80(FP), R9
	VBROADCASTSD (BX), Y0
	VBROADCASTSD (SI), Y4
	VBROADCASTSD (DX), Y5
	VXORPD       Y1, Y1, Y1

four:
	OPERAND(BX, R10, Y0)
	OPERAND(SI, R8, Y4)
	OPERAND(DX, R9, Y5)
	VCMPPD    $0, Y1, Y0, Y2
	VBLENDVPD Y2, Y5, Y4, Y2
	KEEP_NAN
	VMOVUPD   Y2, -32(DI)(CX*8)
	SUBQ      $4, CX
	JNZ       four
	VZEROUPPER
	RET

#define PERFORMANCE \
	VMAXPD Y0, Y4, Y1 \
	VMULPD Y5, Y1, Y2 \
	VADDPD Y6, Y2, Y2 \
	VMULPD Y1, Y2, Y2 \
	VADDPD Y7, Y2, Y2;

// func Performances(results, supplyC []float64, chiller *Chiller)
TEXT ·Performances(SB), NOSPLIT, $0-56
	UNLESS_AVX2(·performances)
	MOVQ         results_base+0(FP), DI
	MOVQ         results_len+8(FP), CX
	MOVQ         supplyC_base+24(FP), SI
	MOVQ         chiller+48(FP), AX
	VBROADCASTSD Chiller_FloorC(AX), Y4
	VBROADCASTSD Chiller_A(AX), Y5
	VBROADCASTSD Chiller_B(AX), Y6
	VBROADCASTSD Chiller_C(AX), Y7
	LOOP(four, LOAD_A, PERFORMANCE)

// func Floats(results []float64, counts []int32)
TEXT ·Floats(SB), NOSPLIT, $0-48
	UNLESS_AVX2(·floats)
	MOVQ results_base+0(FP), DI
	MOVQ results_len+8(FP), CX
	MOVQ counts_base+24(FP), SI

four:
	VCVTDQ2PD -16(SI)(CX*4), Y2
	VMOVUPD   Y2, -32(DI)(CX*8)
	SUBQ      $4, CX
	JNZ       four
	VZEROUPPER
	RET
