package station

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"fmt"
	"strings"
	"testing"

	"github.com/etmap/etmap/internal/testenv"
)

// The layouts follow each source's documentation, and the values are invented.
func TestOtherFormsOfKnownSources(t *testing.T) {
	for _, c := range []struct{ source, text, want string }{
		{"GHCN", "STATION,DATE,PRCP,TMAX\nPEM00084691,2018-04-01,12.7,19.4\n", "2018-04-01 tmax=19.4 rain=12.7"},
		{"GHCN", "STATION,DATE,PRCP,PRCP_ATTRIBUTES,TMAX,TMAX_ATTRIBUTES\nPEM00084691,2018-04-01,  127,\",,S\",  494,\",G,S\"\nPEM00084691,2018-04-02,0,\",,S\",194,\",,S\"\n", "2018-04-01 rain=12.7"},
		{"GHCN", "PEM00084691,20180401,TMAX,94,,,S,\nPEM00084691,20180401,PRCP,5,,,S,\nPEM00084691,20180402,PRCP,0,,,S,\n", "2018-04-01 tmax=9.4 rain=0.5"},
		{"GHCN", "PEM00084691201804TMIN  -12  S   20  S-9999   \n", "2018-04-01 tmin=-1.2"},
		{"GSOD", "STATION,DATE,TEMP,DEWP,WDSP,MXSPD,MAX,MIN,PRCP,FRSHTT\n846910,2018-01-01,23.0,14.0,10.0,12,32.0,9999.9,99.99,000000\n", "2018-01-01 tmax=0 tmean=-5 tdew=-10 wind=5.144"},
		{"Meteostat", "year,month,day,hour,temp,rhum,prcp,wspd,pres\n2023,8,1,5,4.5,80,0.2,7.2,1019\n2023,8,1,6,4,82,0,9,1019\n", "2023-08-01 05:00 tmean=4.5 rh=80 wind=2 rain=0.2"},
		{"Meteostat", "time,tavg,prcp,wspd,tsun\n2023-06-01,12,20,7.2,14400\n2023-07-01,11,5,9,15500\n", "2023-06 tmean=12 wind=2 sunshine=8 rain=20"},
		{"FLUXNET", "TIMESTAMP,TA_F,P_F\n201206,18.5,2\n201207,20,1\n", "2012-06 tmean=18.5 rain=60"},
		{"FLUXNET", "TIMESTAMP_START,TIMESTAMP_END,TA,SW_IN,P\n201206011200,201206011230,18.5,800,-9999\n201206011230,201206011300,19,810,0\n", "2012-06-01 12:30 tmean=18.5 rs=800"},
		{"SMN", "FECHA     HORA  TEMP   HUM   PNM    DD    FF     NOMBRE\n         [HOA]  [ºC]   [%]  [hPa]  [gr] [km/hr]\n01042023     0  14.7   71          990    9     LA LOMA AERO\n01042023     1  14.0   73  1021.8  200   18     LA LOMA AERO\n", "2023-04-01 00:00 tmean=14.7 rh=71 wind=2.5"},
		{"CONAGUA", "COMISIÓN NACIONAL DEL AGUA\nFECHA\t\tPRECIP\tEVAP\tTMAX\tTMIN\n\t\t(mm)\t(mm)\t(°C )\t(°C)\n1961-01-01\t2\tNULO\t25\t5\n1961-01-02\t0\t3\t24\t6\n", "1961-01-01 tmin=5 tmax=25 rain=2"},
		{"INMET", "ESTACAO:;SERRA\nDATA DE FUNDACAO:;22/09/00\nData;Hora UTC;PRECIPITAÇÃO TOTAL, HORÁRIO (mm);VENTO, RAJADA MAXIMA (m/s)\n2020/01/01;0100 UTC;,8;9\n2020/01/01;0200 UTC;0;7\n", "2020-01-01 01:00 rain=0.8"},
		{"AEMET", "fecha,indicativo,nombre,provincia,tmed,prec,horatmin,velmedia,hrMedia\n2020-01-01,9999X,VALLE,P,\"8,5\",Ip,Varias,\"2,5\",70\n", "2020-01-01 tmean=8.5 rh=70 wind=2.5 rain=0"},
		{"TOA5", "TOA5,st,CR1000\nTIMESTAMP,RECORD,AirTC_Max,SlrMJ_Tot,PTemp_C_Max\nTS,RN,Deg C,MJ/m^2,Deg C\n,,Max,Tot,Max\n2020-01-02 00:00:00,1,20,25,31\n2020-01-03 00:00:00,2,21,24,30\n", "2020-01-01 tmax=20 rs=25"},
		{"DSSAT", "$WEATHER: X\n@  DATE  TMAX  WIND  DEWP\n! a comment\n2015001  19.4 172.8 -99.0\n", "2015-01-01 tmax=19.4 wind=2"},
		{"Earth Engine", "system:time_start,temperature_2m,total_precipitation_sum\n\"Jan 1, 2020\",283.15,0.0125\n\"Jan 2, 2020\",284.2,0\n", "2020-01-01 tmean=10 rain=12.5"},
		{"DHIME", "CodigoEstacion,Etiqueta,Fecha,Valor\n1,TMX_CON,2019-03-01 18:00,19\n1,TMX_CON,2019-03-02 18:00,20\n1,TMN_CON,2019-03-01 07:00,4\n1,TMN_CON,2019-03-02 07:00,5\n", "2019-03-01 tmin=4 tmax=19"},
	} {
		reading := readAll(t, Options{}, testenv.File(t, "record.txt", c.text))
		if got := row(reading.Records[0], 0); got != c.want || !strings.Contains(reading.Notes[0], c.source) {
			t.Errorf("%s: %s\n%q", c.source, got, reading.Notes)
		}
	}
}

