package report

import (
	"image"
	"image/color"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/encoding/charmap"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgpdf"
)

// pdfCanvas mends vgpdf, which draws images upside down, darkens translucent
// colours and takes text for Windows-1252.
type pdfCanvas struct{ *vgpdf.Canvas }

func (c pdfCanvas) SetColor(colour color.Color) {
	if straight, ok := colour.(color.NRGBA); ok {
		colour = color.RGBA(straight)
	}
	c.Canvas.SetColor(colour)
}

func (c pdfCanvas) DrawImage(place vg.Rectangle, picture image.Image) {
	c.Push()
	defer c.Pop()
	c.Translate(vg.Point{X: place.Min.X, Y: place.Max.Y})
	c.Scale(1, -1)
	c.Canvas.DrawImage(vg.Rectangle{Max: place.Size()}, inFullColour(picture))
}

// FillString keeps text as text where the code page allows, and otherwise draws its outlines.
func (c pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	if encoded, err := charmap.Windows1252.NewEncoder().String(text); err == nil {
		c.Canvas.FillString(face, at, encoded)
		return
	}
	for _, r := range text {
		if outline := glyphOutline(face, r, at); len(outline) > 0 {
			c.Fill(outline)
		}
		at.X += face.Width(string(r))
	}
}

func glyphOutline(face font.Face, r rune, at vg.Point) (path vg.Path) {
	const em = 1000
	glyph, _ := face.Face.GlyphIndex(nil, r)                         // a missing one is drawn as a box
	segments, _ := face.Face.LoadGlyph(nil, glyph, fixed.I(em), nil) // the font is built in
	for _, s := range segments {
		var p [3]vg.Point
		for i, v := range s.Args {
			p[i] = at.Add(vg.Point{X: vg.Length(v.X), Y: -vg.Length(v.Y)}.Scale(face.Font.Size / (64 * em)))
		}
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			path.Move(p[0])
		case sfnt.SegmentOpLineTo:
			path.Line(p[0])
		case sfnt.SegmentOpQuadTo:
			path.QuadTo(p[0], p[1])
		case sfnt.SegmentOpCubeTo:
			path.CubeTo(p[0], p[1], p[2])
		}
	}
	return path
}
