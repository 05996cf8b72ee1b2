package stats_test

import (
	"fmt"

	"github.com/etmap/etmap/pkg/stats"
)

func ExampleCompare() {
	observed := []float64{2, 3, 4, 5, 6}
	predicted := []float64{2.5, 3.5, 4.5, 5.5, 6.5}
	fit, err := stats.Compare(observed, predicted)
	if err != nil {
		panic(err)
	}
	fmt.Printf("bias %.1f, NSE %.3f, r %.0f\n", fit.Bias, fit.NSE, fit.R)
	// Output: bias 0.5, NSE 0.875, r 1
}
