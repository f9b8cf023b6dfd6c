package trial

// Three small stages, each of which is sound unless it is given a flaw. The flaws
// are the slips that a researcher makes: a bound that is off by one, or a
// plausible rule that is false. Each is right on nearly every random instance.

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"
	"testing"

	"knapipe/cmd/internal/summary"
	"knapipe/cmd/internal/view"
	"knapipe/format"
	"knapipe/stages/oracle"
)

type flaw string

const (
	sound flaw = "sound"

	lossAtGap    flaw = "rules out a loss that equals the gap"
	dominated    flaw = "drops a copy that one other dominates"
	noStrays     flaw = "charges the strays' loss to the strays too"
	outsideSteps flaw = "takes the profits' divisor from outside g"
	wholeCopies  flaw = "rounds the loss bound down to whole copies"
	shortClassic flaw = "takes (wmax-1)² for the classic bound"
	ownWmax      flaw = "takes wmax from the part alone"
	shortRoom    flaw = "never fills the last unit of room"
	oneStrayLess flaw = "allows for one stray too few"
	narrowWindow flaw = "stops a table one short"
	widestPart   flaw = "takes the greatest Δ for the sum"
	nearestRuns  flaw = "looks at the ten nearest runs of a side"
	fewChanges   flaw = "changes at most seven copies of a run"
)

var subtle = map[Stage][]flaw{
	Reduce:    {lossAtGap, dominated, noStrays, outsideSteps},
	Partition: {wholeCopies, lossAtGap, shortClassic, ownWmax, shortRoom, oneStrayLess},
	Combine:   {narrowWindow, widestPart, lossAtGap, nearestRuns, fewChanges},
}

// inProcess stands in for a command, so that thousands of cases take no pipe.
func (f flaw) inProcess(trial Trial) runner {
	return func(ctx context.Context, cases []*testCase, note func(*testCase, outcome)) error {
		for _, c := range cases {
			if err := c.prepare(ctx, trial.Stage); err != nil {
				return err
			}
			r := reply{origin: c.origin}
			switch in := c.input.(type) {
			case *format.Sorted:
				r.record = f.reduce(ctx, in)
			case *format.Reduced:
				r.record = f.partition(in)
			case *format.Partitioned:
				r.answer = &format.Answer{Status: format.Optimal, Profit: f.combine(in)}
			}
			o, err := trial.judge(ctx, c, r)
			if err != nil {
				return err
			}
			note(c, o)
		}
		return nil
	}
}

func TestSubtlyFalseStagesAreCaughtAtEverySeed(t *testing.T) {
	for stage, flaws := range subtle {
		for _, f := range flaws {
			t.Run(string(stage)+" "+string(f), func(t *testing.T) {
				t.Parallel()
				trial := Trial{Stage: stage}
				var needed []int
				for seed := range uint64(10) {
					tried := 0
					_, err := trial.steer(t.Context(), DefaultRuns, seed+1, func(ctx context.Context, cases []*testCase, note func(*testCase, outcome)) error {
						return f.inProcess(trial)(ctx, cases, func(c *testCase, o outcome) { tried++; note(c, o) })
					})
					if !errors.As(err, new(wrongReply)) || !strings.Contains(err.Error(), "but x*") && !strings.HasPrefix(err.Error(), "wrong answer") {
						t.Errorf("seed %d: got %v", seed+1, err)
					}
					needed = append(needed, tried)
				}
				t.Logf("caught after %v cases", needed)
			})
		}
	}
}

func TestTheSameStagesPassWithoutTheirFlaws(t *testing.T) {
	for stage := range subtle {
		trial := Trial{Stage: stage}
		pass, err := trial.steer(t.Context(), 600, 1, sound.inProcess(trial))
		if err != nil {
			t.Fatalf("%s: %v", stage, err)
		}
		// These stages' bounds are exact, and the trial must say so.
		tight := pass.Tightness
		loss := slices.IndexFunc(tight.Bounds, func(use *BoundUse) bool { return use.Bound == "loss" })
		if tight.Beaten == 0 || stage == Reduce && tight.Fixing.Narrow == 0 || stage == Partition && tight.Bounds[loss].Most != 1 {
			t.Errorf("%s: %v", stage, pass)
		}
	}
}

