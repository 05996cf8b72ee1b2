package station

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/etmap/etmap/internal/table"
)

// A writing is one way to head a column, and what it does to the true value.
type writing struct {
	header        string
	scale, offset float64
}

func alike(scale, offset float64, headers ...string) (list []writing) {
	for _, header := range headers {
		list = append(list, writing{header, scale, offset})
	}
	return list
}

var writings = map[string][]writing{
	TMax: slices.Concat(alike(1, 0, "tmax", "Temp. Máx (°C)", "TEMPERATURA MAXIMA, DIARIA(°C)", "MaxTemp", "air_temperature_max [degC]"),
		alike(1.8, 32, "Tmax (°F)", "High Temp F"), alike(1, 273.15, "tasmax (K)"), alike(10, 0, "TX (0.1 °C)", "Tmax (tenths of C)")),
	TMin: slices.Concat(alike(1, 0, "Tmin", "Temperatura mínima", "T. mín. (ºC)", "AirTC_Min"), alike(1.8, 32, "Min Temp (F)"), alike(1, 273.15, "tmin [K]")),
	RH:   slices.Concat(alike(1, 0, "HR", "Humedad relativa (%)", "Umidade relativa do ar (%)", "RelHum"), alike(0.01, 0, "rh (fraction)")),
	Wind: slices.Concat(alike(1, 0, "Vel. Vento (m/s)", "WS_ms_Avg", "wind speed (m s-1)"), alike(3.6, 0, "Viento (km/h)", "windspeed_kmh"),
		alike(86.4, 0, "Recorrido del viento (km/día)"), alike(1/0.44704, 0, "Wind mph"), alike(3600.0/1852, 0, "Viento [nudos]")),
	Solar: slices.Concat(alike(1, 0, "Radiación solar (MJ/m²/día)", "srad"), alike(1/0.0864, 0, "Solar Rad (W/m^2)"),
		alike(1/3.6, 0, "GHI kWh/m2"), alike(1000, 0, "Radiação global (kJ/m²)"), alike(1/0.041868, 0, "Rad (cal/cm2/dia)")),
	Rain: slices.Concat(alike(1, 0, "Chuva (mm)", "Precipitación", "PP", "P (mm)", "Rain_mm_Tot"), alike(1/25.4, 0, "Precip (in)", "rain_inches"),
		alike(10, 0, "RR (0.1 mm)"), alike(0.001, 0, "total precipitation (m)")),
}

// decoys share words with a standard column, and hold something else.
var decoys = []string{
	"precipitation_probability (%)", "Temperatura del suelo máxima (°C)", "Wind gust (km/h)", "Dirección del viento (°)", "Humedad del suelo (%)",
	"Radiación neta (W/m2)", "Temp max CPU (°C)", "Rain rate (mm/h)", "Días de lluvia", "Viento máximo (m/s)", "Tmin césped", "Apparent temperature max",
	"Rain (%)", "Tmax lisímetro", "Humidity (g/m3)", "SW_OUT (W/m2)", "Hora tmax", "Wind chill", "In Hum",
}

// The true record is simulated: each value is a function of its day and station.
func truth(name string, day, station int) float64 {
	wave := math.Sin(float64(day)*1.7 + float64(station))
	return map[string]float64{TMax: 21 + 4*wave, TMin: 4 - 5*wave, RH: 60 + 25*wave, Wind: 2.5 + 2*wave, Solar: 20 + 7*wave, Rain: max(0, 18*wave)}[name]
}

func TestRandomLayoutsAreReadExactlyOrRefused(t *testing.T) {
	var exact, all int
	rapid.Check(t, func(t *rapid.T) {
		for range 8 {
			all++
			if checkRandomLayout(t) {
				exact++
			}
		}
	})
	t.Logf("%d of %d layouts were read whole", exact, all)
	if 2*exact < all {
		t.Error("most layouts were refused")
	}
}

