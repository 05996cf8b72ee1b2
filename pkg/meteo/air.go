// Package meteo holds the physics of sun, air and water vapour.
//
// Temperatures are in °C, pressures in kPa, heights in m, angles in degrees, and
// daily radiation in MJ/m². Equation numbers are those of FAO Irrigation and
// Drainage Paper 56 (Allen et al. 1998). NaN in gives NaN out.
package meteo

import "math"

// ZeroCelsius is 0 °C in kelvin.
const ZeroCelsius = 273.15

// Pressure is the standard atmosphere's at an elevation (eq. 7).
func Pressure(elevation float64) float64 { return 101.3 * math.Pow((293-0.0065*elevation)/293, 5.26) }

// Psychrometric is the psychrometric constant γ in kPa/°C (eq. 8).
func Psychrometric(pressure float64) float64 { return 0.000665 * pressure }

// LatentHeat of vaporisation is in MJ/kg (annex 3).
func LatentHeat(t float64) float64 { return 2.501 - 0.002361*t }

// AirDensity is in kg/m³, of slightly moist air (annex 3).
func AirDensity(pressure, t float64) float64 { return 3.486 * pressure / (1.01 * (t + 273)) }

// Saturation is the saturation vapour pressure e° (eq. 11).
func Saturation(t float64) float64 { return 0.6108 * math.Exp(17.27*t/(t+237.3)) }

// SaturationSlope is Δ, the slope of [Saturation] in kPa/°C (eq. 13).
func SaturationSlope(t float64) float64 { return 4098 * Saturation(t) / ((t + 237.3) * (t + 237.3)) }

// VapourFromWetBulb is the vapour pressure by a psychrometer whose coefficient
// is 0.000662 if ventilated, or 0.0008 if naturally so (eq. 15 and 16).
func VapourFromWetBulb(dry, wet, coefficient, pressure float64) float64 {
	return Saturation(wet) - coefficient*pressure*(dry-wet)
}

// WindAt2m converts a speed measured at a height over short grass (eq. 47).
func WindAt2m(speed, height float64) float64 {
	if height == 2 {
		return speed
	}
	return speed * 4.87 / math.Log(67.8*height-5.42)
}
