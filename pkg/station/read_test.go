package station

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/etmap/etmap/internal/table"
	"github.com/etmap/etmap/internal/testenv"
)

func readAll(t *testing.T, options Options, paths ...string) *Reading {
	t.Helper()
	reading, err := Read(paths, options)
	testenv.Must(t, err)
	return reading
}

func readText(t *testing.T, text string, options Options) *Record {
	t.Helper()
	return readAll(t, options, testenv.File(t, "record.csv", text)).Records[0]
}

// row describes row i, for comparison.
func row(r *Record, i int) string {
	text := r.Step.Format(r.Times[i])
	for _, name := range standard {
		if v := r.At(name, i); isValue(v) {
			text += fmt.Sprintf(" %s=%.4g", name, v)
		}
	}
	return text
}

// The expected rows were read off the files and converted separately.
func TestRealLayouts(t *testing.T) {
	for _, c := range []struct {
		path   string
		rows   int
		second string
	}{
		{"campbell/CBAY*", 1370, "2019-05-06 16:00 tmean=-12.44 rh=81.2 wind=4.158 rs=609 pressure=102.5"},
		{"climwat/*", 12, "2 tmin=-0.7 tmax=8.2 rh=85.2 wind=1.19 sunshine=2.73 rs=9.01 rain=72"},
		{"davis/castor*", 352, "2024-05-28 01:00 tmin=-4.3 tmax=-3.9 tmean=-4.1 tdew=-5.2 rh=92 wind=0.4444 rain=0 pressure=100.1"},
		{"davis/edu*", 260, "2021-02-12 00:20 tmin=8.1 tmax=8.2 tmean=8.1 tdew=7.9 rh=99 wind=0 rs=0 rain=0 pressure=101.8"},
		{"fallon/*daily*.csv", 365, "2015-01-02 tmin=-15.98 tmax=3 tdew=-16.36 wind=0.4426 rs=9.335"},
		{"fallon/*hourly*.csv", 8758, "2015-01-01 01:00 tmean=-13.86 tdew=-17.77 wind=0.2861 rs=0"},
		{"inamhi/*", 504, "1978-02 tmean=10.8"},
		{"maricopa/*.csv", 6575, "2003-01-02 tmin=0.4 tmax=21.9 tdew=-2.5 rhmin=14.1 rhmax=81.9 wind=2 rs=12.68 rain=0"},
		{"maricopa/*.out", 6575, "2003-01-02 tmin=0.4 tmax=21.9 tdew=-2.5 wind=2 rs=12.68"},
		{"nasa-power/*Daily*", 3621, "2013-01-02 tmin=22.58 tmax=27.97 tmean=25.32 rh=91.69 wind=0.68 rs=17.96 rain=10.92 pressure=99.75"},
		{"nasa-power/*Monthly*", 132, "2015-02 tmean=26.29 wind=2.44 rs=18.38 rain=136.1 pressure=100.6"},
		{"senamhi-historical/*708.txt", 17867, "1964-02-02 tmin=4.2 tmax=14.4 rain=0.5"},
		{"senamhi-web/106011*", 90, "2022-01-02 tmin=10 tmax=21.6 rh=81.7 rain=0"},
		{"senamhi-web/47E*", 565, "2021-07-08 12:00 tmean=27.4 rh=71 wind=0.6 rain=0"},
		{"senamhi-web/Cachi*", 3195, "2017-01-02 tmin=7 tmax=22.7 rh=74.8 rain=6.2"},
		{"senamhi-web/FONAGRO*", 31, "2018-10-02 tmin=13.6 tmax=22.8 rh=83 rain=0"},
		{"senamhi-workbook/*", 11323, "1994-01-02 tmean=15.1 rh=77.8 wind=1.3 sunshine=1.6 rain=7.7 pressure=73.99"},
	} {
		paths, _ := filepath.Glob(testenv.Real(t, "stations/"+c.path))
		if r := readAll(t, Options{}, paths...).Records[0]; len(r.Times) != c.rows || row(r, 1) != c.second {
			t.Errorf("%s: %d rows, the second %s", c.path, len(r.Times), row(r, 1))
		}
	}
}

func TestSitesComeFromTheFiles(t *testing.T) {
	for path, want := range map[string]string{
		"senamhi-web/105079_2021-01.csv":                   "1 JAZAN -5.9448 -77.9757 1354 2",
		"nasa-power/api_2026_daily_ag.csv":                 "1  -89.5000 -179.5000 2885.03 10",
		"climwat/CLIMWAT_example.pen":                      "1 SRINAGAR 34.0800 74.8300 1587 2",
		"inamhi/inamhi-temperaturamedia-2019diciembre.csv": "360 M0001 0.2575 -78.4080 3140 2",
	} {
		records := readAll(t, Options{}, testenv.Real(t, "stations/"+path)).Records
		r := records[0]
		if got := fmt.Sprintf("%d %s %.4f %.4f %g %g", len(records), r.Name, r.Latitude, r.Longitude, r.Elevation, r.AnemometerHeight()); got != want {
			t.Errorf("%s: %s", path, got)
		}
	}
}

