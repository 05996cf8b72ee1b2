package refet

import (
	"math"

	"github.com/etmap/etmap/pkg/meteo"
)

// HargreavesSamani is their formula of 1985 (FAO-56 eq. 52).
func HargreavesSamani(d *Day) float64 {
	return 0.0023 * (d.T + 17.8) * math.Sqrt(d.TMax-d.TMin) * d.Ra * millimetres
}

// HargreavesMF is the monthly formula on the latitude factor MF, which is
// computed here and not read from a table.
func HargreavesMF(d *Day) float64 {
	humidity := 1.0
	if !(d.RH <= 64) {
		humidity = 0.166 * math.Sqrt(100-d.RH)
	}
	return 0.00493 * d.Ra * millimetres * d.DayLength / 12 * d.fahrenheit() * humidity * (1 + 0.04*d.Elevation/2000)
}

// Thornthwaite is his monthly formula of 1948. It is 0 in frost.
func Thornthwaite(d *Day) float64 {
	if d.T <= 0 {
		return 0
	}
	i := d.Climate.HeatIndex
	exponent := 6.751e-7*i*i*i - 7.71e-5*i*i + 0.01792*i + 0.49239
	return 16 * math.Pow(10*d.T/i, exponent) * d.DayLength / 12 / 30
}

// Linacre is his formula for vegetation (1977). Without an observed dew point,
// it uses his regression for the depression.
func Linacre(d *Day) float64 { return linacre(d, d.T+0.006*d.Elevation) }

// LinacrePETP repeats the PETP program, which subtracts the elevation term that
// Linacre adds. It is only for checking old results.
func LinacrePETP(d *Day) float64 { return linacre(d, d.T-0.006*d.Elevation) }

func linacre(d *Day, seaLevelT float64) float64 {
	depression := firstKnown(d.T-d.TDew, 0.0023*d.Elevation+0.37*d.T+0.53*(d.TMax-d.TMin)+0.35*d.Climate.AnnualRange-10.9)
	return (500*seaLevelT/(100-math.Abs(d.Latitude)) + 15*depression) / (80 - d.T)
}

// BlaneyCriddle is their consumptive-use factor, in metric form.
func BlaneyCriddle(d *Day) float64 { return d.daylightShare() * (0.46*d.T + 8.13) }

// BlaneyCriddleFAO24 adjusts [BlaneyCriddle] for humidity, sunshine and wind
// (Doorenbos and Pruitt 1977), with its factor by regression.
func BlaneyCriddleFAO24(d *Day) float64 {
	rh, sun, ud := d.RHMin, d.relativeSunshine(), d.daytimeWind()
	b := 0.81917 - 0.0040922*rh + 1.0705*sun + 0.065649*ud - 0.0059684*rh*sun - 0.0005967*rh*ud
	return 0.0043*rh - sun - 1.41 + b*BlaneyCriddle(d)
}

// BlaneyMorin is their monthly formula, with a coefficient k to be calibrated.
func BlaneyMorin(d *Day, k float64) float64 { return k * d.T * d.daylightShare() / 100 * (114 - d.RH) }

// Papadakis is his monthly formula on the midday saturation deficit.
func Papadakis(d *Day) float64 {
	return 5.625 * 10 * (meteo.Saturation(d.TMax) - meteo.Saturation(d.TMin-2)) / d.MonthDays
}

// Holdridge is proportional to the biotemperature.
func Holdridge(d *Day) float64 {
	biotemperature := d.T
	switch {
	case d.T > 24:
		biotemperature -= 0.03 * math.Abs(d.Latitude) * (d.T - 24) * (d.T - 24)
	case d.T < 6 && d.TMin < 0 && d.TMax > 0:
		biotemperature = d.TMax * d.TMax / (2 * (d.TMax - d.TMin))
	}
	return 58.93 / 365 * max(0, min(biotemperature, 30))
}

// Serruto is his formula for the Puno highlands.
func Serruto(d *Day) float64 {
	return 0.003*math.Pow(d.Ra*millimetres, 2.5) + 0.16*math.Pow(max(0, d.T), 0.88)
}

// GarciaLopez is their formula for the tropics.
func GarciaLopez(d *Day) float64 {
	return 1.21*math.Pow(10, 7.45*d.T/(234.7+d.T))*(1-d.RH/100) + 0.21*d.T - 2.30
}

// Ivanov is his monthly formula. It is 0 under -25 °C, where the parabola turns.
func Ivanov(d *Day) float64 {
	warmth := max(0, 25+d.T)
	return 0.0018 * warmth * warmth * (100 - d.RH) / d.MonthDays
}
