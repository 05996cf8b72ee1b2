package cog

import (
	"bytes"
	"compress/zlib"
	"io"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"
)

func checkDeflated(t interface{ Fatalf(string, ...any) }, raw []byte) (size int) {
	packed := deflateRuns(make([]byte, deflatedSize(len(raw))), raw)
	r, err := zlib.NewReader(bytes.NewReader(packed))
	if err != nil {
		t.Fatalf("%v", err)
	}
	back, err := io.ReadAll(r) // checks the checksum too
	if err != nil || !bytes.Equal(back, raw) {
		t.Fatalf("%d bytes do not come back: %v", len(raw), err)
	}
	return len(packed)
}

func TestRunsAndLiteralsComeBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var raw []byte
		for range rapid.IntRange(1, 30).Draw(t, "parts") {
			raw = append(raw, rapid.SliceOfN(rapid.Byte(), 1, 40).Draw(t, "literals")...)
			raw = append(raw, bytes.Repeat(raw[len(raw)-1:], rapid.IntRange(0, 900).Draw(t, "run"))...)
		}
		checkDeflated(t, append(raw, make([]byte, 8-len(raw)%8)...))
	})
}

func TestWhatTheSampleMissesStillFits(t *testing.T) {
	chance := rand.New(rand.NewPCG(1, 2))
	raw := make([]byte, 1<<22)
	for i := range raw {
		if (i-8)%(stretch*stretchesApart) >= stretch {
			raw[i] = byte(chance.Uint32())
		} else {
			raw[i] = byte(chance.ExpFloat64()) // skewed, for long codes
		}
	}
	checkDeflated(t, raw)
}

func TestSizeIsNearTheEntropy(t *testing.T) {
	chance := rand.New(rand.NewPCG(1, 2))
	raw := make([]byte, 1<<18)
	for i := range raw {
		if i/256%2 == 0 {
			raw[i] = byte(chance.IntN(16))
		}
	}
	if size, entropy := checkDeflated(t, raw), len(raw)/2*4/8; size > entropy*11/10 { // each run costs a word of literals and its own code
		t.Errorf("%d bytes for an entropy of %d", size, entropy)
	}
}

func FuzzDeflateRuns(f *testing.F) {
	f.Add([]byte("aaaaaaaaaaaaaaaaaaaaaaaabcdefg"))
	f.Fuzz(func(t *testing.T, raw []byte) {
		checkDeflated(t, append(bytes.Clone(raw), make([]byte, 8-len(raw)%8)...))
	})
}
