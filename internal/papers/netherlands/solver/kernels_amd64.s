//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// func combineAVX(out, rows []float64, stride int, weights []float64)
TEXT ·combineAVX(SB), NOSPLIT, $0-80
	MOVQ out_base+0(FP), DI
	MOVQ out_len+8(FP), CX
	MOVQ rows_base+24(FP), SI
	MOVQ stride+48(FP), DX
	SHLQ $3, DX
	MOVQ weights_base+56(FP), R8
	MOVQ weights_len+64(FP), R9

sixteen:
	CMPQ CX, $16
	JLT  four
	VBROADCASTSD (R8), Y4
	VMULPD (SI), Y4, Y0
	VMULPD 32(SI), Y4, Y1
	VMULPD 64(SI), Y4, Y2
	VMULPD 96(SI), Y4, Y3
	MOVQ SI, AX
	MOVQ $1, BX
	JMP  sixteenTest

sixteenRow:
	ADDQ DX, AX
	VBROADCASTSD (R8)(BX*8), Y4
	VMULPD (AX), Y4, Y5
	VMULPD 32(AX), Y4, Y6
	VMULPD 64(AX), Y4, Y7
	VMULPD 96(AX), Y4, Y8
	VADDPD Y5, Y0, Y0
	VADDPD Y6, Y1, Y1
	VADDPD Y7, Y2, Y2
	VADDPD Y8, Y3, Y3
	INCQ BX

sixteenTest:
	CMPQ BX, R9
	JLT  sixteenRow
	VMOVUPD Y0, (DI)
	VMOVUPD Y1, 32(DI)
	VMOVUPD Y2, 64(DI)
	VMOVUPD Y3, 96(DI)
	ADDQ $128, SI
	ADDQ $128, DI
	SUBQ $16, CX
	JMP  sixteen

four:
	TESTQ CX, CX
	JZ   done
	VBROADCASTSD (R8), Y4
	VMULPD (SI), Y4, Y0
	MOVQ SI, AX
	MOVQ $1, BX
	JMP  fourTest

fourRow:
	ADDQ DX, AX
	VBROADCASTSD (R8)(BX*8), Y4
	VMULPD (AX), Y4, Y5
	VADDPD Y5, Y0, Y0
	INCQ BX

fourTest:
	CMPQ BX, R9
	JLT  fourRow
	VMOVUPD Y0, (DI)
	ADDQ $32, SI
	ADDQ $32, DI
	SUBQ $4, CX
	JMP  four

done:
	VZEROUPPER
	RET

// func invertAVX(row []float64)
TEXT ·invertAVX(SB), NOSPLIT, $0-24
	MOVQ row_base+0(FP), DI
	MOVQ row_len+8(FP), CX
	MOVQ $0x3ff0000000000000, AX
	VMOVQ AX, X1
	VBROADCASTSD X1, Y1

next:
	VDIVPD (DI), Y1, Y0
	VMOVUPD Y0, (DI)
	ADDQ $32, DI
	SUBQ $4, CX
	JNZ  next
	VZEROUPPER
	RET

// PAIRS loads the two numbers at each of four offsets R10 to R13 from base,
// leaving the first of each pair in first and the second in second.
#define PAIRS(offset, base, first, second) \
	VMOVUPD offset(base)(R10*8), X14; \
	VMOVUPD offset(base)(R11*8), X15; \
	VINSERTF128 $1, offset(base)(R12*8), Y14, Y14; \
	VINSERTF128 $1, offset(base)(R13*8), Y15, Y15; \
	VUNPCKLPD Y15, Y14, first; \
	VUNPCKHPD Y15, Y14, second

// PIECE finds the cubic of the number at offset(SI), as an offset in numbers,
// and leaves its binary exponent in exponent.
#define PIECE(offset, piece, exponent) \
	MOVQ offset(SI), exponent; \
	SHRQ $(const_pieceBits-2), exponent; \
	MOVL exponent, piece; \
	ANDL $((const_powerPieces-1)*4), piece; \
	SHRL $(52-const_pieceBits+2), exponent; \
	ANDL $2047, exponent

