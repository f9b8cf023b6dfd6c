package search

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"knapipe/format/pages"
	"knapipe/stages/internal/classes"
	"knapipe/stages/internal/exact"
)

// An order is a way to arrange the moves of a sweep.
type order struct {
	name string
	// The order gets no turn until the search has spent notBefore ticks for each
	// move, and then until it has spent what entry returns.
	notBefore int64
	entry     func(c *core, deltas []int64) int64
	// arrange returns the indexes of the moves, in the order to try them.
	arrange func(moves []move, deltas []int64) []int
}

func atOnce(*core, []int64) int64 { return 0 }

// cheapFirst tries the moves with the least loss first. It finds good incumbents
// early, and the moves that remain soon cost too much to bring a state back.
var cheapFirst = order{
	name:  "the sweep by loss",
	entry: atOnce,
	arrange: func(moves []move, _ []int64) []int {
		return byKey(moves, func(m *move) float64 {
			if m.loss == 0 {
				return float64(m.size()) * 0x1p-100
			}
			return float64(m.loss)
		})
	},
}

// heavyFirst tries the largest moves first. Where losses say little, it is the
// small reach of the moves that remain which keeps the frontier narrow.
var heavyFirst = order{
	name:      "the sweep by size",
	notBefore: 6 * sortTicks,
	entry:     atOnce,
	arrange: func(moves []move, _ []int64) []int {
		return byKey(moves, func(m *move) float64 { return 1 / float64(m.size()) })
	},
}

// byParts is the paper's Algorithm 4, run backwards: the parts by falling Δ, and
// each weight class together. The window never passes the Δ of the parts still to
// come, so this sweep has the paper's cost. It joins once the others have spent
// a share of that, which keeps the paper's bound for the whole search.
var byParts = order{
	name:      "the sweep by parts",
	notBefore: 64 * sortTicks,
	entry:     func(c *core, deltas []int64) int64 { return costByParts(c, deltas) / 4 },
	arrange: func(moves []move, deltas []int64) []int {
		indexes := make([]int, len(moves))
		for i := range indexes {
			indexes[i] = i
		}
		slices.SortStableFunc(indexes, func(i, j int) int {
			a, b := &moves[i], &moves[j]
			return cmp.Or(cmp.Compare(deltas[b.part], deltas[a.part]), cmp.Compare(b.part, a.part), cmp.Compare(a.x, b.x))
		})
		return indexes
	},
}

// costByParts sums, over the parts, the cost of a cell for each of its classes
// times the Δ of that part and of those with a smaller one.
func costByParts(c *core, deltas []int64) (ticks int64) {
	sizes := make([]classes.Table[int64], len(deltas))
	for _, r := range c.runs {
		*sizes[r.part].At(r.size()) += int64(bits.Len64(uint64(r.count)))
	}
	parts := make([]int, len(deltas))
	for part := range parts {
		parts[part] = part
	}
	slices.SortStableFunc(parts, func(a, b int) int { return cmp.Compare(deltas[a], deltas[b]) })
	var window int64
	for _, part := range parts {
		for i, moves := range sizes[part].Values {
			if i == 0 {
				window = exact.AddSat(window, deltas[part])
			}
			ticks = exact.AddSat(ticks, exact.MulSat(window, min(moves, smawkTicks)))
		}
	}
	return ticks
}

// byKey sorts by a positive key. The index takes the place of the key's last
// bits, so that plain integers are sorted.
func byKey(moves []move, key func(*move) float64) []int {
	mask := 1<<bits.Len(uint(len(moves))) - 1
	keys := pages.Make[int](len(moves))
	for i := range moves {
		keys[i] = int(math.Float64bits(key(&moves[i])))&^mask | i
	}
	slices.Sort(keys)
	for i := range keys {
		keys[i] &= mask
	}
	return keys
}
