package quota

// A sweep: (max,+) convolution of the parts, on lists of states.
//
// A state is what some steps do together. States with the same counts form a list, by rising
// weight. Of two in one list, the one that is neither heavier nor poorer can do all that the other
// can, so the other is dropped (Nemhauser and Ullmann). For an exact fill that holds only at equal
// weight. All options of a step read the same lists, and their results are merged.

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
// and in the current one.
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
	weight, all, own *completion
	laid             int64 // the work from which the first two are worth laying anew
	bytes            int64 // that it holds

	sources              []source
	store, spare         []state // the memory of the lists, and of the next ones
	moved, merged, other []state
}

// A source is a list, with an option that leads it into another.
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
		slack := int64(price.MostLoss)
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
	if w.Work >= w.laid {
		seen := w.weight.lay(w.at.all, w.limit) + w.all.lay(w.at.all, w.limit)
		w.laid = w.Work + int64(seen)*tuning.ScanWork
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

// gather lists the sources of a step, by the counts that they lead to. The part's last step
// leaves its count to the whole.
func (w *sweep) gather(part *part, options []option) {
	w.sources = w.sources[:0]
	for i, l := range w.lists {
		for o := range len(options) + 1 {
			to := l.counts
			if o > 0 {
				to.current += options[o-1].added
			}
			if part.counted && !w.own.allows(-to.current, w.limit) {
				continue
			}
			if w.part == nil || !part.counted {
				to = counts{done: to.done + to.current}
			}
			if !w.plan.all.counted {
				to.done = 0
			}
			w.sources = append(w.sources, source{to, int32(i), int32(o)})
		}
	}
	if len(w.lists) > 1 || part.counted || w.plan.all.counted {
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
		w.sift(states, by, w.sieve(part, from.counts, current))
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

// mayHold reports whether memory allows for merging in so many more states, with so many done.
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

// A sieve says which states of one source may live.
type sieve struct {
	room               int64 // less what the state's counts weigh at the middles
	extra              int64 // the loss of a count that is final
	budget             int64 // the most loss, beside what evening out the counts takes
	lightest, heaviest int64
}

// sieve returns that for states with these counts, where the part's own has come to current.
func (w *sweep) sieve(part *part, to counts, current int64) sieve {
	s := sieve{room: w.room + w.plan.all.middle*to.done + part.middle*to.current, lightest: math.MinInt64, heaviest: math.MaxInt64}
	var evening int64
	if w.part == nil {
		s.extra = price.Times(part.loss, max(current, -current))
		s.heaviest = exact.AddSat(w.room, part.later[down])
		if w.Exact {
			s.lightest = exact.SubSat(w.room, part.later[up])
		}
	} else if part.counted {
		evening = w.own.cost(-current)
	}
	if w.plan.all.counted {
		if part.least < part.most {
			to.done += to.current
		}
		evening = max(evening, w.all.cost(-to.done))
	}
	s.budget = w.limit - evening
	return s
}

// sift shifts the states, and leaves in w.moved those that may live.
func (w *sweep) sift(states []state, by state, s sieve) {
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
