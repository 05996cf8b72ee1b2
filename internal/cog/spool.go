package cog

import (
	"errors"
	"os"
	"sync"

	"github.com/etmap/etmap/internal/vec"
)

// Spool is the scratch file of any number of images. It holds their compressed
// tiles, and the halved tiles that wait for their neighbours.
type Spool struct {
	file *os.File
	tile int

	mutex sync.Mutex
	end   int64
	free  []slot
}

type extent struct{ offset, size int64 }

// A slot is the offset of a halved tile.
type slot int64

const noSlot slot = 0

// NewSpool makes a scratch file in dir for tiles of the given side.
func NewSpool(dir string, tile int) (*Spool, error) {
	file, err := os.CreateTemp(dir, ".tiles-")
	if err != nil {
		return nil, err
	}
	return &Spool{file: file, tile: tile, end: 1}, nil
}

// Close removes the scratch file.
func (s *Spool) Close() error { return errors.Join(s.file.Close(), os.Remove(s.file.Name())) }

func (s *Spool) append(data []byte) (extent, error) {
	s.mutex.Lock()
	e := extent{s.end, int64(len(data))}
	s.end += e.size
	s.mutex.Unlock()
	_, err := s.file.WriteAt(data, e.offset)
	return e, err
}

func (s *Spool) park(half []float32) (slot, error) {
	s.mutex.Lock()
	at := slot(s.end)
	if last := len(s.free) - 1; last >= 0 {
		at, s.free = s.free[last], s.free[:last]
	} else {
		s.end += int64(4 * len(half))
	}
	s.mutex.Unlock()
	_, err := s.file.WriteAt(vec.Bytes(half), int64(at))
	return at, err
}

func (s *Spool) unpark(at slot, half []float32) error {
	_, err := s.file.ReadAt(vec.Bytes(half), int64(at))
	s.mutex.Lock()
	s.free = append(s.free, at)
	s.mutex.Unlock()
	return err
}
