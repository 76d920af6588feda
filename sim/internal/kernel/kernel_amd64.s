// AVX2 forms of the loops in portable.go. No fused multiply-add is used.
// Loops count CX down from the length, so masks are built from the top bit.

#include "dispatch_amd64.h"
#include "go_asm.h"
#include "textflag.h"

DATA posInf<>+0(SB)/8, $0x7FF0000000000000
GLOBL posInf<>(SB), RODATA|NOPTR, $8

DATA negInf<>+0(SB)/8, $0xFFF0000000000000
GLOBL negInf<>(SB), RODATA|NOPTR, $8

DATA one<>+0(SB)/8, $1.0
GLOBL one<>(SB), RODATA|NOPTR, $8

DATA tieTolerance<>+0(SB)/8, $1e-9
GLOBL tieTolerance<>(SB), RODATA|NOPTR, $8

// Shifts that move bits 0 to 15 of a mask to the sign bits of sixteen lanes.
DATA laneShifts<>+0(SB)/8, $63
DATA laneShifts<>+8(SB)/8, $62
DATA laneShifts<>+16(SB)/8, $61
DATA laneShifts<>+24(SB)/8, $60
DATA laneShifts<>+32(SB)/8, $59
DATA laneShifts<>+40(SB)/8, $58
DATA laneShifts<>+48(SB)/8, $57
DATA laneShifts<>+56(SB)/8, $56
DATA laneShifts<>+64(SB)/8, $55
DATA laneShifts<>+72(SB)/8, $54
DATA laneShifts<>+80(SB)/8, $53
DATA laneShifts<>+88(SB)/8, $52
DATA laneShifts<>+96(SB)/8, $51
DATA laneShifts<>+104(SB)/8, $50
DATA laneShifts<>+112(SB)/8, $49
DATA laneShifts<>+120(SB)/8, $48
GLOBL laneShifts<>(SB), RODATA|NOPTR, $128

// Packing works within each half of a register. This puts sixteen packed lanes back in order.
DATA laneOrder<>+0(SB)/8, $0x0B0A030209080100
DATA laneOrder<>+8(SB)/8, $0x0F0E07060D0C0504
GLOBL laneOrder<>(SB), RODATA|NOPTR, $16

// REDUCE folds the four lanes of y, whose low half is x, into its lowest.
#define REDUCE(op, y, x) \
	VEXTRACTF128 $1, y, X14 \
	op           X14, x, x  \
	VPERMILPD    $1, x, X14 \
	op           X14, x, x

#define ADD_SCALED(offset, rises) \
	VMULPD  offset(SI)(CX*8), Y2, rises    \
	VADDPD  offset(DI)(CX*8), rises, rises \
	VMOVUPD rises, offset(DI)(CX*8)

// func Apply(rises, columns []float64, steps []Step)
TEXT ·Apply(SB), NOSPLIT, $0-72
	UNLESS_AVX2(·apply)
	MOVQ rises_base+0(FP), DI
	MOVQ rises_len+8(FP), R8
	MOVQ columns_base+24(FP), R9
	MOVQ steps_base+48(FP), DX
	MOVQ steps_len+56(FP), BX

step:
	MOVQ         Step_Server(DX), SI
	IMULQ        R8, SI
	LEAQ         (R9)(SI*8), SI
	VBROADCASTSD Step_Watts(DX), Y2
	LEAQ         -4(R8), CX
	ADD_SCALED(0, Y0)
	SUBQ         $16, CX
	JLT          rest

sixteen:
	ADD_SCALED(96, Y3)
	ADD_SCALED(64, Y4)
	ADD_SCALED(32, Y5)
	ADD_SCALED(0, Y6)
	VMAXPD Y3, Y4, Y4
	VMAXPD Y5, Y6, Y6
	VMAXPD Y4, Y6, Y6
	VMAXPD Y6, Y0, Y0
	SUBQ   $16, CX
	JGE    sixteen

rest:
	ADDQ $16, CX
	JZ   done

four:
	ADD_SCALED(-32, Y3)
	VMAXPD Y3, Y0, Y0
	SUBQ   $4, CX
	JNZ    four

done:
	REDUCE(VMAXPD, Y0, X0)
	VMOVSD X0, Step_PeakC(DX)
	ADDQ   $Step__size, DX
	DECQ   BX
	JNZ    step
	VZEROUPPER
	RET

