package quota

// A sweep takes the steps of a plan in turn. It is the (max,+) convolution of the parts, on lists of states.
//
// A state is what some options do together. States with the same counts form a list, by rising
// weight. Of two in one list, the one that is neither heavier nor poorer can do all that the other
// can, so the other is dropped (Nemhauser and Ullmann). For an exact fill that holds only at equal weight.
//
// A step shifts each list by each of its options, and also leaves it as it is. On the way it drops the
// states that cannot become a better solution: those whose loss, with the least that the remaining
// steps must add (completion.go), passes the gap. What arrives at the same counts is merged into one list.

import (
	"cmp"
	"context"
	"math"
	"slices"

	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/price"
	"knapipe/stages/internal/tuning"
)

type state struct {
	total
	loss   int64
	link   int32 // of its last change in the traceback, or 0
	option int32 // within a step, 1 + the option that led to it
}

const stateBytes = 32

// counts are the changes in the number of copies that states carry: in the parts that are done,
// and in the current one. A count that cannot leave its range is not carried, and stays 0.
type counts struct{ done, current int64 }

type list struct {
	counts
	states []state
}

type sweep struct {
	*Search
	plan  *plan
	at    struct{ part, step, all int } // the next step: in its part, and among all
	part  *part                         // the one that is under way, or nil between two
	lists []list
	traceback
	// These price the way back to the room, to the range of all copies, and to the current part's own range.
	weight, all, own *completion
	relayAt          int64 // the work from which the curves of the first two are worth laying anew
	bytes            int64 // that it holds

	sources              []source
	store, spare         []state // the memory of the lists, and of the next ones
	moved, merged, other []state // a source after its shift, the list that is being made, and its spare memory
}

// A source is a list, one of a step's options or none, and the counts to which that leads its states.
type source struct {
	counts
	list, option int32
}

func (s *Search) newSweep(p *plan) *sweep {
	return &sweep{Search: s, plan: p, lists: []list{{states: []state{{}}}}, traceback: newTraceback()}
}

// advance takes the next step, and reports whether it came to the end of that.
func (w *sweep) advance(ctx context.Context, memory int64) bool {
	if w.at.all == 0 {
		slack := int64(price.MostLoss) // the loss of a unit of capacity that stays unused
		if !w.Exact {
			slack = w.scale.Loss(exact.Of(w.Price.Profit))
		}
		w.weight, w.all = w.plan.completions(slack)
		w.Work += int64(w.plan.moves) * 3 * tuning.SortWork
	}
	part := &w.plan.parts[w.at.part]
	if w.at.step == 0 {
		w.own = part.completion()
	}
	// Older curves are weaker but still true, so laying them may take only half of the work.
	if w.Work >= w.relayAt {
		seen := w.weight.lay(w.at.all, w.limit) + w.all.lay(w.at.all, w.limit)
		w.relayAt = w.Work + int64(seen)*tuning.ScanWork
	}
	w.Work += tuning.StepWork + int64(w.own.lay(w.at.step, w.limit))*tuning.ScanWork
	options := part.steps[w.at.step]
	w.part, w.at.step, w.at.all = part, w.at.step+1, w.at.all+1
	if w.at.step == len(part.steps) {
		w.part, w.at.part, w.at.step = nil, w.at.part+1, 0
	}
	w.gather(part, options)
	return w.apply(ctx, part, options, memory)
}

// gather lists the sources of a step, in the order of the counts that they lead to. After a part's last step its
// own count has been judged, and is added to that of the parts that are done.
func (w *sweep) gather(part *part, options []option) {
	w.sources = w.sources[:0]
	for i, l := range w.lists {
		for o := range len(options) + 1 {
			to := l.counts
			if o > 0 {
				to.current += options[o-1].added
			}
			if part.isCarried && !w.own.allows(-to.current, w.limit) {
				continue
			}
			if w.part == nil || !part.isCarried {
				to = counts{done: to.done + to.current}
			}
			if !w.plan.all.isCarried {
				to.done = 0
			}
			w.sources = append(w.sources, source{to, int32(i), int32(o)})
		}
	}
	if len(w.lists) > 1 || part.isCarried || w.plan.all.isCarried {
		slices.SortStableFunc(w.sources, func(a, b source) int { return cmp.Or(cmp.Compare(a.done, b.done), cmp.Compare(a.current, b.current)) })
	}
	w.Work += int64(len(w.sources)) * tuning.SortWork
}

