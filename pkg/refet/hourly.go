package refet

import (
	"math"
	"time"

	"github.com/etmap/etmap/pkg/meteo"
)

// Hour is the weather of one hour.
type Hour struct {
	T        float64 // °C
	Vapour   float64 // kPa
	Wind     float64 // m/s at 2 m
	Solar    float64 // MJ/m²
	Pressure float64 // kPa
	// Clearness is solar over clear-sky radiation. With the sun low or set, it
	// is that of the last hour when it was high.
	Clearness float64
}

// NetLongwave is Rnl, in MJ/m².
func (h Hour) NetLongwave() float64 { return meteo.NetLongwave(h.T, h.T, h.Vapour, h.Clearness) / 24 }

// NetRadiation is Rn over the reference crop, in MJ/m².
func (h Hour) NetRadiation() float64 { return (1-referenceAlbedo)*h.Solar - h.NetLongwave() }

// hourlyConstants are Cd and G/Rn by day and by night.
type hourlyConstants struct{ cn, dayCd, nightCd, dayG, nightG float64 }

func (h Hour) evaporation(c hourlyConstants) float64 {
	net, cd, g := h.NetRadiation(), c.dayCd, c.dayG
	if net < 0 {
		cd, g = c.nightCd, c.nightG
	}
	return standardized(meteo.SaturationSlope(h.T), meteo.Psychrometric(h.Pressure), net*(1-g), h.T, h.Wind, max(0, meteo.Saturation(h.T)-h.Vapour), c.cn, cd)
}

// HourlyFAO56 is in mm an hour (FAO-56 eq. 53). A negative value is dew.
func HourlyFAO56(h Hour) float64 {
	return h.evaporation(hourlyConstants{
		cn:      37,
		dayCd:   0.34,
		nightCd: 0.34,
		dayG:    0.1,
		nightG:  0.5,
	})
}

// HourlyASCEGrass is the standardized short reference, in mm an hour.
func HourlyASCEGrass(h Hour) float64 {
	return h.evaporation(hourlyConstants{
		cn:      37,
		dayCd:   0.24,
		nightCd: 0.96,
		dayG:    0.1,
		nightG:  0.5,
	})
}

// HourlyASCEAlfalfa is the standardized tall reference, in mm an hour.
func HourlyASCEAlfalfa(h Hour) float64 {
	return h.evaporation(hourlyConstants{cn: 66, dayCd: 0.25, nightCd: 1.7, dayG: 0.04, nightG: 0.2})
}

// HourlySun is the sun over the hour whose middle is given.
type HourlySun struct {
	Ra           float64 // MJ/m²
	SinElevation float64
}

// NewHourlySun takes a true instant, and longitude positive to the east.
func NewHourlySun(middle time.Time, latitude, longitude float64) HourlySun {
	local := middle.In(time.FixedZone("", int(longitude*240)))
	path, angle := meteo.NewSunPath(latitude, local.YearDay()), meteo.HourAngle(local, longitude)
	_, _, up := path.Direction(angle)
	return HourlySun{path.ExtraterrestrialBetween(angle-7.5, angle+7.5), up}
}

// High reports whether the sun is over 0.3 rad, and so the hour's clearness can be trusted.
func (s HourlySun) High() bool { return s.SinElevation > math.Sin(0.3) }

// ClearSky is the hour's Rso in MJ/m², by ASCE's full model or by elevation alone.
func (s HourlySun) ClearSky(elevation, vapour float64, full bool) float64 {
	if !full {
		return meteo.ClearSky(s.Ra, elevation)
	}
	beam, diffuse := meteo.ClearSkyIndices(meteo.Pressure(elevation), vapour, max(s.SinElevation, 0.01))
	return (beam + diffuse) * s.Ra
}