// func ApplyBands(rises, columns []float64, reach []Span, steps []Step)
TEXT ·ApplyBands(SB), NOSPLIT, $0-96
	UNLESS_AVX2(·applyBands)
	MOVQ rises_base+0(FP), R10
	MOVQ rises_len+8(FP), R8
	MOVQ columns_base+24(FP), R9
	MOVQ reach_base+48(FP), R11
	MOVQ steps_base+72(FP), DX
	MOVQ steps_len+80(FP), BX

step:
	MOVQ         Step_Server(DX), SI
	IMUL3Q       $Span__size, SI, CX
	MOVQ         Span_From(R11)(CX*1), AX
	MOVQ         Span_To(R11)(CX*1), CX
	SUBQ         AX, CX
	IMULQ        R8, SI
	ADDQ         AX, SI
	LEAQ         (R9)(SI*8), SI
	LEAQ         (R10)(AX*8), DI
	VBROADCASTSD Step_Watts(DX), Y2
	TESTQ        $4, CX
	JZ           eight
	ADD_SCALED(-32, Y3)
	SUBQ         $4, CX
	JZ           next

eight:
	ADD_SCALED(-32, Y3)
	ADD_SCALED(-64, Y4)
	SUBQ $8, CX
	JNZ  eight

next:
	ADDQ $Step__size, DX
	DECQ BX
	JNZ  step
	VZEROUPPER
	RET

// func MaxAfter(rises, column []float64, watts, floor float64) float64
TEXT ·MaxAfter(SB), NOSPLIT, $0-72
	UNLESS_AVX2(·maxAfter)
	MOVQ         rises_base+0(FP), DI
	MOVQ         column_base+24(FP), SI
	MOVQ         column_len+32(FP), CX
	VBROADCASTSD watts+48(FP), Y2
	VBROADCASTSD floor+56(FP), Y1
	VMULPD       (SI), Y2, Y0
	VADDPD       (DI), Y0, Y0
	VMAXPD       Y1, Y0, Y0
	SUBQ         $8, CX
	JLT          done

eight:
	VMULPD 32(SI)(CX*8), Y2, Y3
	VMULPD (SI)(CX*8), Y2, Y4
	VADDPD 32(DI)(CX*8), Y3, Y3
	VADDPD (DI)(CX*8), Y4, Y4
	VMAXPD Y3, Y4, Y4
	VMAXPD Y4, Y0, Y0
	SUBQ   $8, CX
	JGE    eight

done:
	REDUCE(VMAXPD, Y0, X0)
	VMOVSD X0, ret+64(FP)
	VZEROUPPER
	RET

// func Max(values []float64) float64
TEXT ·Max(SB), NOSPLIT, $0-32
	UNLESS_AVX2(·maxOf)
	MOVQ    values_base+0(FP), SI
	MOVQ    values_len+8(FP), CX
	VMOVUPD (SI), Y0
	VMOVAPD Y0, Y1
	JMP     more

sixteen:
	SUBQ    $16, CX
	VMOVUPD 96(SI)(CX*8), Y2
	VMOVUPD 64(SI)(CX*8), Y3
	VMAXPD  32(SI)(CX*8), Y2, Y2
	VMAXPD  (SI)(CX*8), Y3, Y3
	VMAXPD  Y2, Y0, Y0
	VMAXPD  Y3, Y1, Y1

more:
	CMPQ  CX, $16
	JGE   sixteen
	TESTQ CX, CX
	JZ    done

four:
	VMAXPD -32(SI)(CX*8), Y0, Y0
	SUBQ   $4, CX
	JNZ    four

done:
	VMAXPD Y1, Y0, Y0
	REDUCE(VMAXPD, Y0, X0)
	VMOVSD X0, ret+24(FP)
	VZEROUPPER
	RET

// func AtLeast(counts []int32, least int32) uint64
TEXT ·AtLeast(SB), NOSPLIT, $0-40
	UNLESS_AVX2(·atLeast)
	MOVQ         counts_base+0(FP), SI
	MOVQ         counts_len+8(FP), CX
	MOVL         least+24(FP), AX
	VMOVD        AX, X0
	VPBROADCASTD X0, Y0
	XORQ         AX, AX
	TESTQ        $4, CX
	JZ           eight
	VPCMPGTD     -16(SI)(CX*4), X0, X1
	VMOVMSKPS    X1, AX
	SUBQ         $4, CX
	JZ           done

