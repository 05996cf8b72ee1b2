package energy

import (
	"cmp"
	"context"
	"errors"
	"image"
	"math"

	"github.com/etmap/etmap/internal/lang"

	"github.com/etmap/etmap/pkg/raster"
)

const (
	leastPool     = 5    // pixels, before the filters are widened
	leastContrast = 2.0  // K from the cold anchor to the hot
	leastClear    = 0.10 // of the image, for automatic anchors
	leastColdNDVI = 0.5
	mostHotNDVI   = 0.35
)

const withoutAnchors = "--model " + Blend + " needs no anchors"

// pools are the cold and hot candidates of a survey.
type pools struct {
	*survey
	cold, hot box
}

// search widens the filters until both pools have enough pixels. It returns nil
// pools, and the reason, if even the widest leave none.
func (j *job) search(ctx context.Context) (found *pools, reason, err error) {
	var s *survey
	for step, f := range widenings {
		if f.name == slopeFilter && !j.run.Parameters.Mountains {
			continue
		}
		if s, err = j.survey(ctx, f); err != nil {
			return nil, nil, err
		}
		if step == 0 {
			if s, err = j.firstLook(ctx, s); err != nil {
				return nil, nil, err
			}
			if reason = s.overcast(); reason != nil {
				return nil, reason, nil
			}
		}
		p := &pools{s, s.pool(true), s.pool(false)}
		if fewest := min(s.describe(p.cold).Pixels, s.describe(p.hot).Pixels); fewest >= leastPool || fewest > 0 && step == len(widenings)-1 {
			if step > 0 && (j.options.Cold == nil || j.options.Hot == nil) {
				j.run.warn("few pixels passed the anchors' filters, which were widened as far as: %s", f.name)
			}
			return p, nil, nil
		}
	}
	return nil, lang.Errorf("no pixel can be an anchor: of %d clear ones, none is land with NDVI over 0 and albedo under 0.6; give --hot and --cold", s.flags[0]), nil
}

// firstLook checks the DEM's cover, and fits the lapse rate if asked to.
func (j *job) firstLook(ctx context.Context, s *survey) (_ *survey, err error) {
	if j.aoi == nil && j.searchArea == nil {
		if err := j.checkCover(s.flags[flagNoElevation], s.flags[0]); err != nil {
			return nil, err
		}
	}
	if !j.options.FitLapse {
		return s, nil
	}
	if j.run.Parameters.Lapse, err = s.lapse.fit(j.run.Parameters.Lapse); err != nil {
		return nil, err
	}
	j.run.note("the lapse rate fitted to the scene is %.2f K/km", j.run.Parameters.Lapse)
	return j.survey(ctx, widenings[0])
}

func (s *survey) overcast() error {
	hidden := s.flags[2] + s.flags[3] + s.flags[4]
	switch clear := 1 - float64(hidden)/float64(s.flags[0]+s.flags[flagNoTemperature]+hidden); {
	case s.flags[0] == 0 && s.flags[flagNoTemperature] > 0:
		return errors.New("the clear land has no surface temperature: " + gapAdvice)
	case s.flags[0]+hidden == 0:
		return errors.New("the scene holds no image where anchors are looked for")
	case clear < leastClear:
		return lang.Errorf("the scene is overcast: only %.1f %% of the image is free of cloud, shadow and snow, too little for anchors; choose another date, or give --hot and --cold", 100*clear)
	}
	return nil
}

