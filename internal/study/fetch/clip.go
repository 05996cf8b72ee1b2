package fetch

import (
	"context"
	"errors"

	"github.com/etmap/etmap/pkg/raster"
)

var errApart = errors.New("it does not reach the basin")

// clip joins the parts of remote rasters that lie in the box, and writes them in the scratch folder.
func (j *job) clip(ctx context.Context, hrefs []string, name string, o *raster.Output, change func([]float32)) error {
	var parts []*raster.Layer
	for _, href := range hrefs {
		r, err := j.openRemote(ctx, href)
		if err != nil {
			return err
		}
		defer r.close()
		w, err := r.over(j.box)
		if err != nil {
			return err
		}
		if w.Empty() {
			continue
		}
		part, err := r.window(ctx, w)
		if err != nil {
			return err
		}
		parts = append(parts, part)
	}
	if parts == nil {
		return errApart
	}
	joined, err := raster.Mosaic(parts...)
	if err != nil {
		return err
	}
	if change != nil {
		joined = joined.Then(change)
	}
	return j.write(ctx, joined, name, o)
}

// sizeOf reads the rasters' headers alone, and gives the bytes that their clips would take.
func (j *job) sizeOf(ctx context.Context, hrefs ...string) (size int64, err error) {
	for _, href := range hrefs {
		r, err := j.openRemote(ctx, href)
		if err != nil {
			return 0, err
		}
		w, err := r.over(j.box)
		size += r.have + r.bytesOf(w)
		r.close()
		if err != nil {
			return 0, err
		}
	}
	return size, nil
}
