package simulate

import (
	"context"
	"fmt"
	"image"
	"math"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/etmap/etmap/pkg/meteo"
	"github.com/etmap/etmap/pkg/raster"
)

// Values of QA_PIXEL.
const qaFill, qaClear, qaCloud, qaShadow = 1, 21824, 22280, 23888

var simulated = map[string]string{"source": "simulated by etmap"}

// Scene says where to write a product.
type Scene struct {
	Dir    string // the product's folder goes in it
	Truth  string // the file of true ET; "" for none
	Tilted bool   // leave the corners empty, as a whole scene's are
}

// WriteScene writes a simulated Landsat 8 Collection 2 Level-2 product, and returns its folder.
func (w World) WriteScene(ctx context.Context, d Day, to Scene) (string, error) {
	session := raster.NewSession()
	centre, err := session.LonLat(w.Grid, w.Grid.Bounds().Max.Div(2))
	session.Close()
	if err != nil {
		return "", err
	}
	s := newSky(w, d, centre.X, centre.Y)
	id := "SIMULATED_L2SP_005069_" + d.Overpass.Format("20060102")
	dir := filepath.Join(to.Dir, id)
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return "", err
	}
	var outputs []*raster.Output
	for _, band := range []string{"SR_B2", "SR_B3", "SR_B4", "SR_B5", "SR_B6", "SR_B7", "ST_B10", "QA_PIXEL"} {
		outputs = append(outputs, &raster.Output{Path: filepath.Join(dir, id+"_"+band+".TIF"), Counts: true, Metadata: simulated})
	}
	if to.Truth != "" {
		outputs = append(outputs, &raster.Output{Path: to.Truth, Name: "true_et24", Unit: "mm/day", Period: raster.Day(d.Overpass), Metadata: simulated})
	}
	err = raster.Pass{Grid: w.Grid, Outputs: outputs}.Run(ctx, raster.Work{}, func() func(*raster.Tile) {
		return func(t *raster.Tile) { s.writeTile(t, outputs, to.Tilted) }
	})
	if err != nil {
		return "", err
	}
	return dir, os.WriteFile(filepath.Join(dir, id+"_MTL.txt"), []byte(s.metadata(id)), 0o666)
}

func (s *sky) writeTile(t *raster.Tile, outputs []*raster.Output, tilted bool) {
	var bands [9][]float32
	for i := range bands {
		bands[i] = t.Buffer()
	}
	onLevel := map[Cover]pixel{}
	for i := range bands[0] {
		at := t.Window.Min.Add(image.Pt(i%t.Window.Dx(), i/t.Window.Dx()))
		u, v := 2*float64(at.X)/float64(s.Grid.Width)-1, 2*float64(at.Y)/float64(s.Grid.Height)-1
		if tilted && max(math.Abs(0.978*u+0.208*v), math.Abs(0.978*v-0.208*u)) > 0.82 {
			for _, band := range bands {
				band[i] = float32(math.NaN())
			}
			bands[7][i] = qaFill
			continue
		}
		cover := s.Cover(at.X, at.Y)
		p, known := onLevel[cover]
		if !known {
			p = s.pixel(at.X, at.Y, cover)
			if s.Level {
				onLevel[cover] = p
			}
		}
		bands[7][i], bands[8][i] = s.overcast(at, &p), float32(p.et)
		for band, reflectance := range p.reflectance {
			bands[band][i] = float32((reflectance + 0.006*(hash(at.X, at.Y, 20+band)-0.5) + 0.2) / 2.75e-5)
		}
		bands[6][i] = float32((p.ts + 0.3*(hash(at.X, at.Y, 30)-0.5) - 149) / 0.00341802)
	}
	for i, o := range outputs {
		t.Write(o, bands[i])
	}
}

