package raster

import (
	"errors"
	"image"
	"os"
	"sync"
	"unsafe"
)

// Keeper saves decoded windows in a scratch file, so that a second pass over
// the same tiles need not decode them again. It keeps only what fits in 16 bits
// without loss, as a satellite's counts do. It pays for formats that are slow
// to decode, which Landsat's is not.
type Keeper struct {
	file  *os.File
	mutex sync.Mutex
	end   int64
	kept  map[keptWindow]int64
}

type keptWindow struct {
	layer  *Layer
	window image.Rectangle
}

// NewKeeper makes the scratch file in dir. It must be closed.
func NewKeeper(dir string) (*Keeper, error) {
	file, err := os.CreateTemp(dir, ".decoded-")
	return &Keeper{file: file, kept: map[keptWindow]int64{}}, err
}

// Close removes the scratch file.
func (k *Keeper) Close() error { return errors.Join(k.file.Close(), os.Remove(k.file.Name())) }

// Keep is a copy of l that decodes each window once.
func (k *Keeper) Keep(l *Layer) *Layer {
	keeping := *l
	keeping.read = func(s *Session, on Grid, w image.Rectangle, dst []float32) error {
		buffer := s.Borrow(len(dst))
		defer s.Return(buffer)
		counts := unsafe.Slice((*uint16)(unsafe.Pointer(&buffer[0])), len(dst))
		raw := unsafe.Slice((*byte)(unsafe.Pointer(&buffer[0])), 2*len(dst))

		k.mutex.Lock()
		offset, found := k.kept[keptWindow{l, w}]
		k.mutex.Unlock()
		if found {
			_, err := k.file.ReadAt(raw, offset)
			unpackCounts(dst, counts)
			return err
		}
		if err := l.read(s, on, w, dst); err != nil || !packCounts(counts, dst) {
			return err
		}
		return k.save(keptWindow{l, w}, raw)
	}
	return &keeping
}

func (k *Keeper) save(key keptWindow, raw []byte) error {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	_, err := k.file.WriteAt(raw, k.end)
	if err == nil {
		k.kept[key] = k.end
		k.end += int64(len(raw))
	}
	return err
}

// packCounts stores nodata as 0, and reports whether all else is from 1 to 65535.
func packCounts(counts []uint16, values []float32) bool {
	for i, v := range values {
		count := uint16(int32(v))
		if v != v {
			count = 0
		} else if count == 0 || float32(count) != v {
			return false
		}
		counts[i] = count
	}
	return true
}

func unpackCounts(values []float32, counts []uint16) {
	for i, count := range counts {
		values[i] = float32(count)
		if count == 0 {
			values[i] = noData
		}
	}
}
