package main

import (
	"fmt"
	"maps"
	"strings"
)

// predicates are the immediates of VCMPPS.
var predicates = map[string]int{"equal": 0x00, "eitherNaN": 0x03, "notEqual": 0x04, "less": 0x11, "lessEqual": 0x12, "notLess": 0x15}

// x86 is what AVX2 and AVX-512 share. AX counts the elements left, and BX is scratch.
func x86(lanes int, vector, mask string, own map[string]string) isa {
	instructions := map[string]string{
		"constant": "VBROADCASTSS constants<>+{n}(SB), V{d}",
		"scalar":   "VBROADCASTSS {arg}, V{d}",
		"mulAdd":   "VMOVAPS V{c}, V{d}; VFMADD231PS V{b}, V{a}, V{d}",

		"sqrt": "VSQRTPS V{a}, V{d}", "toInt": "VCVTTPS2DQ V{a}, V{d}", "toFloat": "VCVTDQ2PS V{a}, V{d}",
		"shiftLeft": "VPSLLD ${n}, V{a}, V{d}", "shiftRight": "VPSRAD ${n}, V{a}, V{d}",
	}
	instructions["exactMulAdd"] = instructions["mulAdd"]
	for op, mnemonic := range map[string]string{
		"add": "VADDPS", "sub": "VSUBPS", "mul": "VMULPS", "div": "VDIVPS", "min": "VMINPS", "max": "VMAXPS",
		"and": "VANDPS", "xor": "VXORPS", "addInt": "VPADDD", "subInt": "VPSUBD",
	} {
		instructions[op] = mnemonic + " V{b}, V{a}, V{d}"
	}
	for op, predicate := range predicates {
		instructions[op] = fmt.Sprintf("VCMPPS $0x%02x, V{b}, V{a}, %s{d}", predicate, mask)
	}
	maps.Copy(instructions, own)
	for op, text := range instructions {
		instructions[op] = strings.ReplaceAll(text, "V{", vector+"{")
	}
	return isa{
		lanes: lanes, instructions: instructions,
		pointers:     []string{"CX", "DX", "SI", "DI", "R8", "R9", "R10", "R11", "R12", "R13"},
		word:         access{load: "VMOVUPS ({p}), " + vector + "{d}", store: "VMOVUPS " + vector + "{a}, ({p})"},
		single:       access{load: "VMOVSS ({p}), X{d}", store: "VMOVSS X{a}, ({p})"},
		octet:        access{load: "MOVBLZX ({p}), BX; VMOVD BX, X{d}", store: "VMOVD X{a}, BX; MOVB BX, ({p})"},
		length:       "MOVQ {arg}, AX",
		address:      "MOVQ {arg}, {p}",
		stride:       fmt.Sprintf("XORQ {s}, {s}; CMPQ {arg}, $1; MOVQ $%d, BX; CMOVQNE BX, {s}", 4*lanes),
		advance:      "ADDQ ${n}, {p}",
		advanceBy:    "ADDQ {s}, {p}",
		advanceOneBy: "LEAQ 4({p}), BX; TESTQ {s}, {s}; CMOVQNE BX, {p}",
		ifFew:        "CMPQ AX, ${n}; JLT",
		ifNone:       "TESTQ AX, AX; JEQ",
		count:        "SUBQ ${n}, AX",
		finish:       "VZEROUPPER; RET",
	}
}

// avx2 keeps masks in vectors. A lane of all ones is a NaN, so ORing a mask into a value blanks it.
func avx2() isa {
	set := x86(8, "Y", "Y", map[string]string{
		"round": "VROUNDPS $8, V{a}, V{d}", "floor": "VROUNDPS $9, V{a}, V{d}",
		"both": "VANDPS V{b}, V{a}, V{d}", "either": "VORPS V{b}, V{a}, V{d}",
		"keep": "VANDPS V{b}, V{a}, V{d}", "blank": "VORPS V{b}, V{a}, V{d}",
		"blend":  "VBLENDVPS V{a}, V{b}, V{c}, V{d}",
		"gather": "VPCMPEQD Y15, Y15, Y15; VXORPS V{d}, V{d}, V{d}; VGATHERDPS Y15, ({p})(V{a}*4), V{d}",
	})
	set.name, set.suffix, set.unrolled, set.vectors = "avx2", "AVX2", 4, 15 // Y15 is scratch
	set.byteWord = access{
		load:  "VPMOVZXBD ({p}), Y{d}",
		store: "VEXTRACTI128 $1, Y{a}, X15; VPACKUSDW X15, X{a}, X15; VPACKUSWB X15, X15, X15; VMOVQ X15, ({p})",
	}
	return set
}

func avx512() isa {
	set := x86(16, "Z", "K", map[string]string{
		"round": "VRNDSCALEPS $8, V{a}, V{d}", "floor": "VRNDSCALEPS $9, V{a}, V{d}",
		"both": "KANDW K{b}, K{a}, K{d}", "either": "KORW K{b}, K{a}, K{d}",
		"keep": "VMOVAPS.Z V{b}, K{a}, V{d}", "blank": "VPMOVM2D K{a}, V{d}; VORPS V{b}, V{d}, V{d}",
		"blend":  "VBLENDMPS V{b}, V{c}, K{a}, V{d}",
		"gather": "KXNORW K0, K0, K7; VXORPS V{d}, V{d}, V{d}; VGATHERDPS ({p})(V{a}*4), K7, V{d}",
	})
	set.name, set.suffix, set.vectors, set.masks = "avx512", "AVX512", 32, 6 // K7 is scratch
	set.byteWord = access{load: "VPMOVZXBD ({p}), Z{d}", store: "VPMOVDB Z{a}, ({p})"}
	return set
}
