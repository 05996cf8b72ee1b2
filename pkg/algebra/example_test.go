package algebra_test

import (
	"fmt"

	"github.com/etmap/etmap/pkg/algebra"
)

func Example() {
	model, err := algebra.Parse("ndvi.eq", `
# Normalised difference vegetation index [-]
ndvi = (nir - red) / (nir + red)
`)
	if err != nil {
		panic(err)
	}
	program, err := model.Compile(algebra.Env{Inputs: []string{"red", "nir"}}, "ndvi")
	if err != nil {
		panic(err)
	}
	red, nir, ndvi := []float32{0.1, 0.2}, []float32{0.4, 0.2}, make([]float32, 2)
	program.NewMachine().Run([][]float32{ndvi}, [][]float32{red, nir})
	fmt.Printf("%.2f\n", ndvi)
	// Output: [0.60 0.00]
}
