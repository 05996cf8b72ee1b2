package refet

import (
	"cmp"
	"math"

	"github.com/etmap/etmap/pkg/meteo"
)

const (
	referenceAlbedo = 0.23
	airHeat         = 1013 // specific heat of moist air, J/kg/K
)

// standardized is the reduced Penman–Monteith form, with its two constants.
func standardized(slope, gamma, available, t, wind, deficit, cn, cd float64) float64 {
	return (millimetres*slope*available + gamma*cn/(t+273)*wind*deficit) / (slope + gamma*(1+cd*wind))
}

// FAO56 is the FAO Penman–Monteith equation for grass (Allen et al. 1998, eq. 6).
func FAO56(d *Day) float64 {
	return standardized(d.Slope, d.Gamma, d.NetRadiation(referenceAlbedo)-d.SoilHeat, d.T, d.Wind, d.deficit(), 900, 0.34)
}

// ASCEGrass is the standardized short reference, ETos (ASCE-EWRI 2005).
func ASCEGrass(d *Day) float64 { return asce(d, 900, 0.34) }

// ASCEAlfalfa is the standardized tall reference, ETrs (ASCE-EWRI 2005).
func ASCEAlfalfa(d *Day) float64 { return asce(d, 1600, 0.38) }

// asceLongwave is ASCE's Stefan–Boltzmann constant over FAO's.
const asceLongwave = 4.901 / 4.903

func asce(d *Day, cn, cd float64) float64 {
	net := (1-referenceAlbedo)*d.Solar - asceLongwave*d.NetLongwave()
	return standardized(d.Slope, d.Gamma, net-d.SoilHeat, d.T, d.Wind, d.deficit(), cn, cd)
}

// PenmanMonteith is the general equation (FAO-56 eq. 3), with the surface and
// aerodynamic resistances in s/m. 0 stands for the grass's: 70 and 208/u.
func PenmanMonteith(d *Day, surface, aerodynamic float64) float64 {
	conductance := d.Wind / 208
	if aerodynamic > 0 {
		conductance = 1 / aerodynamic
	}
	drying := meteo.AirDensity(d.Pressure, d.T) * airHeat * d.deficit() * conductance / watts
	return millimetres * (d.Slope*(d.NetRadiation(referenceAlbedo)-d.SoilHeat) + drying) / (d.Slope + d.Gamma*(1+cmp.Or(surface, 70)*conductance))
}

// PenmanFAO24 is the modified Penman method (Doorenbos and Pruitt 1977), with
// its adjustment factor by regression, for a day wind twice the night's.
func PenmanFAO24(d *Day) float64 {
	const dayOverNight = 2
	rh, rs, ud := d.RHMax, d.Solar*millimetres, d.daytimeWind()
	c := 0.6817 + 0.0027864*rh + 0.0181768*rs - 0.0682501*ud + 0.0126514*dayOverNight + 0.0097297*ud*dayOverNight +
		0.43025e-4*rh*rs*ud - 0.92118e-7*rh*rs*dayOverNight
	windRun, millibars := 86.4*d.Wind, 10*d.deficit()
	return c * (d.weight()*d.NetRadiation(0.25)*millimetres + (1-d.weight())*0.27*(1+windRun/100)*millibars)
}

// Valiantzas is his simplification of Penman's equation (2006), at an albedo of 0.25.
func Valiantzas(d *Day) float64 {
	clearness := d.Solar / max(d.Ra, tiny)
	return 0.051*(1-0.25)*d.Solar*math.Sqrt(max(0, d.T+9.5)) - 2.4*clearness*clearness +
		0.048*(d.T+20)*(1-d.RH/100)*(0.5+0.536*d.Wind) + 0.00012*d.Elevation
}

// Stanghellini is a greenhouse crop's transpiration (1987), from the weather
// inside, with the leaves' internal and external resistances in s/m.
func Stanghellini(d *Day, lai, internal, external float64) float64 {
	net := 0.86 * (1 - math.Exp(-0.7*lai)) * d.Solar
	drying := 2 * lai * meteo.AirDensity(d.Pressure, d.T) * airHeat * d.deficit() / external / watts
	return millimetres * (d.Slope*net + drying) / (d.Slope + d.Gamma*(1+internal/external))
}

// Anton is a greenhouse crop's transpiration, from the weather inside.
func Anton(d *Day, lai float64) float64 {
	return 0.035271 * (0.5*(1-math.Exp(-0.64*lai))*d.Solar*watts + 8.6*lai*d.deficit())
}
