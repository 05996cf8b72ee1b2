package report

import (
	"fmt"
	"html"
	"image/color"
	"maps"
	"slices"
	"strings"

	"github.com/etmap/etmap/pkg/raster"
)

// QGISStyle returns a .qml file that gives layers the report's colours, on one scale.
func QGISStyle(layers []*raster.Layer) ([]byte, error) {
	var frames []frame
	for _, l := range layers {
		grid, values, err := l.Preview(256)
		if err != nil {
			return nil, err
		}
		frames = append(frames, frame{l.Period, grid, values})
	}
	hex := func(c color.Color) string {
		r, g, b, _ := c.RGBA()
		return fmt.Sprintf("#%02x%02x%02x", r>>8, g>>8, b>>8)
	}
	var text strings.Builder
	text.WriteString("<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>\n<qgis version=\"3.22\">\n<pipe>\n")
	if legend := layers[0].Classes; legend != "" {
		s := newClassScale(frames, legend)
		text.WriteString("<rasterrenderer type=\"paletted\" band=\"1\" opacity=\"1\">\n<colorPalette>\n")
		for _, code := range slices.Sorted(maps.Keys(s.classes)) {
			fmt.Fprintf(&text, "<paletteEntry value=\"%d\" color=\"%s\" alpha=\"255\" label=\"%s\"/>\n", code, hex(s.palette[code]), html.EscapeString(s.classes[code]))
		}
		text.WriteString("</colorPalette>\n")
	} else {
		s, err := newScale(frames, "", layers[0], nil)
		if err != nil {
			return nil, err
		}
		fmt.Fprintf(&text, "<rasterrenderer type=\"singlebandpseudocolor\" band=\"1\" opacity=\"1\" classificationMin=\"%g\" classificationMax=\"%g\">\n", s.least, s.most)
		text.WriteString("<rastershader>\n<colorrampshader colorRampType=\"INTERPOLATED\" clip=\"0\">\n")
		for stop := range 9 {
			v := s.least + (s.most-s.least)*float64(stop)/8
			fmt.Fprintf(&text, "<item value=\"%.6g\" color=\"%s\" alpha=\"255\" label=\"%.4[1]g %[3]s\"/>\n", v, hex(s.palette[stop*(levels-1)/8]), html.EscapeString(layers[0].Unit))
		}
		text.WriteString("</colorrampshader>\n</rastershader>\n")
	}
	return []byte(text.String() + "</rasterrenderer>\n</pipe>\n</qgis>\n"), nil
}
