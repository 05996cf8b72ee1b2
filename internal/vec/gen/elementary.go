package main

import "math"

// Each function reduces its argument to a range where a short Taylor series is
// exact to float32.

const maxAngle = 1e6 // as vec.MaxAngle

func series(terms int, coefficient func(i float64) float64) []float64 {
	coefficients := make([]float64, terms)
	for i := range coefficients {
		coefficients[i] = coefficient(float64(i))
	}
	return coefficients
}

// reduce returns x - k*period, with the period split in float32 parts so that
// its rounding does not show.
func reduce(x, k value, period float64, parts int) value {
	for range parts {
		part := float64(float32(period))
		x = exactMulAdd(number(-part), k, x)
		period -= part
	}
	return x
}

// nearest rounds a magnitude under 2^22, and also gives the result in the low bits of an int32.
func nearest(x value) (whole, lowBits value) {
	lowBits = add(x, number(0x1.8p23))
	return sub(lowBits, number(0x1.8p23)), lowBits
}

// exp is 2^k e^r with |r| <= ln(2)/2. The power of two is applied in halves, so
// that overflow and underflow happen as they should.
func exp(x value) value {
	x = atMost(number(90), atLeast(number(-110), x))
	k, lowBits := nearest(mul(x, number(math.Log2E)))
	const shortLn2 = 0.693359375 // its product with k is exact
	r := mulAdd(number(shortLn2-math.Ln2), k, mulAdd(number(-shortLn2), k, x))
	y := polynomial(r, series(8, func(i float64) float64 { return 1 / math.Gamma(i+1) }))
	whole := subInt(lowBits, number(0x1.8p23))
	half := shiftRight(whole, 1)
	powerOfTwo := func(n value) value { return shiftLeft(addInt(n, bits(127)), 23) }
	return mul(mul(y, powerOfTwo(half)), powerOfTwo(subInt(whole, half)))
}

// log is k ln 2 + 2 atanh((m-1)/(m+1)), for x = 2^k m and m near 1.
func log(x value) value {
	subnormal := less(x, number(0x1p-126))
	normal := blend(subnormal, mul(x, number(0x1p24)), x)
	exponent := shiftRight(subInt(normal, number(math.Sqrt2/2)), 23)
	m := subInt(normal, shiftLeft(exponent, 23))
	k := sub(toFloat(exponent), keep(subnormal, number(24)))

	s := div(sub(m, number(1)), add(m, number(1)))
	y := mul(s, polynomial(mul(s, s), series(5, func(i float64) float64 { return 2 / (2*i + 1) })))
	y = mulAdd(number(math.Ln2), k, y)

	y = blend(equal(x, number(0)), number(math.Inf(-1)), y)
	y = blend(notLess(x, infinity()), x, y)
	return blank(less(x, number(0)), y)
}

// pow is exp(b ln|a|), signed for a negative base and a whole exponent.
func pow(a, b value) value {
	y := exp(mul(b, log(abs(a))))
	y = blend(equal(b, number(0)), number(1), y)
	negative, half := less(a, number(0)), mul(b, number(0.5))
	y = xor(y, keep(both(negative, notEqual(half, round(half))), signBit()))
	y = blank(both(negative, notEqual(b, round(b))), y)
	return blank(either(notLess(abs(a), infinity()), notLess(abs(b), infinity())), y)
}

// sine is sin(x + phase*π), as ±sin r with |r| <= π/2.
func sine(x value, phase float64) value {
	k, lowBits := nearest(mulAdd(number(1/math.Pi), x, number(phase)))
	r := reduce(x, sub(k, number(phase)), math.Pi, 3)
	y := mul(r, polynomial(mul(r, r), series(7, func(i float64) float64 { return math.Pow(-1, i) / math.Gamma(2*i+2) })))
	y = xor(y, shiftLeft(lowBits, 31))
	return blank(less(number(maxAngle), abs(x)), y)
}

// atan is 0, π/4 or π/2 plus atan t, with |t| <= tan(π/8).
func atan(x value) value {
	a := abs(x)
	middle, high := less(number(math.Sqrt2-1), a), less(number(math.Sqrt2+1), a)
	numerator := blend(high, number(-1), sub(a, keep(middle, number(1))))
	denominator := blend(high, a, add(keep(middle, a), number(1)))
	base := blend(high, number(math.Pi/2), keep(middle, number(math.Pi/4)))
	t := div(numerator, denominator)
	y := mulAdd(polynomial(mul(t, t), series(9, func(i float64) float64 { return math.Pow(-1, i) / (2*i + 1) })), t, base)
	return xor(y, and(x, signBit()))
}
