package refet

import (
	"math"

	"github.com/etmap/etmap/pkg/meteo"
)

// PriestleyTaylor is equilibrium evaporation times 1.26 (1972).
func PriestleyTaylor(d *Day) float64 {
	return 1.26 * d.weight() * (d.NetRadiation(referenceAlbedo) - d.SoilHeat) * millimetres
}

// Makkink is the original form of 1957.
func Makkink(d *Day) float64 { return 0.61*d.weight()*d.Solar*millimetres - 0.12 }

// MakkinkKNMI is the form of the Dutch weather service.
func MakkinkKNMI(d *Day) float64 { return 0.65 * d.weight() * d.Solar / meteo.LatentHeat(d.T) }

// RadiationFAO24 is the radiation method (Doorenbos and Pruitt 1977), with its
// factor by regression.
func RadiationFAO24(d *Day) float64 {
	rh, ud := d.RH, d.daytimeWind()
	b := 1.066 - 0.0013*rh + 0.045*ud - 0.0002*rh*ud - 0.0000315*rh*rh - 0.0011*ud*ud
	return b*d.weight()*d.Solar*millimetres - 0.3
}

// Turc is his formula of 1961, raised for air drier than 50 % if humidity was observed.
func Turc(d *Day) float64 {
	factor := 0.013
	if d.WholeMonth && d.MonthDays < 30 {
		factor = 0.37 / d.MonthDays
	} else if d.WholeMonth {
		factor = 0.40 / d.MonthDays
	}
	if d.Has&Humidity != 0 && d.RH < 50 {
		factor *= 1 + (50-d.RH)/70
	}
	t := max(0, d.T)
	return factor * t / (t + 15) * (d.Solar*calories + 50)
}

// JensenHaise is the form of 1963.
func JensenHaise(d *Day) float64 { return (0.014*d.fahrenheit() - 0.37) * d.Solar * millimetres }

// JensenHaiseAltitude takes its coefficients from the elevation and the warmest month.
func JensenHaiseAltitude(d *Day) float64 {
	millibars := 10 * (meteo.Saturation(d.Climate.WarmestTMax) - meteo.Saturation(d.Climate.WarmestTMin))
	threshold := -2.5 - 0.14*millibars - d.Elevation/550
	return (d.T - threshold) * d.Solar * millimetres / (38 - 2*d.Elevation/305 + 380/millibars)
}

// StephensStewart is their formula for grass (1963).
func StephensStewart(d *Day) float64 { return (0.0082*d.fahrenheit() - 0.19) * d.Solar * millimetres }

// Hargreaves1975 is his formula on solar radiation.
func Hargreaves1975(d *Day) float64 { return 0.0135 * (d.T + 17.8) * d.Solar * millimetres }

// HargreavesRs is the monthly formula 0.004 TF Rs, which has no factor for the month's length.
func HargreavesRs(d *Day) float64 { return 0.004 * d.fahrenheit() * d.Solar * calories / d.MonthDays }

// HargreavesRa is the monthly formula on sunshine and elevation, as used in Peru.
func HargreavesRa(d *Day) float64 {
	incoming := 0.075 * d.Ra * millimetres * math.Sqrt(100*d.relativeSunshine())
	return 0.0075 * incoming * d.fahrenheit() * (1 + 0.06*d.Elevation/1000)
}

// Christiansen is his formula on extraterrestrial radiation and five coefficients.
func Christiansen(d *Day) float64 {
	t, v, h, s := d.T/20, 3.6*d.Wind/6.7, d.RH/60, d.relativeSunshine()/0.8
	return 0.324 * d.Ra * millimetres * (0.463 + 0.425*t + 0.112*t*t) * (0.672 + 0.406*v - 0.078*v*v) *
		(1.035 + 0.240*h*h - 0.275*h*h*h) * (0.340 + 0.856*s - 0.196*s*s) * (0.970 + 0.030*d.Elevation/305)
}

// ChristiansenYepez is the variant for Ecuador. Its elevation factor is
// 1 + 0.04 z/1000: the printed 1 + z/1000 gives 13 to 18 mm/day near Quito.
func ChristiansenYepez(d *Day) float64 {
	kmhAt10m := 3.6 * d.Wind / meteo.WindAt2m(1, 10)
	return 0.36 * d.Ra * millimetres * (0.23 + 0.77*d.T/25) * (1 - d.RH/100) / 0.30 * (0.80 + 0.20*kmhAt10m/8) * (1 + 0.04*d.Elevation/1000)
}
