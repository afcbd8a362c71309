// What the two kernels share. DI points at the Product, and R8-R13 at the tile's rows of A.

// NEXT_ROW points row at the row of A after previous. A short tile repeats its last row.
#define NEXT_ROW(index, previous, row) \
	LEAQ    (previous)(AX*8), row \
	CMPQ    CX, $index            \
	CMOVQLE previous, row

// POINT_AT_ROWS takes the first row in R8 and the number of rows in CX.
#define POINT_AT_ROWS \
	MOVQ Product_ARow(DI), AX \
	NEXT_ROW(1, R8, R9)       \
	NEXT_ROW(2, R9, R10)      \
	NEXT_ROW(3, R10, R11)     \
	NEXT_ROW(4, R11, R12)     \
	NEXT_ROW(5, R12, R13)

// START_STRIP takes a strip's number in AX. It leaves that strip of B at BX with its step
// in SI, the index into A in AX with its step in DX, and the depth in CX.
#define START_STRIP \
	IMULQ Product_BStrip(DI), AX \
	MOVQ  Product_B(DI), BX      \
	LEAQ  (BX)(AX*8), BX         \
	MOVQ  Product_BStep(DI), SI  \
	SHLQ  $3, SI                 \
	MOVQ  Product_AStep(DI), DX  \
	MOVQ  Product_Depth(DI), CX  \
	XORQ  AX, AX

#define ADVANCE \
	ADDQ SI, BX \
	ADDQ DX, AX \
	DECQ CX

// POINT_AT_QUADS takes a strip's number in AX. It leaves its two quads of C at BX and CX, and CRow in DX.
#define POINT_AT_QUADS \
	MOVQ    Product_Quads(DI), SI \
	MOVLQSX (SI)(AX*8), BX        \
	MOVLQSX 4(SI)(AX*8), CX       \
	MOVQ    Product_C(DI), SI     \
	LEAQ    (SI)(BX*8), BX        \
	LEAQ    (SI)(CX*8), CX        \
	MOVQ    Product_CRow(DI), DX

// FIND_ROW takes the list of rows at SI, and leaves the row's offset in C in AX.
#define FIND_ROW(index, count, done) \
	CMPQ    count, $index     \
	JLE     done              \
	MOVLQSX (4*index)(SI), AX \
	IMULQ   DX, AX

#define SUBTRACT_QUAD(base, sum) \
	VMOVUPD (base)(AX*8), Y12 \
	VSUBPD  sum, Y12, Y12     \
	VMOVUPD Y12, (base)(AX*8)

#define CLEAR(left, right) \
	VXORPD left, left, left \
	VXORPD right, right, right

// CLEAR_SUMS also clears the upper halves of Z0-Z11.
#define CLEAR_SUMS \
	CLEAR(Y0, Y1) \
	CLEAR(Y2, Y3) \
	CLEAR(Y4, Y5) \
	CLEAR(Y6, Y7) \
	CLEAR(Y8, Y9) \
	CLEAR(Y10, Y11)
