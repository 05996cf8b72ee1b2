package meteo

import (
	"math"
	"time"
)

const (
	radian        = math.Pi / 180
	solarConstant = 4.92 // MJ/m²/h
)

// InverseDistance is dr, the inverse square of the distance to the sun in
// astronomical units, on a day of the year (eq. 23).
func InverseDistance(day int) float64 { return 1 + 0.033*math.Cos(2*math.Pi*float64(day)/365) }

// Declination is the sun's on a day of the year (eq. 24).
func Declination(day int) float64 { return 0.409 * math.Sin(2*math.Pi*float64(day)/365-1.39) / radian }

// EquationOfTime is true less mean solar time, in hours (eq. 32).
func EquationOfTime(day int) float64 {
	b := 2 * math.Pi * float64(day-81) / 364
	return 0.1645*math.Sin(2*b) - 0.1255*math.Cos(b) - 0.025*math.Sin(b)
}

// HourAngle is the sun's angle from the meridian at an instant, from -180 to
// 180 and negative in the morning (eq. 31). Longitude is positive to the east.
func HourAngle(at time.Time, longitude float64) float64 {
	utc := at.UTC()
	hours := utc.Sub(utc.Truncate(24*time.Hour)).Hours() + longitude/15 + EquationOfTime(at.YearDay())
	return math.Remainder(15*(hours-12), 360)
}

// SunPath is the sun's course over one day at one latitude.
type SunPath struct {
	sinLat, cosLat, sinDec, cosDec, dr float64
}

// NewSunPath takes a latitude, negative to the south, and a day of the year.
func NewSunPath(latitude float64, day int) SunPath {
	p := SunPath{dr: InverseDistance(day)}
	p.sinLat, p.cosLat = math.Sincos(latitude * radian)
	p.sinDec, p.cosDec = math.Sincos(Declination(day) * radian)
	return p
}

// Sunset is the hour angle of sunset: 0 in polar night, 180 in polar day (eq. 25).
func (p SunPath) Sunset() float64 {
	return math.Acos(max(-1, min(1, -p.sinLat*p.sinDec/(p.cosLat*p.cosDec)))) / radian
}

// DayLength is N, in hours (eq. 34).
func (p SunPath) DayLength() float64 { return 2 * p.Sunset() / 15 }

// Extraterrestrial is Ra, the day's radiation above the atmosphere (eq. 21).
func (p SunPath) Extraterrestrial() float64 { return p.ExtraterrestrialBetween(-180, 180) }

// ExtraterrestrialBetween is the part of Ra between two hour angles (eq. 28).
func (p SunPath) ExtraterrestrialBetween(from, to float64) float64 {
	sunset := p.Sunset()
	from, to = max(-sunset, min(from, sunset))*radian, max(-sunset, min(to, sunset))*radian
	return 12 / math.Pi * solarConstant * p.dr * ((to-from)*p.sinLat*p.sinDec + p.cosLat*p.cosDec*(math.Sin(to)-math.Sin(from)))
}

// Direction is the unit vector to the sun at an hour angle.
func (p SunPath) Direction(hourAngle float64) (east, north, up float64) {
	sin, cos := math.Sincos(hourAngle * radian)
	return -p.cosDec * sin, p.cosLat*p.sinDec - p.sinLat*p.cosDec*cos, p.sinLat*p.sinDec + p.cosLat*p.cosDec*cos
}
