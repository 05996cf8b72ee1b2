package cog

import (
	"encoding/binary"
	"math"

	"github.com/etmap/etmap/internal/vec"
)

const quietNaN = 0x7fc00000

func fillNoData(pixels []float32) { vec.Fill(pixels, math.Float32frombits(quietNaN)) }

// load copies pixels into a whole tile, padded with nodata.
func (e *Encoder) load(pixels []float32, width, tile int, step float32) {
	if len(pixels) == len(e.pixels) {
		vec.Finite.Apply(e.pixels, pixels, nil, nil)
	} else {
		fillNoData(e.pixels)
		for y := range len(pixels) / width {
			copy(e.pixels[y*tile:], pixels[y*width:(y+1)*width])
		}
		vec.Finite.Apply(e.pixels, e.pixels, nil, nil)
	}
	quantize(e.pixels, step)
}

func quantize(pixels []float32, step float32) {
	if step != 0 {
		vec.Quantize.Apply(pixels, pixels, vec.Const(step), nil)
	}
}

// halve fills e.half with the mean of each four pixels' valid ones.
func (e *Encoder) halve(kind Type, tile int, step float32) {
	half := tile / 2
	for y := range half {
		dst, upper, lower := e.half[y*half:][:half], e.pixels[2*y*tile:][:tile], e.pixels[(2*y+1)*tile:][:tile]
		if kind == Byte {
			for x := range dst {
				dst[x] = upper[2*x]
			}
			continue
		}
		for x := range dst {
			a, b, c, d := upper[2*x], upper[2*x+1], lower[2*x], lower[2*x+1]
			mean := (a + b + c + d) / 4
			if mean != mean {
				mean = meanOfValid([4]float32{a, b, c, d})
			}
			dst[x] = mean
		}
	}
	quantize(e.half, step)
}

func meanOfValid(values [4]float32) float32 {
	var sum, count float32
	for _, v := range values {
		if v == v {
			sum, count = sum+v, count+1
		}
	}
	return sum / count
}

// predict returns the tile's bytes as TIFF's predictor for the type leaves them.
func (e *Encoder) predict(kind Type, tile int) []byte {
	rowBytes := tile * formats[kind].bytes
	for y := range tile {
		formats[kind].predict(e.raw[y*rowBytes:][:rowBytes], e.pixels[y*tile:][:tile])
	}
	return e.raw[:tile*rowBytes]
}

var formats = [...]struct {
	bytes                   int
	sampleFormat, predictor uint64
	noData                  float64
	predict                 func(dst []byte, row []float32)
}{
	Float32: {4, 3, 3, math.NaN(), vec.Planes},
	Byte:    {1, 1, 1, 255, vec.Narrow},
	UInt16:  {2, 1, 2, 0, predictWords},
}

func predictWords(dst []byte, row []float32) {
	var previous uint16
	for x, v := range row {
		var word uint16
		if v > 0 {
			word = uint16(min(v+0.5, math.MaxUint16))
		}
		binary.LittleEndian.PutUint16(dst[2*x:], word-previous)
		previous = word
	}
}
