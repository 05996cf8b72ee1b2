package main

// ops are the kernels of vec.Op, under its names.
func ops() []*kernel {
	return []*kernel{
		unary("Neg", func(a value) value { return xor(a, signBit()) }),
		unary("Abs", abs),
		unary("Sqrt", sqrt),
		unary("Floor", floor),
		unary("Exp", exp),
		unary("Log", log),
		unary("Sin", func(a value) value { return sine(a, 0) }),
		unary("Cos", func(a value) value { return sine(a, 0.5) }),
		unary("Atan", atan),
		unary("Not", func(a value) value { return truth(equal(a, number(0)), a, a) }),
		unary("IsNaN", func(a value) value { return keep(eitherNaN(a, a), number(1)) }),
		unary("Finite", func(a value) value { return blank(equal(abs(a), infinity()), a) }),

		binary("Add", add),
		binary("Sub", sub),
		binary("Mul", mul),
		binary("Div", div),
		binary("Pow", pow),
		binary("Min", func(a, b value) value { return blank(eitherNaN(a, a), atMost(a, b)) }),
		binary("Max", func(a, b value) value { return blank(eitherNaN(a, a), atLeast(a, b)) }),
		binary("Less", comparison(less)),
		binary("LessEqual", comparison(lessEqual)),
		binary("Equal", comparison(equal)),
		binary("NotEqual", comparison(notEqual)),
		binary("And", func(a, b value) value { return truth(both(isTrue(a), isTrue(b)), a, b) }),
		binary("Or", func(a, b value) value { return truth(either(isTrue(a), isTrue(b)), a, b) }),
		binary("Without", func(a, b value) value { return blank(equal(a, b), a) }),
		binary("Quantize", func(a, b value) value { return mul(round(div(a, b)), b) }),

		ternary("MulAdd", exactMulAdd),
		ternary("Select", func(a, b, c value) value { return blank(eitherNaN(a, a), blend(isTrue(a), b, c)) }),
		ternary("Within", func(a, b, c value) value { return blank(either(less(a, b), less(c, a)), a) }),
	}
}

func isTrue(a value) mask { return notEqual(a, number(0)) }

// truth turns a mask into 1 or 0, or NaN where a or b is.
func truth(m mask, a, b value) value { return blank(eitherNaN(a, b), keep(m, number(1))) }

func comparison(compare func(a, b value) mask) func(a, b value) value {
	return func(a, b value) value { return truth(compare(a, b), a, b) }
}

func unary(name string, f func(a value) value) *kernel {
	return op(name, func(a, _, _ *param) value { return f(a.load()) })
}

func binary(name string, f func(a, b value) value) *kernel {
	return op(name, func(a, b, _ *param) value { return f(a.load(), b.load()) })
}

func ternary(name string, f func(a, b, c value) value) *kernel {
	return op(name, func(a, b, c *param) value { return f(a.load(), b.load(), c.load()) })
}

func op(name string, formula func(a, b, c *param) value) *kernel {
	return build(name, func() {
		dst := declare("dst", floats)
		dst.store(formula(declare("a", operand), declare("b", operand), declare("c", operand)))
	})
}

func build(name string, formula func()) *kernel {
	current = &kernel{name: name}
	formula()
	return current
}
