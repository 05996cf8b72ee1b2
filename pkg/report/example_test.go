package report_test

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/etmap/etmap/pkg/report"
)

func ExampleScatter() {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(dir) //nolint:errcheck // only scratch

	observed := report.Series{Name: "simulated pan", Values: []float64{3.1, 4.0, 5.2}}
	predicted := report.Series{Name: "simulated map", Values: []float64{3.4, 3.8, 5.5}}
	path := filepath.Join(dir, "fit.pdf")
	if err := report.Scatter(observed, []report.Series{predicted}, "mm/day", "es").Save(path, false); err != nil {
		panic(err)
	}
	written, err := os.ReadFile(path)
	if err != nil {
		panic(err)
	}
	fmt.Printf("%.4s\n", written)
	// Output: %PDF
}
