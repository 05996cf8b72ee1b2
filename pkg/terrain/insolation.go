package terrain

import (
	"cmp"
	"context"
	"errors"
	"image"
	"math"
	"sync"
	"time"

	"github.com/etmap/etmap/internal/lang"
	"github.com/etmap/etmap/internal/vec"
	"github.com/etmap/etmap/pkg/meteo"
	"github.com/etmap/etmap/pkg/raster"
)

const solarConstant = 1367 // W/m²

// Sky is the atmosphere that insolation passes through. The zero Sky is Fu and
// Rich's, with the defaults of ArcGIS's Area Solar Radiation.
type Sky struct {
	Transmissivity float64 // at the zenith at sea level; 0 means 0.5
	Diffuse        float64 // its share of normal radiation; 0 means 0.3
	// FAO spreads FAO-56's radiation over the terrain instead: that of a clear
	// sky, or if Sunshine is not nil, Ångström's for those hours a day.
	FAO      bool
	Sunshine *[12]float64
}

// Solar holds the maps of a DEM's slopes and sun. Its layers are best read together.
type Solar struct {
	Elevation     *raster.Layer
	Slope, Aspect *raster.Layer
	SkyView       *raster.Layer
	Insolation    [12]*raster.Layer // Wh/m² of slope a day, each month's mean
	relief        *relief
}

// NewSolar finds the horizons of a DEM on grid g, once for all months. A large
// grid keeps them in a scratch file in dir, at 32 bytes a pixel, until Close.
func NewSolar(ctx context.Context, work raster.Work, dem *raster.Layer, g raster.Grid, year int, sky Sky, dir string) (*Solar, error) {
	sky.Transmissivity, sky.Diffuse = cmp.Or(sky.Transmissivity, 0.5), cmp.Or(sky.Diffuse, 0.3)
	if !(sky.Transmissivity > 0 && sky.Transmissivity <= 1 && sky.Diffuse > 0 && sky.Diffuse < 1) {
		return nil, lang.Errorf("the transmissivity (%g) and the diffuse share (%g) must lie between 0 and 1", sky.Transmissivity, sky.Diffuse)
	}
	if sky.FAO {
		sky.Transmissivity = clearTransmissivity
	}
	r, err := newRelief(ctx, work, dem, g, dir, true)
	if err != nil {
		return nil, err
	}
	slopeAspect, err := compileAngles(r.north)
	if err != nil {
		return nil, errors.Join(err, r.close())
	}
	var days [12][2]int
	for m := range days {
		days[m] = meanDays(year, time.Month(m+1))
	}
	sun := &sunYears{north: r.north, days: days, known: map[float64]*[12][]vec.Spans{}}
	layers := raster.Together(g, 15, func(s *raster.Session, w image.Rectangle, dst [][]float32) error {
		angles := slopeAspect.NewMachine()
		p := newStrip(w.Dx())
		return r.eachStrip(s, w, p, func(row, offset int) {
			if ctx.Err() != nil {
				return
			}
			angles.Run([][]float32{dst[0][offset:][:w.Dx()], dst[1][offset:]}, [][]float32{p.east, p.north})
			p.findSkyView()
			copy(dst[2][offset:], p.skyView)
			p.attenuate(sky.Transmissivity)
			for m, steps := range sun.at(r.latitude[row]) {
				p.sumBeam(steps)
				if sky.FAO {
					sky.spreadFAO(dst[3+m][offset:], p, r.latitude[row], days[m], m)
				} else {
					sky.fuRich(dst[3+m][offset:], p)
				}
			}
		})
	})
	solar := &Solar{Elevation: r.dem, Slope: layers[0], Aspect: layers[1], SkyView: layers[2], relief: r}
	for m := range solar.Insolation {
		solar.Insolation[m] = layers[3+m]
		layers[3+m].Name, layers[3+m].Unit, layers[3+m].Period = "insolation", "Wh/m²/day", raster.NormalMonth(time.Month(m+1))
	}
	return solar, nil
}

// Close removes the scratch file.
func (s *Solar) Close() error { return s.relief.close() }

// Horizon is the horizon's elevation in degrees, towards an azimuth on the grid.
func (s *Solar) Horizon(ctx context.Context, azimuth float64) (*raster.Layer, error) {
	r := s.relief
	stored := make([]uint8, len(r.z))
	err := newSweep(r.z, r.grid, azimuth).run(ctx, stored)
	return raster.Derived(r.grid, func(_ *raster.Session, w image.Rectangle, dst []float32) error {
		for i := range dst {
			at := (w.Min.Y+i/w.Dx())*r.grid.Width + w.Min.X + i%w.Dx()
			dst[i] = float32(stored[at])*(horizonUnit/radian) + 0*r.z[at]
		}
		return nil
	}), err
}

// sunYears gives the sun's steps in each month, by latitude.
type sunYears struct {
	north float64
	days  [12][2]int // each month's meanDays

	mutex sync.Mutex
	known map[float64]*[12][]vec.Spans
}

// at rounds a latitude to 0.002°, so that a few rows share their steps. That
// moves a day's radiation by under 0.01 % up to 50°.
func (y *sunYears) at(latitude float64) *[12][]vec.Spans {
	const mostKnown = 512 // 30 kB each
	latitude = math.Round(latitude*500) / 500
	y.mutex.Lock()
	defer y.mutex.Unlock()
	if months := y.known[latitude]; months != nil {
		return months
	}
	if len(y.known) >= mostKnown {
		clear(y.known)
	}
	months := new([12][]vec.Spans)
	for m, days := range y.days {
		months[m] = append(sunSpans(latitude, days[0], y.north, 0.5), sunSpans(latitude, days[1], y.north, 0.5)...)
	}
	y.known[latitude] = months
	return months
}

// meanDays are the two days of the year whose mean best stands for a month:
// its Gauss points.
func meanDays(year int, month time.Month) [2]int {
	period := raster.Month(time.Date(year, month, 1, 0, 0, 0, 0, time.UTC))
	in := int(period.Days() * (0.5 - 0.5/math.Sqrt(3)))
	return [2]int{period.Start.YearDay() + in, period.Start.YearDay() + int(period.Days()) - 1 - in}
}

func (sky Sky) fuRich(dst []float32, p *strip) {
	scattered := float32(sky.Diffuse / (1 - sky.Diffuse) / 2)
	for x, direct := range p.beam.Direct {
		dst[x] = solarConstant * (direct + scattered*p.beam.Normal[x]*p.skyView[x])
	}
}

func (sky Sky) spreadFAO(dst []float32, p *strip, latitude float64, days [2]int, month int) {
	const wattHours = 1e6 / 3600 // in a megajoule
	early, late := meteo.NewSunPath(latitude, days[0]), meteo.NewSunPath(latitude, days[1])
	ra, dayLength := (early.Extraterrestrial()+late.Extraterrestrial())/2, (early.DayLength()+late.DayLength())/2
	for x, z := range p.z {
		total := meteo.ClearSky(1, float64(z))
		if sky.Sunshine != nil {
			total = meteo.SolarFromSunshine(1, min(1, sky.Sunshine[month]/max(dayLength, 1e-9)))
		}
		beam := max(0, (total-0.35)/0.64) // inverts the diffuse index of ASCE-EWRI (2005)
		share := float64(p.beam.Direct[x] / max(p.beam.Level[x], 1e-9))
		dst[x] = float32(wattHours * ra * (beam*share + (total-beam)*float64(p.skyView[x])))
	}
}