// func raiseAVX(p *power, out, in []float64)
TEXT ·raiseAVX(SB), NOSPLIT, $0-56
	MOVQ p+0(FP), R8
	MOVQ out_base+8(FP), DI
	MOVQ out_len+16(FP), CX
	MOVQ in_base+32(FP), SI
	MOVQ $((1<<const_pieceBits)-1), AX
	VMOVQ AX, X8
	VBROADCASTSD X8, Y8
	MOVQ $0x4330000000000000, AX // 2^52, whose mantissa counts in ones
	VMOVQ AX, X9
	VBROADCASTSD X9, Y9

next:
	PIECE(0, R10, AX)
	PIECE(8, R11, BX)
	PIECE(16, R12, DX)
	PIECE(24, R13, R9)
	VMOVSD power_octave(R8)(AX*8), X5
	VMOVHPD power_octave(R8)(BX*8), X5, X5
	VMOVSD power_octave(R8)(DX*8), X6
	VMOVHPD power_octave(R8)(R9*8), X6, X6
	VINSERTF128 $1, X6, Y5, Y5
	PAIRS(power_cubic, R8, Y0, Y1)
	PAIRS((power_cubic+16), R8, Y2, Y3)
	VANDPD (SI), Y8, Y4
	VORPD  Y9, Y4, Y4
	VSUBPD Y9, Y4, Y4
	VMULPD Y4, Y3, Y3
	VADDPD Y2, Y3, Y3
	VMULPD Y4, Y3, Y3
	VADDPD Y1, Y3, Y3
	VMULPD Y4, Y3, Y3
	VADDPD Y0, Y3, Y3
	VMULPD Y5, Y3, Y3
	VMOVUPD Y3, (DI)
	ADDQ $32, SI
	ADDQ $32, DI
	SUBQ $4, CX
	JNZ  next
	VZEROUPPER
	RET

// BELOW sets the lanes of mask in which the node so far ahead of R13 lies below Y0.
#define BELOW(ahead, mask) \
	VBROADCASTSD (8*ahead)(R8)(R13*8), mask; \
	VCMPPD $1, Y0, mask, mask

// func traceAVX(c *curve, out *plans, cash []float64, outlay float64, node int, limit float64) (done, reached int)
TEXT ·traceAVX(SB), NOSPLIT, $32-80
	MOVQ c+0(FP), DX
	MOVQ curve_needed(DX), R8
	MOVQ curve_assets(DX), R9
	MOVQ curve_inverseW(DX), DX
	MOVQ out+8(FP), DI
	MOVQ cash_base+16(FP), SI
	MOVQ cash_len+24(FP), CX
	VBROADCASTSD outlay+40(FP), Y8
	MOVQ node+48(FP), R13
	VMOVSD limit+56(FP), X9
	MOVQ $0x4330000000000000, AX // 2^52
	VMOVQ AX, X10
	VBROADCASTSD X10, Y10
	INCQ AX
	VMOVQ AX, X11
	VBROADCASTSD X11, Y11
	VXORPD Y12, Y12, Y12
	XORQ BX, BX

next:
	VMOVSD 24(SI)(BX*8), X0
	VSUBSD X8, X0, X0
	VUCOMISD X0, X9
	JCS  done
	VBROADCASTSD X0, Y13
	VMOVUPD (SI)(BX*8), Y0
	VSUBPD Y8, Y0, Y0

	// Each lane's node is R13 plus the count of later nodes below its cash.
	VMOVQ R13, X1
	VPBROADCASTQ X1, Y1