eight:
	VPCMPGTD  -32(SI)(CX*4), Y0, Y1
	VMOVMSKPS Y1, BX
	SHLQ      $8, AX
	ORQ       BX, AX
	SUBQ      $8, CX
	JNZ       eight

done:
	NOTQ  AX                          // it held the counts that fall short
	MOVQ  counts_len+8(FP), CX
	BZHIQ CX, AX, AX
	MOVQ  AX, ret+32(FP)
	VZEROUPPER
	RET

// OMIT loads four costs. Those that the mask in Y2 leaves out become NaN, which min and max pass over.
#define OMIT(offset, shifts, costs) \
	VPSLLVQ   shifts, Y2, costs \
	VMOVUPD   offset(BX), Y8    \
	VBLENDVPD costs, Y8, Y7, costs

#define FOLD(costs, least, greatest) \
	VMINPD least, costs, least \
	VMAXPD greatest, costs, greatest

// The least costs so far are in Y0 and Y9, and the greatest in Y1 and Y10.
#define BEGIN_EXTREMES \
	VBROADCASTSD posInf<>(SB), Y0 \
	VBROADCASTSD negInf<>(SB), Y1 \
	VMOVAPD      Y0, Y9           \
	VMOVAPD      Y1, Y10          \
	VPCMPEQQ     Y7, Y7, Y7

// FOLD_BLOCK takes in those of the CX costs at SI that are in the mask DX.
#define FOLD_BLOCK \
	VMOVQ        DX, X2                  \
	VPBROADCASTQ X2, Y2                  \
	MOVQ         SI, BX                  \
	LEAQ         -16(CX), AX             \
	TESTQ        AX, AX                  \
	JLT          extremesRest            \
	extremesSixteen:                     \
	OMIT(0, laneShifts<>+0(SB), Y3)      \
	OMIT(32, laneShifts<>+32(SB), Y4)    \
	OMIT(64, laneShifts<>+64(SB), Y5)    \
	OMIT(96, laneShifts<>+96(SB), Y6)    \
	FOLD(Y3, Y0, Y1)                     \
	FOLD(Y4, Y9, Y10)                    \
	FOLD(Y5, Y0, Y1)                     \
	FOLD(Y6, Y9, Y10)                    \
	VPSRLQ       $16, Y2, Y2             \
	ADDQ         $128, BX                \
	SUBQ         $16, AX                 \
	JGE          extremesSixteen         \
	extremesRest:                        \
	ADDQ         $16, AX                 \
	JZ           extremesDone            \
	extremesFour:                        \
	OMIT(0, laneShifts<>+0(SB), Y3)      \
	FOLD(Y3, Y0, Y1)                     \
	VPSRLQ       $4, Y2, Y2              \
	ADDQ         $32, BX                 \
	SUBQ         $4, AX                  \
	JNZ          extremesFour            \
	extremesDone:

// FINISH_EXTREMES puts them in X0 and X1.
#define FINISH_EXTREMES \
	VMINPD Y9, Y0, Y0      \
	VMAXPD Y10, Y1, Y1     \
	REDUCE(VMINPD, Y0, X0) \
	REDUCE(VMAXPD, Y1, X1)

// BUILD_MASK puts in AX a bit for each of the CX elements, from the last to the
// first. test(offset, result) sets the lanes of result for four of them.
#define BUILD_MASK(test) \
	XORQ      AX, AX         \
	TESTQ     $12, CX        \
	JZ        maskSixteen    \
	maskFour:                \
	test(-32, Y2)            \
	VMOVMSKPD Y2, BX         \
	SHLQ      $4, AX         \
	ORQ       BX, AX         \
	SUBQ      $4, CX         \
	JZ        maskDone       \
	TESTQ     $12, CX        \
	JNZ       maskFour       \
	maskSixteen:             \
	test(-128, Y2)           \
	test(-96, Y3)            \
	test(-64, Y4)            \
	test(-32, Y5)            \
	VPACKSSDW Y3, Y2, Y2     \
	VPACKSSDW Y5, Y4, Y4     \
	VPACKSSDW Y4, Y2, Y2     \
	VEXTRACTI128 $1, Y2, X3  \
	VPACKSSWB X3, X2, X2     \
	VPSHUFB   laneOrder<>(SB), X2, X2 \
	VPMOVMSKB X2, BX         \
	SHLQ      $16, AX        \
	ORQ       BX, AX         \
	SUBQ      $16, CX        \
	JNZ       maskSixteen    \
	maskDone:

