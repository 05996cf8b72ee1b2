package pairing

import (
	"testing"

	"github.com/etmap/etmap/internal/testenv"
	"github.com/etmap/etmap/pkg/station"
)

func FuzzLoad(f *testing.F) {
	f.Add("date,station,eto (mm/day)\n2015-01-01,a,3\n2015-01-02,a,4\n", "station,date,layer,value,unit\na,2015-01-01,et24,3.5,mm/day\n")
	f.Add("fecha;tanque\n01/2015;90,5\n02/2015;80\n", "date,eto\n2015-01,100\n2015,900\n")
	f.Fuzz(func(t *testing.T, first, second string) {
		frame, err := Load([]string{testenv.File(t, "a.csv", first), testenv.File(t, "b.csv", second)}, station.Options{}, true)
		if err != nil {
			return
		}
		for _, c := range frame.Columns {
			if len(c.Values) != frame.Len() {
				t.Errorf("%s has %d values for %d rows", c.Name, len(c.Values), frame.Len())
			}
		}
	})
}
