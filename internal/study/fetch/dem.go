package fetch

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"net/http"
	"slices"

	"github.com/etmap/etmap/internal/lang"
	"github.com/etmap/etmap/internal/study/hydro"
	"github.com/etmap/etmap/pkg/raster"
)

var demSource = source{
	kind: "dem", service: "the Copernicus DEM bucket", address: "https://copernicus-dem-30m.s3.amazonaws.com", margin: 5,
	credit: "Produced using Copernicus WorldDEM-30 © DLR e.V. 2010-2014 and © Airbus Defence and Space GmbH 2014-2018 provided under COPERNICUS " +
		"by the European Union and ESA; all rights reserved. The organisations in charge of the Copernicus programme by law or by delegation " +
		"do not incur any liability for any use of the Copernicus WorldDEM-30",
	byHand: "Copernicus GLO-30 or SRTM from https://opentopography.org", fetch: (*job).dem,
}

// mostSquareDegrees limits a DEM around an outlet, at 13 million cells each.
const mostSquareDegrees = 6

// tiles keeps the whole-degree tiles open, so that a growing DEM fetches no block twice. The sea has a nil one.
type tiles map[string]*remote

func (j *job) dem(ctx context.Context) error {
	open := tiles{}
	defer func() {
		for _, r := range open {
			if r != nil {
				r.close()
			}
		}
	}()
	return j.each(ctx, []string{"dem.tif"}, func(int) (_ string, size int64, err error) {
		if j.Outlet != nil {
			const firstReach = 10 // km
			j.box = box{j.Outlet.X, j.Outlet.Y, j.Outlet.X, j.Outlet.Y}.widened(firstReach)
			if j.DryRun {
				j.Notes = append(j.Notes, "the size is of the first 10 km around the outlet: the DEM grows until it holds the basin")
			}
		}
		if j.DryRun {
			err = j.eachTile(ctx, open, func(r *remote, w image.Rectangle) error {
				size += r.have + r.bytesOf(w)
				return nil
			})
			return "", size, err
		}
		if j.Outlet != nil {
			if err := j.growAroundBasin(ctx, open); err != nil {
				return "", 0, err
			}
		}
		dem, err := j.joinTiles(ctx, open)
		if err != nil {
			return "", 0, err
		}
		return "", 0, j.write(ctx, dem, "dem.tif", &raster.Output{Name: "elevation", Meaning: "Elevation", Unit: "m"})
	})
}

// tileName goes by the south-west corner.
func tileName(lon, lat int) string {
	northing, easting := fmt.Sprintf("N%02d", lat), fmt.Sprintf("E%03d", lon)
	if lat < 0 {
		northing = fmt.Sprintf("S%02d", -lat)
	}
	if lon < 0 {
		easting = fmt.Sprintf("W%03d", -lon)
	}
	return "Copernicus_DSM_COG_10_" + northing + "_00_" + easting + "_00_DEM"
}

func (j *job) eachTile(ctx context.Context, open tiles, visit func(r *remote, w image.Rectangle) error) error {
	land := false
	for lat := int(math.Floor(j.box[1])); float64(lat) < j.box[3]; lat++ {
		for lon := int(math.Floor(j.box[0])); float64(lon) < j.box[2]; lon++ {
			name := tileName(lon, lat)
			if _, known := open[name]; !known {
				r, err := j.openRemote(ctx, j.address+"/"+name+"/"+name+".tif")
				if err != nil && !j.isSea(ctx, name, err) {
					return err
				}
				open[name] = r
			}
			if open[name] == nil {
				continue
			}
			w, err := open[name].over(j.box)
			if err == nil && !w.Empty() {
				land, err = true, visit(open[name], w)
			}
			if err != nil {
				return err
			}
		}
	}
	if !land {
		return refusal{errors.New("there is only sea there: give longitude,latitude, with south and west negative")}
	}
	return nil
}

// isSea asks the bucket's list whether a tile that was not found should exist.
func (j *job) isSea(ctx context.Context, name string, failure error) bool {
	if !hasStatus(failure, http.StatusNotFound) {
		return false
	}
	list, err := j.client.document(ctx, j.address+"/tileList.txt", nil)
	if hasStatus(err, http.StatusNotFound) {
		j.Warnings = append(j.Warnings, "there is no tile "+name+": it is taken as sea")
		return true
	}
	return err == nil && !bytes.Contains(list, []byte(name))
}

func (j *job) joinTiles(ctx context.Context, open tiles) (*raster.Layer, error) {
	var parts []*raster.Layer
	err := j.eachTile(ctx, open, func(r *remote, w image.Rectangle) error {
		part, err := r.window(ctx, w)
		parts = append(parts, part)
		return err
	})
	if err != nil {
		return nil, err
	}
	for name, r := range open {
		if r == nil {
			parts = append(parts, j.sea(name, parts[0].Grid))
		}
	}
	return raster.Mosaic(slices.DeleteFunc(parts, func(l *raster.Layer) bool { return l == nil })...)
}

// sea is 0 m over the part of a missing tile that lies in the box, or nil.
func (j *job) sea(name string, lattice raster.Grid) *raster.Layer {
	for lat := math.Floor(j.box[1]); lat < j.box[3]; lat++ {
		for lon := math.Floor(j.box[0]); lon < j.box[2]; lon++ {
			if tileName(int(lon), int(lat)) != name {
				continue
			}
			from, _ := lattice.Pixel(raster.Point{X: max(lon, j.box[0]), Y: min(lat+1, j.box[3])})
			to, _ := lattice.Pixel(raster.Point{X: min(lon+1, j.box[2]), Y: max(lat, j.box[1])})
			return raster.Derived(lattice.Crop(image.Rectangle{from, to.Add(image.Pt(1, 1))}), func(_ *raster.Session, _ image.Rectangle, dst []float32) error {
				clear(dst)
				return nil
			})
		}
	}
	return nil
}

// growAroundBasin moves out each side of the box that the outlet's basin comes near, until none does.
func (j *job) growAroundBasin(ctx context.Context, open tiles) error {
	session := raster.NewSession()
	defer session.Close()
	for {
		dem, err := j.joinTiles(ctx, open)
		if err != nil {
			return err
		}
		flow, err := hydro.NewFlow(ctx, dem)
		if err != nil {
			return err
		}
		outlet, err := flow.Snap(session, *j.Outlet, j.Streams)
		if errors.Is(err, hydro.ErrNoStream) && j.box.area() < min(1, j.Streams.Threshold/1000) {
			j.box = j.box.widened(20) // too little is in view to drain the threshold
			continue
		} else if err != nil {
			return refusal{err}
		}
		basin, err := flow.Basin([]hydro.Outlet{outlet})
		if err != nil {
			return err
		}
		needed := boxOf(basin.Grid.Crop(basin.Window)).widened(max(j.margin, 1))
		if j.box.holds(needed) {
			j.box = needed
			return nil
		}
		step := max(0.1, 0.4*math.Sqrt(j.box.area()))
		for side, outward := range [4]float64{-1, -1, 1, 1} {
			if outward*(needed[side]-j.box[side]) > 0 {
				j.box[side] += outward * step
			}
		}
		if j.box.area() > mostSquareDegrees {
			return refusal{lang.Errorf("the basin needs a DEM of more than the limit of %d square degrees: check the outlet, or bring a coarser DEM", mostSquareDegrees)}
		}
	}
}

func (b box) area() float64 { return (b[2] - b[0]) * (b[3] - b[1]) }
