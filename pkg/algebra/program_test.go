package algebra

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/etmap/etmap/internal/testenv"
)

var xy = Env{Inputs: []string{"x", "y"}, Functions: map[string]Function{
	"hypot": {Arity: 2, Scalar: func(a, b, _ float64) float64 { return math.Hypot(a, b) }},
}}

func compile(text string, outputs ...string) (*Program, error) {
	model, err := Parse("test.eq", text)
	if err != nil {
		return nil, err
	}
	return model.Compile(xy, outputs...)
}

// bothWays gives the first output in float64, and from the end of a long slice in float32.
func bothWays(p *Program, x, y float64) [2]float64 {
	const n = stripLength + 13
	at := map[string]float64{"x": x, "y": y}
	var inputs [][]float32
	for _, name := range p.Inputs() {
		inputs = append(inputs, slices.Repeat([]float32{float32(at[name])}, n))
	}
	out := make([]float32, n)
	p.NewMachine().Run([][]float32{out}, inputs)
	return [2]float64{p.Eval(at)[0], float64(out[n-1])}
}

func TestLanguage(t *testing.T) {
	nan := math.NaN()
	for _, c := range []struct {
		text       string
		x, y, want float64
	}{
		{"1 + x * y - 4 / x", 2, 3, 5}, {"-x^2", 3, 0, -9}, {"x^y^2", 2, 3, 512}, {"x ** -1", 4, 0, 0.25},
		{"x^7", -2, 0, -128}, {"x^y", -2, 3, -8}, {"x^0.25", 81, 0, 3}, {"x^y", -2, 0.5, nan},
		{"x − 2 × y", 7, 2, 3}, {"x - y - 1", 7, 2, 4}, {"x / y / 2", 12, 2, 3}, {"1.5e2 + .5", 0, 0, 150.5},
		{"x > 1 and y <= 2", 2, 2, 1}, {"not x == 1 or y", 1, 0, 0}, {"(x != y) & (x >= 1)", 1, 2, 1},
		{"where(x > 0, 1, y)", 1, nan, 1}, {"Con(x > 0, 1, 2)", nan, 0, nan}, {"if(0, x, y)", 1, 2, 2},
		{"x * 0", nan, 0, nan}, {"x / y", 1, 0, nan}, {"log(x)", -1, 0, nan}, {"max(x, y)", nan, 1, nan},
		{"isnan(x)", nan, 0, 1}, {"coalesce(x, y, 4)", nan, nan, 4}, {"min(x, y, 0.5)", 2, 1, 0.5},
		{"clamp(x, 0, 6)", 7, 0, 6}, {"log10(x)", 1000, 0, 3}, {"ln(exp(x))", 2, 0, 2},
		{"floor(x) + 10 * ceil(x) + 100 * round(x)", 1.6, 0, 221},
		{"sin(radians(x)) + cos(pi / y)", 30, 3, 1}, {"tan(radians(x))", 45, 0, 1},
		{"degrees(asin(x))", 0.5, 0, 30}, {"degrees(asin(x))", -1, 0, -90}, {"asin(x)", 2, 0, nan},
		{"degrees(acos(x))", -0.5, 0, 120}, {"degrees(acos(x))", -1, 0, 180}, {"acos(x)", -2, 0, nan},
		{"degrees(atan2(y, x))", -1, -1, -135}, {"degrees(atan2(y, x))", 0, 1, 90}, {"atan2(y, x)", 0, 0, 0},
		{"bits(x, 7, 2)", 0b1_10_1111111, 0, 2}, {"bits(x, y, 1)", 1 << 14, 14, 1},
		{"hypot(x, 4) + 4", 3, 0, 9}, {"max(x, # first\n y)", 1, 2, 2}, {"x", 5, 0, 5},
	} {
		p, err := compile("r = "+c.text, "r")
		testenv.Must(t, err)
		for _, got := range bothWays(p, c.x, c.y) {
			if !math.IsNaN(c.want) || !math.IsNaN(got) {
				testenv.Near(t, c.text, got, c.want, 1e-6*(1+math.Abs(c.want)))
			}
		}
	}
}

func TestCompileSharesFoldsAndPrunes(t *testing.T) {
	p, err := compile("k = sqrt(2 + 2)\na = log(x) / (k + 1)\nb = log(x) - y\nunused = exp(y)", "a", "b")
	testenv.Must(t, err)
	if steps := len(p.NewMachine().steps); steps != 3 {
		t.Errorf("%d steps, want one logarithm, one division and one subtraction", steps)
	}
	p, err = compile("a = where(1 > 2, y, x)", "a")
	testenv.Must(t, err)
	if !slices.Equal(p.Inputs(), []string{"x"}) {
		t.Errorf("reads %v", p.Inputs())
	}
}

// Random chains of equations reuse buffers in every pattern. Each is bounded
// and smooth, so float32 stays near the value computed here in Go.
func TestRandomModelsMatchDirectComputation(t *testing.T) {
	forms := []struct {
		text string
		f    func(a, b float64) float64
	}{
		{"(%s + %s) / 2", func(a, b float64) float64 { return (a + b) / 2 }},
		{"%s * %s", func(a, b float64) float64 { return a * b }},
		{"sin(%s - %s)", func(a, b float64) float64 { return math.Sin(a - b) }},
		{"max(%s, -%s)", func(a, b float64) float64 { return max(a, -b) }},
		{"exp(-%s^2) * 0.5 + %s * 0.3", func(a, b float64) float64 { return math.Exp(-a*a)*0.5 + b*0.3 }},
		{"hypot(%s, %s) / 2", func(a, b float64) float64 { return math.Hypot(a, b) / 2 }},
	}
	rapid.Check(t, func(t *rapid.T) {
		x, y := rapid.Float64Range(-1, 1).Draw(t, "x"), rapid.Float64Range(-1, 1).Draw(t, "y")
		names, values, text := []string{"x", "y", "0.5"}, []float64{x, y, 0.5}, ""
		for i := range rapid.IntRange(1, 25).Draw(t, "length") {
			form := forms[rapid.IntRange(0, len(forms)-1).Draw(t, "form")]
			a, b := rapid.IntRange(0, len(names)-1).Draw(t, "a"), rapid.IntRange(0, len(names)-1).Draw(t, "b")
			text = fmt.Sprintf("q%d = "+form.text+"\n", i, names[a], names[b]) + text
			names, values = append(names, fmt.Sprintf("q%d", i)), append(values, form.f(values[a], values[b]))
		}
		p, err := compile(text, names[len(names)-1])
		if err != nil {
			t.Fatal(err)
		}
		got, want := bothWays(p, x, y), values[len(values)-1]
		if !(math.Abs(got[0]-want) < 1e-12 && math.Abs(got[1]-want) < 1e-5) {
			t.Fatalf("got %v, want %g from\n%s", got, want, text)
		}
	})
}
