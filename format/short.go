package format

// A foreign last stage need not know the sorted items. It may write a short solved record: the
// partitioned one, with a status and the copies that it takes of each run. Decoding turns that
// into a Solved like any other, so no reader meets the short form.

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"knapipe/format/internal/wire"
	"knapipe/format/pages"
)

// A shortSolved speaks only of the runs, and only of selections that beat the incumbent. So
// Infeasible says that nothing does, and the bound leaves out the profit of the fixed copies.
type shortSolved struct {
	Partitioned
	status Status
	taken  []int64
	bound  *int64
}

func (s *shortSolved) fields(c wire.Coder) {
	s.Partitioned.fields(c)
	c.Text("status", (*string)(&s.status))
	wire.Column(c.If(true), "taken", &s.taken)
	c.Maybe("bound", &s.bound)
}

func (r *Record) isShort() bool {
	return r.Kind == KindSolved && !r.fields.Has("solution") && (r.fields.Has("taken") || r.fields.Has("axis"))
}

func (r *Record) decodeShort() (any, error) {
	var short shortSolved
	r.fields.Read(short.fields)
	if err := r.err(); err != nil {
		return nil, err
	}
	solved, err := short.solved()
	if err != nil {
		return nil, invalid("solved record %q: %v", short.Name, err) // also if its numbers are too large
	}
	return solved, nil
}

// noProfit is below the profit of every selection.
const noProfit = math.MinInt64

// solved checks the stage's selection and its claim, and keeps the incumbent if that is better.
func (s *shortSolved) solved() (*Solved, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	_, _, fixed, incumbent := s.open()
	solved := &Solved{Name: s.Name, Status: Unknown, Solution: Selection{Profit: noProfit}, Reason: cmp.Or(s.Reason, "a foreign stage"),
		History: s.History, Pieces: s.Pieces, Trace: s.Trace, Grouped: s.Groups != nil, Further: s.Groups != nil && s.Groups.Further != nil}
	for _, piece := range s.Pieces {
		solved.Work, _ = total{}.plus(solved.Work, 1).plus(piece.Work, 1).clamp()
	}
	if incumbent != nil {
		solved.Status, solved.Solution = Feasible, *incumbent
	}
	toBeat := solved.Solution.Profit
	switch s.status {
	case Optimal, Feasible:
		if err := s.admits(s.taken); err != nil {
			return nil, err
		}
		found, err := s.Join(s.taken)
		if err != nil {
			return nil, err
		} else if found.Profit >= toBeat {
			solved.Status, solved.Solution = Feasible, found
		}
	case Infeasible, Unknown:
		s.taken = nil // a solver that has found nothing may leave any values behind
	default:
		return nil, fmt.Errorf("status: %q is not optimal, feasible, infeasible or unknown", s.status)
	}

	// Every claim is a bound on the profit, and none may lie below a selection that the record shows.
	best, known := solved.Solution.Profit, max(solved.Solution.Profit, s.evident())
	if solved.Bound = max(s.ceiling(), toBeat); known > solved.Bound {
		return nil, fmt.Errorf("groups.bound: %d is false, as a solution has the profit %d", solved.Bound, known)
	}
	if s.bound != nil {
		stated, _ := total{}.plus(fixed.Profit, 1).plus(*s.bound, 1).clamp()
		if known > max(stated, toBeat) {
			return nil, fmt.Errorf("bound: %d, but a selection of the runs has the profit %d", *s.bound, known-fixed.Profit)
		} else if s.status.IsProven() && stated > best {
			return nil, fmt.Errorf("bound: %d leaves room for a better selection, but the status is %s", *s.bound, s.status)
		}
		solved.Bound = min(solved.Bound, max(stated, toBeat))
	}
	switch {
	case s.status.IsProven() && known > best:
		return nil, fmt.Errorf("status: %s, but a greedy selection of the runs is better, with the profit %d", s.status, known-fixed.Profit)
	case s.status.IsProven() && best == noProfit:
		solved.Status, solved.Solution, solved.Bound = Infeasible, Selection{}, 0
	case best == noProfit:
		solved.Solution = Selection{}
	case s.status.IsProven():
		solved.Status, solved.Bound = Optimal, best
	case solved.Bound == best:
		solved.Status, solved.Reason = Optimal, "a bound meets the profit"
	}
	return solved, solved.Validate()
}

// open returns the runs and their sorted items, the fixed copies and any incumbent, in either shape of record.
func (r *Reduced) open() (runs Items, item []int64, fixed Selection, incumbent *Selection) {
	if g := r.Groups; g != nil {
		return g.Items, g.Item, g.Fixed, g.Incumbent
	}
	return r.Items, r.Item, r.Fixed, &r.Incumbent
}