func checkRandomLayout(t *rapid.T) (whole bool) {
	pick := func(label string, choices ...string) string { return rapid.SampledFrom(choices).Draw(t, label) }
	names := rapid.Permutation([]string{TMax, TMin, RH, Wind, Solar, Rain}).Draw(t, "names")[:rapid.IntRange(1, 6).Draw(t, "columns")]
	stations := []string{"Minas", "Sumapaz", "El Viento"}[:rapid.IntRange(1, 3).Draw(t, "stations")]
	first := time.Date(rapid.IntRange(1965, 2024).Draw(t, "year"), 1, rapid.IntRange(1, 365).Draw(t, "start"), 0, 0, 0, 0, time.UTC)
	days, skipEvery, blankEvery := rapid.IntRange(3, 70).Draw(t, "days"), rapid.IntRange(4, 80).Draw(t, "skip"), rapid.IntRange(5, 50).Draw(t, "blank")
	dateForm := pick("date", "2006-01-02", "02/01/2006", "1/2/2006", "02-01-06", "01/02/06", "06-01-02", "20060102", "02012006", "2-Jan-2006", "2006002", "06002", "2006|1|2")
	separator, mark := pick("separator", ",", ";", "\t"), pick("mark", "", "NA", "S/D", "-999", "-99.9")

	type column struct {
		header string
		cell   func(day, station int) string
	}
	var columns []column
	for _, name := range names {
		w := rapid.SampledFrom(writings[name]).Draw(t, name)
		columns = append(columns, column{w.header, func(day, station int) string {
			if day%blankEvery == 1 {
				return mark
			}
			return fmt.Sprintf("%.7f", truth(name, day, station)*w.scale+w.offset)
		}})
	}
	for _, header := range rapid.SliceOfNDistinct(rapid.SampledFrom(decoys), 0, 4, rapid.ID).Draw(t, "decoys") {
		columns = append(columns, column{header, func(day, _ int) string { return fmt.Sprint(11 + day%7) }})
	}
	dateHeaders := []string{pick("date header", "date", "Fecha", "Data", "TIMESTAMP", "cuando")}
	if strings.Contains(dateForm, "|") {
		dateHeaders = []string{"Año", "Mes", "Día"}
	}
	for i, header := range dateHeaders {
		columns = append(columns, column{header, func(day, _ int) string { return strings.Split(first.AddDate(0, 0, day).Format(dateForm), "|")[i] }})
	}
	if len(stations) > 1 {
		columns = append(columns, column{pick("station header", "station", "Estación", "lugar"), func(_, station int) string { return stations[station] }})
	}
	columns = rapid.Permutation(columns).Draw(t, "order")

	text := pick("title", "", "Registro diario\n\n")
	writeRow := func(cell func(column) string) {
		var cells []string
		for _, c := range columns {
			cells = append(cells, `"`+cell(c)+`"`)
		}
		text += strings.Join(cells, separator) + "\n"
	}
	writeRow(func(c column) string { return c.header })
	rows := 0
	for day := range days {
		for station := 0; station < len(stations) && day%skipEvery != 3; station++ {
			writeRow(func(c column) string { return c.cell(day, station) })
			rows++
		}
	}

	sheets, err := table.Parse("random.csv", []byte(text), table.Options{})
	if err != nil {
		t.Fatal(err)
	}
	reading := &Reading{used: map[Mapping]bool{}}
	records, err := reading.readFile("random.csv", sheets, Options{})
	if err != nil || reading.NothingKnown() != nil {
		return false
	}
	whole = true
	for _, r := range records {
		station := max(0, slices.Index(stations, r.Name))
		rows -= len(r.Times)
		for _, name := range standard {
			if r.Columns[name] == nil && slices.Contains(names, name) {
				if whole = false; len(reading.Warnings) == 0 {
					t.Fatalf("%s is left out without a warning\n%s", name, text)
				}
			}
			for i, got := range r.Columns[name] {
				day := int(r.Times[i].Sub(first).Hours() / 24)
				want := truth(name, day, station)
				if !slices.Contains(names, name) || day < 0 || day >= days || (day%blankEvery == 1) == isValue(got) || math.Abs(got-want) > 1e-3 {
					t.Fatalf("%s on %s is %g, want %g\n%s", name, r.Times[i], got, want, text)
				}
			}
		}
	}
	if rows != 0 || len(records) != len(stations) {
		t.Fatalf("%d rows are lost, and there are %d stations\n%s", rows, len(records), text)
	}
	return whole
}
