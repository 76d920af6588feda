#include "dispatch_amd64.h"
#include "go_asm.h"
#include "textflag.h"

// ABOVE adds to BX the bits of four tiles of the strip at R11.
#define ABOVE(offset, shift) \
	VMULPD    offset(R11), Y0, Y3 \
	VADDPD    Y2, Y3, Y3          \
	VCMPPD    $0x1E, Y1, Y3, Y3   \
	VMOVMSKPD Y3, DX              \
	SHLQ      $shift, DX          \
	ORQ       DX, BX

#define LIFT(offset, peaks) \
	VMOVUPD offset(SI)(CX*8), peaks        \
	VMULPD  offset(DX)(CX*8), peaks, peaks \
	VADDPD  Y2, peaks, peaks               \
	VMAXPD  offset(DI)(CX*8), peaks, peaks \
	VMOVUPD peaks, offset(DI)(CX*8)

// func Raise(peaks, watts, rows, rises []float64, strips []Strip, inlets uint64, width, floor float64)
//
// It first lists the tiles of all inlets. A loop over tiles then never waits to learn its length.
TEXT ·Raise(SB), NOSPLIT, $0-144
	UNLESS_AVX2(·raise)
	JMP ·raiseAVX2(SB)

TEXT ·raiseAVX2(SB), 0, $520-144
	MOVQ         rises_base+72(FP), R8
	MOVQ         strips_base+96(FP), R9
	MOVQ         inlets+120(FP), AX
	VBROADCASTSD width+128(FP), Y0
	VBROADCASTSD floor+136(FP), Y1
	XORQ         R10, R10                  // counts the list, whose entries are the tiles, and above them the inlet
	TESTQ        AX, AX
	JZ           done

list:
	TZCNTQ       AX, CX
	IMUL3Q       $Strip__size, CX, R11
	ADDQ         R9, R11
	VBROADCASTSD (R8)(CX*8), Y2
	MOVQ         CX, BX
	SHLQ         $16, BX
	ABOVE(0, 0)
	ABOVE(32, 4)
	ABOVE(64, 8)
	ABOVE(96, 12)
	MOVQ         BX, (SP)(R10*8)
	CMPW         BX, $1
	SBBQ         $-1, R10                  // keeps the entry if it has a tile
	BLSRQ        AX, AX
	JNZ          list

	TESTQ R10, R10
	JZ    done
	MOVQ  peaks_base+0(FP), DI
	MOVQ  watts_base+24(FP), DX
	MOVQ  rows_base+48(FP), R15

inlet:
	MOVQ         -8(SP)(R10*8), BX
	MOVWQZX      BX, AX
	SHRQ         $16, BX
	VBROADCASTSD (R8)(BX*8), Y2
	IMULQ        $Strip__size, BX
	MOVQ         Strip_Row(R9)(BX*1), SI
	LEAQ         (R15)(SI*8), SI
	MOVQ         Strip_First(R9)(BX*1), BX

tile:
	TZCNTQ  AX, CX
	SHLQ    $4, CX
	ADDQ    BX, CX
	LIFT(0, Y3)
	LIFT(32, Y4)
	LIFT(64, Y5)
	LIFT(96, Y6)
	BLSRQ   AX, AX
	JNZ     tile

	DECQ    R10
	JNZ     inlet

done:
	VZEROUPPER
	RET

// func RaiseRow(peaks, watts, row []float64, rise float64)
TEXT ·RaiseRow(SB), NOSPLIT, $0-80
	UNLESS_AVX2(·raiseRow)
	MOVQ         peaks_base+0(FP), DI
	MOVQ         watts_base+24(FP), DX
	MOVQ         row_base+48(FP), SI
	MOVQ         row_len+56(FP), BX
	VBROADCASTSD rise+72(FP), Y2
	XORQ         CX, CX

four:
	LIFT(0, Y3)
	ADDQ $4, CX
	CMPQ CX, BX
	JLT  four

	VZEROUPPER
	RET

// func AtWitnesses(peaks, watts, couplings, rises []float64, witnesses []int32)
TEXT ·AtWitnesses(SB), NOSPLIT, $0-120
	UNLESS_AVX2(·atWitnesses)
	MOVQ peaks_base+0(FP), DI
	MOVQ peaks_len+8(FP), CX
	MOVQ watts_base+24(FP), DX
	MOVQ couplings_base+48(FP), SI
	MOVQ rises_base+72(FP), R8
	MOVQ witnesses_base+96(FP), R9

four:
	MOVL        -16(R9)(CX*4), AX
	MOVL        -12(R9)(CX*4), BX
	MOVL        -8(R9)(CX*4), R10
	MOVL        -4(R9)(CX*4), R11
	VMOVSD      (R8)(AX*8), X0
	VMOVHPD     (R8)(BX*8), X0, X0
	VMOVSD      (R8)(R10*8), X1
	VMOVHPD     (R8)(R11*8), X1, X1
	VINSERTF128 $1, X1, Y0, Y0
	VMOVUPD     -32(SI)(CX*8), Y1
	VMULPD      -32(DX)(CX*8), Y1, Y1
	VADDPD      Y0, Y1, Y1
	VMOVUPD     Y1, -32(DI)(CX*8)
	SUBQ        $4, CX
	JNZ         four

	VZEROUPPER
	RET