func TestFilesOfOneStationMergeAndOthersDoNot(t *testing.T) {
	historical := testenv.Real(t, "stations/senamhi-historical/qc00000304.txt")
	merged := readAll(t, Options{}, historical, testenv.Real(t, "stations/senamhi-workbook/dataset_raw_senamhi30years.xlsx")).Records
	if len(merged) != 1 || !merged[0].Has(TMin) || !merged[0].Has(Sunshine) {
		t.Errorf("%d records", len(merged))
	}
	if apart := readAll(t, Options{}, historical, testenv.Real(t, "stations/senamhi-historical/qc00000708.txt")).Records; len(apart) != 2 || apart[1].Name != "qc00000708" {
		t.Errorf("%d records", len(apart))
	}
}

func TestCanaanSheetsGiveTheirPrintedMeans(t *testing.T) {
	path := testenv.Table("canaan-2015-daily-sheets.txt")
	r := readAll(t, Options{}, path).Records[0]
	if len(r.Times) != 365 || r.Elevation != 2756 || math.Abs(r.Latitude+13.16668) > 1e-5 {
		t.Fatalf("%d days at %+v", len(r.Times), r.Site)
	}
	months, err := r.Aggregated(Monthly, 0)
	testenv.Must(t, err)
	// Three printed means are not those of the days above them; these are, by a separate sum.
	misprinted := map[string]float64{"tmax 4": 25.107, "tmax 5": 26.006, "rh 12": 85.465}
	text, _ := os.ReadFile(path)
	for k, line := range regexp.MustCompile(`(?m)^PROM.*`).FindAllString(string(text), -1) {
		name := []string{TMin, TMax, RH, Sunshine, Wind}[k]
		for m, printed := range strings.Fields(line)[1:13] {
			cell := fmt.Sprint(name, " ", m+1)
			testenv.Near(t, cell, months.At(name, m), cmp.Or(misprinted[cell], number(printed)), 0.1)
		}
	}
}

const cleanRecord = "Fecha,Temp. máxima (°C),Temp. mínima (°C),Precipitación (mm)\n2015-09-12,21.5,-1.5,0\n2015-09-13,22.25,S/D,T\n2015-09-14,20,3.5,12.4\n"

func TestResavedRecordsReadAlike(t *testing.T) {
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(cleanRecord)
	windows, _ := charmap.Windows1252.NewEncoder().String(cleanRecord)
	respell := func(to string) string { return regexp.MustCompile(`2015-09-(\d\d)`).ReplaceAllString(cleanRecord, to) }
	for name, text := range map[string]string{
		"clean": cleanRecord, "BOM": "\ufeff" + cleanRecord, "UTF-16": utf16, "Windows": windows, "capitals": strings.ToUpper(cleanRecord),
		"semicolons": strings.NewReplacer(",", ";", "p.", "p.", ".", ",").Replace(cleanRecord),
		"day first":  respell("$1/09/2015"), "month first": respell("9/$1/15"), "named": respell("$1-set-2015"),
		"title, blanks, summary": "Datos diarios, 2015\n\n" + strings.ReplaceAll(cleanRecord, "\n", "\n,,,\n") + "Promedio,21.25,1,4.1\nFuente: propia\n",
		"merged header":          "Año,Mes,Día,Temperatura,,Lluvia\n,,,Máx,Mín,mm\n2015,Set,12,21.5,-1.5,0\n,Set,13,22.25,-99.9,0\n,Set,14,20,3.5,12.4\n",
		"tidy":                   "date,variable,value\n2015-09-13,tmax,22.25\n2015-09-12,tmax,21.5\n2015-09-12,tmin,-1.5\n2015-09-12,rain,0\n2015-09-13,rain,0\n2015-09-14,tmin,3.5\n2015-09-14,tmax,20\n2015-09-14,rain,12.4\n",
		"other units":            "Date\tTmax (F)\tTmin [K]\tRain (in)\n2015-09-12\t70.7\t271.65\t0\n2015-09-13\t72.05\t\t0\n2015-09-14\t68\t276.65\t0.48819\n",
	} {
		r := readText(t, text, Options{})
		if len(r.Times) != 3 || row(r, 0)+"|"+row(r, 1)+"|"+row(r, 2) != "2015-09-12 tmin=-1.5 tmax=21.5 rain=0|2015-09-13 tmax=22.25 rain=0|2015-09-14 tmin=3.5 tmax=20 rain=12.4" {
			t.Errorf("%s: %v %v", name, r.Times, r.Columns)
		}
	}
}

