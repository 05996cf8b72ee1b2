package raster

import (
	"image"
	"slices"

	"github.com/etmap/etmap/internal/gdal"
	"github.com/etmap/etmap/internal/lang"
	"github.com/etmap/etmap/internal/vec"
)

// maxOpenFiles bounds the handles of one session, and so their buffers.
const maxOpenFiles = 32

// Session holds one goroutine's open files and buffers.
type Session struct {
	open       []openFile // least recently used first
	transforms map[[2]string]*gdal.Transform
	spare      [][]float32
	lastWarp   *warp
	joints     map[*Layer]*joint

	sharesBlocks bool // it has joined the cache of decoded blocks
}

type openFile struct {
	name string
	*gdal.Dataset
}

// NewSession starts a session, which must be closed.
func NewSession() *Session {
	return &Session{transforms: map[[2]string]*gdal.Transform{}, joints: map[*Layer]*joint{}}
}

// Close releases the session's files.
func (s *Session) Close() {
	for _, file := range s.open {
		file.Close()
	}
	for _, t := range s.transforms {
		t.Close()
	}
	if s.sharesBlocks {
		decoded.join(-1)
	}
	s.open, s.sharesBlocks = nil, false
	clear(s.transforms)
}

func (s *Session) dataset(name string) (*gdal.Dataset, error) {
	if i := slices.IndexFunc(s.open, func(f openFile) bool { return f.name == name }); i >= 0 {
		file := s.open[i]
		s.open = append(slices.Delete(s.open, i, i+1), file)
		return file.Dataset, nil
	}
	if len(s.open) == maxOpenFiles {
		s.open[0].Close()
		s.open = slices.Delete(s.open, 0, 1)
	}
	dataset, err := gdal.Open(name)
	if err == nil {
		s.open = append(s.open, openFile{name, dataset})
	}
	return dataset, err
}

// Borrow lends a buffer of n values with arbitrary content.
func (s *Session) Borrow(n int) []float32 {
	for i, buffer := range slices.Backward(s.spare) {
		if cap(buffer) >= n {
			s.spare = slices.Delete(s.spare, i, i+1)
			return buffer[:n]
		}
	}
	if len(s.spare) > 0 {
		s.spare = s.spare[1:] // too small: let it go, so that spares do not pile up
	}
	return make([]float32, n)
}

// Return takes back a buffer from [Session.Borrow].
func (s *Session) Return(buffer []float32) { s.spare = append(s.spare, buffer) }

// Read fills dst with a layer's values over a window of any grid. What the
// layer does not cover is nodata. A pixel's value does not depend on the window.
func (s *Session) Read(l *Layer, on Grid, w image.Rectangle, dst []float32) error {
	dst = dst[:area(w)]
	if len(dst) == 0 {
		return nil
	}
	if l.Grid == (Grid{}) {
		return l.read(s, on, w, dst)
	}
	offset, aligned := l.Grid.offsetOn(on)
	if l.Grid.CRS != on.CRS {
		t, err := s.transform(on.CRS, l.Grid.CRS)
		if err != nil {
			return lang.Errorf("cannot align %s: %w", l, err)
		}
		aligned = aligned && t.Identity()
	}
	w = w.Add(offset)
	if !aligned || l.Grid.Geographic() && l.Grid.Left+l.Grid.DX*float64(l.Grid.Width) > 181 && l.Grid != on {
		return s.resample(l, on, w.Sub(offset), dst)
	}
	return s.readOwn(l, w, dst)
}

// readOwn reads a window of the layer's own lattice.
func (s *Session) readOwn(l *Layer, w image.Rectangle, dst []float32) error {
	inside := w.Intersect(l.Grid.Bounds())
	if inside == w {
		return l.read(s, l.Grid, w, dst)
	}
	vec.Fill(dst, noData)
	if inside.Empty() {
		return nil
	}
	part := s.Borrow(area(inside))
	defer s.Return(part)
	err := l.read(s, l.Grid, inside, part)
	copyWindow(dst, w, part, inside, inside)
	return err
}

// Load reads a layer over a whole grid into memory.
func Load(l *Layer, on Grid) ([]float32, error) {
	s := NewSession()
	defer s.Close()
	values := make([]float32, on.Width*on.Height)
	for y := 0; y < on.Height; y += defaultTileSize {
		if err := s.Read(l, on, image.Rect(0, y, on.Width, min(y+defaultTileSize, on.Height)), values[y*on.Width:]); err != nil {
			return nil, err
		}
	}
	return values, nil
}