// chooseAnchors takes the user's, and the pools' for any not given.
func (j *job) chooseAnchors(ctx context.Context) (cold, hot image.Point, err error) {
	found, reason, err := j.search(ctx)
	if err != nil {
		return cold, hot, err
	}
	if j.pools = found; reason != nil && (j.options.Cold == nil || j.options.Hot == nil) {
		return cold, hot, lang.Errorf("%s: %w; %s", j.scene.Source, reason, withoutAnchors)
	}
	anchors := &Anchors{}
	if found != nil {
		cold, hot = found.typical(found.cold), found.typical(found.hot)
		anchors.Cold.Pool, anchors.Hot.Pool, j.run.Survey = found.describe(found.cold), found.describe(found.hot), found.density()
		if found.blocks < found.allBlocks {
			j.run.note("anchors were looked for in %d of %d blocks, spread evenly over the scene", found.blocks, found.allBlocks)
		}
	}
	if err := cmp.Or(j.settle(&anchors.Cold, &cold, "--cold", j.options.Cold), j.settle(&anchors.Hot, &hot, "--hot", j.options.Hot)); err != nil {
		return cold, hot, err
	}
	j.run.Anchors = anchors
	return cold, hot, j.judge(anchors)
}

// settle describes an anchor at a pixel, which given replaces.
func (j *job) settle(a *Anchor, pixel *image.Point, flag string, given *raster.Point) (err error) {
	if a.Automatic = given == nil; given != nil {
		if *pixel, err = j.locate(flag, *given); err != nil {
			return err
		}
	}
	inputs, err := j.at(*pixel)
	if err != nil {
		return err
	}
	v, err := j.eval(j.plain(), inputs, "mask", "ndvi", "albedo", "ts", "ts_dem", "z", "open_water", "saturated")
	if err != nil {
		return err
	}
	centre := j.grid.Centre(*pixel)
	if v["mask"] != 0 || math.IsNaN(v["ndvi"]+v["albedo"]+v["ts_dem"]) {
		return lang.Errorf("%s %.10g,%.10g has no value (%s): choose a clear pixel", flag, centre.X, centre.Y, flagMeanings[cmp.Or(int(v["mask"]), 7)])
	}
	if v["open_water"] != 0 {
		j.run.warn("%s is on open water, which stores heat and is colder than a wet crop: ET on land will be too low; choose a field", flag)
	} else if v["saturated"] != 0 {
		j.run.warn("%s is on a saturated pixel, whose values are too low: choose another", flag)
	}
	lonLat, err := j.session.LonLat(j.grid, *pixel)
	a.X, a.Y, a.Lon, a.Lat = rounded(centre.X), rounded(centre.Y), rounded(lonLat.X), rounded(lonLat.Y)
	a.NDVI, a.Albedo, a.Ts, a.TsDEM, a.Elevation = rounded(v["ndvi"]), rounded(v["albedo"]), rounded(v["ts"]), rounded(v["ts_dem"]), rounded(v["z"])
	return err
}

func (j *job) judge(a *Anchors) error {
	if a.Hot.TsDEM-a.Cold.TsDEM < leastContrast {
		return lang.Errorf("the hot anchor (%.1f K) is not %g K above the cold one (%.1f K): choose a dry bare field with --hot and a wet full crop with --cold; %s",
			a.Hot.TsDEM, leastContrast, a.Cold.TsDEM, withoutAnchors)
	}
	if a.Cold.NDVI < leastColdNDVI {
		j.run.warn("no wet anchor: the cold pixel's NDVI is %.2f, under 0.5, so it may not evaporate fully and ET may be too high", a.Cold.NDVI)
	}
	if a.Hot.NDVI > mostHotNDVI {
		j.run.warn("no dry anchor: the hot pixel's NDVI is %.2f, over 0.35, so it may still evaporate and ET may be too low", a.Hot.NDVI)
	}
	if a.Cold.NDVI < leastColdNDVI || a.Hot.NDVI > mostHotNDVI {
		j.run.warn(withoutAnchors)
	}
	return nil
}

// calibrate finds each member's line through a pair of pixels.
func (j *job) calibrate(cold, hot image.Point) ([]Calibration, error) {
	atCold, err := j.at(cold)
	if err != nil {
		return nil, err
	}
	atHot, err := j.at(hot)
	if err != nil {
		return nil, err
	}
	return j.assembly().calibrate(j.env(), atCold, atHot)
}
