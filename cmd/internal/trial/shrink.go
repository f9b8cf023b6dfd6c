package trial

import (
	"context"
	"slices"
	"time"

	"knapipe/format"
)

// shrinkTime is how long the search for a smaller failure may go on.
const shrinkTime = 15 * time.Second

// shrink returns as little as it can find of the cases that still fails. That is
// one case, unless the command fails only in the course of a stream.
func (t Trial) shrink(ctx context.Context, cases []*testCase, failed *failure) ([]*testCase, *failure) {
	limited, cancel := context.WithTimeout(ctx, shrinkTime)
	defer cancel()
	hasty := t
	if failed.hung {
		hasty.Timeout = t.patience(limited)
	}
	smallest, how := hasty.isolate(limited, cases, failed)
	for len(smallest) == 1 {
		candidates := smallest[0].smaller()
		again := hasty.fails(limited, candidates)
		if again == nil {
			break
		}
		if candidates, again = hasty.isolate(limited, candidates, again); len(candidates) > 1 {
			break
		}
		smallest, how = candidates, again
	}
	if how.hung && how != failed { // it may only have been slow
		if how = t.fails(ctx, smallest); how == nil {
			return cases, failed
		}
	}
	return smallest, how
}

// patience returns a shorter timeout for shrinking a hang: a few times what the
// command needs for an instance of one item.
func (t Trial) patience(ctx context.Context) time.Duration {
	trivial := &format.Instance{Capacity: 1}
	addItem(trivial, 1, 1, 1)
	started := time.Now()
	if failed := t.fails(ctx, t.casesOf(trivial, 0)[:1]); failed != nil && failed.hung {
		return min(t.Timeout, 100*time.Millisecond)
	}
	return min(t.Timeout, 100*time.Millisecond+3*time.Since(started))
}

// fails returns the command's failure on the cases, or nil if there is none or
// the time is up.
func (t Trial) fails(ctx context.Context, cases []*testCase) *failure {
	if len(cases) == 0 {
		return nil
	}
	_, failed, _ := t.try(ctx, cases)
	return failed
}

// isolate narrows failing cases down, by halves if the suspect is innocent.
func (t Trial) isolate(ctx context.Context, cases []*testCase, failed *failure) ([]*testCase, *failure) {
	for len(cases) > 1 {
		half := len(cases) / 2
		subsets := [][]*testCase{cases[:half], cases[half:], cases[half/2 : half+(len(cases)-half+1)/2]}
		if failed.judged && failed.index+1 < len(cases) {
			subsets = slices.Insert(subsets, 0, cases[:failed.index+1])
		}
		subsets = slices.Insert(subsets, 0, cases[failed.index:failed.index+1])
		narrowed := slices.ContainsFunc(subsets, func(subset []*testCase) bool {
			if len(subset) == len(cases) {
				return false
			}
			again := t.fails(ctx, subset)
			if again != nil {
				cases, failed = subset, again
			}
			return again != nil
		})
		if !narrowed {
			break
		}
	}
	return cases, failed
}
