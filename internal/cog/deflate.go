package cog

import (
	"encoding/binary"
	"math/bits"
)

// General compressors spend most of their time searching for repeats, and the
// only ones in a measured map's planes of bytes are runs. This writes one DEFLATE
// block (RFC 1951) of literals and runs, a word at a time.

const (
	everyByte  = 0x0101010101010101
	longestRun = 256 // bytes
	// The codes are fitted to a stretch in every few.
	stretch, stretchesApart = 1024, 7
)

// deflatedSize is the most that deflateRuns writes for n bytes.
func deflatedSize(n int) int { return n*longestCode/8 + 256 }

// deflateRuns compresses raw, whose length is a positive multiple of 8, in zlib format.
func deflateRuns(dst, raw []byte) []byte {
	codes := huffman(sampleCounts(raw))
	w := bitWriter{out: dst}
	w.put(0x0178, 16) // zlib's header
	w.header(&codes)
	w.body(raw, &codes)
	w.put(uint64(codes[endOfBlock].bits), codes[endOfBlock].length)
	w.put(0, 7)
	return binary.BigEndian.AppendUint32(dst[:w.at], adler32(raw))
}

// runAt is the number of bytes, in whole words, that repeat the one before raw[i].
func runAt(raw []byte, i int) (n int) {
	repeated := uint64(raw[i-1]) * everyByte
	for rest := raw[i:min(i+longestRun, len(raw))]; len(rest) >= 8 && binary.LittleEndian.Uint64(rest) == repeated; rest = rest[8:] {
		n += 8
	}
	return n
}

func sampleCounts(raw []byte) *[symbols]uint32 {
	var counts [symbols]uint32
	for from := 8; from < len(raw); from += stretch * stretchesApart {
		for i := from; i < min(from+stretch, len(raw)); {
			if n := runAt(raw, i); n > 0 {
				symbol, _ := lengthSymbol(n)
				counts[symbol]++
				i += n
				continue
			}
			for _, b := range raw[i : i+8] {
				counts[b]++
			}
			i += 8
		}
	}
	return &counts
}

// lengthSymbol gives the symbol and the extra bits of a repeat of 8 to 257 bytes.
func lengthSymbol(n int) (symbol int, extra code) {
	length := bits.Len(uint(n-3)) - 3
	return 257 + 4*length + (n-3)>>length, code{uint32(n-3) & (1<<length - 1), uint32(length)}
}

type bitWriter struct {
	out     []byte
	at      int
	pending uint64
	length  uint32 // of pending, under 8
}

// put writes up to 56 bits.
func (w *bitWriter) put(value uint64, length uint32) {
	w.pending |= value << w.length
	w.length += length
	binary.LittleEndian.PutUint64(w.out[w.at:], w.pending)
	w.at += int(w.length / 8)
	w.pending >>= w.length &^ 7
	w.length %= 8
}

// header states the codes' lengths, in four bits each, and two distances of one bit.
func (w *bitWriter) header(codes *[symbols]code) {
	w.put(0b101, 3) // the last block, with its own codes
	w.put(symbols-257, 5)
	w.put(2-1, 5)
	w.put(19-4, 4)
	w.put(0, 3*3) // no codes for repeated lengths
	for range 16 {
		w.put(4, 3)
	}
	for _, c := range append(codes[:], code{length: 1}, code{length: 1}) {
		w.put(uint64(bits.Reverse8(uint8(c.length))>>4), 4)
	}
}

func (w *bitWriter) body(raw []byte, codes *[symbols]code) {
	var runs [longestRun/8 + 1]code
	for words := 1; words < len(runs); words++ {
		symbol, extra := lengthSymbol(8 * words)
		c := codes[symbol]
		runs[words] = code{c.bits | extra.bits<<c.length, c.length + extra.length + 1} // the last bit is a distance of 1
	}
	literals := (*[256]code)(codes[:])
	for i := w.literals(raw, literals); i < len(raw); {
		n := runAt(raw, i)
		if n > 0 {
			w.put(uint64(runs[n/8].bits), runs[n/8].length)
		} else {
			n = w.literals(raw[i:], literals)
		}
		i += n
	}
}

// literals codes words until a run starts, and returns the number of bytes taken.
// It is put, with the state in registers.
func (w *bitWriter) literals(raw []byte, codes *[256]code) (n int) {
	out, at, pending, length := w.out, w.at, w.pending, w.length
	for {
		four := (*[4]byte)(raw[n:])
		a, b, c, d := codes[four[0]], codes[four[1]], codes[four[2]], codes[four[3]]
		first, second := a.bits|b.bits<<(a.length%32), c.bits|d.bits<<(c.length%32)
		pending |= uint64(first) << (length % 64)
		length += a.length + b.length
		pending |= uint64(second) << (length % 64)
		length += c.length + d.length
		binary.LittleEndian.PutUint64(out[at:at+8], pending)
		at += int(length / 8)
		pending >>= length & 56
		length %= 8
		n += 4
		if n%8 == 0 && (n+8 > len(raw) || binary.LittleEndian.Uint64(raw[n:n+8]) == uint64(four[3])*everyByte) {
			w.at, w.pending, w.length = at, pending, length
			return n
		}
	}
}

// adler32 is zlib's checksum, a word at a time: each multiplication adds up four
// bytes in its top 16 bits. The sums fit in 64 bits up to 256 MB.
func adler32(raw []byte) uint32 {
	const everyOther, modulus = 0x00ff00ff00ff00ff, 65521
	a, b := uint64(1), uint64(0)
	for ; len(raw) >= 8; raw = raw[8:] {
		word := binary.LittleEndian.Uint64(raw)
		even, odd := word&everyOther, word>>8&everyOther
		b += 8*a + (even*0x0008000600040002+odd*0x0007000500030001)>>48
		a += (even + odd) * 0x0001000100010001 >> 48
	}
	return uint32(b%modulus<<16 | a%modulus)
}
