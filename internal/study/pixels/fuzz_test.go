package pixels

import (
	"testing"

	"github.com/etmap/etmap/internal/testenv"
	"github.com/etmap/etmap/pkg/energy"
)

func FuzzRead(f *testing.F) {
	model, err := energy.NewRowModel("kc", nil)
	testenv.Must(f, err)
	header, values := "date", "2015-07-10"
	for _, name := range model.Columns {
		if value, special := map[string]string{"date": "", "time_utc": "14:58"}[name]; !special {
			header, values = header+","+name, values+",0.3"
		} else if value != "" {
			header, values = header+","+name, values+","+value
		}
	}
	f.Add(header + "\n" + values + "\n")
	f.Add("Pixels\n" + header + "\nunits\n" + values + "\n\n10/07/2015,,NA\n")
	f.Fuzz(func(t *testing.T, text string) {
		read, err := Read(testenv.File(t, "pixels.csv", text), model, Options{})
		if err != nil {
			return
		}
		for i, row := range read.Rows {
			if model.Eval(row)[0] > 100 || len(read.Cells(i)) != len(read.Header) {
				t.Errorf("row %d has %d cells under %d headers, and gives %v", i, len(read.Cells(i)), len(read.Header), model.Eval(row))
			}
		}
	})
}
