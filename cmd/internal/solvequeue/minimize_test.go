package solvequeue

import (
	"strings"
	"testing"
	"time"

	"knapipe/format"
	"knapipe/stages/combine"
	"knapipe/stages/sort"
)

// The least cost takes the two rows of negative cost that fit. Its bound lies below the incumbent.
func TestLiveLineShowsACostWithItsSign(t *testing.T) {
	instance := &format.Instance{Capacity: 5, Units: format.Units{Negated: true},
		Items: format.Items{Profit: []int64{4, 3, 5, -2}, Weight: []int64{3, 2, 5, 1}}}
	origin, _, err := sort.Run(t.Context(), instance, sort.Options{})
	if err != nil {
		t.Fatal(err)
	}
	m := newMeter(origin, time.Time{})
	m.set(combine.Progress{Incumbent: 5, Bound: 7})
	if got, want := m.line(time.Time{}), "incumbent -5  bound -7  gap 2"; !strings.Contains(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