// apply makes the next lists from the sources, and reports whether it came to their end.
func (w *sweep) apply(ctx context.Context, part *part, options []option, memory int64) bool {
	var next []list
	var ends []int
	out := w.spare[:0]
	for i, from := range w.sources {
		states := w.lists[from.list].states
		if w.Work >= w.Limit || ctx.Err() != nil || !w.mayHold(len(out), len(states), memory) {
			return false
		}
		by, current := state{option: from.option}, w.lists[from.list].current
		if from.option > 0 {
			o := &options[from.option-1]
			by.total, by.loss, current = o.total, o.loss, current+o.added
		}
		w.shift(states, by, w.newFilter(part, from.counts, current))
		w.Work += int64(len(states)+len(w.moved)) * tuning.StateWork
		if len(w.moved) > 0 {
			w.merged, w.other = merge(w.other, w.merged, w.moved, w.Exact), w.merged
			w.Work += int64(len(w.merged)) * tuning.StateWork / 2
		}
		if i+1 < len(w.sources) && w.sources[i+1].counts == from.counts || len(w.merged) == 0 {
			continue
		}
		w.record(w.merged, options)
		out, w.merged = append(out, w.merged...), w.merged[:0]
		next, ends = append(next, list{counts: from.counts}), append(ends, len(out))
	}
	start := 0
	for i, end := range ends {
		next[i].states, start = out[start:end], end
	}
	w.lists, w.store, w.spare = next, out, w.store
	w.Cells += int64(len(out))
	w.Work += w.tidy(out)
	return true
}

// mayHold reports whether memory allows for merging in so many more states, when the finished lists have so many.
func (w *sweep) mayHold(done, more int, memory int64) bool {
	merged := len(w.merged) + more
	// A buffer that grows is held twice for a moment.
	states := cap(w.store) + max(cap(w.spare), 2*(done+merged)) + max(cap(w.moved), more) + max(cap(w.merged)+cap(w.other), 3*merged)
	links := max(cap(w.links), 2*(len(w.links)+merged))
	w.bytes = int64(states)*stateBytes + int64(links)*linkBytes + int64(len(w.sources))*2*stateBytes
	if w.bytes > memory || links > math.MaxInt32 {
		w.Needs = w.Memory - memory + w.bytes
	}
	return w.Needs == 0
}

// A filter is what the states of one source must meet.
type filter struct {
	// The completion bound counts a copy by its weight less a mean weight. So the room that it works towards is
	// the true room + Σ (mean weight · the state's change in that count).
	room               int64
	extra              int64 // the loss for the part's count, once that is final
	budget             int64 // the gap, less the least loss of bringing the counts back into their ranges
	lightest, heaviest int64 // beyond these weights, the reach of the later parts cannot meet the capacity
}

// newFilter returns that for the states with these counts, where the part's own has come to current.
func (w *sweep) newFilter(part *part, to counts, current int64) filter {
	s := filter{room: w.room + w.plan.all.meanWeight*to.done + part.meanWeight*to.current, lightest: math.MinInt64, heaviest: math.MaxInt64}
	var ofCounts int64
	if w.part == nil { // the step was the part's last
		s.extra = price.Times(part.loss, max(current, -current))
		s.heaviest = exact.AddSat(w.room, part.later[down])
		if w.Exact {
			s.lightest = exact.SubSat(w.room, part.later[up])
		}
	} else if part.isCarried {
		ofCounts = w.own.cost(-current)
	}
	if w.plan.all.isCarried {
		if part.least < part.most {
			to.done += to.current
		}
		ofCounts = max(ofCounts, w.all.cost(-to.done))
	}
	s.budget = w.limit - ofCounts
	return s
}

// shift adds an option to the states, and leaves in w.moved those that pass the filter.
func (w *sweep) shift(states []state, by state, s filter) {
	w.moved = slices.Grow(w.moved[:0], len(states))
	by.loss = min(by.loss+s.extra, price.MostLoss)
	if by.loss > s.budget {
		return
	}
	moved := w.moved
	for i := range states {
		t := state{states[i].plus(by.total), states[i].loss + by.loss, states[i].link, by.option}
		if t.loss <= s.budget && s.lightest <= t.weight && t.weight <= s.heaviest && w.weight.allows(s.room-t.weight, w.limit-t.loss) {
			moved = append(moved, t)
		}
	}
	w.moved = moved
}

// merge writes the undominated states of two lists to out. Of two equal ones it keeps a's.
func merge(out, a, b []state, exactFill bool) []state {
	out = slices.Grow(out[:0], len(a)+len(b))
	top := total{math.MinInt64, math.MinInt64} // the last state kept
	for i, k := 0, 0; i < len(a) || k < len(b); {
		var s *state
		if k == len(b) || i < len(a) && (a[i].weight < b[k].weight || a[i].weight == b[k].weight && a[i].profit >= b[k].profit) {
			s, i = &a[i], i+1
		} else {
			s, k = &b[k], k+1
		}
		if s.profit > top.profit || exactFill && s.weight > top.weight {
			out, top = append(out, *s), s.total
		}
	}
	return out
}
