package published

// The paper returns only the value. The copies come from halving, as in
// Hirschberg's algorithm: fill a table for each half of the classes, see how the
// best solution splits its size between them, and go on in both. That needs no
// more memory than the tables did, and the halves share the size, so all levels
// together cost at most twice the first.

import (
	"math"

	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/smawk"
	"knapipe/stages/internal/task"
)

// recover appends the best copies of the classes that have exactly this total size.
func (s *solver) recover(classes []class, size int64, changes []task.Change) []task.Change {
	if size == 0 || s.ctx.Err() != nil {
		return changes
	}
	if len(classes) == 1 {
		copies := size / classes[0].size
		for _, run := range classes[0].runs {
			if taken := min(copies, s.Runs[run].Count); taken > 0 {
				changes, copies = append(changes, task.Change{Run: run, Copies: taken}), copies-taken
			}
		}
		return changes
	}
	front, back := classes[:len(classes)/2], classes[len(classes)/2:]
	share := split(s.table(front, size), s.table(back, size), size)
	return s.recover(back, size-share, s.recover(front, share, changes))
}

// split returns the front's share of the size that gives the best total.
func split(front, back []int64, size int64) (share int64) {
	best := int64(math.MinInt64)
	for i, value := range front {
		if rest := size - int64(i); value != smawk.NegInf && rest < int64(len(back)) && back[rest] != smawk.NegInf {
			if total := exact.AddSat(value, back[rest]); total > best {
				best, share = total, int64(i)
			}
		}
	}
	return share
}
