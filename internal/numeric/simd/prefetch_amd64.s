#include "textflag.h"

// func prefetchTile(src *[256]float64)
TEXT ·prefetchTile(SB), NOSPLIT, $0-8
	MOVQ src+0(FP), SI
	MOVQ $16, CX

row:
	PREFETCHT0 (SI)
	PREFETCHT0 64(SI)
	ADDQ       $128, SI
	DECQ       CX
	JNZ        row
	RET
