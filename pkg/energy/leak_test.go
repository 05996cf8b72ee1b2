package energy

import (
	"fmt"
	"os"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/etmap/etmap/internal/gdal"
	"github.com/etmap/etmap/internal/study/simulate"
	"github.com/etmap/etmap/internal/testenv"
)

func residentMB(b *testing.B) float64 {
	debug.FreeOSMemory()
	status, err := os.ReadFile("/proc/self/status")
	if err != nil {
		b.Skip("this system has no /proc")
	}
	_, line, _ := strings.Cut(string(status), "VmRSS:")
	var kilobytes float64
	_, err = fmt.Sscan(line, &kilobytes)
	testenv.Must(b, err)
	return kilobytes / 1024
}

// BenchmarkTwoHundredScenes looks for leaks, in C's memory too. The ratio should stay near 1.
func BenchmarkTwoHundredScenes(b *testing.B) {
	scene, dem := simulated(b, simulate.Plain(160, 160))
	dir := b.TempDir()
	process := func(times int) {
		for range times {
			_, err := Process(b.Context(), scene, dir, Options{DEM: []string{dem}, Wind: new(2.5), Overwrite: true})
			testenv.Must(b, err)
		}
	}
	process(50) // caches and the allocator's arenas fill
	memory, handles := residentMB(b), gdal.OpenHandles()
	for b.Loop() {
		process(200)
	}
	if left := gdal.OpenHandles() - handles; left != 0 {
		b.Errorf("%d handles are left open", left)
	}
	b.ReportMetric(residentMB(b)/memory, "resident-after/before")
}
