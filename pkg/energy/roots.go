package energy

import (
	"math"
	"sync"

	"github.com/etmap/etmap/internal/vec"
)

// The table's range of m and ln ri, and its nodes in a unit of each. The rare
// pixel outside it is solved directly.
const (
	tableM, tableRows        = leastProfile, 20*tableNodes + 2
	tableLogRi, tableColumns = -20, 22*tableNodes + 2
	tableNodes               = 8
)

// A rootTable holds unstableRoot. The floor at 1 puts a crease in the solution,
// so the two smooth sheets that meet there are kept apart: the root is the
// higher of them.
type rootTable struct {
	free    [tableRows * tableColumns]float32
	floored [tableColumns]float32
	// clear is free, with NaN where that is not the higher.
	clear [tableRows * tableColumns]float32
}

var roots = sync.OnceValue(func() *rootTable {
	table := new(rootTable)
	for row := range tableRows {
		t, step := float64(tableLogRi), 0.0
		for column := range tableColumns {
			logRi := tableLogRi + float64(column)/tableNodes
			next := unstableRoot(logRi, tableM+float64(row)/tableNodes, 1e-3, t+step)
			t, step = next, min(next-t, 1.0/tableNodes)
			table.free[row*tableColumns+column] = float32(t)
			if row == 0 {
				table.floored[column] = float32(unstableRoot(logRi, 0, 1, logRi))
			}
		}
	}
	for i, t := range table.free {
		if table.floored[i%tableColumns] > t {
			t = float32(math.NaN())
		}
		table.clear[i] = t
	}
	return table
})

var nodesInUnit, firstColumn, firstRow = vec.Const(tableNodes), vec.Const(-tableLogRi * tableNodes), vec.Const(-tableM * tableNodes)

const lookUpLength = 1024

var lookUpScratch = sync.Pool{New: func() any { return new([3][lookUpLength]float32) }}

// inverseObukhovs is inverseObukhov over slices, by interpolation in the table.
func inverseObukhovs(dst, ri, m, _ []float32) {
	scratch := lookUpScratch.Get().(*[3][lookUpLength]float32)
	defer lookUpScratch.Put(scratch)
	for from := 0; from < len(dst); from += lookUpLength {
		roots().lookUp(dst[from:min(from+lookUpLength, len(dst))], ri[from:], m[from:], scratch)
	}
}

func (t *rootTable) lookUp(dst, ri, m []float32, scratch *[3][lookUpLength]float32) {
	x, y, marks := scratch[0][:len(dst)], scratch[1][:len(dst)], scratch[2][:]
	vec.Log.Apply(x, ri, nil, nil)
	vec.MulAdd.Apply(x, x, nodesInUnit, firstColumn)
	vec.MulAdd.Apply(y, m, nodesInUnit, firstRow)
	vec.Interpolate(dst, x, y, t.clear[:], tableColumns)
	for i := range vec.NaNs(dst, marks) {
		dst[i] = t.higher(x[i], y[i])
	}
	vec.Exp.Apply(dst, dst, nil, nil)
	vec.Neg.Apply(dst, dst, nil, nil)
	for i := range vec.NaNs(dst, marks) {
		if ri[i] == ri[i] {
			dst[i] = float32(inverseObukhov(float64(ri[i]), float64(m[i])))
		}
	}
}

// higher interpolates both sheets at a column and a row. It is NaN outside the table.
func (t *rootTable) higher(x, y float32) float32 {
	if !(x >= 0 && x < tableColumns-1 && y >= 0 && y < tableRows-1) {
		return float32(math.NaN())
	}
	column, row := int(x), int(y)
	along := func(nodes []float32) float32 {
		return nodes[column] + (x-float32(column))*(nodes[column+1]-nodes[column])
	}
	lower, upper := along(t.free[row*tableColumns:]), along(t.free[(row+1)*tableColumns:])
	return max(lower+(y-float32(row))*(upper-lower), along(t.floored[:]))
}
