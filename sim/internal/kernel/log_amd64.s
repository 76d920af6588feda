// The AVX2 form of logs in elementary.go, operation for operation.

#include "dispatch_amd64.h"
#include "textflag.h"

DATA halfSqrt2<>+0(SB)/8, $0x3FE6A09E667F3BCD
GLOBL halfSqrt2<>(SB), RODATA|NOPTR, $8

DATA ln2<>+0(SB)/8, $0x3FE62E42FEFA39EF
GLOBL ln2<>(SB), RODATA|NOPTR, $8

// The series' coefficients: 1, 1/3, 1/5 and so on.
DATA series<>+0(SB)/8, $0x3FF0000000000000
DATA series<>+8(SB)/8, $0x3FD5555555555555
DATA series<>+16(SB)/8, $0x3FC999999999999A
DATA series<>+24(SB)/8, $0x3FC2492492492492
DATA series<>+32(SB)/8, $0x3FBC71C71C71C71C
DATA series<>+40(SB)/8, $0x3FB745D1745D1746
DATA series<>+48(SB)/8, $0x3FB3B13B13B13B14
DATA series<>+56(SB)/8, $0x3FB1111111111111
DATA series<>+64(SB)/8, $0x3FAE1E1E1E1E1E1E
DATA series<>+72(SB)/8, $0x3FAAF286BCA1AF28
GLOBL series<>(SB), RODATA|NOPTR, $80

// HORNER makes sum s⁴ × sum + the coefficient at an offset.
#define HORNER(offset, sum) \
	VBROADCASTSD series<>+offset(SB), Y7 \
	VMULPD       Y4, sum, sum            \
	VADDPD       Y7, sum, sum

// func Logs(values []float64)
TEXT ·Logs(SB), NOSPLIT, $0-24
	UNLESS_AVX2(·logs)
	MOVQ         values_base+0(FP), DI
	MOVQ         values_len+8(FP), CX
	VPBROADCASTQ halfSqrt2<>(SB), Y8
	VBROADCASTSD series<>(SB), Y9
	VBROADCASTSD ln2<>(SB), Y10

four:
	VMOVDQU      -32(DI)(CX*8), Y0
	VPSUBQ       Y8, Y0, Y1
	VPSRLQ       $52, Y1, Y2
	VPSLLQ       $52, Y2, Y2
	VPSUBQ       Y2, Y0, Y0          // m
	VEXTRACTI128 $1, Y1, X2
	VSHUFPS      $0xDD, X2, X1, X1   // the high half of each difference
	VPSRAD       $20, X1, X1
	VCVTDQ2PD    X1, Y1              // the exponent

	VSUBPD Y9, Y0, Y2
	VADDPD Y9, Y0, Y0
	VDIVPD Y0, Y2, Y2 // s
	VMULPD Y2, Y2, Y3 // s²
	VMULPD Y3, Y3, Y4 // s⁴

	VBROADCASTSD series<>+64(SB), Y5 // the even terms
	VBROADCASTSD series<>+72(SB), Y6 // the odd terms
	HORNER(48, Y5)
	HORNER(56, Y6)
	HORNER(32, Y5)
	HORNER(40, Y6)
	HORNER(16, Y5)
	HORNER(24, Y6)
	HORNER(0, Y5)
	HORNER(8, Y6)

	VMULPD  Y3, Y6, Y6
	VADDPD  Y6, Y5, Y5
	VADDPD  Y2, Y2, Y2
	VMULPD  Y5, Y2, Y2
	VMULPD  Y10, Y1, Y1
	VADDPD  Y2, Y1, Y1
	VMOVUPD Y1, -32(DI)(CX*8)
	SUBQ    $4, CX
	JNZ     four

	VZEROUPPER
	RET
