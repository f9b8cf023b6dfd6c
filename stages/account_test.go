package stages_test

import (
	"errors"
	"maps"
	"math/big"
	"reflect"
	"slices"
	"strings"
	"testing"

	"knapipe/format"
	"knapipe/stages"
	"knapipe/stages/bound"
	"knapipe/stages/combine"
	"knapipe/stages/core"
	"knapipe/stages/internal/workers"
	"knapipe/stages/partition"
	"knapipe/stages/reduce"
	"knapipe/stages/sort"
)

// records is what a pipe of the four stages passes on.
type records struct {
	origin  *format.Origin
	sorted  *format.Sorted
	reduced *format.Reduced
	solved  *format.Solved
}

func runPipe(t *testing.T, instance *format.Instance, options stages.Options) (r records) {
	t.Helper()
	var parted *format.Partitioned
	var errs [4]error
	r.origin, r.sorted, errs[0] = sort.Run(t.Context(), instance, options.Sort)
	r.reduced, errs[1] = reduce.Run(t.Context(), r.sorted, options.Reduce)
	parted, errs[2] = partition.Run(t.Context(), r.reduced, options.Partition)
	r.solved, errs[3] = combine.Run(t.Context(), parted, options.Combine)
	if err := errors.Join(errs[:]...); err != nil {
		t.Fatal(err)
	}
	return r
}

func eachShape(rounds int, try func(*format.Instance)) {
	random := newRandom()
	for _, shape := range slices.Sorted(maps.Keys(shapes)) {
		for i := range rounds {
			try(drawInstance(random, shape, 1+random.IntN(150), 2+random.Int64N(200), []int64{1, 1, 20}[i%3]))
		}
	}
}

func TestTheAccountTellsOfTheWholePipe(t *testing.T) {
	reasons := map[string]int{}
	eachShape(60, func(instance *format.Instance) {
		for _, incumbent := range []reduce.Incumbent{reduce.Search, reduce.Greedy} {
			r := runPipe(t, instance, stages.Options{Reduce: reduce.Options{Incumbent: incumbent}})
			checkAccount(t, r)
			reasons[r.reduced.Reason]++
			searched := slices.ContainsFunc(r.reduced.Pieces, func(p format.Piece) bool { return p.Kind == "method" })
			if searched && incumbent == reduce.Greedy {
				t.Fatalf("a greedy incumbent took %+v", r.reduced.Pieces)
			}
		}
	})
	if len(reasons) < 5 {
		t.Errorf("too few kinds of reason were put to the test: %v", reasons)
	}
}

func checkAccount(t *testing.T, r records) {
	t.Helper()
	var work int64
	var order []string
	for _, piece := range r.solved.Pieces {
		work, order = work+piece.Work, append(order, piece.Stage)
	}
	if work != r.solved.Work || !slices.Equal(slices.Compact(order), []string{"sort", "reduce", "partition", "combine"}) ||
		!reflect.DeepEqual(r.solved.Pieces[:len(r.reduced.Pieces)], r.reduced.Pieces) || r.solved.Release == "" {
		t.Fatalf("%s: the pieces do not add up: %+v", r.sorted.Name, r.solved)
	}
	last := r.solved.Trace[0]
	for _, event := range r.solved.Trace {
		if event.Work < last.Work || event.Incumbent < last.Incumbent || event.Bound > last.Bound {
			t.Fatalf("%s: the trace goes back: %+v", r.sorted.Name, r.solved.Trace)
		}
		last = event
	}
	if last.Incumbent != r.solved.Bound || last.Bound != r.solved.Bound || last.Work > work {
		t.Fatalf("%s: the trace ends at %+v, and the optimum is %d", r.sorted.Name, last, r.solved.Bound)
	}
	checkHistory(t, r)
	if (r.reduced.Len() == 0) != (r.reduced.Reason != "") || r.reduced.Reason != "" && r.solved.Reason != r.reduced.Reason {
		t.Fatalf("%s: %d runs are left, for the reason %q, and the pipe gives %q", r.sorted.Name, r.reduced.Len(), r.reduced.Reason, r.solved.Reason)
	}
	if r.reduced.Reason != "" && !confirms(t, r) {
		t.Fatalf("%s: %s does not meet the incumbent of %+v", r.sorted.Name, r.reduced.Reason, r.reduced)
	}
}