// overcast lays any cloud or its shadow over a pixel, and returns its quality.
func (s *sky) overcast(at image.Point, p *pixel) float32 {
	cloudAt := func(x, y float64) bool {
		return s.Cloud > 0 && noise(x/60, y/60, s.dayOfYear)+0.3*noise(x/13, y/13, 11) > 1-s.Cloud
	}
	const height = 25 // pixels
	switch x, y := float64(at.X), float64(at.Y); {
	case cloudAt(x, y):
		p.reflectance, p.ts = [6]float64{0.6, 0.6, 0.6, 0.62, 0.45, 0.35}, 268
		return qaCloud
	case cloudAt(x+height*s.instant.east/s.instant.up, y-height*s.instant.north/s.instant.up):
		for band := range p.reflectance {
			p.reflectance[band] /= 4
		}
		p.ts -= 8
		return qaShadow
	}
	return qaClear
}

func (s *sky) metadata(id string) string {
	var text strings.Builder
	group := func(name string, lines ...string) {
		fmt.Fprintf(&text, "  GROUP = %s\n    %s\n  END_GROUP = %[1]s\n", name, strings.Join(lines, "\n    "))
	}
	const degrees = 180 / math.Pi
	group("PRODUCT_CONTENTS", `ORIGIN = "Simulated by etmap: not a real image"`, `LANDSAT_PRODUCT_ID = "`+id+`"`, `PROCESSING_LEVEL = "L2SP"`, "COLLECTION_NUMBER = 02")
	group("IMAGE_ATTRIBUTES", `SPACECRAFT_ID = "LANDSAT_8"`, `SENSOR_ID = "OLI_TIRS"`, "WRS_PATH = 5", "WRS_ROW = 69",
		s.Overpass.Format("DATE_ACQUIRED = 2006-01-02"), s.Overpass.Format(`SCENE_CENTER_TIME = "15:04:05Z"`),
		fmt.Sprintf("SUN_AZIMUTH = %.6f", math.Atan2(s.instant.east, s.instant.north)*degrees), fmt.Sprintf("SUN_ELEVATION = %.6f", math.Asin(s.instant.up)*degrees),
		fmt.Sprintf("EARTH_SUN_DISTANCE = %.7f", 1/math.Sqrt(meteo.InverseDistance(s.dayOfYear))))
	var factors []string
	for band := 2; band <= 7; band++ {
		factors = append(factors, fmt.Sprintf("REFLECTANCE_MULT_BAND_%d = 2.75e-05", band), fmt.Sprintf("REFLECTANCE_ADD_BAND_%d = -0.2", band))
	}
	group("LEVEL2_SURFACE_REFLECTANCE_PARAMETERS", factors...)
	group("LEVEL2_SURFACE_TEMPERATURE_PARAMETERS", "TEMPERATURE_MULT_BAND_ST_B10 = 0.00341802", "TEMPERATURE_ADD_BAND_ST_B10 = 149.0")
	return "GROUP = LANDSAT_METADATA_FILE\n" + text.String() + "END_GROUP = LANDSAT_METADATA_FILE\nEND\n"
}

// WriteDEM writes the world's elevations.
func (w World) WriteDEM(ctx context.Context, path string) error {
	return WriteMap(ctx, w.Grid, &raster.Output{Path: path, Name: "elevation", Unit: "m", Step: 0.25}, w.Elevation)
}

// WriteMap writes a function of the column and row, marked as simulated.
func WriteMap(ctx context.Context, g raster.Grid, o *raster.Output, value func(x, y int) float64) error {
	o.Metadata = simulated
	return raster.Pass{Grid: g, Outputs: []*raster.Output{o}}.Run(ctx, raster.Work{}, func() func(*raster.Tile) {
		return func(t *raster.Tile) {
			values, w := t.Buffer(), t.Window
			for i := range values {
				values[i] = float32(value(w.Min.X+i%w.Dx(), w.Min.Y+i/w.Dx()))
			}
			t.Write(o, values)
		}
	})
}

// DrySeasonDay is typical weather for a scene on a date.
func DrySeasonDay(year int, month time.Month, day int) Day {
	return Day{Overpass: time.Date(year, month, day, 14, 58, 0, 0, time.UTC), TMin: 6, TMax: 24, Vapour: 0.8, Wind: 2.5}
}
