package energy

import (
	"testing"

	"github.com/etmap/etmap/internal/testenv"
)

func FuzzModelFile(f *testing.F) {
	f.Add("title Mine\nbuilds on kc\nneeds weather\net24 = 0.9 * eto24 * ndvi\n")
	f.Add("members kc, ptjpl\nreflectance surface\nerror 0.9\net24 = (et24_kc + et24_ptjpl) / 2\n")
	f.Fuzz(func(t *testing.T, text string) {
		model, err := NewRowModel(testenv.File(t, "mine.eq", text), nil)
		if err == nil && len(model.Eval(Row{})) == 0 {
			t.Error("a model without et24 is accepted")
		}
	})
}
