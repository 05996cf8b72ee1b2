package terrain

import (
	"fmt"
	"image"
	"math"
	"slices"
	"testing"

	"github.com/etmap/etmap/internal/testenv"
	"github.com/etmap/etmap/pkg/meteo"
	"github.com/etmap/etmap/pkg/raster"
)

// canaan is centred on 13.17° S, on the central meridian of its zone.
var canaan = raster.Grid{CRS: "EPSG:32718", Left: 500000 - 100.5*30, Top: 8544080 + 100.5*20, DX: 30, DY: 20, Width: 201, Height: 201}

// shaped takes metres east and north of the grid's centre.
func shaped(g raster.Grid, z func(x, y float64) float64) *raster.Layer {
	dx, dy := g.PixelMetres(g.Height / 2)
	values := make([]float32, g.Width*g.Height)
	for i := range values {
		values[i] = float32(z(float64(i%g.Width-g.Width/2)*dx, float64(g.Height/2-i/g.Width)*dy))
	}
	return raster.InMemory(g, values)
}

func solar(t *testing.T, dem *raster.Layer, sky Sky) *Solar {
	s, err := NewSolar(t.Context(), raster.Work{}, dem, dem.Grid, 2015, sky, t.TempDir())
	testenv.Must(t, err)
	t.Cleanup(func() { testenv.Must(t, s.Close()) })
	return s
}

func at(t *testing.T, l *raster.Layer, x, y int) float64 {
	values, err := raster.Load(l, l.Grid.Crop(image.Rect(x, y, x+1, y+1)))
	testenv.Must(t, err)
	return float64(values[0])
}

func TestOpenFlatGround(t *testing.T) {
	dem := shaped(canaan, func(_, _ float64) float64 { return 2756 })
	fuRich, fao := solar(t, dem, Sky{}), solar(t, dem, Sky{FAO: true})
	for m, want := range []float64{7012, 6971, 6619, 5882, 5075, 4651, 4859, 5588, 6401, 6898, 7017, 6992} {
		got := at(t, fuRich.Insolation[m], 100, 100)
		t.Logf("month %d: %+.2f %%", m+1, 100*(got/want-1))
		testenv.Near(t, fmt.Sprint("month ", m+1), got, want, 0.01*want)
	}
	clearSky := meteo.ClearSky(meteo.NewSunPath(-13.17, 166).Extraterrestrial(), 2756) / 0.0036
	testenv.Near(t, "FAO June", at(t, fao.Insolation[5], 100, 100), clearSky, 0.005*clearSky)
	testenv.Near(t, "sky view", at(t, fuRich.SkyView, 0, 0), 1, 1e-6)
}

func TestPlaneInMetresAndDegrees(t *testing.T) {
	degrees := raster.Grid{CRS: raster.LonLat, Left: -75, Top: -39.97, DX: 0.0003, DY: 0.0003, Width: 201, Height: 201}
	for _, g := range []raster.Grid{canaan, degrees} {
		s := solar(t, shaped(g, func(x, y float64) float64 { return 4000 - 0.3*x - 0.4*y }), Sky{})
		for _, x := range []int{0, 100} {
			testenv.Near(t, "slope", at(t, s.Slope, x, 100), 26.565, 0.1)
			testenv.Near(t, "aspect", at(t, s.Aspect, x, 100), 36.87, 0.15)
		}
		testenv.Near(t, "sky view", at(t, s.SkyView, 100, 100), (1+math.Cos(26.565*radian))/2, 0.002)
		if june, december := at(t, s.Insolation[5], 100, 100), at(t, s.Insolation[11], 100, 100); g == canaan && june < 0.85*december {
			t.Errorf("a slope that faces the winter sun gets %g in June and %g in December", june, december)
		}
	}
}

