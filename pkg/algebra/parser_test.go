package algebra

import (
	"strings"
	"testing"

	"github.com/etmap/etmap/internal/testenv"
)

func TestErrorsPointAtThePlace(t *testing.T) {
	for text, want := range map[string]string{
		"ndvi = x\nr = 2 * ndiv":           "test.eq:2:9: unknown name \"ndiv\" (did you mean ndvi?)\n  r = 2 * ndiv\n          ^",
		"r = sqr(x)":                       `1:5: unknown function "sqr" (did you mean sqrt?)`,
		"r = (x + 1\ns = 2":                "1:5: this parenthesis is never closed",
		"r = x +":                          "1:8: expected a number",
		"r = 0,5 * x":                      "1:6: expected an operator or the end of the line, found a comma: write decimals with a point",
		"r = 2 x":                          "1:7: expected an operator",
		"año = 1\nr = año $ 2":             "2:9: unexpected character '$'",
		"r = a\na = r":                     "2:5: r depends on itself: r → a → r",
		"r = 1\nr = 2":                     "2:1: r is defined twice",
		"r = 0 < x < 1":                    "1:11: comparisons do not chain",
		"r = where(x, 1)":                  "1:5: where takes 3 argument(s), not 2",
		"version 2\nr = 1":                 "upgrade it to read version 2",
		"pi = 3":                           `"pi" cannot be a name`,
		"s = 1":                            `no quantity is named "r"`,
		"r = " + strings.Repeat("(", 9999): "levels of nesting",
		strings.Repeat("\n", 1<<20):        "limited to 256 KiB",
	} {
		_, err := compile(text, "r")
		testenv.Fails(t, err, want)
	}
}

func TestCommentsDescribeTheEquationBelow(t *testing.T) {
	model, err := Parse("a", "\ufeff# A title\r\n\r\n# Net radiation (instant)\r\n# [W/m²] (Allen 2002)\r\nrn = x  # aside\r\ng = y\r\n")
	testenv.Must(t, err)
	want := "version 1\n\n# Net radiation (instant) [W/m²] (Allen 2002)\nrn = x\n\ng = y\n"
	if rn, _ := model.Lookup("rn"); rn.Unit != "W/m²" || rn.Source != "Allen 2002" || model.String() != want {
		t.Errorf("got %+v in\n%s", rn, model)
	}
}

func TestReplacementMayMentionWhatItReplaces(t *testing.T) {
	base, _ := Parse("base", "# Temperature [K]\nts = x\nr = 2 * ts")
	change, _ := Parse("change", "ts = (ts + 1) * ts\nx = x + 1")
	model, err := Parse("stored", base.With(change).String())
	testenv.Must(t, err)
	p, err := model.Compile(xy, "r")
	testenv.Must(t, err)
	testenv.Near(t, "r", p.Eval(map[string]float64{"x": 2})[0], 24, 0)
	if ts, _ := model.Lookup("ts"); ts.Unit != "K" || ts.Text != "(ts_0 + 1) * ts_0" {
		t.Errorf("got %+v", ts)
	}
	if ts, _ := base.Lookup("ts"); ts.Text != "x" {
		t.Error("With changed its receiver")
	}
}

func FuzzParse(f *testing.F) {
	f.Add("# Index [-] (source)\nr = where(x > 0 and not y, -x^2 / 3e1, bits(y, 1, 2))\ns = r + pi")
	f.Add("version 1\nr = (x,\n")
	f.Fuzz(func(t *testing.T, text string) {
		model, err := Parse("fuzz", text)
		if err != nil {
			_ = err.Error()
			return
		}
		again, err := Parse("again", model.String())
		if err != nil || len(again.equations) != len(model.equations) {
			t.Fatalf("%q does not read back: %v", model.String(), err)
		}
		for _, name := range model.Names() {
			if p, err := model.With(again).Compile(xy, name); err == nil {
				bothWays(p, 1, 2)
			}
		}
	})
}
