package water

import "math"

// Soil is Thornthwaite and Mather's store of water, in mm.
type Soil struct{ Capacity, Storage float64 }

// Step takes a month's rain and demand. Rain above the demand fills the store,
// and the rest is surplus. Below it the store dries exponentially. A NaN among
// the inputs or in the store gives NaN in both results.
func (s *Soil) Step(rain, demand float64) (actual, surplus float64) {
	before := s.Storage
	if rain >= demand {
		offered := before + (rain - demand)
		s.Storage = min(offered, s.Capacity)
		return demand + 0*s.Storage, offered - s.Storage
	}
	s.Storage = before * math.Exp((rain-demand)/s.Capacity)
	if s.Capacity == 0 {
		s.Storage = 0 * (rain - demand)
	}
	return rain + before - s.Storage, 0 * s.Storage
}

// Settle sets the storage that a year ends with if it repeats for ever, which
// is the one to start it with.
func (s *Soil) Settle(rain, demand []float64) {
	s.Storage = s.Capacity
	for range 200 {
		start := s.Storage
		for m := range rain {
			s.Step(rain[m], demand[m])
		}
		if !(math.Abs(s.Storage-start) > 0.001) {
			return
		}
	}
}

// AridityClasses are UNEP's, by the codes that [AridityClass] gives.
func AridityClasses() map[int]string {
	return map[int]string{1: "hyper-arid", 2: "arid", 3: "semi-arid", 4: "dry sub-humid", 5: "moist sub-humid", 6: "humid"}
}

// AridityClass is the code, from 1 to 6, of a year's rain over its ETo.
func AridityClass(index float64) int {
	for i, limit := range []float64{0.05, 0.20, 0.50, 0.65, 1} {
		if index < limit {
			return i + 1
		}
	}
	return 6
}