func TestShadowOfARidge(t *testing.T) {
	s := solar(t, shaped(canaan, func(_, y float64) float64 { return max(0, 600-2*math.Abs(y-1000)) }), Sky{})
	for _, azimuth := range []float64{0, 20, 315} {
		horizon, err := s.Horizon(t.Context(), azimuth)
		testenv.Must(t, err)
		for _, row := range []int{80, 100, 150} {
			distance := float64(row-50) * 20 / math.Cos(azimuth*radian)
			testenv.Near(t, fmt.Sprint("horizon to ", azimuth, " at row ", row), at(t, horizon, 100, row), math.Atan(600/distance)/radian, 0.4)
		}
		testenv.Near(t, "horizon north of the ridge", at(t, horizon, 100, 20), 0, 0)
	}
	// In June the sun stays under 54°, and the crest is at 59° from 360 m south.
	if shaded, open := at(t, s.Insolation[5], 100, 68), at(t, s.Insolation[5], 100, 200); shaded > 0.25*open {
		t.Errorf("%g in the shade, %g in the open", shaded, open)
	}
}

// The shadow of a cone is the triangle of its apex's shadow and the tangents to its base.
func TestShadowOfACone(t *testing.T) {
	const height, radius, sun = 900.0, 600.0, 25.0
	s := solar(t, shaped(canaan, func(x, y float64) float64 { return max(0, height*(1-math.Hypot(x, y)/radius)) }), Sky{})
	tip := height / math.Tan(sun*radian)
	opening := math.Asin(radius / tip)
	for _, azimuth := range []float64{0, 57, 135, 260} {
		horizon, err := s.Horizon(t.Context(), azimuth)
		testenv.Must(t, err)
		angles, err := raster.Load(horizon, canaan)
		testenv.Must(t, err)
		sin, cos := math.Sincos(azimuth * radian)
		for i, angle := range angles {
			x, y := float64(i%201-100)*30, float64(100-i/201)*20
			behind, aside := -x*sin-y*cos, math.Abs(x*cos-y*sin)
			depth := (tip-behind)*math.Sin(opening) - aside*math.Cos(opening) // metres inside the shadow's edge
			if math.Hypot(x, y) > radius+60 && behind > radius/2 && math.Abs(depth) > 30 && (angle > sun) != (depth > 0) {
				t.Fatalf("sun at %g°: %g, %g is %.0f m inside the shadow, with a horizon of %g°", azimuth, x, y, depth, angle)
			}
		}
	}
}

func hills(x, y float64) float64 { return 3000 + 300*math.Sin(x/500)*math.Cos(y/400) }

func TestTilesAndSpillingLeaveNoSeams(t *testing.T) {
	whole := shaped(canaan, hills)
	want, err := raster.Load(solar(t, whole, Sky{}).Insolation[5], canaan)
	testenv.Must(t, err)

	var tiles []*raster.Layer
	for _, w := range raster.Tiles(canaan.Bounds(), 120) {
		values, _ := raster.Load(whole, canaan.Crop(w))
		tiles = append(tiles, raster.InMemory(canaan.Crop(w), values))
	}
	joined, err := raster.Mosaic(tiles...)
	testenv.Must(t, err)
	defer func(usual int) { spillFrom = usual }(spillFrom)
	spillFrom = 0
	window := image.Rect(97, 110, 140, 131)
	got, err := raster.Load(solar(t, joined, Sky{}).Insolation[5], canaan.Crop(window))
	testenv.Must(t, err)
	for y := range window.Dy() {
		if !slices.Equal(got[y*43:][:43], want[(110+y)*201+97:][:43]) {
			t.Fatalf("row %d differs", 110+y)
		}
	}
}

func TestDaylightIsNeutralOnFlatGroundAndFollowsTheSun(t *testing.T) {
	flat, err := NewDaylight(t.Context(), raster.Work{}, shaped(canaan, func(_, _ float64) float64 { return 3000 }), canaan, 172, 40)
	testenv.Must(t, err)
	for l, want := range map[*raster.Layer]float64{flat.Beam: 1, flat.SkyView: 1, flat.Horizon: 0, flat.East: 0} {
		testenv.Near(t, "flat", at(t, l, 30, 30), want, 1e-6)
	}
	// At an equinox, a slope towards the equator is level ground at a lower latitude.
	tilted, err := NewDaylight(t.Context(), raster.Work{}, shaped(canaan, func(_, y float64) float64 { return 3000 - y*math.Tan(13.17*radian) }), canaan, 81, 40)
	testenv.Must(t, err)
	testenv.Near(t, "beam", at(t, tilted.Beam, 100, 100), 1/math.Cos(13.17*radian), 0.003)
}
