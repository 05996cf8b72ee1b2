package refet

import (
	"math"
	"slices"
	"time"

	"github.com/etmap/etmap/internal/dates"
	"github.com/etmap/etmap/pkg/meteo"
	"github.com/etmap/etmap/pkg/station"
)

// Days prepares each row of a daily or monthly record, or of normals.
func Days(r *station.Record, options *Options) []Day {
	climate, toTwoMetres := climateOf(r), meteo.WindAt2m(1, r.AnemometerHeight())
	var columns [12][]float64
	for k, name := range []string{
		station.TMin, station.TMax, station.TMean, station.TDew, station.RH, station.RHMin, station.RHMax,
		station.Vapour, station.Wind, station.Sunshine, station.Solar, station.Pan,
	} {
		if columns[k] = r.Columns[name]; columns[k] == nil {
			columns[k] = slices.Repeat([]float64{math.NaN()}, len(r.Times))
		}
	}
	days := make([]Day, len(r.Times))
	for i, t := range r.Times {
		s := NewSetting(r.Latitude, r.Elevation, r.DayOfYear(i), dates.DaysIn(t))
		if s.Climate, s.WholeMonth = climate, r.Step >= station.Monthly; s.WholeMonth {
			s.SoilHeat = MonthlySoilHeat(temperatureOn(r, t.AddDate(0, -1, 0)), r.Temperature(i), temperatureOn(r, t.AddDate(0, 1, 0)))
		}
		c := &columns
		days[i] = Prepare(Observed{
			TMin: c[0][i], TMax: c[1][i], TMean: c[2][i], TDew: c[3][i], RH: c[4][i], RHMin: c[5][i], RHMax: c[6][i], Vapour: c[7][i], Wind: c[8][i] * toTwoMetres, Sunshine: c[9][i], Solar: c[10][i], Pan: c[11][i] / r.Days(i),
		}, s, options)
	}
	return days
}

// MonthlySoilHeat is G in MJ/m²/day from three months' temperatures, or from
// two if a neighbour's is NaN (FAO-56 eq. 43 and 44). With neither it is 0.
func MonthlySoilHeat(previous, this, next float64) float64 {
	return firstKnown(0.07*(next-previous), 0.14*(this-previous), 0.14*(next-this), 0)
}

func temperatureOn(r *station.Record, month time.Time) float64 {
	if r.Step == station.Normals {
		month = month.AddDate(dates.NormalYear-month.Year(), 0, 0)
	}
	if i, found := r.Find(month); found {
		return r.Temperature(i)
	}
	return math.NaN()
}

func climateOf(r *station.Record) Climate {
	var mean, tmin, tmax [12]float64
	normals, err := r.Aggregated(station.Normals, 0)
	for m := range mean {
		mean[m], tmin[m], tmax[m] = math.NaN(), math.NaN(), math.NaN()
		if err == nil && len(normals.Times) == 12 {
			mean[m], tmin[m], tmax[m] = normals.Temperature(m), normals.At(station.TMin, m), normals.At(station.TMax, m)
		}
	}
	return NewClimate(mean, tmin, tmax)
}

// Hours prepares each row of an hourly record. The site must be known, with its UTC offset.
func Hours(r *station.Record, options *Options) []Hour {
	hours := make([]Hour, len(r.Times))
	pressure, toTwoMetres := meteo.Pressure(r.Elevation), meteo.WindAt2m(1, r.AnemometerHeight())
	clearness := 0.8 // until the first high sun (FAO-56 example 19)
	for i, end := range r.Times {
		t := firstKnown(r.At(station.TMean, i), r.Temperature(i))
		rh := firstKnown(r.At(station.RH, i), (r.At(station.RHMin, i)+r.At(station.RHMax, i))/2)
		h := Hour{
			T: t, Vapour: firstKnown(r.At(station.Vapour, i), meteo.Saturation(r.At(station.TDew, i)), meteo.Saturation(t)*rh/100),
			Wind: r.At(station.Wind, i) * toTwoMetres, Solar: max(0, r.At(station.Solar, i)) * 0.0036, Pressure: pressure,
		}
		sun := NewHourlySun(end.Add(-r.Interval/2-time.Duration(r.UTCOffset*float64(time.Hour))), r.Latitude, r.Longitude)
		if sun.High() {
			clearness = firstKnown(h.Solar/sun.ClearSky(r.Elevation, h.Vapour, options.FullClearSky), clearness)
		}
		hours[i] = h
		hours[i].Clearness = clearness
	}
	return hours
}
