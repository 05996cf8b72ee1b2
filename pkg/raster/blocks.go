package raster

import (
	"container/list"
	"image"
	"sync"

	"github.com/etmap/etmap/internal/gdal"
)

// blockCache holds decoded blocks for all the sessions. With a cache each, as
// GDAL keeps them, workers on neighbouring rows would decode every block twice.
type blockCache struct {
	mutex    sync.Mutex
	limit    int // in values
	size     int
	sessions int // that have used it, and are open
	index    map[blockKey]*list.Element
	blocks   list.List // of *block, least recently used first
}

type blockKey struct {
	file *File
	at   image.Point
}

type block struct {
	blockKey
	values []float32
}

var decoded = blockCache{limit: cachePerWorker / 4, index: map[blockKey]*list.Element{}}

func (c *blockCache) setLimit(bytes int) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.limit = bytes / 4
}

// join counts sessions in and out. The last to leave frees the blocks.
func (c *blockCache) join(sessions int) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.sessions += sessions
	if c.sessions == 0 {
		clear(c.index)
		c.blocks.Init()
		c.size = 0
	}
}

// visit calls use with a block's values, if they are held.
func (c *blockCache) visit(key blockKey, use func(values []float32)) bool {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	element, held := c.index[key]
	if held {
		c.blocks.MoveToBack(element)
		use(element.Value.(*block).values)
	}
	return held
}

// room gives a buffer of n values, which is an old block's if the cache is full.
func (c *blockCache) room(n int) []float32 {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	for c.size+n > c.limit && c.size > 0 {
		oldest := c.blocks.Remove(c.blocks.Front()).(*block)
		delete(c.index, oldest.blockKey)
		c.size -= len(oldest.values)
		if len(oldest.values) == n {
			return oldest.values
		}
	}
	return make([]float32, n)
}

func (c *blockCache) add(b *block) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.index[b.blockKey] == nil {
		c.index[b.blockKey] = c.blocks.PushBack(b)
		c.size += len(b.values)
	}
}

// readBlocks reads a window of the only band from the blocks that it touches.
func (f *File) readBlocks(s *Session, d *gdal.Dataset, w image.Rectangle, dst []float32) error {
	size := f.bands[0].Block
	for y := w.Min.Y / size.Y; y*size.Y < w.Max.Y; y++ {
		for x := w.Min.X / size.X; x*size.X < w.Max.X; x++ {
			if err := f.readBlock(s, d, image.Pt(x, y), w, dst); err != nil {
				return err
			}
		}
	}
	return nil
}

func (f *File) readBlock(s *Session, d *gdal.Dataset, at image.Point, w image.Rectangle, dst []float32) error {
	size := f.bands[0].Block
	whole := image.Rectangle{Max: size}.Add(image.Pt(at.X*size.X, at.Y*size.Y))
	take := func(values []float32) { copyWindow(dst, w, values, whole, whole.Intersect(w)) }
	switch {
	case w == whole:
		return d.ReadBlock(1, at, dst)
	case w == whole.Intersect(f.Grid.Bounds()): // no other window needs it
		values := s.Borrow(area(whole))
		defer s.Return(values)
		err := d.ReadBlock(1, at, values)
		take(values)
		return err
	case !s.sharesBlocks:
		s.sharesBlocks = true
		decoded.join(1)
	}
	if decoded.visit(blockKey{f, at}, take) {
		return nil
	}
	b := &block{blockKey{f, at}, decoded.room(area(whole))}
	if err := d.ReadBlock(1, at, b.values); err != nil {
		return err
	}
	take(b.values)
	decoded.add(b)
	return nil
}