func TestOtherMatrices(t *testing.T) {
	const months = "Ene Feb Mar Abr May Jun Jul Ago Sep Oct Nov Dic"
	days := "año,mes"
	for d := 1; d <= 31; d++ {
		days += fmt.Sprint(",d", d)
	}
	for text, want := range map[string]string{
		"Precipitación total mensual (mm)\nAÑO " + months + " TOTAL\n1990 1 2 3 4 5 6 7 8 9 10 11 12 78\nMEDIA 1 2 3 4 5 6 7 8 9 10 11 12 78\n": "1990-02 rain=2",
		"Variable;" + strings.ReplaceAll(months, " ", ";") + "\nT. máxima;21;22\nViento (km/h);3,6;7,2\n":                                       "2 tmax=22 wind=2",
		"Humedad relativa\nAño: 2016\nDIA " + months + "\n30 1 3 4 5 6 7 8 9 10 11 12\n":                                                        "2016-03-30 rh=3",
		"Evaporación de tanque\n" + days + "\n2015,2,4.5,5.5\n":                                                                                 "2015-02-02 pan=5.5",
	} {
		if got := row(readText(t, text, Options{}), 1); got != want {
			t.Errorf("%s: got %s", text, got)
		}
	}
}

func TestAmbiguityNamesTheFlagThatSettlesIt(t *testing.T) {
	for _, c := range []struct {
		text, flag, want string
		options          Options
	}{
		{"date,tmax\n01/02/2015,20\n02/02/2015,21\n", "--date-order", "2015-02-02 tmax=21", Options{DateOrder: "dmy"}},
		{"date,Viento\n2015-01-30,150\n2015-01-31,172.8\n", "--column 'wind=Viento:UNIT'", "2015-01-31 wind=2", Options{Columns: []Mapping{{Wind, "Viento", "km/day"}}}},
		{"date,Tmax\n2015-01-30,70\n2015-01-31,68\n", "--column 'tmax=Tmax:UNIT'", "2015-01-31 tmax=20", Options{Columns: []Mapping{{TMax, "tmax", "F"}}}},
		{"date,rs\n2015-01-30,240\n2015-01-31,250\n", "--column 'rs=rs:UNIT'", "2015-01-31 rs=21.6", Options{Columns: []Mapping{{Solar, "rs", "W/m2"}}}},
		{"date,rain\n2015-01-30,roto\n2015-01-31,2\n", `row 2: "roto" is not a number under "rain": correct it, or give --missing`, "2015-01-31 rain=2", Options{Missing: []string{"roto"}}},
		{"year,jan,feb,mar,apr,may,jun\n1990,1,2\n", "--variable", "1990-02 rain=2", Options{Variable: "rain"}},
		{"Lluvia\ndia,ene,feb,mar,abr,may,jun\n1,1,2\n", "--year", "1999-02-01 rain=2", Options{Year: 1999}},
		{"cuando,tmax\nx,1\ny,2\n", "--column date=HEADER", "", Options{}},
	} {
		_, err := Read([]string{testenv.File(t, "record.csv", c.text)}, Options{})
		testenv.Fails(t, err, "record.csv", c.flag)
		if c.want != "" {
			if got := row(readText(t, c.text, c.options), 1); got != c.want {
				t.Errorf("%s: got %s", c.text, got)
			}
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(cleanRecord)
	f.Add("Estación : X\nLatitud : 13°10' S\nRain\nAÑO DIA Ene Feb Mar Abr May Jun\n2015 30 1 2 3 4 5\n")
	f.Add("      Temp  Out\nDate  Time  Out Hum\n-----\n28/05/24 1:00 a 3.2 50\n")
	f.Add("1964 2 1 4.4 14.2 4\n")
	f.Fuzz(func(t *testing.T, text string) {
		sheets, err := table.Parse("fuzz.csv", []byte(text), table.Options{})
		if err != nil {
			return
		}
		records, _ := (&Reading{used: map[Mapping]bool{}}).readFile("fuzz.csv", sheets, Options{})
		for _, r := range records {
			for name, values := range r.Columns {
				if len(values) != len(r.Times) {
					t.Fatalf("%s has %d values for %d times", name, len(values), len(r.Times))
				}
			}
			if _, err := r.Aggregated(max(r.Step, Monthly), 0); err != nil {
				t.Fatal(err)
			}
		}
	})
}
