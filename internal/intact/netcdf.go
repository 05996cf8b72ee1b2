package intact

// The bytes in a value of each type of classic NetCDF.
var netCDFWidths = map[int64]int64{1: 1, 2: 1, 3: 2, 4: 4, 5: 4, 6: 8, 7: 1, 8: 2, 9: 4, 10: 8, 11: 8}

// A header walks a classic NetCDF file's.
type header struct {
	*source
	at    int64
	count int // the bytes in a count
}

func (h *header) next(width int) int64 {
	h.at += int64(width)
	return h.uint(h.at-int64(width), width)
}

func padded(n int64) int64 { return (n + 3) &^ 3 }

// list calls item after each name in a list of dimensions, attributes or variables.
func (h *header) list(item func()) {
	h.next(4) // its tag
	for n := h.next(h.count); n > 0 && !h.short; n-- {
		length := h.next(h.count)
		h.at += padded(length)
		item()
	}
}

func (h *header) skipAttributes() {
	h.list(func() {
		width := netCDFWidths[h.next(4)]
		length := width * h.next(h.count)
		h.at += padded(length)
	})
}

// netCDF wants every variable's values inside the file. The library reads those that are not as zeros.
func (s *source) netCDF(version byte) {
	h, offsetWidth := &header{source: s, at: 4, count: 4}, 4
	if version > 1 {
		offsetWidth = 8
	}
	if version == 5 {
		h.count = 8
	}
	records := h.next(h.count)
	var lengths []int64
	h.list(func() { lengths = append(lengths, h.next(h.count)) })
	h.skipAttributes()
	var recordSize, firstRecordEnd, recordVariables, lastSize int64
	h.list(func() {
		values, byRecord := int64(1), false
		for n := h.next(h.count); n > 0 && !h.short; n-- {
			if id := h.next(h.count); id < int64(len(lengths)) && lengths[id] > 0 {
				values *= lengths[id]
			} else {
				byRecord = true
			}
		}
		h.skipAttributes()
		size := values * netCDFWidths[h.next(4)]
		h.next(h.count) // its padded size, which overflows in large files
		end := h.next(offsetWidth) + size
		if !byRecord {
			s.holds(end)
			return
		}
		recordSize, recordVariables, lastSize, firstRecordEnd = recordSize+padded(size), recordVariables+1, size, max(firstRecordEnd, end)
	})
	if recordVariables == 1 {
		recordSize = lastSize
	}
	const streaming = 1<<32 - 1
	if records > 0 && records != streaming {
		s.holds(firstRecordEnd + (records-1)*recordSize)
	}
}