// NOT_BEYOND tests lo - cost against -slack, which is exactly cost - lo against slack.
#define NOT_BEYOND(offset, result) \
	VSUBPD offset(SI)(CX*8), Y0, result \
	VCMPPD $0x15, Y1, result, result

// BEGIN_WITHIN takes lo from X0 and the slack from X1.
#define BEGIN_WITHIN \
	VXORPD       X2, X2, X2 \
	VSUBSD       X1, X2, X1 \
	VBROADCASTSD X0, Y0     \
	VBROADCASTSD X1, Y1

// WITHIN puts in AX the part of the mask DX whose costs are not more than the slack above lo.
#define WITHIN \
	BUILD_MASK(NOT_BEYOND) \
	ANDQ DX, AX

// FOR_EACH_BLOCK goes through the R8 values at SI and the set at DI. It runs
// body for each block that has members, with its mask in DX and its length in CX.
#define FOR_EACH_BLOCK(body) \
	block:                       \
	MOVQ    (DI), DX             \
	TESTQ   DX, DX               \
	JZ      next                 \
	MOVQ    $const_Block, CX     \
	CMPQ    R8, CX               \
	CMOVQLT R8, CX               \
	body                         \
	next:                        \
	ADDQ    $(8*const_Block), SI \
	ADDQ    $8, DI               \
	SUBQ    $const_Block, R8     \
	JGT     block

// func Extremes(costs []float64, set Set) (lo, hi float64)
TEXT ·Extremes(SB), NOSPLIT, $0-64
	UNLESS_AVX2(·extremes)
	MOVQ   costs_base+0(FP), SI
	MOVQ   costs_len+8(FP), R8
	MOVQ   set_base+24(FP), DI
	BEGIN_EXTREMES
	FOR_EACH_BLOCK(FOLD_BLOCK)
	FINISH_EXTREMES
	VMOVSD X0, lo+48(FP)
	VMOVSD X1, hi+56(FP)
	VZEROUPPER
	RET

#define KEEP_WITHIN \
	WITHIN \
	MOVQ AX, (DI)

// func KeepWithin(costs []float64, set Set, lo, slack float64)
TEXT ·KeepWithin(SB), NOSPLIT, $0-64
	UNLESS_AVX2(·keepWithin)
	MOVQ   costs_base+0(FP), SI
	MOVQ   costs_len+8(FP), R8
	MOVQ   set_base+24(FP), DI
	VMOVSD lo+48(FP), X0
	VMOVSD slack+56(FP), X1
	BEGIN_WITHIN
	FOR_EACH_BLOCK(KEEP_WITHIN)
	VZEROUPPER
	RET

// func Within(costs []float64, mask uint64, lo, slack float64) uint64
TEXT ·Within(SB), NOSPLIT, $0-56
	UNLESS_AVX2(·within)
	MOVQ   costs_base+0(FP), SI
	MOVQ   costs_len+8(FP), CX
	MOVQ   mask+24(FP), DX
	VMOVSD lo+32(FP), X0
	VMOVSD slack+40(FP), X1
	BEGIN_WITHIN
	WITHIN
	MOVQ   AX, ret+48(FP)
	VZEROUPPER
	RET

// AT_MOST also folds the values above the limit into Y1. The others become NaN, which min passes over.
#define AT_MOST(offset, result) \
	VMOVUPD offset(SI)(CX*8), Y6 \
	VCMPPD  $0x12, Y0, Y6, result \
	VORPD   result, Y6, Y6       \
	VMINPD  Y1, Y6, Y1

// Each block starts from infinity, in Y9, so that none waits for the one before.
#define KEEP_AT_MOST \
	BUILD_MASK(AT_MOST) \
	ANDQ    DX, AX      \
	MOVQ    AX, (DI)    \
	VMINPD  Y1, Y7, Y7  \
	VMOVAPD Y9, Y1

// func KeepAtMost(values []float64, set Set, limit float64) (next float64)
TEXT ·KeepAtMost(SB), NOSPLIT, $0-64
	UNLESS_AVX2(·keepAtMost)
	MOVQ         values_base+0(FP), SI
	MOVQ         values_len+8(FP), R8
	MOVQ         set_base+24(FP), DI
	VBROADCASTSD limit+48(FP), Y0
	VBROADCASTSD posInf<>(SB), Y1
	VMOVAPD      Y1, Y7
	VMOVAPD      Y1, Y9
	FOR_EACH_BLOCK(KEEP_AT_MOST)
	REDUCE(VMINPD, Y7, X7)
	VMOVSD X7, next+56(FP)
	VZEROUPPER
	RET

