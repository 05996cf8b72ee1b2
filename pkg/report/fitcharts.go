package report

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/etmap/etmap/internal/lang"
)

// addLine draws y = slope x + intercept over the values of x, and names it with its fit.
func (c *chart) addLine(name string, x, y []float64, slope, intercept float64, index int) {
	ends := []float64{slices.Min(x), slices.Max(x)}
	equation := strings.Replace(fmt.Sprintf("y = %.3f x + %.2f; R² = %.2f; n = %d", slope, intercept, stat.RSquared(x, y, nil, intercept, slope), len(x)), "+ -", "− ", 1)
	first := len(c.keys)
	c.line(strings.TrimPrefix(name+": "+equation, ": "), ends, []float64{slope*ends[0] + intercept, slope*ends[1] + intercept}, stroke(seriesColour(index), 1))
	c.keys = c.keys[:first+1]
}

func complete(x, y []float64) (xs, ys []float64) {
	for i := range x {
		if !math.IsNaN(x[i] + y[i]) {
			xs, ys = append(xs, x[i]), append(ys, y[i])
		}
	}
	return xs, ys
}

// FittedScatter is [Scatter] under a title, with each prediction's fitted line, its equation, R² and n.
func FittedScatter(title string, observed Series, predicted []Series, unit, language string) Figure {
	l := lang.Lang(language)
	c := newChart(title, withUnit(l.F("Observed: %s", observed.Name), l.T(unit)), withUnit(l.T("Predicted"), l.T(unit)))
	for i, s := range predicted {
		fill, radius := seriesColour(i), vg.Length(2.2)
		if len(s.Values) > 200 {
			fill.A, radius = 90, 1.1
		}
		x, y := complete(observed.Values, s.Values)
		if len(x) < 2 || slices.Min(x) == slices.Max(x) {
			c.dots(s.Name, x, y, fill, radius)
			continue
		}
		c.dots("", x, y, fill, radius)
		intercept, slope := stat.LinearRegression(x, y, nil, false)
		c.addLine(s.Name, x, y, slope, intercept, i)
	}
	ends := []float64{min(c.X.Min, c.Y.Min), max(c.X.Max, c.Y.Max)}
	c.line("1:1", ends, ends, dashed(ink))
	return c.figure(chartWidth, 280)
}

// CalibrationLine plots observations against the estimate that a line was fitted on.
func CalibrationLine(title string, estimate, observed Series, slope, intercept float64, unit, language string) Figure {
	l := lang.Lang(language)
	c := newChart(title, withUnit(estimate.Name, l.T(unit)), withUnit(l.F("Observed: %s", observed.Name), l.T(unit)))
	x, y := complete(estimate.Values, observed.Values)
	c.dots("", x, y, seriesColour(0), 2.4)
	c.addLine("", x, y, slope, intercept, 1)
	return c.figure(chartWidth, chartHeight)
}

func (c *chart) bar(x, width, height float64, fill color.Color) {
	if !math.IsNaN(height) {
		c.Add(&plotter.Polygon{Color: fill, XYs: []plotter.XYs{{{X: x - width/2}, {X: x + width/2}, {X: x + width/2, Y: height}, {X: x - width/2, Y: height}}}})
	}
}

// namedAxis puts a name at each whole number from 1.
func (c *chart) namedAxis(names []string) {
	var ticks plot.ConstantTicks
	longest := 0
	for i, name := range names {
		ticks, longest = append(ticks, plot.Tick{Value: float64(i + 1), Label: label(name)}), max(longest, len(name))
	}
	c.X.Tick.Marker, c.X.Min, c.X.Max = ticks, 0.5, float64(len(names))+0.5
	if longest*len(names) > 62 {
		c.X.Tick.Label.Rotation, c.X.Tick.Label.XAlign, c.X.Tick.Label.YAlign = math.Pi/5, draw.XRight, draw.YCenter
	}
}

// Bars has a value for each name, with a mark above it.
func Bars(title string, names []string, values []float64, marks []string, unit, language string) Figure {
	c := newChart(title, "", lang.Lang(language).T(unit))
	tops := plotter.XYLabels{Labels: marks}
	for i, v := range values {
		c.bar(float64(i+1), 0.6, v, seriesColour(5))
		tops.XYs = append(tops.XYs, plotter.XY{X: float64(i + 1), Y: v})
	}
	if letters, err := plotter.NewLabels(tops); err == nil {
		letters.TextStyle = slices.Repeat([]text.Style{textStyle(9, text.XCenter, text.YBottom)}, len(marks))
		c.Add(letters)
	}
	c.namedAxis(names)
	c.Y.Max *= 1.1
	return c.figure(chartWidth, chartHeight)
}

// Columns plots series against names, such as months': some as bars side by side, and the rest as lines.
func Columns(title string, names []string, bars, lines []Series, unit, language string) Figure {
	c := newChart(title, "", lang.Lang(language).T(unit))
	width := 0.7 / float64(max(1, len(bars)))
	for k, s := range bars {
		fill := []color.Color{rgb(0xa9d3ee), rgb(0x4f93c4)}[k%2]
		for i, v := range s.Values {
			c.bar(float64(i+1)-0.35+width*(float64(k)+0.5), width, v, fill)
		}
		c.key(s.Name, &plotter.Polygon{Color: fill})
	}
	for k, s := range lines {
		c.line(s.Name, counting(len(names)), s.Values, stroke(seriesColour(k+1), 1.2))
	}
	c.namedAxis(names)
	return c.figure(chartWidth, 220)
}
