package trial

import (
	"context"
	"slices"
	"time"

	"knapipe/format"
	"knapipe/stages/reduce"
)

// shrinkTime is how long the search for a smaller failure may go on.
const shrinkTime = 15 * time.Second

// shrink returns as little as it can find of the cases that still fails. That is
// one case, unless the command fails only in the course of a stream.
func (t Trial) shrink(ctx context.Context, cases []*testCase, failed *failure) ([]*testCase, *failure) {
	trivial := cases[failed.index].variant(trivialInstance())
	started := time.Now()
	if how := t.fails(ctx, []*testCase{trivial}); how != nil {
		return []*testCase{trivial}, how
	}
	hasty := t
	if failed.hung { // a few times what the trivial case took is patience enough
		hasty.Timeout = min(t.Timeout, 100*time.Millisecond+3*time.Since(started))
	}
	limited, cancel := context.WithTimeout(ctx, shrinkTime)
	defer cancel()
	isolated, how := hasty.isolate(limited, cases, failed)
	if len(isolated) == 1 {
		smallest := []*testCase{hasty.loosen(limited, hasty.descend(limited, isolated[0]))}
		// It may only have been slow, or upset by an earlier case.
		if confirmed := t.fails(ctx, smallest); confirmed != nil {
			return smallest, confirmed
		}
	}
	if how.hung {
		return cases, failed
	}
	return isolated, how
}

func trivialInstance() *format.Instance {
	in := &format.Instance{Name: "trial", Capacity: 1}
	addItem(in, 1, 1, 1)
	return in
}

// loosen gives up tight or --paper neighbours if the case fails without them, so that
// the plainest pipe repeats the failure.
func (t Trial) loosen(ctx context.Context, c *testCase) *testCase {
	loose, greedy, usual := c.neighbours, alike(c.sort.Axis, false), alike(c.sort.Axis, false)
	loose.tight, greedy.reduce.Incumbent = false, reduce.Greedy
	for _, around := range []neighbours{usual, greedy, loose} {
		plain := &testCase{subject: c.subject, neighbours: around}
		if t.fails(ctx, []*testCase{plain}) != nil {
			return t.descend(ctx, plain)
		}
	}
	return c
}

// descend moves from a failing case to a smaller one, for as long as there is one.
func (t Trial) descend(ctx context.Context, c *testCase) *testCase {
	for {
		candidates := slices.DeleteFunc(c.smaller(), func(c *testCase) bool { return !c.isFeasible(ctx) })
		failed := t.fails(ctx, candidates)
		if failed != nil && !failed.judged {
			candidates, failed = t.isolate(ctx, candidates, failed)
			if len(candidates) > 1 {
				return c
			}
		}
		if failed == nil {
			return c
		}
		c = candidates[failed.index]
	}
}

// fails returns the command's failure on the cases, or nil if there is none or
// the time is up.
func (t Trial) fails(ctx context.Context, cases []*testCase) *failure {
	if len(cases) == 0 {
		return nil
	}
	failed, _ := t.try(ctx, cases, func(*testCase, outcome) {})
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