// func Keep(costs []float64, mask uint64, share float64) uint64
TEXT ·Keep(SB), NOSPLIT, $0-48
	UNLESS_AVX2(·keep)
	MOVQ   costs_base+0(FP), SI
	MOVQ   costs_len+8(FP), CX
	MOVQ   mask+24(FP), DX
	BEGIN_EXTREMES
	FOLD_BLOCK
	FINISH_EXTREMES
	VXORPD X2, X2, X2
	VSUBSD X0, X2, X2               // -lo
	VMAXSD X1, X2, X2
	VMULSD tieTolerance<>(SB), X2, X2
	VSUBSD X0, X1, X1
	VMULSD share+32(FP), X1, X1
	VADDSD X2, X1, X1               // the slack
	BEGIN_WITHIN
	WITHIN
	MOVQ   AX, ret+40(FP)
	VZEROUPPER
	RET

// func Nth(set Set, n int) int
TEXT ·Nth(SB), NOSPLIT, $0-40
	UNLESS_AVX2(·nth)
	MOVQ set_base+0(FP), SI
	MOVQ set_len+8(FP), R8
	MOVQ n+24(FP), CX      // what is left of n in block DX, the last where that is not negative
	MOVQ CX, R9
	XORQ DX, DX
	XORQ DI, DI
	JMP  next

block:
	POPCNTQ -8(SI)(DI*8), AX
	SUBQ    AX, R9
	CMOVQGE R9, CX
	CMOVQGE DI, DX

next:
	INCQ DI
	CMPQ DI, R8
	JLT  block

	MOVQ   $1, AX
	SHLXQ  CX, AX, AX
	PDEPQ  (SI)(DX*8), AX, AX
	TZCNTQ AX, AX
	SHLQ   $6, DX
	ADDQ   DX, AX
	MOVQ   AX, ret+32(FP)
	RET

#define REACHES(offset, result) \
	VMULPD offset(SI)(CX*8), Y0, result     \
	VADDPD offset(DI)(CX*8), result, result \
	VCMPPD $0x1D, Y1, result, result

// func Reaching(rises, gains []float64, scale, least float64) uint64
TEXT ·Reaching(SB), NOSPLIT, $0-72
	UNLESS_AVX2(·reaching)
	MOVQ         rises_base+0(FP), DI
	MOVQ         rises_len+8(FP), CX
	MOVQ         gains_base+24(FP), SI
	VBROADCASTSD scale+48(FP), Y0
	VBROADCASTSD least+56(FP), Y1
	BUILD_MASK(REACHES)
	MOVQ         AX, ret+64(FP)
	VZEROUPPER
	RET

// FOR_EACH_INLET goes through the set at R15, of R13 bits. It runs body with
// the inlet's rise in Y14 and its row, from column R10, at BX.
#define FOR_EACH_INLET(body, block, inlet, next) \
	MOVQ         R15, R11                 \
	XORQ         R12, R12                 \
	block:                                \
	MOVQ         (R11), AX                \
	TESTQ        AX, AX                   \
	JZ           next                     \
	inlet:                                \
	TZCNTQ       AX, BX                   \
	ADDQ         R12, BX                  \
	VBROADCASTSD (R9)(BX*8), Y14          \
	IMULQ        R8, BX                   \
	ADDQ         R10, BX                  \
	LEAQ         (DX)(BX*8), BX           \
	body                                  \
	BLSRQ        AX, AX                   \
	JNZ          inlet                    \
	next:                                 \
	ADDQ         $8, R11                  \
	ADDQ         $64, R12                 \
	CMPQ         R12, R13                 \
	JLT          block

// Each of these works on one vector of columns, with its watts and its peak in registers.
#define BEGIN(offset, watts, peak) \
	VMULPD  offset(SI)(R10*8), Y14, watts \
	VMOVAPD Y15, peak

#define RAISE(offset, watts, peak) \
	VMULPD offset(BX), watts, Y15 \
	VADDPD Y14, Y15, Y15          \
	VMAXPD peak, Y15, peak

#define FINISH(offset, watts, peak) \
	VMOVUPD peak, offset(DI)(R10*8)

