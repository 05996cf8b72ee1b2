package main

import (
	"fmt"
	"strconv"
	"strings"
)

// opcodes encode the instructions that Go's assembler lacks, on four lanes.
// They are written here in Arm's order, result first.
var opcodes = map[string]uint32{
	"fadd": 0x4e20d400, "fsub": 0x4ea0d400, "fmul": 0x6e20dc00, "fdiv": 0x6e20fc00, "fmin": 0x4ea0f400, "fmax": 0x4e20f400,
	"fsqrt": 0x6ea1f800, "frintn": 0x4e218800, "frintm": 0x4e219800, "fcvtzs": 0x4ea1b800, "scvtf": 0x4e21d800,
	"fcmeq": 0x4e20e400, "fcmge": 0x6e20e400, "fcmgt": 0x6ea0e400, "not": 0x6e205800,
	"sshr": 0x4f000400, "xtn.4h": 0x0e612800, "xtn.8b": 0x0e212800,
}

func encodeNEON(line string) string {
	fields := strings.Fields(strings.ReplaceAll(line, ",", ""))
	if len(fields) == 0 || opcodes[fields[0]] == 0 {
		return line
	}
	word := opcodes[fields[0]]
	for i, field := range fields[1:] {
		n, err := strconv.ParseUint(field[1:], 10, 5)
		if err != nil {
			panic(err)
		}
		if field[0] == '#' {
			n = 64 - n
		}
		word |= uint32(n) << [...]int{0, 5, 16}[i]
	}
	return fmt.Sprintf("WORD $0x%08x // %s", word, line)
}

// neon keeps masks in vectors. R0 counts the elements left, R1 and V31 are scratch, and R2 points at the constants.
func neon() isa {
	const fused = "VMOV V{c}.B16, V{d}.B16; VFMLA V{b}.S4, V{a}.S4, V{d}.S4"
	const and, or = "VAND V{b}.B16, V{a}.B16, V{d}.B16", "VORR V{b}.B16, V{a}.B16, V{d}.B16"
	var gather []string
	for lane := range 4 {
		gather = append(gather, fmt.Sprintf("VMOV V{a}.S[%d], R1; MOVWU ({p})(R1<<2), R1; VMOV R1, V{d}.S[%[1]d]", lane))
	}
	instructions := map[string]string{
		"constant": "ADD ${n}, R2, R1; VLD1R (R1), [V{d}.S4]",
		"scalar":   "FMOVS {arg}, F{d}; VDUP V{d}.S[0], V{d}.S4",
		"gather":   strings.Join(gather, "; "),
		"mulAdd":   fused, "exactMulAdd": fused,
		"and": and, "both": and, "keep": and, "either": or, "blank": or,
		"xor":    "VEOR V{b}.B16, V{a}.B16, V{d}.B16",
		"blend":  "VMOV V{a}.B16, V{d}.B16; VBSL V{c}.B16, V{b}.B16, V{d}.B16",
		"addInt": "VADD V{b}.S4, V{a}.S4, V{d}.S4", "subInt": "VSUB V{b}.S4, V{a}.S4, V{d}.S4",
		"shiftLeft": "VSHL ${n}, V{a}.S4, V{d}.S4", "shiftRight": "sshr v{d}, v{a}, #{n}",

		"equal": "fcmeq v{d}, v{a}, v{b}", "notEqual": "fcmeq v{d}, v{a}, v{b}; not v{d}, v{d}",
		"less": "fcmgt v{d}, v{b}, v{a}", "notLess": "fcmgt v{d}, v{b}, v{a}; not v{d}, v{d}",
		"lessEqual": "fcmge v{d}, v{b}, v{a}",
		"eitherNaN": "fmax v{d}, v{a}, v{b}; fcmeq v{d}, v{d}, v{d}; not v{d}, v{d}",
	}
	for _, op := range []string{"add", "sub", "mul", "div", "min", "max"} {
		instructions[op] = "f" + op + " v{d}, v{a}, v{b}"
	}
	for op, mnemonic := range map[string]string{"sqrt": "fsqrt", "round": "frintn", "floor": "frintm", "toInt": "fcvtzs", "toFloat": "scvtf"} {
		instructions[op] = mnemonic + " v{d}, v{a}"
	}
	return isa{
		name: "neon", suffix: "NEON", lanes: 4, unrolled: 4, vectors: 31, instructions: instructions, encode: encodeNEON,
		pointers: []string{"R3", "R4", "R5", "R6", "R7", "R8", "R9", "R10", "R11", "R12"},
		word:     access{load: "VLD1 ({p}), [V{d}.S4]", store: "VST1 [V{a}.S4], ({p})"},
		byteWord: access{
			load:  "FMOVS ({p}), F{d}; VUXTL V{d}.B8, V{d}.H8; VUXTL V{d}.H4, V{d}.S4",
			store: "xtn.4h v31, v{a}; xtn.8b v31, v31; FMOVS F31, ({p})",
		},
		single:       access{load: "FMOVS ({p}), F{d}", store: "FMOVS F{a}, ({p})"},
		octet:        access{load: "MOVBU ({p}), R1; FMOVS R1, F{d}", store: "FMOVS F{a}, R1; MOVB R1, ({p})"},
		length:       "MOVD {arg}, R0",
		constants:    "MOVD $constants<>(SB), R2",
		address:      "MOVD {arg}, {p}",
		stride:       "MOVD {arg}, {s}; CMP $1, {s}; CSET NE, {s}; LSL $4, {s}",
		advance:      "ADD ${n}, {p}",
		advanceBy:    "ADD {s}, {p}",
		advanceOneBy: "ADD {s}>>2, {p}",
		ifFew:        "CMP ${n}, R0; BLT",
		ifNone:       "CBZ R0,",
		count:        "SUB ${n}, R0",
		finish:       "RET",
	}
}
