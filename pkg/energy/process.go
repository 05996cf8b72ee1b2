package energy

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/etmap/etmap/internal/files"
	"github.com/etmap/etmap/internal/version"
	"github.com/etmap/etmap/pkg/algebra"
	"github.com/etmap/etmap/pkg/raster"
)

// A job is one scene being processed.
type job struct {
	*sources
	options Options
	run     *Run
	sensor  *algebra.Model

	window          image.Rectangle // of the maps
	aoi, searchArea *raster.Outline
	pools           *pools
}

// Process writes et24.tif, flags.tif, any other layers and run.json into dir,
// all together or not at all. scene is what [landsat.Open] takes.
func Process(ctx context.Context, scene, dir string, options Options) (run *Run, err error) {
	if err := options.Check(); err != nil {
		return nil, err
	}
	if err := files.Check(options.Overwrite, filepath.Join(dir, "et24.tif"), filepath.Join(dir, RunFile)); err != nil {
		return nil, err
	}
	go roots() // ready by the time that the maps need it
	j := &job{options: options, run: &Run{
		Format: runStamp.Format, Version: runStamp.Version, Etmap: version.Number, Model: options.model(), Notes: []string{}, Warnings: []string{},
		Inputs: Inputs{scene, options.Bands, options.DEM, options.WeatherFiles, options.AOI, options.SearchArea},
	}}
	if j.sources, err = openSources(ctx, j.run.Inputs, j.run.Model, options.mountains()); err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, j.close()) }()
	layers, err := j.prepare()
	if err != nil {
		return nil, err
	}
	var names []string
	for _, name := range layers {
		names = append(names, name+".tif")
	}
	j.warnOfLeftovers(dir, layers)
	if options.Report != nil {
		names = append(names, ReportFile)
	}
	if err := files.Folder(dir, options.Overwrite, append(names, RunFile), func(stage string) error { return j.build(ctx, stage, layers) }); err != nil {
		return nil, err
	}
	return j.run, nil
}

// prepare checks all that can be checked quickly, and returns the layers to write.
func (j *job) prepare() (layers []string, err error) {
	j.run.Scene, j.run.Inputs = j.scene.Metadata, j.run.Inputs.absolute()
	j.run.Notes = append(j.run.Notes, j.notes...)
	if !j.scene.Masked() {
		j.run.warn("the scene has no quality band: only thick cloud is masked, and thin cloud or shadow will look like wet ground")
	}
	if j.sensor, err = j.scene.Equations(); err != nil {
		return nil, err
	}
	if err := j.findAreas(); err != nil {
		return nil, err
	}
	if err := j.setParameters(); err != nil {
		return nil, err
	}
	if layers, err = j.layerNames(); err != nil {
		return nil, err
	}
	for flag, given := range map[string]*raster.Point{"--cold": j.options.Cold, "--hot": j.options.Hot} {
		if given != nil && j.run.Model == SSEBop {
			return nil, errors.New("SSEBop has no anchors: leave out --hot and --cold")
		} else if given != nil {
			if _, err := j.locate(flag, *given); err != nil {
				return nil, err
			}
		}
	}
	return layers, j.checkChanges(layers)
}

func (in Inputs) absolute() Inputs {
	one := func(path string) string {
		if full, err := filepath.Abs(path); err == nil && path != "" {
			return full
		}
		return path
	}
	each := func(paths []string) (full []string) {
		for _, path := range paths {
			full = append(full, one(path))
		}
		return full
	}
	bands := map[string]string{}
	for role, path := range in.Bands {
		bands[role] = one(path)
	}
	return Inputs{one(in.Scene), bands, each(in.DEM), each(in.Weather), one(in.AOI), one(in.SearchArea)}
}

func (j *job) findAreas() (err error) {
	outline := func(path string) (*raster.Outline, error) {
		if path == "" {
			return nil, nil
		}
		zone, err := raster.ReadArea(path)
		if err != nil {
			return nil, err
		}
		o, err := zone.Outline(j.session, j.grid)
		if err == nil && !o.Window.Overlaps(j.grid.Bounds()) {
			err = fmt.Errorf("%s lies outside the scene, which is around longitude %.2f and latitude %.2f", path, j.centre.X, j.centre.Y)
		}
		return o, err
	}
	if j.aoi, err = outline(j.options.AOI); err != nil {
		return err
	}
	if j.window = j.grid.Bounds(); j.aoi != nil {
		j.window = j.window.Intersect(j.aoi.Window)
	}
	j.run.Grid = j.grid.Crop(j.window)
	j.searchArea, err = outline(j.options.SearchArea)
	return err
}

