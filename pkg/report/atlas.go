package report

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"image/color"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/etmap/etmap/internal/lang"
	"github.com/etmap/etmap/internal/table"
	"github.com/etmap/etmap/pkg/raster"
)

// MapOptions say how to draw maps. The zero value suits etmap's own.
type MapOptions struct {
	Title   string
	Palette string    // viridis, water, heat or diverging; "" chooses by the unit
	Range   []float64 // the scale's two ends; nil covers 99 % of the values
	Zones   []raster.Zone
	Places  []raster.Place
	Streams []Stream
	Lang    string // en or es
}

// Stream is a line to draw in blue, in the coordinates of the maps.
type Stream struct {
	Points []raster.Point
	Width  float64 // in points
}

// A frame is one map, small enough to draw.
type frame struct {
	period raster.Period
	grid   raster.Grid
	values []float32
}

// An atlas is maps of one quantity and place, on one scale.
type atlas struct {
	title, unit string
	frames      []frame
	scale       scale
	furniture
	lang lang.Lang
}

const maxFrames = 36

func newAtlas(layers []*raster.Layer, side int, options MapOptions) (*atlas, error) {
	if len(layers) == 0 || len(layers) > maxFrames {
		return nil, fmt.Errorf("a figure takes from 1 to %d maps, not %d: choose some with --from and --to", maxFrames, len(layers))
	}
	if options.Range != nil && (len(options.Range) != 2 || !(options.Range[0] < options.Range[1])) {
		return nil, errors.New("--range takes two numbers, the lower first")
	}
	first := layers[0]
	a := &atlas{unit: first.Unit, lang: lang.Lang(options.Lang)}
	a.title = cmp.Or(options.Title, a.lang.T(cmp.Or(first.Meaning, first.Name)))
	grid, values, err := first.Preview(side)
	for i, l := range layers {
		if i > 0 && err == nil {
			values, err = l.PreviewOn(grid)
		}
		a.frames = append(a.frames, frame{l.Period, grid, values})
	}
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(a.frames, func(f frame) bool { return !raster.Empty(f.values) }) {
		return nil, fmt.Errorf("%s has no values to draw", first)
	}
	if first.Classes != "" {
		a.scale = newClassScale(a.frames, first.Classes)
	} else if a.scale, err = newScale(a.frames, options.Palette, a.unit, options.Range); err != nil {
		return nil, err
	}
	a.furniture, err = newFurniture(grid, options)
	return a, err
}

func (a *atlas) periodName(p raster.Period) string {
	switch {
	case p.Normal && p.IsMonth():
		return a.lang.Month(p.Start.Month())
	case p.Normal:
		return a.lang.T("Mean year")
	case p.IsMonth():
		return fmt.Sprint(a.lang.Month(p.Start.Month()), " ", p.Start.Year())
	}
	return strings.Replace(p.String(), "/", " – ", 1)
}

// panelName tells a layer from the others: by its date, with its name if theirs differ, or else by its file.
func (a *atlas) panelName(layers []*raster.Layer, i int) string {
	l, when := layers[i], a.periodName(layers[i].Period)
	switch {
	case slices.ContainsFunc(layers, func(other *raster.Layer) bool {
		return other.Path != l.Path && other.Name == l.Name && other.Period == l.Period
	}):
		return filepath.Join(filepath.Base(filepath.Dir(l.Path)), filepath.Base(l.Path))
	case when == "" || slices.ContainsFunc(layers, func(other *raster.Layer) bool { return other.Name != l.Name }):
		return strings.TrimSpace(l.Name + " " + when)
	}
	return when
}

// Margins around a map, in points.
const (
	leftMargin, bottomMargin, topMargin = 44, 20, 24
	legendWidth, classLegendWidth       = 74, 150
)

// layout places panels that are at most side wide and high, and returns the page's size.
func (a *atlas) layout(panels int, side vg.Length) (places []vg.Rectangle, width, height vg.Length) {
	g := a.frames[0].grid
	dx, dy := g.PixelMetres(g.Height / 2)
	shape := vg.Length(dy * float64(g.Height) / (dx * float64(g.Width)))
	w, h := min(side, side/shape), min(side, side*shape)
	columns := int(math.Ceil(math.Sqrt(float64(panels))))
	rows, gap := (panels+columns-1)/columns, vg.Length(0)
	if panels > 1 {
		gap = 17
	}
	height = max(bottomMargin+vg.Length(rows)*(h+gap)+topMargin, 190)
	for i := range panels {
		places = append(places, rectangle(leftMargin+vg.Length(i%columns)*(w+8), height-topMargin-vg.Length(i/columns+1)*(h+gap), w, h))
	}
	if width = leftMargin + vg.Length(columns)*(w+8) + legendWidth; a.scale.classes != nil {
		width += classLegendWidth - legendWidth
	}
	return places, width, height
}

