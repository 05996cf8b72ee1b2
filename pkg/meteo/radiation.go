package meteo

import "math"

// SolarFromSunshine is Ångström's estimate, from sunshine over day length (eq. 35).
func SolarFromSunshine(ra, relativeSunshine float64) float64 {
	return (0.25 + 0.5*relativeSunshine) * ra
}

// SolarFromTemperature is Hargreaves's estimate. krs is 0.16 inland and 0.19 on
// a coast (eq. 50).
func SolarFromTemperature(ra, tmin, tmax, krs float64) float64 {
	return krs * math.Sqrt(tmax-tmin) * ra
}

// ClearSky is Rso by elevation alone (eq. 37).
func ClearSky(ra, elevation float64) float64 { return (0.75 + 2e-5*elevation) * ra }

// ClearSkyIndices are the beam and diffuse shares of Ra under a clean, clear sky,
// at a sine of the sun's elevation (ASCE-EWRI 2005, appendix D).
func ClearSkyIndices(pressure, vapour, sinElevation float64) (beam, diffuse float64) {
	water := 0.14*vapour*pressure + 2.1 // precipitable, mm
	beam = 0.98 * math.Exp(-0.00146*pressure/sinElevation-0.075*math.Pow(water/sinElevation, 0.4))
	return beam, min(0.35-0.36*beam, 0.18+0.82*beam)
}

// DaytimeSunElevation is the sine of the sun's elevation, averaged over a day by
// its radiation, and at least 0.1 (ASCE-EWRI 2005, appendix D).
func DaytimeSunElevation(latitude float64, day int) float64 {
	phi := latitude * radian
	return max(0.1, math.Sin(0.85+0.3*phi*math.Sin(2*math.Pi*float64(day)/365-1.39)-0.42*phi*phi))
}

// NetLongwave is the day's net loss, for a ratio of solar to clear-sky
// radiation that is held from 0.3 to 1 (eq. 39). For an hour, give the same
// temperature twice and divide by 24.
func NetLongwave(tmin, tmax, vapour, relativeSolar float64) float64 {
	fourth := func(t float64) float64 {
		square := (t + 273.16) * (t + 273.16)
		return square * square
	}
	cloudiness := 1.35*max(0.3, min(relativeSolar, 1)) - 0.35
	return 4.903e-9 * (fourth(tmin) + fourth(tmax)) / 2 * (0.34 - 0.14*math.Sqrt(vapour)) * cloudiness
}