// changes is a reduced record as changes to g.
type changes struct {
	*format.Reduced
	room, profit, gap int64    // profit is g's
	sides             [2][]int // the runs inside g and outside it, going outward
}

func (f flaw) changes(r *format.Reduced) changes {
	v := changes{Reduced: r, room: r.Capacity, profit: r.Fixed.Profit}
	for run, count := range r.Count[:r.Break] {
		v.room, v.profit = v.room-count*r.Weight[run], v.profit+count*r.Profit[run]
	}
	if r.Break == r.Len() {
		return v
	}
	var step int64 // by which profits rise
	for run, p := range r.Profit {
		if run < r.Break {
			v.sides[0] = slices.Insert(v.sides[0], 0, run)
		} else {
			v.sides[1] = append(v.sides[1], run)
		}
		for p != 0 && (f != outsideSteps || run >= r.Break) {
			step, p = p, step%p
		}
	}
	gain := max(r.Incumbent.Profit-v.profit, 0)/step*step + step
	if v.gap = v.room*r.Profit[r.Break] - gain*r.Weight[r.Break]; f == lossAtGap && v.gap > 0 {
		v.gap--
	}
	return v
}

func (v changes) loss(run int) int64 {
	difference := v.Profit[run]*v.Weight[v.Break] - v.Profit[v.Break]*v.Weight[run]
	return max(difference, -difference)
}

// affordable returns the copies of a run that a budget of loss pays for.
func (v changes) affordable(run int, budget int64) int64 {
	if budget < v.loss(run) {
		return 0
	}
	if v.loss(run) == 0 {
		return v.Count[run]
	}
	return min(v.Count[run], budget/v.loss(run))
}

// reduce fixes copies by the gap, less the loss that it takes to reach an odd room.
func (f flaw) reduce(ctx context.Context, sorted *format.Sorted) *format.Reduced {
	capped, _ := alike("", true).advance(ctx, sorted)
	v := f.changes(capped.(*format.Reduced))
	s, _ := view.Of(nil, sorted)
	if v.Break == v.Len() {
		return v.Reduced
	}
	parity := v.room % 2 * v.Profit[v.Break]
	for run, w := range v.Weight {
		if w%2 == 1 {
			parity = min(parity, v.loss(run))
		}
	}
	fixed, open := s.Counts(v.Fixed), make([]int64, sorted.Len())
	for run, item := range v.Item {
		copies := v.affordable(run, v.gap)
		if v.Weight[run]%2 == 0 || f == noStrays && v.loss(run) > parity {
			copies = v.affordable(run, v.gap-parity)
		}
		if f == dominated && run > v.Break && slices.ContainsFunc(v.sides[1], func(other int) bool {
			return v.Weight[other] < v.Weight[run] && v.Profit[other] > v.Profit[run]
		}) {
			copies = 0
		}
		if open[item] += copies; run < v.Break {
			fixed[item] += v.Count[run] - copies
		}
	}
	return rebuilt(s, v.Incumbent, fixed, open)
}

// rebuilt returns the reduced record with so many fixed and open copies of each item.
func rebuilt(s *view.Record, incumbent format.Selection, fixed, open []int64) *format.Reduced {
	r := &format.Reduced{Axis: s.Axis, Fixed: s.Selection(fixed), Incumbent: incumbent}
	r.Capacity = s.Limits[0].Max.Int64() - r.Fixed.Weight
	add := func(item int, copies int64) {
		if copies > 0 {
			r.Profit, r.Weight = append(r.Profit, s.Profit[item]), append(r.Weight, s.Weight[item])
			r.Count, r.Item = append(r.Count, copies), append(r.Item, int64(item))
		}
	}
	room := r.Capacity
	for item, copies := range open {
		fitting := min(copies, room/s.Weight[item])
		add(item, fitting)
		add(item, copies-fitting)
		if room -= fitting * s.Weight[item]; fitting < copies {
			room = 0
		}
	}
	_, _, r.Break = oracle.Knapsack(r.Items, r.Capacity)
	return r
}

