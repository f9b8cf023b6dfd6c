package bands_test

import (
	"math/rand/v2"
	"testing"

	"knapipe/stages/internal/bands"
	"knapipe/stages/internal/plain"
)

// best returns the most profit of a selection with the sets' counts that fits, or −1.
func best(sets []bands.Set, room int64) int64 {
	if room < 0 {
		return -1
	}
	if len(sets) == 0 {
		return 0
	}
	set, most := sets[0], int64(-1)
	if set.Copies == 0 {
		return best(sets[1:], room)
	}
	if len(set.Items) == 0 {
		return -1
	}
	it := set.Items[0]
	for copies := range min(it.Count, set.Copies) + 1 {
		rest := append([]bands.Set{{Items: set.Items[1:], Copies: set.Copies - copies}}, sets[1:]...)
		if profit := best(rest, room-copies*it.Weight); profit >= 0 {
			most = max(most, profit+copies*it.Profit)
		}
	}
	return most
}

// The tests of the method branch cover a single set. Here there are several, whose weights may overlap.
// A swap may cross the sets, so the search may find more than their best, but never less.
func TestSeveralSetsAgainstBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		var sets []bands.Set
		var all []plain.Item
		var room int64
		for range 1 + r.IntN(3) {
			set, weight, step := bands.Set{}, r.Int64N(40), 1+r.Int64N(3)
			for range 1 + r.IntN(4) {
				weight += step * (1 + r.Int64N(5))
				it := plain.Item{Profit: weight + r.Int64N(6), Weight: weight, Count: 1 + r.Int64N(2), ID: int32(len(all))}
				taken := r.Int64N(it.Count + 1)
				set.Items, set.Copies, all, room = append(set.Items, it), set.Copies+taken, append(all, it), room+taken*weight
			}
			sets = append(sets, set)
		}
		room = max(room+r.Int64N(7)-3, 0)
		report := bands.New(plain.Knapsack{Capacity: room}, sets...).Advance(t.Context(), 1, 1<<40, 1<<30)
		var profit, weight int64
		for _, change := range report.Changes {
			profit, weight = profit+change.Copies*all[change.ID].Profit, weight+change.Copies*all[change.ID].Weight
		}
		if want := best(sets, room); !report.Done || weight > room || profit < want {
			t.Fatalf("%+v in %d: got a profit of %d at a weight of %d, want %d", sets, room, profit, weight, want)
		}
	}
}
