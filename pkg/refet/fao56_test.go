package refet

import (
	"math"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/etmap/etmap/internal/coord"
	"github.com/etmap/etmap/internal/testenv"
	"github.com/etmap/etmap/pkg/meteo"
)

const radian = math.Pi / 180

// exampleInputs parses "name=value ...". What is absent is NaN.
func exampleInputs(text string) func(string) float64 {
	row := testenv.Row{}
	for _, field := range strings.Fields(text) {
		name, value, _ := strings.Cut(field, "=")
		row[name] = value
	}
	return row.Number
}

func dailyExample(in func(string) float64) map[string]float64 {
	o := Unobserved()
	o.TMin, o.TMax, o.RHMin, o.RHMax, o.Vapour, o.Sunshine = in("tmin"), in("tmax"), in("rhmin"), in("rhmax"), in("ea"), in("n")
	o.Wind = firstKnown(in("u2"), meteo.WindAt2m(in("uz"), in("zw")))
	day := int(firstKnown(in("doy"), 1))
	s := NewSetting(in("lat"), in("z"), day, 30)
	s.SoilHeat = MonthlySoilHeat(in("t_prev_month"), in("t_month"), in("t_next_month"))
	options := &Options{KRs: firstKnown(in("krs"), 0)}
	d := Prepare(o, s, options)
	o.RH, o.RHMin, o.RHMax = (o.RHMin+o.RHMax)/2, math.NaN(), math.NaN()
	return map[string]float64{
		"P": d.Pressure, "gamma": d.Gamma, "e0_tmax": meteo.Saturation(d.TMax), "e0_tmin": meteo.Saturation(d.TMin), "es": d.Saturation,
		"e0_twet": meteo.Saturation(in("twet")), "ea": firstKnown(d.Vapour, meteo.VapourFromWetBulb(in("tdry"), in("twet"), in("apsy"), d.Pressure)),
		"ea_rhmean": Prepare(o, s, options).Vapour, "vpd": d.deficit(), "dr": meteo.InverseDistance(day), "decl": meteo.Declination(day) * radian,
		"ws": meteo.NewSunPath(d.Latitude, day).Sunset() * radian, "Ra": d.Ra, "N": d.DayLength, "Rs": d.Solar, "Rso": d.ClearSky,
		"Rnl": d.NetLongwave(), "Rns": d.NetRadiation(0.23) + d.NetLongwave(), "Rn": d.NetRadiation(0.23), "G": d.SoilHeat, "u2": d.Wind,
		"Delta": d.Slope, "ETo": FAO56(&d), "ETo_Hargreaves": HargreavesSamani(&d),
	}
}

func hourlyExample(in func(string) float64) map[string]float64 {
	middle := time.Date(2001, 1, int(in("doy")), 0, int(60*in("t_mid")-4*in("tz_meridian")), 0, 0, time.UTC)
	sun := NewHourlySun(middle, in("lat"), in("lon"))
	h := Hour{T: in("t"), Vapour: meteo.Saturation(in("t")) * in("rh") / 100, Wind: in("u2"), Solar: in("rs"), Pressure: meteo.Pressure(in("z"))}
	clearSky := sun.ClearSky(in("z"), h.Vapour, false)
	h.Clearness = firstKnown(in("night_rs_rso"), h.Solar/clearSky)
	// G is what the equation takes from Rn: found from a calm hour.
	calm, slope, gamma := h, meteo.SaturationSlope(h.T), meteo.Psychrometric(h.Pressure)
	calm.Wind = 0
	return map[string]float64{
		"Sc": meteo.EquationOfTime(int(in("doy"))), "omega": meteo.HourAngle(middle, in("lon")) * radian, "Delta": slope, "gamma": gamma,
		"es": meteo.Saturation(h.T), "ea": h.Vapour, "Ra": sun.Ra, "Rso": clearSky, "Rnl": h.NetLongwave(), "Rn": h.NetRadiation(),
		"G": h.NetRadiation() - HourlyFAO56(calm)*(slope+gamma)/(0.408*slope), "ETo": HourlyFAO56(h),
	}
}

func panExample(in func(string) float64) map[string]float64 {
	d := &Day{Observed: Observed{Wind: in("u2"), RH: in("rhmean"), Pan: firstKnown(in("epan"), (8.2+7.5+7.6+6.8+7.6+8.9+8.5)/7)}}
	got := map[string]float64{"Epan": d.Pan, "ETo": FromPan(d, Pan{Fetch: 1000})}
	for name, p := range map[string]Pan{"A_green": {}, "A_dry": {Dry: true}, "Colorado_green": {Colorado: true}, "Colorado_dry": {Colorado: true, Dry: true}} {
		p.Fetch, p.Regression = in("fetch"), true
		got["Kp_"+name], got["ETo_"+name] = p.Coefficient(d.Wind, d.RH), FromPan(d, p)
	}
	return got
}

// The book rounds as it goes, so a result may differ by one in its last digit.
func TestFAO56Examples(t *testing.T) {
	for _, row := range testenv.Rows(t, testenv.Table("fao56-examples.csv")) {
		in := exampleInputs(row["inputs"])
		var got map[string]float64
		switch {
		case row["example"] == "7":
			angle, err := coord.ParseAngle(strings.TrimPrefix(strings.Replace(row["inputs"], "mN", "'N", 1), "lat="))
			testenv.Must(t, err)
			got = map[string]float64{"lat": angle.Degrees * radian}
		case strings.HasPrefix(row["example"], "19"):
			got = hourlyExample(in)
		case strings.Contains(row["example"], "pan"):
			got = panExample(in)
		default:
			got = dailyExample(in)
		}
		_, decimals, _ := strings.Cut(row["expected"], ".")
		value, computed := got[row["quantity"]]
		if !computed {
			t.Errorf("example %s: %s is not computed", row["example"], row["quantity"])
		}
		testenv.Near(t, "example "+row["example"]+" "+row["quantity"], value, row.Number("expected"), math.Pow10(-len(decimals)))
	}
}

func TestPanTable(t *testing.T) {
	for _, row := range testenv.Rows(t, testenv.Table("pan-kp.csv")) {
		from, _, _ := strings.Cut(row["wind_m_s"], "-")
		wind, _ := strconv.ParseFloat(from, 64)
		for column, rh := range map[string]float64{"rh_below_40": 39, "rh_40_to_70": 70, "rh_above_70": 71} {
			testenv.Near(t, column, Pan{Fetch: row.Number("fetch_m"), Dry: row["upwind"] == "dry"}.Coefficient(wind+0.1, rh), row.Number(column), 0)
		}
	}
	testenv.Near(t, "Kp at 2 m/s", Pan{}.Coefficient(2, 80), 0.80, 0)
}
