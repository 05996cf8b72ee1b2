package vec

// portable has a loop of its own for each operation that is cheaper than a
// call. The others go through their float64 definition.
var portable = func() (kernels [opCount]kernel) {
	for op, eval := range scalar {
		kernels[op] = throughFloat64(eval, Op(op).Arity())
	}
	kernels[Add] = func(dst, a, b, _ []float32) { each(dst, a, b, func(a, b float32) float32 { return a + b }) }
	kernels[Sub] = func(dst, a, b, _ []float32) { each(dst, a, b, func(a, b float32) float32 { return a - b }) }
	kernels[Mul] = func(dst, a, b, _ []float32) { each(dst, a, b, func(a, b float32) float32 { return a * b }) }
	kernels[Div] = func(dst, a, b, _ []float32) { each(dst, a, b, func(a, b float32) float32 { return a / b }) }
	kernels[Min] = func(dst, a, b, _ []float32) { each(dst, a, b, func(a, b float32) float32 { return min(a, b) }) }
	kernels[Max] = func(dst, a, b, _ []float32) { each(dst, a, b, func(a, b float32) float32 { return max(a, b) }) }
	kernels[MulAdd] = func(dst, a, b, c []float32) {
		ma, mb, mc := indexMask(a), indexMask(b), indexMask(c)
		for i := range dst {
			dst[i] = float32(float64(a[i&ma])*float64(b[i&mb]) + float64(c[i&mc]))
		}
	}
	kernels[Select] = func(dst, a, b, c []float32) {
		ma, mb, mc := indexMask(a), indexMask(b), indexMask(c)
		for i := range dst {
			dst[i] = choose(a[i&ma], b[i&mb], c[i&mc])
		}
	}
	return kernels
}()

func each(dst, a, b []float32, f func(a, b float32) float32) {
	ma, mb := indexMask(a), indexMask(b)
	for i := range dst {
		dst[i] = f(a[i&ma], b[i&mb])
	}
}

// throughFloat64 serves operations of one or two operands.
func throughFloat64(eval func(a, b, c float64) float64, arity int) kernel {
	return func(dst, a, b, _ []float32) {
		if arity == 1 {
			b = a
		}
		each(dst, a, b, func(a, b float32) float32 { return float32(eval(float64(a), float64(b), 0)) })
	}
}