// Map draws layers of one place as panels on a shared scale, with a legend,
// graticule, scale bar and north arrow.
func Map(layers []*raster.Layer, options MapOptions) (Figure, error) {
	pixels, side := 1400, vg.Length(440)
	if len(layers) > 1 {
		pixels, side = 600, vg.Length(600/math.Ceil(math.Sqrt(float64(len(layers)))))
	}
	a, err := newAtlas(layers, pixels, options)
	if err != nil {
		return Figure{}, err
	}
	places, width, height := a.layout(len(layers), side)
	return Figure{width, height, func(c draw.Canvas) {
		c.FillPolygon(color.White, corners(c.Rectangle))
		title := a.title
		if when := a.periodName(a.frames[0].period); len(layers) == 1 && when != "" && options.Title == "" {
			title += ", " + when
		}
		c.FillText(textStyle(12, text.XLeft, text.YTop), vg.Point{X: leftMargin, Y: height - 6}, label(title))
		lowest := places[len(places)-1].Min.Y
		for i, place := range places {
			c.DrawImage(place, enlarged(a.scale.paint(a.frames[i]), pixels))
			atFoot := !slices.ContainsFunc(places[i+1:], func(other vg.Rectangle) bool { return other.Min.X == place.Min.X })
			a.draw(c, place, trim{left: place.Min.X == leftMargin, bottom: atFoot, compass: place.Min.X == leftMargin && place.Min.Y == lowest, names: len(places) == 1})
			if len(places) > 1 {
				c.FillText(textStyle(9, text.XLeft, text.YBottom), vg.Point{X: place.Min.X, Y: place.Max.Y + 2}, label(a.panelName(layers, i)))
			}
		}
		a.drawLegend(c, places[0].Max.Y)
	}}, nil
}

// enlarged repeats the pixels of a small map, which viewers would otherwise blur.
func enlarged(small *image.Paletted, side int) image.Image {
	size := small.Rect.Size()
	factor := max(1, side/max(size.X, size.Y))
	large := image.NewPaletted(image.Rectangle{Max: size.Mul(factor)}, small.Palette)
	for i := range large.Pix {
		large.Pix[i] = small.Pix[i/large.Stride/factor*size.X+i%large.Stride/factor]
	}
	return large
}

func (a *atlas) drawLegend(c draw.Canvas, top vg.Length) {
	style, s := textStyle(8.5, text.XLeft, text.YCenter), a.scale
	swatch := func(x, y vg.Length, fill color.Color, meaning string) {
		c.FillPolygon(fill, corners(rectangle(x, y-5, 12, 10)))
		c.StrokeLines(stroke(ink, 0.4), corners(rectangle(x, y-5, 12, 10)))
		c.FillText(style, vg.Point{X: x + 17, Y: y}, label(meaning))
	}
	if s.classes != nil {
		for i, code := range slices.Sorted(maps.Keys(s.classes)) {
			swatch(c.Max.X-classLegendWidth+6, top-6-vg.Length(i)*15, s.palette[code], a.lang.T(s.classes[code]))
		}
		return
	}
	x, length := c.Max.X-legendWidth+6, min(top-60, 230)
	bar := rectangle(x, top-18-length, 12, length)
	for i := 0; i < levels; i += 2 { // each band reaches the top, so that no seam shows
		low := length * vg.Length(i) / levels
		c.FillPolygon(s.palette[i], corners(rectangle(x, bar.Min.Y+low, 12, length-low)))
	}
	c.StrokeLines(stroke(ink, 0.4), corners(bar))
	c.FillText(style, vg.Point{X: x, Y: top - 5}, label(a.lang.T(strings.TrimPrefix(a.unit, "-"))))
	step := roundStep((s.most - s.least) / 8)
	for n := math.Ceil(s.least/step - 1e-9); n*step <= s.most+step*1e-9; n++ {
		v, sign := n*step, ""
		if s.over && v >= s.most-step*1e-9 {
			sign = "≥ "
		} else if s.under && v <= s.least+step*1e-9 {
			sign = "≤ "
		}
		y := bar.Min.Y + length*vg.Length((v-s.least)/(s.most-s.least))
		c.StrokeLine2(stroke(ink, 0.4), bar.Max.X, y, bar.Max.X+3, y)
		c.FillText(style, vg.Point{X: x + 17, Y: y}, sign+table.Figures(v, 6).String())
	}
	swatch(x, bar.Min.Y-16, noDataHue, a.lang.T("no data"))
}
