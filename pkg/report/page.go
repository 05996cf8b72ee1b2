// Package report draws maps and charts, and writes HTML reports that need no
// other file and no network, in English or Spanish.
package report

import (
	"bytes"
	_ "embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html/template"
	"image/color"
	"image/png"
	"io"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/etmap/etmap/internal/files"
	"github.com/etmap/etmap/internal/lang"
	"github.com/etmap/etmap/internal/table"
	"github.com/etmap/etmap/internal/version"
	"github.com/etmap/etmap/pkg/algebra"
)

var (
	//go:embed page.html
	pageTemplate string
	//go:embed page.css
	pageStyle template.CSS
	//go:embed page.js
	pageScript template.JS
)

// A page is a report. Its texts are already translated, and the template escapes them.
type page struct {
	Lang            lang.Lang
	Title, Subtitle string
	Simulated       bool
	Facts           []fact
	Warnings        []string
	Sections        []*section
	figures, tables int
}

type fact struct{ Name, Value string }

type section struct {
	Title  string
	Blocks []block
}

// A block has one of its fields set.
type block struct {
	Heading   string
	Text      string
	List      []string
	Code      []string
	Map       *mapView
	Charts    []chartView
	Table     *tableView
	Equations []algebra.Equation
}

type chartView struct {
	Source  template.URL
	Caption string
}

type tableView struct {
	Caption, Rest string
	Columns       []string
	Numeric       []bool
	Rows          [][]string
}

type mapView struct {
	Caption                  string
	Small                    bool
	Overlay                  template.URL
	Frames                   []frameView
	Left, Top, Width, Height string // of the picture within the overlay, in %
	Scale                    string // JSON for the script
}

type frameView struct {
	Name   string
	Source template.URL
}

func (p *page) section(title string) *section {
	p.Sections = append(p.Sections, &section{Title: title})
	return p.Sections[len(p.Sections)-1]
}

func (s *section) add(b block) { s.Blocks = append(s.Blocks, b) }

func (p *page) figureCaption(text string) string {
	p.figures++
	return strings.TrimSpace(fmt.Sprintf("%s %d. %s", p.Lang.T("Figure"), p.figures, text))
}

func dataURL(kind string, data []byte) template.URL {
	return template.URL("data:" + kind + ";base64," + base64.StdEncoding.EncodeToString(data)) //nolint:gosec // made here, from base64
}

func (p *page) chart(svg []byte, caption string) chartView {
	return chartView{dataURL("image/svg+xml", svg), p.figureCaption(caption)}
}

// maxTableRows keeps a long table from taking over the report.
const maxTableRows = 72

func (p *page) table(t *table.Table, caption, file string) block {
	p.tables++
	view := &tableView{Caption: fmt.Sprintf("%s %d. %s", p.Lang.T("Table"), p.tables, caption), Numeric: make([]bool, len(t.Columns))}
	shown := *t
	if len(t.Rows) > maxTableRows {
		shown.Rows = t.Rows[:maxTableRows/3]
		view.Rest = p.Lang.F("The first %d of %d rows; all are in %s.", len(shown.Rows), len(t.Rows), file)
	}
	for _, name := range t.Columns {
		view.Columns = append(view.Columns, strings.ReplaceAll(p.Lang.T(name), "_", " "))
	}
	view.Rows = shown.Padded()
	for r, row := range shown.Rows {
		for i, cell := range row {
			if view.Numeric[i] = view.Numeric[i] || cell.IsNumber(); !cell.IsNumber() && t.Columns[i] != "station" && t.Columns[i] != "zone" {
				view.Rows[r][i] = p.Lang.T(view.Rows[r][i])
			}
		}
	}
	if len(view.Columns) > 14 && len(view.Rows) <= 8 {
		view = view.transposed()
	}
	return block{Table: view}
}

// transposed turns a table of many columns and few rows, so that it fits the page.
func (v *tableView) transposed() *tableView {
	all := append([][]string{v.Columns}, v.Rows...)
	turned := &tableView{Caption: v.Caption, Rest: v.Rest, Rows: make([][]string, len(v.Columns))}
	for r, row := range all {
		turned.Numeric = append(turned.Numeric, r > 0)
		for i, cell := range row {
			turned.Rows[i] = append(turned.Rows[i], cell)
		}
	}
	turned.Columns, turned.Rows = turned.Rows[0], turned.Rows[1:]
	return turned
}

// atlas draws a map as wide as the page, or a small one that takes half.
func (p *page) atlas(a *atlas, caption string, small bool) (block, error) {
	side := vg.Length(440)
	if small {
		side = 230
	}
	places, width, height := a.layout(1, side)
	place := places[0]
	overlay := Figure{width, height, func(c draw.Canvas) {
		a.draw(c, place, trim{left: true, bottom: true, compass: true, names: !small})
		a.drawLegend(c, place.Max.Y)
	}}
	percent := func(part, whole vg.Length) string { return fmt.Sprintf("%.3f", 100*part/whole) }
	view := &mapView{
		Small: small, Caption: p.figureCaption(caption), Overlay: dataURL("image/svg+xml", overlay.svg()),
		Left: percent(place.Min.X, width), Top: percent(height-place.Max.Y, height), Width: percent(place.Size().X, width), Height: percent(place.Size().Y, height),
	}
	for _, f := range a.frames {
		var data bytes.Buffer
		if err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&data, a.scale.paint(f)); err != nil {
			return block{}, err
		}
		view.Frames = append(view.Frames, frameView{a.periodName(f.period), dataURL("image/png", data.Bytes())})
	}
	var colours []int
	for _, c := range a.scale.palette[:levels] {
		v := c.(color.NRGBA)
		colours = append(colours, int(v.R)<<16|int(v.G)<<8|int(v.B))
	}
	classes := map[int]string{}
	for code, meaning := range a.scale.classes {
		classes[code] = p.Lang.T(meaning)
	}
	scale, err := json.Marshal(map[string]any{
		"least": a.scale.least, "most": a.scale.most, "under": a.scale.under, "over": a.scale.over, "colours": colours,
		"classes": classes, "unit": p.Lang.T(strings.TrimPrefix(a.unit, "-")), "empty": p.Lang.T("no data"),
	})
	view.Scale = string(scale)
	return block{Map: view}, err
}

func (p *page) translated(texts []string) (list []string) {
	for _, text := range texts {
		list = append(list, p.Lang.T(text))
	}
	return list
}

func (p *page) write(path string) error {
	layout, err := template.New("page").Funcs(template.FuncMap{
		"t": p.Lang.T, "style": func() template.CSS { return pageStyle }, "script": func() template.JS { return pageScript },
		"version": func() string { return version.Number }, "next": func(i int) int { return i + 1 },
	}).Parse(pageTemplate)
	if err != nil {
		return err
	}
	return files.Write(path, func(w io.Writer) error { return layout.Execute(w, p) })
}