count:
	BELOW(1, Y2)
	BELOW(2, Y3)
	BELOW(3, Y4)
	BELOW(4, Y5)
	BELOW(5, Y6)
	BELOW(6, Y7)
	BELOW(7, Y14)
	BELOW(8, Y15)
	VPADDQ Y3, Y2, Y2
	VPADDQ Y5, Y4, Y4
	VPADDQ Y7, Y6, Y6
	VPADDQ Y15, Y14, Y14
	VPADDQ Y4, Y2, Y2
	VPADDQ Y14, Y6, Y6
	VPSUBQ Y2, Y1, Y1
	VPSUBQ Y6, Y1, Y1

	// The last lane's count again, by a shorter route, since the next group waits for it.
	VCMPPD $14, 8(R8)(R13*8), Y13, Y2
	VCMPPD $14, 40(R8)(R13*8), Y13, Y3
	VMOVMSKPD Y2, AX
	VMOVMSKPD Y3, R10
	POPCNTL AX, AX
	POPCNTL R10, R10
	ADDQ AX, R13
	ADDQ R10, R13
	CMPL R10, $4
	JEQ  count

	VMOVDQU Y1, (SP)
	MOVQ (SP), R10
	MOVQ 8(SP), R11
	MOVQ 16(SP), R12

	PAIRS(0, R8, Y2, Y3)
	VSUBPD Y2, Y0, Y4
	VSUBPD Y2, Y3, Y3
	VDIVPD Y3, Y4, Y4 // t

	PAIRS(0, R9, Y2, Y3)
	VSUBPD Y2, Y3, Y3
	VMULPD Y4, Y3, Y3
	VADDPD Y2, Y3, Y3
	VSUBPD Y3, Y0, Y3
	MOVQ plans_spending(DI), AX
	VMOVUPD Y3, (AX)(BX*8)

	PAIRS(0, DX, Y2, Y3)
	VSUBPD Y2, Y3, Y3
	VMULPD Y4, Y3, Y3
	VADDPD Y2, Y3, Y3
	MOVQ plans_future(DI), AX
	VMOVUPD Y3, (AX)(BX*8)

	VORPD  Y10, Y1, Y1
	VSUBPD Y11, Y1, Y1 // node−1
	VADDPD Y4, Y1, Y1
	VMAXPD Y12, Y1, Y1
	VCVTPD2PSY Y1, X1
	MOVQ plans_saving(DI), AX
	VMOVUPS X1, (AX)(BX*4)

	ADDQ $4, BX
	CMPQ BX, CX
	JLT  next

done:
	MOVQ BX, done+64(FP)
	MOVQ R13, reached+72(FP)
	VZEROUPPER
	RET

// func keepBetterAVX(b *best, k int, p *plans, count int, option int32, scale, marginalScale float64)
TEXT ·keepBetterAVX(SB), NOSPLIT, $0-56
	MOVQ b+0(FP), AX
	MOVQ k+8(FP), BX
	MOVQ best_value(AX), R8
	MOVQ best_marginal(AX), R9
	MOVQ best_saving(AX), R10
	MOVQ best_option(AX), R11
	LEAQ (R8)(BX*8), R8
	LEAQ (R9)(BX*8), R9
	LEAQ (R10)(BX*4), R10
	LEAQ (R11)(BX*4), R11
	MOVQ p+16(FP), AX
	MOVQ plans_spending(AX), SI
	MOVQ plans_future(AX), DI
	MOVQ plans_slope(AX), DX
	MOVQ plans_saving(AX), R12
	MOVQ count+24(FP), CX
	MOVL option+32(FP), AX
	VMOVD AX, X8
	VPBROADCASTD X8, X8
	VBROADCASTSD scale+40(FP), Y9
	VBROADCASTSD marginalScale+48(FP), Y10
	MOVQ $0x3ff0000000000000, AX
	VMOVQ AX, X11
	VBROADCASTSD X11, Y11
	XORQ BX, BX

next:
	VMOVUPD (DX)(BX*8), Y1
	VMULPD (SI)(BX*8), Y9, Y0
	VMULPD Y1, Y0, Y0
	VDIVPD (DI)(BX*8), Y11, Y2
	VADDPD Y2, Y0, Y0
	VMULPD Y1, Y10, Y1
	VMOVUPD (R8)(BX*8), Y2
	VCMPPD $1, Y0, Y2, Y3 // best so far < this plan
	VBLENDVPD Y3, Y0, Y2, Y2
	VMOVUPD Y2, (R8)(BX*8)
	VMOVUPD (R9)(BX*8), Y2
	VBLENDVPD Y3, Y1, Y2, Y2
	VMOVUPD Y2, (R9)(BX*8)
	VEXTRACTF128 $1, Y3, X4
	VSHUFPS $0x88, X4, X3, X3
	VMOVUPS (R10)(BX*4), X2
	VBLENDVPS X3, (R12)(BX*4), X2, X2
	VMOVUPS X2, (R10)(BX*4)
	VMOVUPS (R11)(BX*4), X2
	VBLENDVPS X3, X8, X2, X2
	VMOVUPS X2, (R11)(BX*4)
	ADDQ $4, BX
	CMPQ BX, CX
	JLT  next
	VZEROUPPER
	RET
