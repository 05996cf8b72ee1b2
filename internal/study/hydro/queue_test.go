package hydro

import (
	"cmp"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestQueueGivesTheLowestAndThenTheEarliest(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		q := new(queue)
		var heights []float32
		var waiting []int
		for _, step := range rapid.SliceOfN(rapid.IntRange(-1500, 4000), 0, 3000).Draw(t, "steps") {
			if step >= 0 {
				q.push(3000+float32(step)/1024, int32(len(heights)))
				waiting, heights = append(waiting, len(heights)), append(heights, float32(step))
			} else if len(waiting) > 0 {
				slices.SortStableFunc(waiting, func(a, b int) int { return cmp.Compare(heights[a], heights[b]) })
				if got := q.pop(); int(got) != waiting[0] {
					t.Fatalf("got cell %d, want %d", got, waiting[0])
				}
				waiting = waiting[1:]
			}
		}
	})
}