func TestAColumnsWholeNameDecides(t *testing.T) {
	for header, want := range map[string]string{
		"Temperatura del punto de rocío (°C)": "tdew °C", "Presión de vapor (hPa)": "ea hPa", "P (hPa)": "pressure hPa", "P (mm)": "rain mm",
		"Brillo solar (horas)": "sunshine h", "Insolation (MJ/m2/day)": "rs MJ/m²/day", "Horas de sol": "sunshine h", "SlrkW_Avg": "rs kW/m²",
		"Viento a 10 m (km/hr)": "wind km/h", "FG wind (in 0.1 m/s)": "wind?", "Humedad relativa mínima": "rhmin", "Temp In (°C)": "", "tsoil": "",
		"Presión a nivel del mar": "", "Evaporação do Piche (mm)": "", "Temperatura máxima absoluta": "", "Temp 13h": "tmean?", "Rain (km/h)": "rain?",
		"Precipitación máxima en 24 horas": "", "temperature_80m (°C)": "", "Precipitación 24 h (mm)": "rain mm",
	} {
		l := describe(header)
		got := l.name
		if l.unknown != nil {
			got += "?"
		} else if l.unit != nil {
			got += " " + l.unit.name
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", header, got, want)
		}
	}
}

func TestTitlesAndSharedWordsQualifyColumns(t *testing.T) {
	for text, want := range map[string]string{
		"Temperatura máxima diaria\nFecha,Temperatura\n2015-01-30,20\n": "2015-01-30 tmax=20",
		"Fecha,Tmax Canaán,Lluvia Canaán\n2015-01-30,20,3\n":            "2015-01-30 tmax=20 rain=3",
		"date,TA_F,P_F (mm),WS_F\n2015-01-30,18.5,3,2\n":                "2015-01-30 tmean=18.5 wind=2 rain=3",
		"# TN = Minimum temperature (in 0.1 degrees Celsius)\n# RH = Daily precipitation amount (in 0.1 mm)\n# STN,YYYYMMDD,TN,RH\n260,20150130,-12,45\n": "2015-01-30 tmin=-1.2 rain=4.5",
		"Year,Month,Day,Rainfall amount (millimetres),Period measured (days)\n2015,1,30,2.2,1\n":                                                          "2015-01-30 rain=2.2",
		"date,Temp (°C),Temp (°F)\n2015-01-30,20,68\n":                                                                                                    "2015-01-30 tmean=20",
		"Fecha,Tmax,Hora,Tmin\n2015-01-30,20,Varias,3\n2015-01-31,21,24:00,4\n":                                                                           "2015-01-30 tmin=3 tmax=20",
		"Fecha,Serie,Valor\n2015-01-30,Temperatura mínima,3\n2015-01-31,Lluvia,0\n":                                                                       "2015-01-30 tmin=3",
	} {
		path := testenv.File(t, "humedad.csv", text)
		if got := row(readAll(t, Options{}, path).Records[0], 0); got != want {
			t.Errorf("%s: got %s", text, got)
		}
	}
	_, err := Read([]string{testenv.File(t, "temperatura.csv", "Temperatura del suelo\nFecha,Valor\n2015-01-30,12\n")}, Options{})
	testenv.Fails(t, err, "--variable")
}

func TestPackedFiles(t *testing.T) {
	var zipped, gzipped bytes.Buffer
	archive := zip.NewWriter(&zipped)
	for name, text := range map[string]string{"a/2015.csv": cleanRecord, "a/2016.csv": strings.ReplaceAll(cleanRecord, "2015", "2016"), "readme.txt": "Gracias", "logo.png": "\x00"} {
		w, err := archive.Create(name)
		testenv.Must(t, err)
		fmt.Fprint(w, text)
	}
	testenv.Must(t, archive.Close())
	packer := gzip.NewWriter(&gzipped)
	fmt.Fprint(packer, cleanRecord)
	testenv.Must(t, packer.Close())
	for rows, data := range map[int]string{6: zipped.String(), 3: gzipped.String()} {
		if r := readText(t, data, Options{}); len(r.Times) != rows || r.At(TMax, 0) != 21.5 {
			t.Errorf("%d rows: %s", len(r.Times), row(r, 0))
		}
		_, err := Read([]string{testenv.File(t, "cut", data[:len(data)-6])}, Options{})
		testenv.Fails(t, err, "damaged")
	}
}

func TestOnlyRunsThatCannotBeWeatherAreDropped(t *testing.T) {
	text := "date,tmin,tmax,rh,rain\n"
	for day := 1; day <= 31; day++ {
		text += fmt.Sprintf("2015-01-%02d,5,%g,70,0\n", day, 20+float64(min(day, 14))/10)
	}
	clean, said := readText(t, text, Options{}).Screened()
	if row(clean, 30) != "2015-01-31 tmin=5 rh=70 rain=0" || clean.At(TMax, 12) != 21.3 || !strings.Contains(said, "tmax stuck at 21.4 from 2015-01-14") {
		t.Errorf("%s; %s", row(clean, 30), said)
	}
}
