package neural_test

import (
	"context"
	"fmt"

	"github.com/etmap/etmap/pkg/neural"
)

// A network learns a simulated ET of a fifth of tmax. [NewLesson] would give a station's data.
func ExampleTrain() {
	data := &neural.Data{Columns: map[string][]float64{}, TargetName: "simulated"}
	for day := range 200 {
		tmax := float64(15 + day%13)
		data.Columns["tmax"] = append(data.Columns["tmax"], tmax)
		data.Target = append(data.Target, tmax/5)
	}
	network, err := neural.Train(context.Background(), data, []string{"tmax"}, neural.Options{Hidden: []int{3}, Seed: 1})
	if err != nil {
		panic(err)
	}
	et, _, err := network.Predict(map[string][]float64{"tmax": {22.5}})
	if err != nil {
		panic(err)
	}
	fmt.Printf("%.1f mm/day\n", et[0])
	// Output: 4.5 mm/day
}
