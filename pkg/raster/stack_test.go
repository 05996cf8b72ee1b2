package raster

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/etmap/etmap/internal/testenv"
)

// netCDF compiles a made-up file from its text form.
func netCDF(t *testing.T, name, kind, cdl string) string {
	path := filepath.Join(t.TempDir(), name)
	if out, err := exec.CommandContext(t.Context(), "ncgen", "-k", kind, "-o", path, testenv.File(t, "fixture.cdl", cdl)).CombinedOutput(); err != nil {
		t.Fatalf("ncgen, of netcdf-bin: %v %s", err, out)
	}
	return path
}

func only(t *testing.T, path string, q Quantity, total bool) (*Layer, []float32) {
	t.Helper()
	s, err := OpenStack([]string{path}, StackOptions{})
	testenv.Must(t, err)
	testenv.Must(t, s.In(q, "--unit"))
	testenv.Must(t, s.ToMonths(total))
	values, err := Load(s.Layers[0], s.Layers[0].Grid)
	testenv.Must(t, err)
	return s.Layers[0], values
}

func TestMOD11C3AsGiovanniLaysItOut(t *testing.T) {
	l, values := only(t, netCDF(t, "g4.timeAvgMap.MOD11C3_006_LST_Day_CMG.20150801-20150831.74W_13S_74W_13S.nc", "classic", `netcdf g {
dimensions: lat = 2 ; lon = 3 ;
variables:
 float MOD11C3_006_LST_Day_CMG(lat, lon) ; MOD11C3_006_LST_Day_CMG:_FillValue = -9999.f ; MOD11C3_006_LST_Day_CMG:units = "K" ;
 double lat(lat) ; lat:units = "degrees_north" ; double lon(lon) ; lon:units = "degrees_east" ;
 :Conventions = "CF-1.4" ; :start_time = "2015-08-01T00:00:00Z" ; :end_time = "2015-08-31T23:59:59Z" ;
data: lat = -13.075, -13.025 ; lon = -74.125, -74.075, -74.025 ;
 MOD11C3_006_LST_Day_CMG = 274.15, 275.15, 276.15, 284.15, _, 286.15 ; }`), Temperature, false)
	if got := fmt.Sprintf("%s %.2f %.2f %.1f", l.Period, l.Grid.Left, l.Grid.Top, values); got != "2015-08 -74.15 -13.00 [11.0 NaN 13.0 1.0 2.0 3.0]" {
		t.Error(got)
	}
}

func TestMonthlyIMERGIsTurnedUprightAndTotalled(t *testing.T) {
	l, values := only(t, netCDF(t, "3B-MO.MS.MRG.3IMERG.20160201-S000000-E235959.02.V07B.HDF5", "nc4", `netcdf i {
 :FileHeader = "AlgorithmID=3IMERGM;\nStartGranuleDateTime=2016-02-01T00:00:00.000Z;\nStopGranuleDateTime=2016-02-29T23:59:59.999Z;\nTimeInterval=MONTH;\n" ;
group: Grid {
dimensions: time = 1 ; lon = 3 ; lat = 2 ;
variables: float lat(lat) ; float lon(lon) ;
 float precipitation(time, lon, lat) ; precipitation:DimensionNames = "time,lon,lat" ; precipitation:units = "mm/hr" ; precipitation:_FillValue = -9999.9f ;
 float randomError(time, lon, lat) ;
data: lat = -13.15, -13.05 ; lon = -74.25, -74.15, -74.05 ; precipitation = 0.1, 0.4, 0.2, _, 0.3, 0.6 ; } }`), Depth, true)
	if got := fmt.Sprintf("%s %.1f %.1f %.1f", l.Period, l.Grid.Left, l.Grid.Top, values); got != "2016-02 -74.3 -13.0 [278.4 NaN 417.6 69.6 139.2 208.8]" { // 696 hours
		t.Error(got)
	}
}

func TestRealProducts(t *testing.T) {
	for pattern, want := range map[string]string{
		"modis-hdf4/MOD11A1.hdf": "1 LST_Day_1km 2019-11-01", "modis-appeears/*.nc": "811 LST_Day_1km 2000-02-18/2000-02-25",
		"imerg/*V06B.HDF5": "1 precipitationCal 2000-06-01T00:00/2000-06-01T00:30", "chirps-peru": "60 Pcp 2000-01-01", "giovanni/g4*": "1 AIRX3STM_006_Temperature_A 2015-08",
	} {
		s, err := OpenStack([]string{filepath.Join(testenv.Real(t, "grids"), pattern)}, StackOptions{})
		testenv.Must(t, err)
		if got := strings.TrimSpace(fmt.Sprintln(len(s.Layers), s.Layers[0].Name, s.Layers[0].Period)); got != want {
			t.Errorf("%s: %s", pattern, got)
		}
	}
}
