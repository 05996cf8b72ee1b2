package energy

import (
	"errors"
	"math"

	"github.com/etmap/etmap/internal/lang"

	"gonum.org/v1/gonum/mat"
)

// A regression sums the products for temperature on elevation, NDVI and light.
// The last two keep greener or shadier heights from passing for colder air.
type regression [5][5]float64

func (r *regression) add(ts, z, ndvi, light float32) {
	row := [5]float64{1, float64(z) / 1000, float64(ndvi), float64(light), float64(ts) - 300}
	for i, a := range row[:4] {
		for k, b := range row {
			r[i][k] += a * b
		}
	}
}

func (r *regression) merge(other regression) {
	for i := range r {
		for k := range r[i] {
			r[i][k] += other[i][k]
		}
	}
}

// fit is the lapse rate in K/km, from temperatures already corrected at another.
func (r *regression) fit(applied float64) (float64, error) {
	const leastRelief = 0.1 // km of standard deviation
	n := r[0][0]
	if !(r[1][1]/n-r[0][1]*r[0][1]/(n*n) >= leastRelief*leastRelief) {
		return 0, errors.New("the scene's elevations vary by under 100 m, too little to fit a lapse rate: leave out --lapse fit")
	}
	products, sums := mat.NewDense(4, 4, nil), mat.NewVecDense(4, nil)
	for i := range 4 {
		products.SetRow(i, r[i][:4])
		products.Set(i, i, r[i][i]+1e-9*n)
		sums.SetVec(i, r[i][4])
	}
	var coefficients mat.VecDense
	if err := coefficients.SolveVec(products, sums); err != nil {
		return 0, lang.Errorf("cannot fit a lapse rate: %w", err)
	}
	lapse := math.Round(100*(applied-coefficients.AtVec(1))) / 100
	if !(lapse >= 0 && lapse <= 20) {
		return 0, lang.Errorf("the fitted lapse rate, %g K/km, is not from 0 to 20: give a number to --lapse", lapse)
	}
	return lapse, nil
}
