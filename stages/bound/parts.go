package bound

// The parts of a record, as a bound: among some runs, x* changes at most the sum over
// the parts of Δ or of what the runs have there, whichever is less. That is how the Δ
// of any partition stage, ours or not, reaches a sweep. It takes linear time.

import (
	"context"
	"sync"

	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
)

func parts(_ context.Context, r Request) Proof {
	among := sync.OnceValue(func() func([]core.Run) int64 { return byParts(r.Core.Parts()) })
	return Proof{Reach: func(*core.Core, core.Target) func([]core.Run) int64 { return among() }}
}

func byParts(parts []core.Part) func([]core.Run) int64 {
	// A run that is cut between parts counts in full, as does one that is in none.
	const none, several = 0, -1
	highest := 0
	for _, part := range parts {
		for _, r := range part.Runs {
			highest = max(highest, r.ID)
		}
	}
	partOf := make([]int32, highest+1) // by ID: its part, counted from 1
	for k, part := range parts {
		for _, r := range part.Runs {
			if partOf[r.ID] == none || partOf[r.ID] == int32(k+1) {
				partOf[r.ID] = int32(k + 1)
			} else {
				partOf[r.ID] = several
			}
		}
	}
	return func(runs []core.Run) (total int64) {
		used := make([]int64, len(parts))
		for _, r := range runs {
			size := r.Magnitude() * r.Count
			if r.ID <= highest && partOf[r.ID] > none {
				k := partOf[r.ID] - 1
				size = min(size, parts[k].Delta-used[k])
				used[k] += size
			}
			total = exact.AddSat(total, size)
		}
		return total
	}
}