// partition makes a part of each side, with the least of a few bounds.
func (f flaw) partition(r *format.Reduced) *format.Partitioned {
	v, p := f.changes(r), &format.Partitioned{Reduced: *r}
	if r.Break == r.Len() {
		p.Parts = make([]format.Part, 1)
		for run := range r.Len() {
			p.Parts[0].Runs = append(p.Parts[0].Runs, int64(run))
		}
		return p
	}
	sizes := r.Sizes(r.Axis)
	for side, runs := range v.sides {
		part, wmax, heaviest := format.Part{Delta: f.buy(v, runs), Bound: "loss"}, slices.Max(sizes), int64(0)
		for _, run := range runs {
			part.Runs, heaviest = append(part.Runs, int64(run)), max(heaviest, sizes[run])
		}
		lower := func(name string, delta int64) {
			if delta < part.Delta {
				part.Bound, part.Delta = name, delta
			}
		}
		lower("classic", (2*wmax-1)*heaviest)
		switch f {
		case shortClassic:
			lower("classic", (wmax-1)*(wmax-1))
		case ownWmax:
			lower("classic", 2*heaviest*heaviest)
		}
		if best, ok := summary.BestDivisor(r.Gap); ok && r.Gap.Profit == r.Profit[r.Break] && r.Gap.Weight == r.Weight[r.Break] {
			corrected, strays := v, [2]int64{best.Inside, best.Outside}[side]
			if corrected.gap = best.Corrected; f == oneStrayLess {
				strays = min(strays, (best.Divisor-2)*heaviest)
			}
			lower("residue", f.buy(corrected, runs)+strays)
		}
		if side == 1 && r.Axis == format.WeightAxis { // what is added must fit
			if lower("room", p.Parts[0].Delta+v.room); f == shortRoom && p.Parts[0].Delta > 0 {
				lower("room", p.Parts[0].Delta+v.room-1)
			}
		}
		p.Parts = append(p.Parts, part)
	}
	return p
}

// buy returns the most size on one side whose loss is within the gap.
func (f flaw) buy(v changes, runs []int) (size int64) {
	budget := v.gap
	for _, run := range runs {
		if v.affordable(run, v.gap) == 0 {
			continue
		}
		copies, each := v.affordable(run, budget), v.Sizes(v.Axis)[run]
		size, budget = size+copies*each, budget-copies*v.loss(run)
		if copies < v.Count[run] && f == wholeCopies {
			return size
		}
		if copies < v.Count[run] {
			return size + budget*each/v.loss(run)
		}
	}
	return size
}

// combine fills a table for each side, within the gap and the parts' Δ, and joins them.
func (f flaw) combine(p *format.Partitioned) int64 {
	v := f.changes(&p.Reduced)
	best := max(v.profit, p.Incumbent.Profit)
	removed, added := f.table(v, p, v.sides[0]), f.table(v, p, v.sides[1])
	for _, out := range removed {
		for _, in := range added {
			if in.weight-out.weight <= v.room {
				best = max(best, v.profit+in.profit-out.profit)
			}
		}
	}
	return best
}

type state struct{ weight, profit int64 }

type change struct {
	state
	loss int64
}

// table returns the change of least loss for each size.
func (f flaw) table(v changes, p *format.Partitioned, runs []int) []change {
	var window int64
	for _, part := range p.Parts {
		if slices.ContainsFunc(part.Runs, func(run int64) bool { return slices.Contains(runs, int(run)) }) {
			if f == widestPart {
				window = max(window, part.Delta)
			} else {
				window += min(part.Delta, 1<<50)
			}
		}
	}
	if f == narrowWindow {
		window--
	}
	if f == nearestRuns {
		runs = runs[:min(len(runs), 10)]
	}
	table := map[int64]change{0: {}}
	for _, run := range runs {
		most, each := v.affordable(run, v.gap), v.Sizes(v.Axis)[run]
		if f == fewChanges {
			most = min(most, 7)
		}
		for size, c := range maps.Clone(table) {
			for range most {
				size, c = size+each, change{state{c.weight + v.Weight[run], c.profit + v.Profit[run]}, c.loss + v.loss(run)}
				if old, known := table[size]; size <= window && c.loss <= v.gap && (!known || c.loss < old.loss) {
					table[size] = c
				}
			}
		}
	}
	return slices.Collect(maps.Values(table))
}
