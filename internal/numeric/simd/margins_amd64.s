#include "textflag.h"

#define LOAD_ROW(from, a, b, c, d) \
	VMOVUPD (from), a;   \
	VMOVUPD 32(from), b; \
	VMOVUPD 64(from), c; \
	VMOVUPD 96(from), d

// func marginsAVX2(rowSums, panel, rowWeights []float64, columnSums, columnWeights *[16]float64)
// Y0 to Y3 hold the columns' sums, and Y4 to Y7 their weights.
TEXT ·marginsAVX2(SB), NOSPLIT, $0-88
	MOVQ   rowSums_base+0(FP), DI
	MOVQ   panel_base+24(FP), SI
	MOVQ   rowWeights_base+48(FP), R8
	MOVQ   rowWeights_len+56(FP), CX
	MOVQ   columnWeights+80(FP), DX
	LOAD_ROW(DX, Y4, Y5, Y6, Y7)
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	XORQ   AX, AX

row:
	CMPQ         AX, CX
	JGE          done
	LOAD_ROW(SI, Y8, Y9, Y10, Y11)
	VBROADCASTSD (R8)(AX*8), Y12
	VFMADD231PD  Y8, Y12, Y0
	VFMADD231PD  Y9, Y12, Y1
	VFMADD231PD  Y10, Y12, Y2
	VFMADD231PD  Y11, Y12, Y3
	VMULPD       Y4, Y8, Y8
	VMULPD       Y5, Y9, Y9
	VFMADD231PD  Y6, Y10, Y8
	VFMADD231PD  Y7, Y11, Y9
	VADDPD       Y9, Y8, Y8
	VEXTRACTF128 $1, Y8, X9
	VADDPD       X9, X8, X8
	VHADDPD      X8, X8, X8
	VMOVSD       X8, (DI)(AX*8)
	ADDQ         $128, SI
	INCQ         AX
	JMP          row

done:
	MOVQ    columnSums+72(FP), DX
	VMOVUPD Y0, (DX)
	VMOVUPD Y1, 32(DX)
	VMOVUPD Y2, 64(DX)
	VMOVUPD Y3, 96(DX)
	VZEROUPPER
	RET

// QUARTER does four entries of the row at DI, whose own shift and scale are in Y8 and Y9.
#define QUARTER(at, shifts, scales) \
	VMOVUPD at(DI), Y10;     \
	VADDPD  shifts, Y8, Y11; \
	VMULPD  scales, Y9, Y12; \
	VSUBPD  Y11, Y10, Y10;   \
	VMULPD  Y12, Y10, Y10;   \
	VMOVUPD Y10, at(DI)

// func shiftAndScaleAVX2(panel, rowShifts, rowScales []float64, columnShifts, columnScales *[16]float64)
TEXT ·shiftAndScaleAVX2(SB), NOSPLIT, $0-88
	MOVQ panel_base+0(FP), DI
	MOVQ rowShifts_base+24(FP), R8
	MOVQ rowShifts_len+32(FP), CX
	MOVQ rowScales_base+48(FP), R9
	MOVQ columnShifts+72(FP), DX
	LOAD_ROW(DX, Y0, Y1, Y2, Y3)
	MOVQ columnScales+80(FP), DX
	LOAD_ROW(DX, Y4, Y5, Y6, Y7)
	XORQ AX, AX

row:
	CMPQ         AX, CX
	JGE          done
	VBROADCASTSD (R8)(AX*8), Y8
	VBROADCASTSD (R9)(AX*8), Y9
	QUARTER(0, Y0, Y4)
	QUARTER(32, Y1, Y5)
	QUARTER(64, Y2, Y6)
	QUARTER(96, Y3, Y7)
	ADDQ         $128, DI
	INCQ         AX
	JMP          row

done:
	VZEROUPPER
	RET
