package main

import (
	"fmt"
	"strings"
)

// expressions are the instructions in Go. Package vec has the functions that they call.
var expressions = map[string]string{
	"scalar": "{p}", "gather": "{p}[toBits({a})]",
	"add": "{a} + {b}", "sub": "{a} - {b}", "mul": "{a} * {b}", "div": "{a} / {b}", "mulAdd": "{a}*{b} + {c}",
	"exactMulAdd": "float32(float64({a})*float64({b}) + float64({c}))",
	"min":         "pick({a} < {b}, {a}, {b})", "max": "pick({a} > {b}, {a}, {b})",
	"sqrt":  "float32(math.Sqrt(float64({a})))",
	"round": "float32(math.RoundToEven(float64({a})))", "floor": "float32(math.Floor(float64({a})))",
	"and": "fromBits(toBits({a}) & toBits({b}))", "xor": "fromBits(toBits({a}) ^ toBits({b}))",
	"addInt": "fromBits(toBits({a}) + toBits({b}))", "subInt": "fromBits(toBits({a}) - toBits({b}))",
	"shiftLeft": "fromBits(toBits({a}) << {n})", "shiftRight": "fromBits(uint32(int32(toBits({a})) >> {n}))",
	"toInt": "fromBits(uint32(int32({a})))", "toFloat": "float32(int32(toBits({a})))",
	"equal": "{a} == {b}", "notEqual": "{a} != {b}", "less": "{a} < {b}", "notLess": "!({a} < {b})", "lessEqual": "{a} <= {b}",
	"eitherNaN": "isNaN({a}) || isNaN({b})", "both": "{a} && {b}", "either": "{a} || {b}",
	"blend": "pick({a}, {b}, {c})", "keep": "pick({a}, {b}, 0)", "blank": "pick({a}, fromBits(0x7fc00000), {b})",
}

// portable writes the kernels in Go. Their operands are never constants.
func portable(kernels []*kernel) string {
	var file strings.Builder
	for _, k := range kernels {
		first := k.params[0].name
		fmt.Fprintf(&file, "\nfunc %s(%s) {\n", symbol(k, "Go"), k.signature())
		for _, p := range k.params[1:] {
			if p.advances() {
				fmt.Fprintf(&file, "%s = %[1]s[:len(%s)]\n", p.name, first)
			}
		}
		fmt.Fprintf(&file, "for i := range %s {\n", first)
		for i, s := range k.steps {
			if !s.invariant() {
				fmt.Fprintf(&file, "v%d := %s\n", i, k.expression(s))
			}
		}
		for _, p := range k.params {
			if p.stored != none && p.kind == octets {
				fmt.Fprintf(&file, "%s[i] = uint8(toBits(v%d))\n", p.name, p.stored)
			} else if p.stored != none {
				fmt.Fprintf(&file, "%s[i] = v%d\n", p.name, p.stored)
			}
		}
		file.WriteString("}\n}\n")
	}
	return file.String()
}

func (k *kernel) expression(s step) string {
	text := expressions[s.op]
	switch {
	case s.op == "load" && s.param.kind == octets:
		text = "fromBits(uint32({p}[i]))"
	case s.op == "load":
		text = "{p}[i]"
	case s.op == "constant":
		return fmt.Sprintf("fromBits(0x%08x)", s.immediate)
	case s.op == "eitherNaN" && s.args[0] == s.args[1]:
		text = "isNaN({a})"
	}
	pairs := []string{"{n}", fmt.Sprint(s.immediate)}
	if s.param != nil {
		pairs = append(pairs, "{p}", s.param.name)
	}
	for i, arg := range s.args {
		name := fmt.Sprint("v", arg)
		if k.steps[arg].invariant() {
			name = k.expression(k.steps[arg])
		}
		pairs = append(pairs, "{"+"abc"[i:i+1]+"}", name)
	}
	return strings.NewReplacer(pairs...).Replace(text)
}