func (j *job) setParameters() (err error) {
	o, p := &j.options, &j.run.Parameters
	*p = Parameters{Mountains: o.mountains(), Elevation: o.Elevation, WindHeight: cmp.Or(o.WindHeight, 2), VegetationHeight: cmp.Or(o.VegetationHeight, usualVegetation)}
	if o.Wind != nil {
		p.Wind = *o.Wind
	}
	if p.Mountains {
		p.Lapse = *cmp.Or(o.Lapse, new(usualLapse))
	}
	if p.StationElevation, err = j.stationElevation(); err != nil {
		return err
	}
	if o.Weather != nil {
		if err := j.readWeather(); err != nil {
			return err
		}
	}
	v, err := j.eval(j.member(SEBAL, Calibration{}), nil, "u200_station")
	if u := v["u200_station"]; u < 3 && j.run.Model != SSEBop {
		j.run.warn("the wind at 200 m would be %.1f m/s, too calm for the model: 3 m/s is used", u)
	}
	return err
}

func (j *job) stationElevation() (float64, error) {
	o := &j.options
	if j.dem == nil {
		return *o.Elevation, nil
	}
	footprint, err := j.session.Footprint(j.grid, j.dem.Grid)
	if err != nil {
		return 0, err
	}
	median := math.NaN()
	if footprint.Overlaps(j.window) {
		median, err = j.medianElevation(footprint.Intersect(j.grid.Bounds()))
	}
	switch {
	case err != nil:
		return 0, err
	case math.IsNaN(median):
		return 0, fmt.Errorf("%s does not cover the scene, which is around longitude %.2f and latitude %.2f: give a DEM of that area", strings.Join(o.DEM, ", "), j.centre.X, j.centre.Y)
	case o.StationElevation != nil:
		return *o.StationElevation, nil
	case o.Weather != nil && !math.IsNaN(o.Weather.Elevation):
		return o.Weather.Elevation, nil
	case o.Weather != nil && !math.IsNaN(o.Weather.Latitude+o.Weather.Longitude):
		if pixel, inside, _ := j.session.Locate(j.grid, raster.Point{X: o.Weather.Longitude, Y: o.Weather.Latitude}, raster.LonLat); inside {
			if z, err := j.medianElevation(image.Rectangle{pixel, pixel}); err != nil || !math.IsNaN(z) {
				return z, err
			}
		}
	}
	j.run.note("the station's elevation is taken as the scene's median, %.0f m: --station-elevation sets it", median)
	return median, nil
}

// checkCover allows a DEM a few voids.
func (j *job) checkCover(without, with int) error {
	if share := float64(without) / float64(with+without); share > 0.02 {
		return fmt.Errorf("%s does not cover the scene: %.0f %% of the clear land has no elevation; give a larger DEM, or --aoi with the area that it covers",
			strings.Join(j.options.DEM, ", "), 100*share)
	}
	return nil
}

func (j *job) warnOfLeftovers(dir string, layers []string) {
	earlier, err := ReadRun(dir)
	if err != nil {
		return
	}
	var left []string
	for _, l := range earlier.Layers {
		if files.Check(false, filepath.Join(dir, l.File)) != nil && !slices.Contains(layers, l.Name) {
			left = append(left, l.File)
		}
	}
	if len(left) > 0 {
		j.run.warn("these maps of an earlier run stay in the folder, and do not belong to this one: %s", strings.Join(left, ", "))
	}
}

func (j *job) build(ctx context.Context, dir string, layers []string) (err error) {
	if j.run.Parameters.Mountains {
		if err := j.addTerrain(ctx, j.options.Work); err != nil {
			return err
		}
	}
	alternatives, err := j.anchor(ctx)
	if err != nil {
		return err
	}
	model := j.model(j.run.Calibrations)
	j.run.Equations = model.String()
	if slices.Contains(members(j.run.Model), SSEBop) {
		keeper, err := raster.NewKeeper(dir)
		if err != nil {
			return err
		}
		defer keeper.Close() //nolint:errcheck // scratch, in a folder that goes if anything fails
		if err := j.addCellMeans(ctx, j.options.Work, model, keeper); err != nil {
			return err
		}
	}
	model, pairs := withRange(model, alternatives)
	picked, err := j.writeMaps(ctx, dir, model, layers)
	if err != nil {
		return err
	}
	if len(alternatives) > 0 {
		program, err := model.Compile(j.env(), pairs...)
		if err != nil {
			return err
		}
		j.run.Uncertainty = picked.uncertainty(program, j.run.Layers[0].Mean)
	}
	if j.options.Report != nil {
		if err := j.options.Report(dir, j.run); err != nil {
			return err
		}
	}
	return files.Write(filepath.Join(dir, RunFile), files.JSON(j.run))
}

// anchor calibrates the model, and returns it under other pairs of anchors.
func (j *job) anchor(ctx context.Context) ([]*algebra.Model, error) {
	if j.run.Model == SSEBop {
		s, err := j.survey(ctx, widenings[0])
		if err == nil {
			_, err = j.firstLook(ctx, s)
		}
		return nil, err
	}
	cold, hot, err := j.chooseAnchors(ctx)
	if err != nil {
		return nil, err
	}
	if j.run.Calibrations, err = j.calibrate(cold, hot); err != nil {
		return nil, err
	}
	return j.alternatives(cold, hot), nil
}
