package gridded

import "testing"

func FuzzDescribe(f *testing.F) {
	f.Add("chirps-v2.0.2015.01.tif", "pr", "kg m-2 s-1", "days since 1900-01-01", "noleap", "42003.5")
	f.Add("era5.nc", "tp", "0.1 mm/day", "hours since 1900-1-1 00:00:00.0", "360_day", "1e300")
	f.Fuzz(func(t *testing.T, path, variable, unit, timeUnits, calendar, at string) {
		band := Band{Description: variable, Unit: unit, Metadata: map[string]string{"NETCDF_VARNAME": variable, "NETCDF_DIM_time": at, "units": unit}}
		file := &File{
			Path: path, Variable: variable, Bands: []Band{band, band}, Array: func(string) []float64 { return nil },
			Metadata: map[string]string{"NETCDF_DIM_EXTRA": "{time}", "time#units": timeUnits, "time#calendar": calendar},
		}
		if meanings := Describe(file); len(meanings) != len(file.Bands) {
			t.Errorf("%d meanings of %d bands", len(meanings), len(file.Bands))
		}
		ParseAny(unit)
	})
}