#define SEVEN(step) \
	step(0, Y7, Y0)    \
	step(32, Y8, Y1)   \
	step(64, Y9, Y2)   \
	step(96, Y10, Y3)  \
	step(128, Y11, Y4) \
	step(160, Y12, Y5) \
	step(192, Y13, Y6)

// func HighestRises(peaks, busyW []float64, width, floor float64, rows []float64, stride int, rises []float64, inlets Set)
TEXT ·HighestRises(SB), NOSPLIT, $0-144
	UNLESS_AVX2(·highestRises)
	MOVQ peaks_base+0(FP), DI
	MOVQ peaks_len+8(FP), CX
	MOVQ busyW_base+24(FP), SI
	MOVQ rows_base+64(FP), DX
	MOVQ stride+88(FP), R8
	MOVQ rises_base+96(FP), R9
	MOVQ inlets_base+120(FP), R15
	MOVQ inlets_len+128(FP), R13
	SHLQ $6, R13
	MOVQ CX, R10
	CMPQ CX, $28
	JLT  four

wide:
	// 28 columns fill the registers. The last strip overlaps the one before,
	// which costs less than another pass over the inlets.
	XORQ         AX, AX
	SUBQ         $28, R10
	CMOVQLT      AX, R10
	VBROADCASTSD width+48(FP), Y14
	VBROADCASTSD floor+56(FP), Y15
	SEVEN(BEGIN)
	FOR_EACH_INLET(SEVEN(RAISE), wideBlock, wideInlet, wideNext)
	SEVEN(FINISH)
	TESTQ        R10, R10
	JNZ          wide
	VZEROUPPER
	RET

four:
	SUBQ         $4, R10
	VBROADCASTSD width+48(FP), Y14
	VBROADCASTSD floor+56(FP), Y15
	BEGIN(0, Y7, Y0)
	FOR_EACH_INLET(RAISE(0, Y7, Y0), fourBlock, fourInlet, fourNext)
	FINISH(0, Y7, Y0)
	TESTQ        R10, R10
	JNZ          four
	VZEROUPPER
	RET

// func CooledEnergy(joules, durationS, busyW, peaks []float64, width float64, chiller *Chiller)
TEXT ·CooledEnergy(SB), NOSPLIT, $0-112
	UNLESS_AVX2(·cooledEnergy)
	MOVQ         joules_base+0(FP), DI
	MOVQ         joules_len+8(FP), CX
	MOVQ         durationS_base+24(FP), SI
	MOVQ         busyW_base+48(FP), DX
	MOVQ         peaks_base+72(FP), BX
	VBROADCASTSD width+96(FP), Y8
	MOVQ         chiller+104(FP), AX
	VBROADCASTSD Chiller_RedlineC(AX), Y3
	VBROADCASTSD Chiller_FloorC(AX), Y4
	VBROADCASTSD Chiller_A(AX), Y5
	VBROADCASTSD Chiller_B(AX), Y6
	VBROADCASTSD Chiller_C(AX), Y7
	VBROADCASTSD one<>(SB), Y9

four:
	VSUBPD  -32(BX)(CX*8), Y3, Y0
	VMAXPD  Y0, Y4, Y0            // the supply temperature
	VMULPD  Y5, Y0, Y1
	VADDPD  Y6, Y1, Y1
	VMULPD  Y0, Y1, Y1
	VADDPD  Y7, Y1, Y1            // the CoP
	VDIVPD  Y1, Y9, Y1
	VADDPD  Y9, Y1, Y1
	VMULPD  -32(DX)(CX*8), Y8, Y2
	VMULPD  -32(SI)(CX*8), Y2, Y2
	VMULPD  Y1, Y2, Y2
	VMOVUPD Y2, -32(DI)(CX*8)
	SUBQ    $4, CX
	JNZ     four

	VZEROUPPER
	RET

// func Divide(quotients, divisors []float64, dividend float64)
TEXT ·Divide(SB), NOSPLIT, $0-56
	UNLESS_AVX2(·divide)
	MOVQ         quotients_base+0(FP), DI
	MOVQ         quotients_len+8(FP), CX
	MOVQ         divisors_base+24(FP), SI
	VBROADCASTSD dividend+48(FP), Y0

four:
	VDIVPD  -32(SI)(CX*8), Y0, Y1
	VMOVUPD Y1, -32(DI)(CX*8)
	SUBQ    $4, CX
	JNZ     four

	VZEROUPPER
	RET
