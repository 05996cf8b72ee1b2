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
		x = mulAdd(number(-part), k, x)
		period -= part
	}
	return x
}

// exp is 2^k e^r with |r| <= ln(2)/2. The power of two is applied in halves, so
// that overflow and underflow happen as they should.
func exp(x value) value {
	x = minimum(number(90), maximum(number(-110), x))
	k := round(mul(x, number(math.Log2E)))
	y := polynomial(reduce(x, k, math.Ln2, 2), series(8, func(i float64) float64 { return 1 / math.Gamma(i+1) }))
	whole := toInt(k)
	half := shiftRight(whole, 1)
	powerOfTwo := func(n value) value { return shiftLeft(addInt(n, bits(127)), 23) }
	return mul(mul(y, powerOfTwo(half)), powerOfTwo(subInt(whole, half)))
}

// log is k ln 2 + 2 atanh((m-1)/(m+1)), for x = 2^k m and m near 1.
func log(x value) value {
	subnormal := compare(x, less, number(0x1p-126))
	normal := blend(subnormal, mul(x, number(0x1p24)), x)
	exponent := shiftRight(subInt(normal, number(math.Sqrt2/2)), 23)
	m := subInt(normal, shiftLeft(exponent, 23))
	k := sub(toFloat(exponent), and(subnormal, number(24)))

	s := div(sub(m, number(1)), add(m, number(1)))
	y := mul(s, polynomial(mul(s, s), series(5, func(i float64) float64 { return 2 / (2*i + 1) })))
	y = mulAdd(number(math.Ln2), k, y)

	y = blend(compare(x, equal, number(0)), number(math.Inf(-1)), y)
	y = blend(compare(x, notLess, number(math.Inf(1))), x, y)
	return or(y, compare(x, less, number(0)))
}

// pow is exp(b ln|a|), signed for a negative base and a whole exponent.
func pow(a, b value) value {
	y := exp(mul(b, log(abs(a))))
	y = blend(compare(b, equal, number(0)), number(1), y)
	negative := compare(a, less, number(0))
	y = xor(y, and(negative, shiftLeft(toInt(b), 31)))
	y = or(y, and(negative, compare(b, notEqual, round(b))))
	infinity := number(math.Inf(1))
	return or(y, or(compare(abs(a), notLess, infinity), compare(abs(b), notLess, infinity)))
}

// sine is sin(x + phase*π), as ±sin r with |r| <= π/2.
func sine(x value, phase float64) value {
	k := round(mulAdd(number(1/math.Pi), x, number(phase)))
	r := reduce(x, sub(k, number(phase)), math.Pi, 3)
	y := mul(r, polynomial(mul(r, r), series(7, func(i float64) float64 { return math.Pow(-1, i) / math.Gamma(2*i+2) })))
	y = xor(y, shiftLeft(toInt(k), 31))
	return or(y, compare(abs(x), greater, number(maxAngle)))
}

// atan is 0, π/4 or π/2 plus atan t, with |t| <= tan(π/8).
func atan(x value) value {
	a := abs(x)
	middle, high := compare(a, greater, number(math.Sqrt2-1)), compare(a, greater, number(math.Sqrt2+1))
	numerator := blend(high, number(-1), sub(a, and(middle, number(1))))
	denominator := blend(high, a, add(and(middle, a), number(1)))
	base := blend(high, number(math.Pi/2), and(middle, number(math.Pi/4)))
	t := div(numerator, denominator)
	y := mulAdd(polynomial(mul(t, t), series(9, func(i float64) float64 { return math.Pow(-1, i) / (2*i + 1) })), t, base)
	return xor(y, and(x, signBit()))
}
