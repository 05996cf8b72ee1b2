package report

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"html"
	"image"
	"image/color"
	"image/png"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	imagedraw "golang.org/x/image/draw"
	"golang.org/x/image/math/f64"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/etmap/etmap/internal/files"
	"github.com/etmap/etmap/internal/lang"
	"github.com/etmap/etmap/internal/table"
)

// Figure is a chart or a map, ready to be saved.
type Figure struct {
	width, height vg.Length
	draw          func(draw.Canvas)
}

// CheckFigurePath fails unless [Figure.Save] knows the path's extension.
func CheckFigurePath(path string) error {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".png", ".svg", ".pdf":
		return nil
	}
	return lang.Errorf("%s: a figure is written as .png, .svg or .pdf", path)
}

// Save writes the figure as PNG, SVG or PDF, by the path's extension.
func (f Figure) Save(path string, overwrite bool) error {
	if err := CheckFigurePath(path); err != nil {
		return err
	}
	var canvas vg.CanvasWriterTo
	switch strings.ToLower(filepath.Ext(path)) {
	case ".png":
		return files.File(path, overwrite, f.png)
	case ".pdf":
		canvas = pdfCanvas{vgpdf.New(f.width, f.height)}
	default:
		return files.File(path, overwrite, files.Bytes(f.svg()))
	}
	f.draw(draw.New(canvas))
	return files.File(path, overwrite, func(w io.Writer) error {
		_, err := canvas.WriteTo(w)
		return err
	})
}

// png is at 300 dpi, and says so, so that a word processor gives it its true size.
func (f Figure) png(w io.Writer) error {
	const dpi, afterHeader = 300, 33
	canvas := vgimg.NewWith(vgimg.UseWH(f.width, f.height), vgimg.UseDPI(dpi))
	f.draw(draw.New(quickImages{canvas}))
	var data bytes.Buffer
	if err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&data, canvas.Image()); err != nil {
		return err
	}
	perMetre := binary.BigEndian.AppendUint32(nil, dpi*10_000/254)
	chunk := slices.Concat([]byte("pHYs"), perMetre, perMetre, []byte{1})
	chunk = binary.BigEndian.AppendUint32(append([]byte{0, 0, 0, 9}, chunk...), crc32.ChecksumIEEE(chunk))
	_, err := w.Write(slices.Insert(data.Bytes(), afterHeader, chunk...))
	return err
}

// quickImages enlarges images several times as fast as the canvas does. They must not be drawn turned or shifted.
type quickImages struct{ *vgimg.Canvas }

func (c quickImages) DrawImage(r vg.Rectangle, img image.Image) {
	img = inFullColour(img)
	page, from := c.Image(), img.Bounds()
	across := r.Size().X.Dots(c.DPI()) / float64(from.Dx())
	down := r.Size().Y.Dots(c.DPI()) / float64(from.Dy())
	if min(across, down) < 1 || from.Min != (image.Point{}) {
		c.Canvas.DrawImage(r, img)
		return
	}
	left, top := r.Min.X.Dots(c.DPI()), float64(page.Bounds().Dy())-r.Max.Y.Dots(c.DPI())
	imagedraw.ApproxBiLinear.Transform(page, f64.Aff3{across, 0, left, 0, down, top}, img, from, imagedraw.Over, nil)
}

func inFullColour(img image.Image) *image.RGBA {
	full, already := img.(*image.RGBA)
	if !already {
		full = image.NewRGBA(img.Bounds())
		imagedraw.Draw(full, full.Rect, img, full.Rect.Min, imagedraw.Src)
	}
	return full
}

func (f Figure) svg() []byte {
	canvas := vgsvg.New(f.width, f.height)
	f.draw(draw.New(canvas))
	var out bytes.Buffer
	_, _ = canvas.WriteTo(&out) // a buffer does not fail
	return bytes.ReplaceAll(out.Bytes(), []byte("font-family:Liberation Sans"), []byte("font-family:Liberation Sans,Arial,Helvetica,sans-serif"))
}

var svgText = regexp.MustCompile(`<text ([^>]*font-size:([\d.]+)px[^>]*>([^<]*))`)

// fitted holds each text of an SVG to the width it was laid out for, whatever font
// a browser has. Saved figures are left free, so that their labels can be edited.
func fitted(svg []byte) []byte {
	return svgText.ReplaceAllFunc(svg, func(element []byte) []byte {
		parts := svgText.FindSubmatch(element)
		size, _ := strconv.ParseFloat(string(parts[2]), 64) // the canvas wrote it
		face := font.DefaultCache.Lookup(sans(vg.Length(size)), vg.Length(size))
		width := face.Width(html.UnescapeString(strings.Join(strings.Fields(string(parts[3])), " ")))
		return fmt.Appendf(nil, `<text textLength="%.1f" lengthAdjust="spacingAndGlyphs" %s`, width, parts[1])
	})
}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func textStyle(size vg.Length, x text.XAlignment, y text.YAlignment) text.Style {
	return text.Style{Color: ink, Font: sans(size), XAlign: x, YAlign: y, Handler: plot.DefaultTextHandler}
}

// label is a user's text, made fit to draw.
func label(s string) string {
	if runes := []rune(table.Printable(s)); len(runes) > 70 {
		return string(runes[:69]) + "…"
	}
	return table.Printable(s)
}

func stroke(c color.Color, width vg.Length) draw.LineStyle {
	return draw.LineStyle{Color: c, Width: width}
}

func corners(r vg.Rectangle) []vg.Point {
	return []vg.Point{r.Min, {X: r.Max.X, Y: r.Min.Y}, r.Max, {X: r.Min.X, Y: r.Max.Y}, r.Min}
}

func rectangle(x, y, width, height vg.Length) vg.Rectangle {
	return vg.Rectangle{Min: vg.Point{X: x, Y: y}, Max: vg.Point{X: x + width, Y: y + height}}
}

var veil = color.NRGBA{255, 255, 255, 215}
