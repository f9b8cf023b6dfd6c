package certificates

import (
	"fmt"
	"strings"
	"testing"

	"knapipe/format"
	"knapipe/stages/verify"
)

func oneItem(capacity int64) *format.Instance {
	return &format.Instance{Capacity: capacity, Items: format.Items{Profit: []int64{1}, Weight: []int64{1}}}
}

// The allocations stand for the work, which would grow with the index if a match compared instances in turn.
func TestAMatchCostsTheSameAmongMany(t *testing.T) {
	var costs []float64
	for _, size := range []int64{1000, 9000} {
		index := NewIndex()
		for capacity := range size {
			index.Add(oneItem(capacity), "file")
		}
		last := &verify.Certificate{Name: "stdin", Instance: problemOf(oneItem(size - 1)).Instance}
		costs = append(costs, testing.AllocsPerRun(10, func() { _, _ = index.Match(last) }))
		if unmet, all := index.Unmet(); len(unmet) != all-1 {
			t.Errorf("%d of %d are unmet", len(unmet), all)
		}
	}
	if costs[1] > 2*costs[0] {
		t.Errorf("a match allocates %v times", costs)
	}
}

func TestACertificateMustStateEachFurtherLimit(t *testing.T) {
	limited := func(use, most int64) *format.Instance {
		in := oneItem(1)
		in.Limits = []format.Limit{{Name: "volume", Use: []int64{use}, Max: &most}}
		return in
	}
	index := NewIndex()
	index.Add(limited(2, 3), "file")
	for want, other := range map[string]*format.Instance{
		"<nil>": limited(2, 3), "the number of further limits": oneItem(1), "..4 here, and ..3 there": limited(2, 4), "entry 1 of further limit 1": limited(1, 3),
	} {
		if _, err := index.Match(&verify.Certificate{Instance: problemOf(other).Instance}); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
