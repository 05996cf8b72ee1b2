package vec

import "encoding/binary"

// The loops here are single kernels because their parts took most of a profile.

func checkLengths(n int, operands ...[]float32) {
	for _, operand := range operands {
		if len(operand) < n {
			panic(tooShort)
		}
	}
}

// maxNodes is as far as a float32 counts.
const maxNodes = 1 << 24

// Interpolate reads a table of at least 2 × 2 nodes bilinearly, at column x and
// row y. From its last column or row on, and before its first, the result is NaN.
func Interpolate(dst, x, y, nodes []float32, width int) {
	checkLengths(len(dst), x, y)
	if width < 2 || len(nodes) < 2*width || len(nodes) > maxNodes {
		panic("vec: no table of that size")
	}
	active.interpolate(dst, x, y, nodes, float32(width), float32(len(nodes)/width))
}

// Beam is sums of the sun's beam on some ground, in hours of the solar constant.
type Beam struct {
	Normal []float32 // facing the sun, unshaded
	Level  []float32 // on open level ground
	// Open is on the slope if nothing else shaded it, and Direct behind its
	// horizons. Both are for a unit of the map's area.
	Open, Direct []float32

	// Depth is the logarithm of the air's transmissivity at the zenith.
	Depth []float32

	span []float32
}

// NewBeam has room for n pixels.
func NewBeam(n int) *Beam {
	buffer := func() []float32 { return make([]float32, n) }
	return &Beam{Normal: buffer(), Level: buffer(), Open: buffer(), Direct: buffer(), Depth: buffer(), span: buffer()}
}

// Spans are two equal spans of time, as long before noon as after it.
type Spans struct {
	Up       float32 // the sine of the sun's elevation
	LogHours float32 // of each
	Suns     [2]Sun
}

// Sun is where the sun stands in a span.
type Sun struct {
	West, South float32 // the horizontal parts of the way that its light travels
	// It is seen for the share Unshaded + PerBefore*h[Before] + PerAfter*h[After]
	// of the span, held from 0 to 1, given the horizons h.
	Before, After                 int
	Unshaded, PerBefore, PerAfter float32
}

// Sum sets the sums over spans, for ground that rises by east and north.
func (b *Beam) Sum(spans []Spans, east, north []float32, horizons [][]float32) {
	checkLengths(len(b.span), b.Normal, b.Level, b.Open, b.Direct, b.Depth, east, north)
	checkLengths(len(b.span), horizons...)
	for _, total := range [...][]float32{b.Normal, b.Level, b.Open, b.Direct} {
		clear(total)
	}
	for i := range spans {
		s := &spans[i]
		active.throughAir(b.span, b.Normal, b.Level, b.Depth, 1/s.Up, s.LogHours, 2*s.Up)
		for k := range s.Suns {
			sun := &s.Suns[k]
			active.ontoSlope(b.Open[:len(b.span)], b.Direct, b.span, east, north, horizons[sun.Before], horizons[sun.After],
				sun.PerAfter, sun.PerBefore, sun.Unshaded, sun.South, sun.West, s.Up)
		}
	}
}

// AddSky adds the sky seen in one direction, above the higher of the horizon and
// the slope's own plane: cos²h - r (π/2 - h - sin h cos h), for that angle h and
// the ground's rise r that way (Dozier and Frew 1990).
func AddSky(view, east, north, horizon []float32, towardsEast, towardsNorth float32) {
	checkLengths(len(view), east, north, horizon)
	active.skyStep(view, east, north, horizon, towardsEast, towardsNorth)
}

// Widen sets dst to src times scale.
func Widen(dst []float32, src []uint8, scale float32) {
	active.widen(dst, src[:len(dst):len(src)], scale)
}

// Narrow truncates values from 0 to under 256, and gives 255 for NaN.
func Narrow(dst []uint8, src []float32) {
	checkLengths(len(dst), src)
	active.narrow(dst, src)
}

// Planes applies TIFF's floating-point predictor to a row: it splits the values
// into planes of bytes, most significant first, and stores each byte's difference
// from the one before it. All NaNs get one pattern, so that equal maps are equal files.
func Planes(dst []uint8, row []float32) {
	n := len(row)
	p0, p1, p2, p3 := dst[:n], dst[n:2*n], dst[2*n:3*n], dst[3*n:4*n]
	active.planes(p0[1:], p1[1:], p2[1:], p3[1:], row[1:], row)
	first, before := canonical(row[0]), canonical(row[n-1])>>8 // each plane continues from the end of the one before
	for k := range 4 {
		dst[k*n] = uint8(first>>(24-8*k)) - uint8(before>>(24-8*k))
	}
}

func canonical(v float32) uint32 {
	if isNaN(v) {
		return 0x7fc00000
	}
	return toBits(v)
}

// FromPlanes undoes [Planes] for a row of even length. It overwrites planes.
func FromPlanes(row []float32, planes []uint8) {
	const everyOther, everyPair = 0x00ff00ff00ff00ff, 0x0001000100010001
	n, before := len(row), uint64(0)
	// A multiplication gives the running sums of four bytes, in 16 bits each.
	for rest := planes[:4*n]; len(rest) >= 8; rest = rest[8:] {
		word := binary.LittleEndian.Uint64(rest)
		even, odd := word&everyOther*everyPair, word>>8&everyOther*everyPair
		even, odd = even+odd<<16, even+odd
		binary.LittleEndian.PutUint64(rest, (even+before)&everyOther|(odd+before)&everyOther<<8)
		before = (before + odd>>48*everyPair) & everyOther
	}
	active.join(row, planes[:n], planes[n:2*n], planes[2*n:3*n], planes[3*n:4*n])
}
