#include "go_asm.h"
#include "textflag.h"
#include "tile_amd64.h"

// A tile of 6 rows by one strip is summed in Y0-Y11, two registers a row. Y12-Y13 hold one row of the strip of B.

#define ACCUMULATE(row, scalar, left, right) \
	VBROADCASTSD (row)(AX*8), scalar \
	VFMADD231PD  Y12, scalar, left   \
	VFMADD231PD  Y13, scalar, right

#define STEP \
	VMOVUPD (BX), Y12              \
	VMOVUPD 32(BX), Y13            \
	ACCUMULATE(R8, Y14, Y0, Y1)    \
	ACCUMULATE(R9, Y15, Y2, Y3)    \
	ACCUMULATE(R10, Y14, Y4, Y5)   \
	ACCUMULATE(R11, Y15, Y6, Y7)   \
	ACCUMULATE(R12, Y14, Y8, Y9)   \
	ACCUMULATE(R13, Y15, Y10, Y11) \
	ADVANCE

#define SUBTRACT_ROW(index, left, right) \
	FIND_ROW(index, R14, next) \
	SUBTRACT_QUAD(BX, left)    \
	SUBTRACT_QUAD(CX, right)

// func subtractAVX2(p *Product, a []float64, rows []int32, strips, ahead int)
TEXT ·subtractAVX2(SB), NOSPLIT, $8-72
	MOVQ p+0(FP), DI
	MOVQ a_base+8(FP), R8
	MOVQ rows_len+40(FP), CX
	MOVQ CX, R14
	POINT_AT_ROWS
	MOVQ $0, strip-8(SP)

tile:
	MOVQ strip-8(SP), AX
	START_STRIP
	CLEAR_SUMS
	CMPQ strip-8(SP), $0
	JNE  step
	MOVQ ahead+64(FP), R15
	LEAQ (R8)(R15*8), R15

prefetchingStep:
	PREFETCHT0 (R15)
	ADDQ       $(8*const_TileRows), R15
	STEP
	JNZ        prefetchingStep
	JMP        store
	PCALIGN    $32

step:
	STEP
	JNZ step

store:
	MOVQ strip-8(SP), AX
	POINT_AT_QUADS
	MOVQ rows_base+32(FP), SI
	SUBTRACT_ROW(0, Y0, Y1)
	SUBTRACT_ROW(1, Y2, Y3)
	SUBTRACT_ROW(2, Y4, Y5)
	SUBTRACT_ROW(3, Y6, Y7)
	SUBTRACT_ROW(4, Y8, Y9)
	SUBTRACT_ROW(5, Y10, Y11)

next:
	INCQ strip-8(SP)
	MOVQ strip-8(SP), AX
	CMPQ AX, strips+56(FP)
	JLT  tile
	VZEROUPPER
	RET
