package raster

import (
	"strings"
	"testing"
	"time"
)

func TestLargeMapsAreJudgedWhereverTheirValuesLie(t *testing.T) {
	g := Grid{CRS: "EPSG:32718", DX: 30, DY: 30, Width: 700, Height: 1600}
	months := func(value func(month, row int) float32) *Stack {
		s := &Stack{}
		for m := range 12 {
			values := make([]float32, g.Width*g.Height)
			for i := range values {
				values[i] = value(m, i/g.Width)
			}
			l := InMemory(g, values)
			l.Period = Month(time.Date(2015, time.Month(m+1), 1, 0, 0, 0, 0, time.UTC))
			s.Layers = append(s.Layers, l)
		}
		return s
	}
	// Each lies in rows that its month's turn does not visit.
	oneStorm := months(func(month, row int) float32 {
		if month == 0 && row > 600 && row < 900 {
			return 90
		}
		return 1
	})
	if err := oneStorm.checkPlausible(Rain, "", "--rain-unit "); err != nil {
		t.Errorf("a desert's rain: %v", err)
	}
	kelvin := months(func(month, row int) float32 {
		if month == 0 && row > 600 && row < 900 {
			return 290
		}
		return noData
	})
	if err := kelvin.checkPlausible(Temperature, "", "--unit "); err == nil || !strings.Contains(err.Error(), "kelvin") {
		t.Errorf("kelvin in a small basin: %v", err)
	}
}
