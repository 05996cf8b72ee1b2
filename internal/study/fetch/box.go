package fetch

import (
	"errors"
	"math"

	"github.com/etmap/etmap/internal/lang"
	"github.com/etmap/etmap/pkg/raster"
)

// A box is west, south, east and north, in degrees.
type box [4]float64

// mostDegrees bounds a basin's width and height.
const mostDegrees = 6

func boundsOf(zone raster.Zone) (box, error) {
	if !zone.Placed() {
		return box{}, errors.New("it states no coordinate system: put its .prj beside it")
	}
	s := raster.NewSession()
	defer s.Close()
	outline, err := zone.Outline(s, box{-180, -90, 180, 90}.grid())
	if err != nil {
		return box{}, err
	}
	b := box{180, 90, -180, -90}
	for _, ring := range outline.Rings() {
		for _, p := range ring {
			b = box{min(b[0], p.X), min(b[1], p.Y), max(b[2], p.X), max(b[3], p.Y)}
		}
	}
	if !(b[2]-b[0] < mostDegrees && b[3]-b[1] < mostDegrees) {
		return b, lang.Errorf("it spans more than the limit of %d degrees", mostDegrees)
	}
	return b, nil
}

func (b box) widened(km float64) box {
	north := km / 111
	east := north / math.Cos(b.centre().Y*math.Pi/180)
	return box{b[0] - east, b[1] - north, b[2] + east, b[3] + north}
}

func (b box) centre() raster.Point { return raster.Point{X: (b[0] + b[2]) / 2, Y: (b[1] + b[3]) / 2} }

func (b box) grid() raster.Grid {
	const side = 200
	return raster.Grid{CRS: raster.LonLat, Left: b[0], Top: b[3], DX: (b[2] - b[0]) / side, DY: (b[3] - b[1]) / side, Width: side, Height: side}
}

func boxOf(g raster.Grid) box {
	return box{g.Left, g.Top - float64(g.Height)*g.DY, g.Left + float64(g.Width)*g.DX, g.Top}
}

func (b box) holds(inner box) bool {
	return b[0] <= inner[0] && b[1] <= inner[1] && b[2] >= inner[2] && b[3] >= inner[3]
}
