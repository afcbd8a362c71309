#include "go_asm.h"
#include "textflag.h"
#include "tile_amd64.h"

// A tile of 6 rows by two strips is summed in Z0-Z5 and Z6-Z11. Z12-Z13 hold one row of
// each strip of B, and R14 the distance between them. Each sum has the bits that AVX2 gives.

#define ACCUMULATE(row, scalar, left, right) \
	VBROADCASTSD (row)(AX*8), scalar \
	VFMADD231PD  Z12, scalar, left   \
	VFMADD231PD  Z13, scalar, right

#define STEP_OF_TWO \
	VMOVUPD (BX), Z12             \
	VMOVUPD (BX)(R14*8), Z13      \
	ACCUMULATE(R8, Z14, Z0, Z6)   \
	ACCUMULATE(R9, Z15, Z1, Z7)   \
	ACCUMULATE(R10, Z14, Z2, Z8)  \
	ACCUMULATE(R11, Z15, Z3, Z9)  \
	ACCUMULATE(R12, Z14, Z4, Z10) \
	ACCUMULATE(R13, Z15, Z5, Z11) \
	ADVANCE

#define STEP_OF_ONE \
	VMOVUPD          (BX), Z12            \
	VFMADD231PD.BCST (R8)(AX*8), Z12, Z0  \
	VFMADD231PD.BCST (R9)(AX*8), Z12, Z1  \
	VFMADD231PD.BCST (R10)(AX*8), Z12, Z2 \
	VFMADD231PD.BCST (R11)(AX*8), Z12, Z3 \
	VFMADD231PD.BCST (R12)(AX*8), Z12, Z4 \
	VFMADD231PD.BCST (R13)(AX*8), Z12, Z5 \
	ADVANCE

#define PREFETCH_A \
	PREFETCHT0 (R15) \
	ADDQ       $(8*const_TileRows), R15

#define SUBTRACT_ROW(index, sum, lowerHalf, done) \
	FIND_ROW(index, R14, done)   \
	VEXTRACTF64X4 $1, sum, Y13   \
	SUBTRACT_QUAD(BX, lowerHalf) \
	SUBTRACT_QUAD(CX, Y13)

// func subtractAVX512(p *Product, a []float64, rows []int32, strips, ahead int)
TEXT ·subtractAVX512(SB), NOSPLIT, $8-72
	MOVQ p+0(FP), DI
	MOVQ a_base+8(FP), R8
	MOVQ rows_len+40(FP), CX
	POINT_AT_ROWS
	MOVQ ahead+64(FP), R15
	LEAQ (R8)(R15*8), R15
	MOVQ $0, strip-8(SP)

tile:
	MOVQ strip-8(SP), AX
	START_STRIP
	CLEAR_SUMS
	MOVQ strips+56(FP), R14
	SUBQ strip-8(SP), R14
	CMPQ R14, $1
	JEQ  stepOfOne
	MOVQ Product_BStrip(DI), R14
	CMPQ strip-8(SP), $0
	JNE  stepOfTwo

prefetchingStep:
	PREFETCH_A
	STEP_OF_TWO
	JNZ prefetchingStep
	JMP storeFirst

stepOfOne:
	PREFETCH_A
	STEP_OF_ONE
	JNZ     stepOfOne
	JMP     storeFirst
	PCALIGN $64

stepOfTwo:
	STEP_OF_TWO
	JNZ stepOfTwo

storeFirst:
	MOVQ rows_len+40(FP), R14
	MOVQ strip-8(SP), AX
	POINT_AT_QUADS
	MOVQ rows_base+32(FP), SI
	SUBTRACT_ROW(0, Z0, Y0, storeSecond)
	SUBTRACT_ROW(1, Z1, Y1, storeSecond)
	SUBTRACT_ROW(2, Z2, Y2, storeSecond)
	SUBTRACT_ROW(3, Z3, Y3, storeSecond)
	SUBTRACT_ROW(4, Z4, Y4, storeSecond)
	SUBTRACT_ROW(5, Z5, Y5, storeSecond)

storeSecond:
	INCQ strip-8(SP)
	MOVQ strip-8(SP), AX
	CMPQ AX, strips+56(FP)
	JGE  done
	POINT_AT_QUADS
	MOVQ rows_base+32(FP), SI
	SUBTRACT_ROW(0, Z6, Y6, next)
	SUBTRACT_ROW(1, Z7, Y7, next)
	SUBTRACT_ROW(2, Z8, Y8, next)
	SUBTRACT_ROW(3, Z9, Y9, next)
	SUBTRACT_ROW(4, Z10, Y10, next)
	SUBTRACT_ROW(5, Z11, Y11, next)

next:
	INCQ strip-8(SP)
	MOVQ strip-8(SP), AX
	CMPQ AX, strips+56(FP)
	JLT  tile

done:
	VZEROUPPER
	RET
