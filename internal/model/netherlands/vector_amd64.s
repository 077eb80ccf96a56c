//go:build !purego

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
