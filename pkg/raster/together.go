package raster

import "image"

// A joint is the last window of layers that are computed together.
type joint struct {
	window image.Rectangle
	values [][]float32
}

// Together makes n layers that compute fills at once, for windows inside g.
// Reading them in turn over one window costs one call.
func Together(g Grid, n int, compute func(s *Session, w image.Rectangle, dst [][]float32) error) []*Layer {
	layers := make([]*Layer, n)
	for i := range layers {
		layers[i] = Derived(g, func(s *Session, w image.Rectangle, dst []float32) error {
			last := s.joints[layers[0]]
			if last == nil {
				last = &joint{values: make([][]float32, n)}
				s.joints[layers[0]] = last
			}
			if last.window != w {
				for k, buffer := range last.values {
					if cap(buffer) < len(dst) {
						buffer = make([]float32, len(dst))
					}
					last.values[k] = buffer[:len(dst)]
				}
				last.window = image.Rectangle{}
				if err := compute(s, w, last.values); err != nil {
					return err
				}
				last.window = w
			}
			copy(dst, last.values[i])
			return nil
		})
	}
	return layers
}
