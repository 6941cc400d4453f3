#include "textflag.h"
#include "rows_amd64.h"

// func differencesAVX2(dst, src []float64, start, index []int32, value []float64, first int)
TEXT ·differencesAVX2(SB), NOSPLIT, $0-128
	MOVQ    dst_base+0(FP), DI
	MOVQ    src_base+24(FP), SI
	MOVQ    start_base+48(FP), R8
	MOVQ    start_len+56(FP), CX
	MOVQ    index_base+72(FP), R9
	MOVQ    value_base+96(FP), R10
	MOVQ    first+120(FP), R11
	SHLQ    $7, R11
	ADDQ    SI, R11
	MOVLQSX (R8), AX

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
	STORE_ROW(DI)
	ADDQ $128, DI
	ADDQ $128, R11
	JMP  row

done:
	VZEROUPPER
	RET

// func accumulateAVX2(dst, src []float64, start, index []int32, value []float64, rows []int32, scales []float64)
TEXT ·accumulateAVX2(SB), NOSPLIT, $0-168
	MOVQ    src_base+24(FP), SI
	MOVQ    start_base+48(FP), R8
	MOVQ    index_base+72(FP), R9
	MOVQ    value_base+96(FP), R10
	MOVQ    rows_base+120(FP), R11
	MOVQ    scales_base+144(FP), R12
	MOVQ    dst_base+0(FP), R13
	MOVLQSX (R8), AX
	XORQ    CX, CX

row:
	CMPQ    CX, rows_len+128(FP)
	JGE     done
	MOVLQSX 4(R8)(CX*4), BX
	ROW_ADDRESS(R11, CX, R13, DI)
	LOAD_ROW(DI, Y0, Y1, Y2, Y3)
	CMPQ    AX, BX
	JGE     store

term:
	ROW_ADDRESS(R9, AX, SI, DX)
	VBROADCASTSD (R10)(AX*8), Y8
	ADD_ROW(DX, Y8)
	INCQ         AX
	CMPQ         AX, BX
	JLT          term

store:
	VBROADCASTSD (R12)(CX*8), Y8
	VMULPD       Y8, Y0, Y0
	VMULPD       Y8, Y1, Y1
	VMULPD       Y8, Y2, Y2
	VMULPD       Y8, Y3, Y3
	STORE_ROW(DI)
	INCQ         CX
	JMP          row

done:
	VZEROUPPER
	RET

// TRANSPOSE_4X4 transposes the block at byte from of SI into the block at byte to of DI.
#define TRANSPOSE_4X4(from, to) \
	VMOVUPD     (from)(SI), X0;                \
	VMOVUPD     (from+128)(SI), X1;            \
	VMOVUPD     (from+16)(SI), X2;             \
	VMOVUPD     (from+144)(SI), X3;            \
	VINSERTF128 $1, (from+256)(SI), Y0, Y0;    \
	VINSERTF128 $1, (from+384)(SI), Y1, Y1;    \
	VINSERTF128 $1, (from+272)(SI), Y2, Y2;    \
	VINSERTF128 $1, (from+400)(SI), Y3, Y3;    \
	VUNPCKLPD   Y1, Y0, Y4;                    \
	VUNPCKHPD   Y1, Y0, Y5;                    \
	VUNPCKLPD   Y3, Y2, Y6;                    \
	VUNPCKHPD   Y3, Y2, Y7;                    \
	VMOVUPD     Y4, (to)(DI);                  \
	VMOVUPD     Y5, (to+128)(DI);              \
	VMOVUPD     Y6, (to+256)(DI);              \
	VMOVUPD     Y7, (to+384)(DI)

// func transposeTileAVX2(dst, src *[256]float64)
TEXT ·transposeTileAVX2(SB), NOSPLIT, $0-16
	MOVQ dst+0(FP), DI
	MOVQ src+8(FP), SI
	MOVQ $4, CX

rows:
	TRANSPOSE_4X4(0, 0)
	TRANSPOSE_4X4(32, 512)
	TRANSPOSE_4X4(64, 1024)
	TRANSPOSE_4X4(96, 1536)
	ADDQ $512, SI
	ADDQ $32, DI
	DECQ CX
	JNZ  rows
	VZEROUPPER
	RET

// func combineAVX2(dst, weights []float64, vectors [][]float64, offset int)
TEXT ·combineAVX2(SB), NOSPLIT, $0-80
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ weights_base+24(FP), R8
	MOVQ weights_len+32(FP), BX
	MOVQ offset+72(FP), SI
	SHLQ $3, SI

row:
	SUBQ $16, CX
	JLT  done
	CLEAR_ROW
	MOVQ vectors_base+48(FP), R9
	XORQ AX, AX
	CMPQ AX, BX
	JGE  store

term:
	MOVQ         (R9), DX
	ADDQ         SI, DX
	VBROADCASTSD (R8)(AX*8), Y8
	ADD_ROW(DX, Y8)
	ADDQ         $24, R9
	INCQ         AX
	CMPQ         AX, BX
	JLT          term

store:
	STORE_ROW(DI)
	ADDQ $128, DI
	ADDQ $128, SI
	JMP  row

done:
	VZEROUPPER
	RET

// func innerAVX2(x, y []float64) float64
TEXT ·innerAVX2(SB), NOSPLIT, $0-56
	MOVQ x_base+0(FP), SI
	MOVQ x_len+8(FP), CX
	MOVQ y_base+24(FP), DI
	CLEAR_ROW

row:
	SUBQ        $16, CX
	JLT         done
	LOAD_ROW(SI, Y4, Y5, Y6, Y7)
	VFMADD231PD (DI), Y4, Y0
	VFMADD231PD 32(DI), Y5, Y1
	VFMADD231PD 64(DI), Y6, Y2
	VFMADD231PD 96(DI), Y7, Y3
	ADDQ        $128, SI
	ADDQ        $128, DI
	JMP         row

done:
	VADDPD       Y1, Y0, Y0
	VADDPD       Y3, Y2, Y2
	VADDPD       Y2, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPD       X1, X0, X0
	VHADDPD      X0, X0, X0
	VZEROUPPER
	MOVSD        X0, ret+48(FP)
	RET
