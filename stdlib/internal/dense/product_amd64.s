#include "go_asm.h"
#include "textflag.h"

// A tile of 6 rows by 8 columns is summed in Y0-Y11, two registers a row.
// R8-R13 point at the rows of A, and Y12-Y13 hold one row of the strip of B.

// NEXT_ROW points row at the row of A after previous. A short tile repeats its last row.
#define NEXT_ROW(index, previous, row) \
	LEAQ    (previous)(AX*8), row \
	CMPQ    CX, $index            \
	CMOVQLE previous, row

#define ACCUMULATE(row, scalar, left, right) \
	VBROADCASTSD (row)(AX*8), scalar \
	VFMADD231PD  Y12, scalar, left   \
	VFMADD231PD  Y13, scalar, right

// STEP adds one step of depth, from B at BX and A at index AX, and counts down CX.
#define STEP \
	VMOVUPD (BX), Y12              \
	VMOVUPD 32(BX), Y13            \
	ACCUMULATE(R8, Y14, Y0, Y1)    \
	ACCUMULATE(R9, Y15, Y2, Y3)    \
	ACCUMULATE(R10, Y14, Y4, Y5)   \
	ACCUMULATE(R11, Y15, Y6, Y7)   \
	ACCUMULATE(R12, Y14, Y8, Y9)   \
	ACCUMULATE(R13, Y15, Y10, Y11) \
	ADDQ    SI, BX                 \
	ADDQ    DX, AX                 \
	DECQ    CX

#define SUBTRACT_QUAD(base, sum) \
	VMOVUPD (base)(AX*8), Y12 \
	VSUBPD  sum, Y12, Y12     \
	VMOVUPD Y12, (base)(AX*8)

// SUBTRACT_ROW takes the two quads of C at BX and CX, the list of rows at SI, and CRow in DX.
#define SUBTRACT_ROW(index, left, right) \
	CMPQ    rows_len+40(FP), $index \
	JLE     next                    \
	MOVLQSX (4*index)(SI), AX       \
	IMULQ   DX, AX                  \
	SUBTRACT_QUAD(BX, left)         \
	SUBTRACT_QUAD(CX, right)

#define CLEAR(left, right) \
	VXORPD left, left, left \
	VXORPD right, right, right

// func subtractVector(p *Product, a []float64, rows []int32, strips, ahead int)
TEXT ·subtractVector(SB), NOSPLIT, $8-72
	MOVQ p+0(FP), DI
	MOVQ a_base+8(FP), R8
	MOVQ rows_len+40(FP), CX
	MOVQ Product_ARow(DI), AX
	NEXT_ROW(1, R8, R9)
	NEXT_ROW(2, R9, R10)
	NEXT_ROW(3, R10, R11)
	NEXT_ROW(4, R11, R12)
	NEXT_ROW(5, R12, R13)
	MOVQ $0, strip-8(SP)

tile:
	MOVQ  strip-8(SP), AX
	IMULQ Product_BStrip(DI), AX
	MOVQ  Product_B(DI), BX
	LEAQ  (BX)(AX*8), BX
	MOVQ  Product_BStep(DI), SI
	SHLQ  $3, SI
	MOVQ  Product_AStep(DI), DX
	MOVQ  Product_Depth(DI), CX
	XORQ  AX, AX
	CLEAR(Y0, Y1)
	CLEAR(Y2, Y3)
	CLEAR(Y4, Y5)
	CLEAR(Y6, Y7)
	CLEAR(Y8, Y9)
	CLEAR(Y10, Y11)
	CMPQ  strip-8(SP), $0
	JNE   step
	MOVQ  ahead+64(FP), R15
	LEAQ  (R8)(R15*8), R15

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
	MOVQ    strip-8(SP), AX
	MOVQ    Product_Quads(DI), SI
	MOVLQSX (SI)(AX*8), BX
	MOVLQSX 4(SI)(AX*8), CX
	MOVQ    Product_C(DI), SI
	LEAQ    (SI)(BX*8), BX
	LEAQ    (SI)(CX*8), CX
	MOVQ    rows_base+32(FP), SI
	MOVQ    Product_CRow(DI), DX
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
