package vec

import (
	"fmt"
	"math"
	"os"
	"runtime"
	"slices"
	"testing"

	"pgregory.net/rapid"

	_ "github.com/etmap/etmap/internal/testenv"
)

// sets lists every implementation that this processor can run.
func sets() []*kernelSet { return append(assemblySets(), portable) }

func paths(op Op) map[string]Kernel {
	found := map[string]Kernel{}
	for _, set := range sets() {
		found[set.name] = func(dst, a, b, c []float32) { set.apply(op, dst, a, b, c) }
	}
	return found
}

func element(operand []float32, i int) float32 { return operand[min(i, len(operand)-1)] }

var special = []float32{
	0, float32(math.Copysign(0, -1)), 1, -1, 2, -2, 3, -3, 0.5, -0.5, 88.5, -87, -100, 200, -200, 1e-42, 1e6, 2e6, 1e10,
	math.Pi, math.Pi / 2, math.MaxFloat32, -math.MaxFloat32,
	float32(math.Inf(1)), float32(math.Inf(-1)), float32(math.NaN()),
}

// agrees allows four units in the last place, and for Pow the error that the
// rounding of b ln a brings.
func agrees(op Op, got, a, b, c float32) bool {
	exact := op.Eval(float64(a), float64(b), float64(c))
	want := float32(exact)
	if got == want || got != got && want != want {
		return true
	}
	tolerance := 4*0x1p-23*math.Abs(exact) + 3e-45
	switch op {
	case Pow:
		tolerance *= 1 + math.Abs(math.Log(math.Abs(exact)))
		if math.IsInf(float64(got), 0) || math.IsInf(float64(want), 0) {
			return math.Abs(exact) > 0.9999*math.MaxFloat32 && math.Abs(float64(got)) > 0.9999*math.MaxFloat32
		}
	case Sin, Cos:
		tolerance += 1e-15 * math.Abs(float64(a))
	}
	return math.Abs(float64(got)-exact) <= tolerance
}

func check(t interface{ Fatalf(string, ...any) }, op Op, n int, a, b, c []float32) {
	for name, run := range paths(op) {
		dst := make([]float32, n)
		run(dst, a, b, c)
		for i, got := range dst {
			x, y, z := element(a, i), element(b, i), element(c, i)
			if !agrees(op, got, x, y, z) {
				t.Fatalf("%s op %d (%g, %g, %g) = %g, want %g", name, op, x, y, z, got, op.Eval(float64(x), float64(y), float64(z)))
			}
		}
	}
}

func TestKernelsMatchFloat64(t *testing.T) {
	element := rapid.OneOf(rapid.Float32(), rapid.Float32Range(-10, 10), rapid.SampledFrom(special))
	for op := range opCount {
		if op != Quantize {
			t.Run(fmt.Sprint(op), rapid.MakeCheck(func(t *rapid.T) { checkDrawn(t, op, element) }))
		}
	}
}

func checkDrawn(t *rapid.T, op Op, element *rapid.Generator[float32]) {
	n := rapid.IntRange(1, 70).Draw(t, "n")
	operand := rapid.OneOf(rapid.SliceOfN(element, n, n), rapid.Map(element, Const))
	check(t, op, n, operand.Draw(t, "a"), operand.Draw(t, "b"), operand.Draw(t, "c"))
}

func TestSpecialValues(t *testing.T) {
	for op := range opCount {
		if op == Quantize {
			continue
		}
		for _, b := range special {
			check(t, op, len(special), special, Const(b), Const(7))
		}
	}
}

func TestElementaryFunctionsAcrossAllMagnitudes(t *testing.T) {
	var a []float32
	for pattern := uint64(0); pattern < 1<<32; pattern += 40009 {
		a = append(a, math.Float32frombits(uint32(pattern)))
	}
	for _, op := range []Op{Sqrt, Exp, Log, Sin, Cos, Atan, Pow} {
		check(t, op, len(a), a, Const(0.09), a)
	}
}

func TestQuantize(t *testing.T) {
	for name, run := range paths(Quantize) {
		got := make([]float32, 4)
		run(got, []float32{1.1, -1.2, 0.125, 0.375}, Const(0.25), nil)
		if [4]float32(got) != [4]float32{1, -1.25, 0, 0.5} {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestResultDoesNotDependOnPosition(t *testing.T) {
	a := make([]float32, 45) // through the unrolled loop, the plain one and the tail
	Fill(a, 0.7310586)
	for op := range opCount {
		dst := make([]float32, len(a))
		op.Apply(dst, a, Const(1.37), a)
		for i, v := range dst {
			if canonical(v) != canonical(dst[0]) {
				t.Errorf("op %d: %g at the start, %g at %d", op, dst[0], v, i)
			}
		}
	}
}

func TestShortOperandPanics(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("no panic")
		}
	}()
	Add.Apply(make([]float32, 16), make([]float32, 16), make([]float32, 8), nil)
}

func TestConstantsServeLongSlices(t *testing.T) {
	a := make([]float32, 2*spreadLength+5)
	for i := range a {
		a[i] = float32(i)
	}
	check(t, MulAdd, len(a), a, Const(3), Const(-2))
}

func TestAssemblyIsUsedOnArm(t *testing.T) {
	if runtime.GOARCH != "arm64" || os.Getenv("ETMAP_PORTABLE") != "" {
		t.Skip("make test-arm64 runs this")
	}
	if Path() != "neon" {
		t.Errorf("the kernels are %s", Path())
	}
}

func TestNaNs(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfN(rapid.SampledFrom(special), 0, 200).Draw(t, "values")
		var want []int
		for i, v := range values {
			if math.IsNaN(float64(v)) {
				want = append(want, i)
			}
		}
		if got := slices.Collect(NaNs(values, make([]float32, len(values)))); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func BenchmarkKernels(b *testing.B) {
	x, dst := make([]float32, 1024), make([]float32, 1024)
	for i := range x {
		x[i] = 0.1 + float32(i)/300
	}
	for name, op := range map[string]Op{"add": Add, "div": Div, "exp": Exp, "log": Log, "pow": Pow, "atan": Atan, "sin": Sin, "select": Select} {
		for _, set := range sets() {
			b.Run(name+"/"+set.name, func(b *testing.B) {
				for b.Loop() {
					set.ops[op](dst, x, x, x)
				}
			})
		}
	}
}
