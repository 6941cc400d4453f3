#include "textflag.h"
#include "rows_amd64.h"

// FETCH_AHEAD asks for the row of a later term, as a large panel's rows come from main
// memory in no order. R12 holds the number of the last term.
#define FETCH_AHEAD \
	LEAQ       24(AX), DX;       \
	CMPQ       DX, R12;          \
	CMOVQGT    R12, DX;          \
	ROW_ADDRESS(R9, DX, SI, DX); \
	PREFETCHT0 (DX);             \
	PREFETCHT0 64(DX)

// ADD_WEIGHTED adds to the float at out the sum of Y0 to Y3, each column times its weight.
#define ADD_WEIGHTED(weights, out) \
	VMULPD       (weights), Y0, Y0;   \
	VMULPD       32(weights), Y1, Y1; \
	VFMADD231PD  64(weights), Y2, Y0; \
	VFMADD231PD  96(weights), Y3, Y1; \
	VADDPD       Y1, Y0, Y0;          \
	VEXTRACTF128 $1, Y0, X1;          \
	VADDPD       X1, X0, X0;          \
	VHADDPD      X0, X0, X0;          \
	VADDSD       (out), X0, X0;       \
	VMOVSD       X0, (out)

// func recurAVX2(dst, src []float64, start, index []int32, value []float64, first int, weights *[3]float64)
TEXT ·recurAVX2(SB), NOSPLIT, $0-136
	MOVQ         dst_base+0(FP), DI
	MOVQ         src_base+24(FP), SI
	MOVQ         start_base+48(FP), R8
	MOVQ         start_len+56(FP), CX
	MOVQ         index_base+72(FP), R9
	MOVQ         index_len+80(FP), R12
	DECQ         R12
	MOVQ         value_base+96(FP), R10
	MOVQ         first+120(FP), R11
	SHLQ         $7, R11
	ADDQ         SI, R11
	MOVQ         weights+128(FP), AX
	VBROADCASTSD (AX), Y13
	VBROADCASTSD 8(AX), Y14
	VBROADCASTSD 16(AX), Y15
	MOVLQSX      (R8), AX

row:
	DECQ    CX
	JLE     done
	ADDQ    $4, R8
	MOVLQSX (R8), BX
	CLEAR_ROW
	LOAD_ROW(R11, Y4, Y5, Y6, Y7)
	CMPQ    AX, BX
	JGE     store

term:
	FETCH_AHEAD
	ROW_ADDRESS(R9, AX, SI, DX)
	VBROADCASTSD (R10)(AX*8), Y8
	VSUBPD       (DX), Y4, Y9
	VSUBPD       32(DX), Y5, Y10
	VSUBPD       64(DX), Y6, Y11
	VSUBPD       96(DX), Y7, Y12
	VFMADD231PD  Y9, Y8, Y0
	VFMADD231PD  Y10, Y8, Y1
	VFMADD231PD  Y11, Y8, Y2
	VFMADD231PD  Y12, Y8, Y3
	INCQ         AX
	CMPQ         AX, BX
	JLT          term

store:
	VMULPD      Y13, Y0, Y0
	VMULPD      Y13, Y1, Y1
	VMULPD      Y13, Y2, Y2
	VMULPD      Y13, Y3, Y3
	VFMADD231PD Y4, Y14, Y0
	VFMADD231PD Y5, Y14, Y1
	VFMADD231PD Y6, Y14, Y2
	VFMADD231PD Y7, Y14, Y3
	ADD_ROW(DI, Y15)
	STORE_ROW(DI)
	ADDQ        $128, DI
	ADDQ        $128, R11
	JMP         row

done:
	VZEROUPPER
	RET

// func addGramAVX2(dst *[256]float64, x, y, weights []float64)
// It sums two rows of dst at a time, in Y0 to Y3 and in Y4 to Y7.
TEXT ·addGramAVX2(SB), NOSPLIT, $0-80
	MOVQ dst+0(FP), DI
	MOVQ weights_base+56(FP), R10
	MOVQ weights_len+64(FP), CX
	XORQ BX, BX

pair:
	LEAQ 128(DI), DX
	LOAD_ROW(DI, Y0, Y1, Y2, Y3)
	LOAD_ROW(DX, Y4, Y5, Y6, Y7)
	MOVQ x_base+8(FP), R8
	ADDQ BX, R8
	MOVQ y_base+32(FP), R9
	XORQ AX, AX

term:
	CMPQ         AX, CX
	JGE          store
	VBROADCASTSD (R10)(AX*8), Y14
	VBROADCASTSD (R8), Y12
	VBROADCASTSD 8(R8), Y13
	VMULPD       Y14, Y12, Y12
	VMULPD       Y14, Y13, Y13
	LOAD_ROW(R9, Y8, Y9, Y10, Y11)
	VFMADD231PD  Y8, Y12, Y0
	VFMADD231PD  Y9, Y12, Y1
	VFMADD231PD  Y10, Y12, Y2
	VFMADD231PD  Y11, Y12, Y3
	VFMADD231PD  Y8, Y13, Y4
	VFMADD231PD  Y9, Y13, Y5
	VFMADD231PD  Y10, Y13, Y6
	VFMADD231PD  Y11, Y13, Y7
	ADDQ         $128, R8
	ADDQ         $128, R9
	INCQ         AX
	JMP          term