// admits holds so many copies of each run against the counts and all the limits of a valid record.
func (r *Reduced) admits(taken []int64) (err error) {
	runs, _, _, _ := r.open()
	g := r.Groups
	if len(taken) != runs.Len() && g != nil {
		return fmt.Errorf("taken: %d entries, but the instance has groups or further limits, and %d items under the key groups", len(taken), runs.Len())
	} else if len(taken) != runs.Len() {
		return fmt.Errorf("taken: %d entries for %d runs", len(taken), runs.Len())
	}
	for run, copies := range taken {
		if copies < 0 || copies > runs.Count[run] {
			return fmt.Errorf("taken[%d]: %d is not between 0 and the run's count %d", run, copies, runs.Count[run])
		}
	}
	require := func(l Limit, taken []int64) {
		if err == nil && !l.IsKept(taken) {
			err = fmt.Errorf("taken: these copies do not keep %s", l.Name)
		}
	}
	if g == nil {
		require(Limit{Name: fmt.Sprint("the capacity ", r.Capacity), Use: r.Weight, Max: &r.Capacity}, taken)
		return err
	}
	capacity := Limit{Name: fmt.Sprint("the capacity ", g.Capacity), Use: g.Weight, Max: &g.Capacity}
	if g.Exact {
		capacity.Name, capacity.Min = capacity.Name+" exactly full", capacity.Max
	}
	require(capacity, taken)
	ones, from := slices.Repeat([]int64{1}, g.Len()), int64(0)
	for j, size := range g.Size {
		require(Limit{Name: fmt.Sprint("the quota of group ", j), Use: ones[:size], Min: &g.Least[j], Max: &g.Most[j]}, taken[from:])
		from += size
	}
	require(Limit{Name: "min_items and max_items", Use: ones, Min: &g.Chosen.Min, Max: &g.Chosen.Max}, taken)
	for k := 0; g.Further != nil && k < len(g.Further.Limits); k++ {
		limit := g.Further.Limits[k]
		limit.Name = fmt.Sprintf("further limit %d (%q)", k, limit.Name)
		require(limit, taken)
	}
	return err
}

// evident returns the best profit that takes no search: that of the prefix solution if it keeps the limits.
// In a plain record, that and the stage's own selection are first filled up with whatever still fits.
func (s *shortSolved) evident() int64 {
	if g := s.Groups; g != nil {
		if s.admits(g.Taken) != nil {
			return noProfit
		}
		return g.Fixed.Profit + g.Select(g.Taken).Profit
	}
	filled := func(taken []int64) int64 {
		start := s.Select(taken)
		profit, room := s.Fixed.Profit+start.Profit, s.Capacity-start.Weight
		for run, count := range s.Count {
			if taken != nil {
				count -= taken[run]
			}
			copies := min(count, room/s.Weight[run])
			profit, room = profit+copies*s.Profit[run], room-copies*s.Weight[run]
		}
		return profit
	}
	return max(filled(nil), filled(s.taken))
}

// ceiling bounds the profit of whatever beats the incumbent of a valid record. Without groups it is the fractional bound.
func (r *Reduced) ceiling() int64 {
	if g := r.Groups; g != nil {
		return min(g.Bound, g.Fixed.Profit+g.Extent(g.Profit))
	}
	prefix := r.Select(r.Count[:r.Break])
	var fraction uint64
	if r.Break < r.Len() {
		hi, lo := bits.Mul64(uint64(r.Capacity-prefix.Weight), uint64(r.Profit[r.Break]))
		fraction, _ = bits.Div64(hi, lo, uint64(r.Weight[r.Break]))
	}
	return r.Fixed.Profit + prefix.Profit + int64(fraction)
}

// Join returns the selection of sorted items that has the fixed copies of a valid record, and so many
// copies of each of its runs. Those must keep the record's limits, or the totals may overflow.
func (r *Reduced) Join(taken []int64) (Selection, error) {
	runs, items, fixed, _ := r.open()
	s := Selection{Prefix: fixed.Prefix, Profit: fixed.Profit, Weight: fixed.Weight}
	most := runs.Len() + len(fixed.Item)
	s.Item, s.Count = pages.Make[int64](most)[:0], pages.Make[int64](most)[:0]
	next := 0 // of the fixed selection's items
	for run, count := range taken {
		if count == 0 {
			continue
		}
		item := items[run]
		for ; next < len(fixed.Item) && fixed.Item[next] <= item; next++ {
			s.Item, s.Count = append(s.Item, fixed.Item[next]), append(s.Count, fixed.Count[next])
		}
		if len(s.Item) == 0 || s.Item[len(s.Item)-1] != item {
			if item < int64(fixed.Prefix) {
				return s, invalid("run %d: all copies of its item %d are fixed", run, item)
			}
			s.Item, s.Count = append(s.Item, item), append(s.Count, 0)
		}
		last := &s.Count[len(s.Count)-1]
		*last += min(count, math.MaxInt64-*last)
		s.Profit += count * runs.Profit[run]
		s.Weight += count * runs.Weight[run]
	}
	s.Item, s.Count = append(s.Item, fixed.Item[next:]...), append(s.Count, fixed.Count[next:]...)
	return s, nil
}
