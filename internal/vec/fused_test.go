package vec

import (
	"encoding/binary"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// onEachSet checks a property with each set of kernels in use, on slices of a drawn length.
func onEachSet(t *testing.T, property func(t *rapid.T, draw func(from, to float32) []float32)) {
	t.Helper()
	defer func(usual *kernelSet) { active = usual }(active)
	for _, active = range sets() {
		t.Run(active.name, rapid.MakeCheck(func(t *rapid.T) {
			n := rapid.IntRange(1, 40).Draw(t, "n")
			property(t, func(from, to float32) []float32 {
				return rapid.SliceOfN(rapid.Float32Range(from, to), n, n).Draw(t, "values")
			})
		}))
	}
}

func near(t *rapid.T, what string, got float32, want float64) {
	if math.IsNaN(want) != isNaN(got) || math.Abs(float64(got)-want) > 1e-5*(1+math.Abs(want)) {
		t.Fatalf("%s is %g, want %g", what, got, want)
	}
}

func TestInterpolateReproducesABilinearSurface(t *testing.T) {
	surface := func(x, y float64) float64 { return 1 + 2*x - 3*y + x*y }
	nodes := make([]float32, 5*3)
	for i := range nodes {
		nodes[i] = float32(surface(float64(i%5), float64(i/5)))
	}
	onEachSet(t, func(t *rapid.T, draw func(from, to float32) []float32) {
		x, y, got := draw(-1, 5), draw(-1, 3), draw(0, 1)
		x[0] = rapid.SampledFrom(special).Draw(t, "odd")
		Interpolate(got, x, y, nodes, 5)
		for i := range got {
			want := math.NaN()
			if x[i] >= 0 && x[i] < 4 && y[i] >= 0 && y[i] < 2 {
				want = surface(float64(x[i]), float64(y[i]))
			}
			near(t, "the surface", got[i], want)
		}
	})
}

func TestBeam(t *testing.T) {
	morning := Sun{West: 0.48, South: -0.64, Before: 0, After: 1, Unshaded: 2, PerBefore: -1, PerAfter: -3}
	evening := Sun{West: -0.48, South: -0.64, Before: 1, After: 0, Unshaded: 1}
	spans := []Spans{{Up: 0.6, LogHours: float32(math.Log(0.5)), Suns: [2]Sun{morning, evening}}}
	onEachSet(t, func(t *rapid.T, draw func(from, to float32) []float32) {
		east, north, before, after := draw(-2, 2), draw(-2, 2), draw(0, 1), draw(0, 1)
		b := NewBeam(len(east))
		b.Depth, b.Open = draw(-1, 0), draw(0, 5)
		b.Sum(spans, east, north, [][]float32{before, after})
		for i, depth := range b.Depth {
			beam := 0.5 * math.Exp(float64(depth)/0.6)
			early := beam * max(0, 0.6+0.48*float64(east[i])-0.64*float64(north[i]))
			late := beam * max(0, 0.6-0.48*float64(east[i])-0.64*float64(north[i]))
			near(t, "normal", b.Normal[i], 2*beam)
			near(t, "level", b.Level[i], 2*0.6*beam)
			near(t, "open", b.Open[i], early+late)
			near(t, "direct", b.Direct[i], early*max(0, min(1, float64(2-before[i]-3*after[i])))+late)
		}
	})
}

func TestAddSky(t *testing.T) {
	onEachSet(t, func(t *rapid.T, draw func(from, to float32) []float32) {
		east, north, horizon, view := draw(-2, 2), draw(-2, 2), draw(0, 1.5), draw(1, 1)
		AddSky(view, east, north, horizon, 0.6, -0.8)
		for i := range view {
			rise := 0.6*float64(east[i]) - 0.8*float64(north[i])
			h := max(math.Atan(rise), float64(horizon[i]))
			near(t, "the view", view[i], 1+math.Pow(math.Cos(h), 2)-rise*(math.Pi/2-h-math.Sin(2*h)/2))
		}
	})
}

func TestNarrowAndWiden(t *testing.T) {
	onEachSet(t, func(t *rapid.T, draw func(from, to float32) []float32) {
		values, back := draw(0, 255.9), draw(0, 0)
		values[len(values)/2] = float32(math.NaN())
		stored := make([]uint8, len(values))
		Narrow(stored, values)
		Widen(back, stored, 0.5)
		values[len(values)/2] = 255
		for i, v := range values {
			near(t, "half the whole part", back[i], math.Floor(float64(v))/2)
		}
	})
}

func TestPlanes(t *testing.T) {
	onEachSet(t, func(t *rapid.T, draw func(from, to float32) []float32) {
		row := draw(-1e9, 1e9)
		n := len(row)
		row[n/2] = math.Float32frombits(0xffffffff)
		got := make([]uint8, 4*n)
		Planes(got, row)
		if back := make([]float32, n); n%2 == 0 {
			FromPlanes(back, slices.Clone(got))
			if !slices.EqualFunc(back, row, func(a, b float32) bool { return canonical(a) == canonical(b) }) {
				t.Fatalf("%v comes back as %v", row, back)
			}
		}
		for i := 1; i < len(got); i++ {
			got[i] += got[i-1]
		}
		row[n/2] = math.Float32frombits(0x7fc00000)
		for i, v := range row {
			if bits := binary.BigEndian.Uint32([]byte{got[i], got[n+i], got[2*n+i], got[3*n+i]}); bits != math.Float32bits(v) {
				t.Fatalf("element %d comes back as %08x, not %g", i, bits, v)
			}
		}
	})
}
