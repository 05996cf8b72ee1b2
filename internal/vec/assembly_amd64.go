package vec

import "golang.org/x/sys/cpu"

//go:generate go run ./gen -out avx2_amd64.s -stubs avx2_amd64.go -pkg vec

func assemblyKernels() *[opCount]kernel {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasFMA {
		return nil
	}
	return &[opCount]kernel{
		Neg: negAVX2, Abs: absAVX2, Sqrt: sqrtAVX2, Floor: floorAVX2,
		Exp: expAVX2, Log: logAVX2, Sin: sinAVX2, Cos: cosAVX2, Atan: atanAVX2,
		Not: notAVX2, IsNaN: isNaNAVX2, Finite: finiteAVX2,
		Add: addAVX2, Sub: subAVX2, Mul: mulAVX2, Div: divAVX2, Pow: powAVX2,
		Min: minAVX2, Max: maxAVX2,
		Less: lessAVX2, LessEqual: lessEqualAVX2, Equal: equalAVX2, NotEqual: notEqualAVX2,
		And: andAVX2, Or: orAVX2, Without: withoutAVX2, Quantize: quantizeAVX2,
		MulAdd: mulAddAVX2, Select: selectAVX2,
	}
}