// checkHistory has each bound's lines add up to the copies that the pieces credit it with.
func checkHistory(t *testing.T, r records) {
	t.Helper()
	fixed, left := map[string]int64{}, r.sorted.History[len(r.sorted.History)-1]
	for _, step := range r.reduced.History[len(r.sorted.History):] {
		if step.Copies > left.Copies || step.Items > left.Items {
			t.Fatalf("%s: the history goes back: %+v", r.sorted.Name, r.reduced.History)
		}
		fixed[step.Rule] += left.Copies - step.Copies
		left = step
	}
	delete(fixed, "copies") // the paper's cap
	for _, piece := range r.reduced.Pieces {
		if piece.Kind == "bound" {
			fixed[piece.Name] -= piece.Fixed
		}
	}
	for _, count := range r.reduced.Count {
		left.Copies -= count
	}
	maps.DeleteFunc(fixed, func(_ string, copies int64) bool { return copies == 0 })
	if len(fixed) > 0 || left.Copies != 0 {
		t.Fatalf("%s: %+v and %+v do not account for the copies", r.sorted.Name, r.reduced.History, r.reduced.Pieces)
	}
}

// confirms works a reduced record's reason out again from its sorted record and its incumbent,
// with no search, and with no bound but those that its history names.
func confirms(t *testing.T, r records) bool {
	s := r.sorted
	items, room, gain := format.Items{Profit: s.Profit, Weight: s.Weight, Count: s.Count}, s.Capacity, r.reduced.Incumbent.Profit
	for i := range s.Break {
		room, gain = room-s.Weight[i]*s.Count[i], gain-s.Profit[i]*s.Count[i]
	}
	if s.Break == s.Len() {
		return gain == 0
	}
	if r.reduced.Reason == "the fractional bound" {
		fraction, divisor := new(big.Int).Mul(big.NewInt(room), big.NewInt(s.Profit[s.Break])), new(big.Int)
		for _, profit := range s.Profit {
			divisor.GCD(nil, nil, divisor, big.NewInt(profit))
		}
		return fraction.Div(fraction, big.NewInt(s.Weight[s.Break])).Int64() < gain+divisor.Int64()
	}
	// The break item lies on both sides of g.
	at := s.Break
	items.Profit, items.Weight = slices.Insert(slices.Clone(s.Profit), at, s.Profit[at]), slices.Insert(slices.Clone(s.Weight), at, s.Weight[at])
	items.Count = slices.Insert(slices.Clone(s.Count), at, s.Taken)
	items.Count[at+1] -= s.Taken
	c, gain := core.New(nil, items, at+1, room-s.Taken*s.Weight[at], s.Axis), gain-s.Taken*s.Profit[at]
	named := slices.DeleteFunc(bound.Set{}.All(), func(b bound.Bound) bool {
		return !slices.ContainsFunc(r.reduced.History, func(step format.Step) bool { return step.Rule == b.Name })
	})
	if !slices.ContainsFunc(named, func(b bound.Bound) bool { return strings.HasPrefix(r.reduced.Reason, "the "+b.Name+" bound") }) {
		return false
	}
	// A bound gives up a table or a price that looks useless against the gap and the core in hand. So
	// it is worked out for each incumbent that the stage has had, and its proofs are kept.
	again := replay{core: c}
	for _, event := range r.reduced.Trace {
		for before := (*core.Core)(nil); again.core != before; {
			before = again.core
			for _, b := range named {
				if again.closes(t, b, gain+event.Incumbent-r.reduced.Incumbent.Profit, r.reduced.Gap) {
					return true
				}
			}
		}
	}
	return false
}

// A replay is a core, with all the proofs that have been made in its units.
type replay struct {
	core   *core.Core
	proofs []bound.Proof
}

// closes adds a bound's proof, applies them all, and reports whether nothing beats the gain.
func (r *replay) closes(t *testing.T, b bound.Bound, gain int64, hint *format.Gap) bool {
	target := r.core.Target(gain)
	size, value := r.core.Units()
	r.proofs = append(r.proofs, b.Prove(t.Context(), bound.Request{
		Core: r.core, Target: target, Gap: hint, Allowance: 1 << 32, Memory: 1 << 30, Threads: 1, Parallel: workers.New(1).Do,
	}))
	for _, proof := range r.proofs {
		if proof.Narrow != nil {
			r.core = proof.Narrow(r.core, target)
		}
		if len(r.core.Runs) == 0 || proof.Refutes != nil && proof.Refutes(target) {
			return true
		}
		if newSize, newValue := r.core.Units(); newSize != size || newValue != value {
			r.proofs = nil
			break
		}
	}
	return false
}