store:
	STORE_ROW(DI)
	VMOVUPD Y4, (DX)
	VMOVUPD Y5, 32(DX)
	VMOVUPD Y6, 64(DX)
	VMOVUPD Y7, 96(DX)
	ADDQ    $256, DI
	ADDQ    $16, BX
	CMPQ    BX, $128
	JLT     pair
	VZEROUPPER
	RET

// func multiplyAVX2(dst, src []float64, t *[256]float64)
TEXT ·multiplyAVX2(SB), NOSPLIT, $0-56
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ src_base+24(FP), SI

row:
	SUBQ $16, CX
	JLT  done
	CLEAR_ROW
	MOVQ t+48(FP), DX
	XORQ AX, AX

term:
	VBROADCASTSD (SI)(AX*8), Y8
	ADD_ROW(DX, Y8)
	ADDQ         $128, DX
	INCQ         AX
	CMPQ         AX, $16
	JLT          term
	STORE_ROW(DI)
	ADDQ         $128, DI
	ADDQ         $128, SI
	JMP          row

done:
	VZEROUPPER
	RET

// ENERGY_TERM takes four columns of one term: it adds Value·d to sum and squared·d² to squares.
#define ENERGY_TERM(offset, own, squares, sum) \
	VSUBPD      offset(DX), own, Y14; \
	VFMADD231PD Y14, Y12, sum;        \
	VMULPD      Y14, Y14, Y14;        \
	VFMADD231PD Y14, Y13, squares

// func addEnergiesAVX2(dst, src []float64, start, index []int32, value, squared, joint []float64, first int, columns *[16]float64)
TEXT ·addEnergiesAVX2(SB), NOSPLIT, $0-184
	MOVQ    dst_base+0(FP), DI
	MOVQ    src_base+24(FP), SI
	MOVQ    start_base+48(FP), R8
	MOVQ    index_base+72(FP), R9
	MOVQ    index_len+80(FP), R12
	DECQ    R12
	MOVQ    value_base+96(FP), R10
	MOVQ    squared_base+120(FP), R13
	MOVQ    first+168(FP), R11
	SHLQ    $7, R11
	ADDQ    SI, R11
	MOVLQSX (R8), AX
	XORQ    CX, CX

row:
	CMPQ    CX, dst_len+8(FP)
	JGE     done
	MOVLQSX 4(R8)(CX*4), BX
	CLEAR_ROW
	VXORPD  Y8, Y8, Y8
	VXORPD  Y9, Y9, Y9
	VXORPD  Y10, Y10, Y10
	VXORPD  Y11, Y11, Y11
	LOAD_ROW(R11, Y4, Y5, Y6, Y7)
	CMPQ    AX, BX
	JGE     store

term:
	FETCH_AHEAD
	ROW_ADDRESS(R9, AX, SI, DX)
	VBROADCASTSD (R10)(AX*8), Y12
	VBROADCASTSD (R13)(AX*8), Y13
	ENERGY_TERM(0, Y4, Y0, Y8)
	ENERGY_TERM(32, Y5, Y1, Y9)
	ENERGY_TERM(64, Y6, Y2, Y10)
	ENERGY_TERM(96, Y7, Y3, Y11)
	INCQ         AX
	CMPQ         AX, BX
	JLT          term

store:
	MOVQ         joint_base+144(FP), DX
	VBROADCASTSD (DX)(CX*8), Y12
	VMULPD       Y8, Y8, Y8
	VMULPD       Y9, Y9, Y9
	VMULPD       Y10, Y10, Y10
	VMULPD       Y11, Y11, Y11
	VFMADD231PD  Y8, Y12, Y0
	VFMADD231PD  Y9, Y12, Y1
	VFMADD231PD  Y10, Y12, Y2
	VFMADD231PD  Y11, Y12, Y3
	MOVQ         columns+176(FP), DX
	ADD_WEIGHTED(DX, DI)
	ADDQ         $8, DI
	ADDQ         $128, R11
	INCQ         CX
	JMP          row

done:
	VZEROUPPER
	RET

// func addSquaresAVX2(dst, src []float64, columns *[16]float64)
TEXT ·addSquaresAVX2(SB), NOSPLIT, $0-56
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ src_base+24(FP), SI
	MOVQ columns+48(FP), DX

row:
	DECQ   CX
	JLT    done
	LOAD_ROW(SI, Y0, Y1, Y2, Y3)
	VMULPD Y0, Y0, Y0
	VMULPD Y1, Y1, Y1
	VMULPD Y2, Y2, Y2
	VMULPD Y3, Y3, Y3
	ADD_WEIGHTED(DX, DI)
	ADDQ   $8, DI
	ADDQ   $128, SI
	JMP    row

done:
	VZEROUPPER
	RET

// func addScaledRowsAVX2(dst, src, weights []float64)
TEXT ·addScaledRowsAVX2(SB), NOSPLIT, $0-72
	MOVQ dst_base+0(FP), DI
	MOVQ src_base+24(FP), SI
	MOVQ weights_base+48(FP), DX
	MOVQ weights_len+56(FP), CX

row:
	DECQ         CX
	JLT          done
	VBROADCASTSD (DX), Y8
	LOAD_ROW(DI, Y0, Y1, Y2, Y3)
	ADD_ROW(SI, Y8)
	STORE_ROW(DI)
	ADDQ         $8, DX
	ADDQ         $128, DI
	ADDQ         $128, SI
	JMP          row

done:
	VZEROUPPER
	RET
