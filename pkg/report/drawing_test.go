package report

import (
	"image"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/etmap/etmap/internal/testenv"
	"github.com/etmap/etmap/pkg/raster"
)

func run(t *testing.T, program string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skip(program, "is not installed")
	}
	out, err := exec.CommandContext(t.Context(), program, args...).Output()
	testenv.Must(t, err)
	return string(out)
}

// centreOf is the mean position of the pixels of one colour.
func centreOf(t *testing.T, picture image.Image, red, green, blue int) image.Point {
	t.Helper()
	near := func(got uint32, want int) bool { return max(int(got>>8)-want, want-int(got>>8)) < 6 }
	var sum image.Point
	count := 0
	for y := range picture.Bounds().Dy() {
		for x := range picture.Bounds().Dx() {
			if r, g, b, _ := picture.At(x, y).RGBA(); near(r, red) && near(g, green) && near(b, blue) {
				sum, count = sum.Add(image.Pt(x, y)), count+1
			}
		}
	}
	if count < 1000 {
		t.Fatalf("only %d pixels are of colour %d %d %d", count, red, green, blue)
	}
	return sum.Div(count)
}

func TestMapsAreUprightAndKeepAccents(t *testing.T) {
	g := raster.Grid{CRS: "EPSG:32718", Left: 580_000, Top: 8_550_000, DX: 100, DY: 100, Width: 100, Height: 100}
	values := make([]float32, 100*100)
	for i := range values {
		values[i] = float32(2 - i/100/50 - i%100/50) // 2 in the north-west, 0 in the south-east
	}
	figure, err := Map([]*raster.Layer{raster.InMemory(g, values)}, MapOptions{Title: "Canaán <año>", Palette: "viridis", Range: []float64{0, 2}})
	testenv.Must(t, err)

	for _, format := range []string{"png", "svg", "pdf"} {
		t.Run(format, func(t *testing.T) {
			base := filepath.Join(t.TempDir(), "map")
			testenv.Must(t, figure.Save(base+"."+format, false))
			switch format {
			case "svg":
				run(t, "chromium", "--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking",
					"--user-data-dir="+base, "--window-size=1000,1100", "--screenshot="+base+".png", "file://"+base+".svg")
			case "pdf":
				run(t, "pdftoppm", "-png", "-singlefile", base+".pdf", base)
				if text := run(t, "pdftotext", base+".pdf", "-"); !strings.Contains(text, "Canaán <año>") {
					t.Errorf("the title is not in %q", text)
				}
			}
			file, err := os.Open(base + ".png")
			testenv.Must(t, err)
			picture, err := png.Decode(file)
			testenv.Must(t, err)
			testenv.Must(t, file.Close())
			// The two ends of viridis.
			high, low := centreOf(t, picture, 253, 231, 37), centreOf(t, picture, 68, 1, 84)
			if high.X >= low.X || high.Y >= low.Y {
				t.Errorf("the north-west is at %v and the south-east at %v", high, low)
			}
		})
	}
}

func TestPagesHoldTextToItsWidth(t *testing.T) {
	figure := Figure{100, 100, func(c draw.Canvas) {
		c.FillText(textStyle(10, text.XLeft, text.YBottom), vg.Point{}, "2015 <")
	}}
	// In Arial's metrics a digit is 0.556 em, a space 0.278 and the sign 0.584.
	if svg := string(fitted(figure.svg())); !strings.Contains(svg, `textLength="30.9"`) || !strings.Contains(svg, ">2015 &lt;</text>") {
		t.Errorf("the text is not 30.9 wide in %s", svg)
	}
}

func TestNoNorthingCrossesTheCorner(t *testing.T) {
	g := raster.Grid{CRS: "EPSG:32718", Left: 580_010, Top: 8_550_010, DX: 100, DY: 100, Width: 100, Height: 100}
	figure, err := Map([]*raster.Layer{raster.InMemory(g, make([]float32, 100*100))}, MapOptions{})
	testenv.Must(t, err)
	svg := string(figure.svg())
	for name, want := range map[string]bool{"590000": true, "8548000": true, "8550000": false} {
		if got := strings.Contains(svg, ">"+name+"<"); got != want {
			t.Errorf("%s is drawn: %t", name, got)
		}
	}
}
