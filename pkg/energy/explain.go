package energy

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/etmap/etmap/pkg/algebra"
	"github.com/etmap/etmap/pkg/raster"
)

// Quantity is one value at a pixel.
type Quantity struct {
	Name     string
	Value    float64 // NaN for nodata
	Unit     string
	Meaning  string
	Equation string // "" for an input
}

// Explanation is how a pixel's ET came about.
type Explanation struct {
	Centre, LonLat raster.Point
	Flag           string
	// Quantities has the inputs first, then each equation after those it uses.
	Quantities []Quantity
}

// Explain evaluates a run's stored equations at a point, in float64. It reads
// the files in run.Inputs, which the caller may change if they have moved.
func Explain(ctx context.Context, run *Run, at raster.Point) (_ *Explanation, err error) {
	model, err := algebra.Parse(RunFile, run.Equations)
	if err != nil {
		return nil, err
	}
	s, err := openSources(ctx, run.Inputs, run.Model, run.Parameters.Mountains)
	if err != nil {
		return nil, fmt.Errorf("the run's inputs are needed again (--scene and --dem say where they have moved): %w", err)
	}
	defer func() { err = errors.Join(err, s.close()) }()
	if s.scene.ID != run.Scene.ID {
		return nil, fmt.Errorf("the run is of %s, but %s is %s", run.Scene.ID, filepath.Base(run.Inputs.Scene), s.scene.ID)
	}
	pixel, err := s.locate("--at", at)
	if err == nil && run.Parameters.Mountains {
		err = s.addTerrain(ctx, raster.Work{})
	}
	if err == nil && slices.Contains(members(run.Model), SSEBop) {
		err = s.addCellMeans(ctx, raster.Work{}, model, nil)
	}
	if err != nil {
		return nil, err
	}
	inputs, err := s.at(pixel)
	if err != nil {
		return nil, err
	}
	e := &Explanation{Centre: s.grid.Centre(pixel), Quantities: s.quantities(model, inputs)}
	for _, q := range e.Quantities {
		if q.Name == "flags" {
			e.Flag = flagMeanings[int(q.Value)]
		}
	}
	e.LonLat, err = s.session.LonLat(s.grid, pixel)
	return e, err
}

// quantities leaves out equations that need an input which the scene lacks.
func (s *sources) quantities(model *algebra.Model, inputs map[string]float64) (list []Quantity) {
	for _, name := range s.env().Inputs {
		meaning, unit := describe(&algebra.Model{}, name)
		list = append(list, Quantity{name, inputs[name], unit, meaning, ""})
	}
	for _, e := range model.Needed(model.Names()...) {
		if v, err := s.eval(model, inputs, e.Name); err == nil {
			list = append(list, Quantity{e.Name, v[e.Name], e.Unit, e.Meaning, e.Text})
		}
	}
	return list
}
