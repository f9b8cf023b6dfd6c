package quota

// The completion bound: what a state must still lose to become a solution.
//
// It has three distances to go: its weight to the room, the count of its group to g's, and the
// count of all copies to g's. The cheapest way to cover one is to take the remaining steps by
// rising loss per unit, the last in part. Unused capacity covers weight too, at its price, and
// the range of a count covers that count, at its loss. If any of the three passes what is left
// of the gap, the state is dead.
//
// Where a count is held, a copy that is added must be paid for by dropping one. So if every copy
// counts only by how far it lies from some mean weight, the total weight is the same. The
// distances then are the real ones of swaps, which are far dearer by the unit.

import (
	"cmp"
	"math"
	"slices"

	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/price"
)

// A completion prices one kind of distance.
type completion struct {
	shifts [2][]shift // each way, by rising loss per unit
	curves [2]price.Curve
	at     [2]int // the segments last asked for: neighbours in a list ask for nearly the same
	slack  int64  // the loss of a unit up that no step covers
}

// A shift is a distance that can be covered at some loss, up to some step.
type shift struct {
	size, loss int64
	step       int
}

// always is the step of a shift that stays to the end.
const always = math.MaxInt

func newCompletion() *completion { return &completion{slack: price.MostLoss} }

func (c *completion) add(size, loss int64, step int) {
	if size != 0 {
		c.shifts[direction(size)] = append(c.shifts[direction(size)], shift{max(size, -size), loss, step})
	}
}

// addStep adds, each way, the longest distance of any option at the lowest rate of any.
func (c *completion) addStep(options []option, size func(*option) int64, step int) {
	for _, sign := range [...]int64{1, -1} {
		longest, cheapest := int64(0), shift{size: 1, loss: price.MostLoss}
		for i := range options {
			if s := (shift{size: sign * size(&options[i]), loss: options[i].loss}); s.size > 0 {
				longest = max(longest, s.size)
				if byRate(s, cheapest) < 0 {
					cheapest = s
				}
			}
		}
		c.add(sign*longest, min(exact.Mul(cheapest.loss, longest).Div(exact.Of(cheapest.size)), price.MostLoss), step)
	}
}

// addRange adds the counts at which a solution may end, where each copy covers so much.
func (c *completion) addRange(l *countRange, size int64, step int) {
	for _, copies := range [...]int64{l.least, l.most} {
		c.add(copies*size, price.Times(l.loss, max(copies, -copies)), step)
	}
}

func byRate(a, b shift) int { return exact.Mul(a.loss, b.size).Cmp(exact.Mul(b.loss, a.size)) }

func (c *completion) sort() {
	for _, shifts := range c.shifts {
		slices.SortFunc(shifts, func(a, b shift) int {
			return cmp.Or(byRate(a, b), cmp.Compare(a.step, b.step), cmp.Compare(a.size, b.size))
		})
	}
}

// lay makes the curves of the shifts after a step, up to a limit on loss, and returns how many it
// looked at. Shifts only go, so the curves of an earlier step stay sound.
func (c *completion) lay(step int, limit int64) (seen int) {
	for way, loss := range [...]int64{up: c.slack, down: price.MostLoss} {
		curve, last := c.curves[way][:0], price.Segment{Size: 1, Loss: loss}
		for _, s := range c.shifts[way] {
			seen++
			if s.step <= step {
				continue
			}
			if last.Base > limit || last.From == math.MaxInt64 || byRate(s, shift{size: 1, loss: loss}) >= 0 {
				break
			}
			curve = append(curve, price.Segment{From: last.From, Base: last.Base, Size: s.size, Loss: s.loss})
			last.From, last.Base = exact.AddSat(last.From, s.size), last.Base+s.loss
		}
		c.curves[way], c.at[way] = append(curve, last), 0
	}
	return seen
}

// allows reports whether a budget pays for a signed distance.
func (c *completion) allows(distance, budget int64) bool {
	way := direction(distance)
	curve, at := c.curves[way], c.at[way]
	distance = max(distance, -distance)
	for curve[at].From > distance {
		at--
	}
	for at+1 < len(curve) && curve[at+1].From <= distance {
		at++
	}
	c.at[way] = at
	s := &curve[at]
	return !exact.Mul(budget-s.Base, s.Size).Less(exact.Mul(distance-s.From, s.Loss))
}

// cost returns the loss of a signed distance.
func (c *completion) cost(distance int64) int64 {
	return c.curves[direction(distance)].Cost(max(distance, -distance))
}

// completions returns those of the weight and of the count of all copies. Steps count from 0
// through all parts.
func (p *plan) completions(slack int64) (weight, all *completion) {
	weight, all = &completion{slack: slack}, newCompletion()
	step := 0
	for i := range p.parts {
		part := &p.parts[i]
		for _, options := range part.steps {
			weight.addStep(options, func(o *option) int64 { return o.weight - part.meanWeight*o.added }, step)
			if p.all.isCarried && part.least < part.most {
				all.addStep(options, func(o *option) int64 { return o.added }, step)
			}
			step++
		}
		if part.isHeld() {
			weight.addRange(&part.countRange, part.meanWeight-p.all.meanWeight, step-1)
		}
	}
	weight.addRange(&p.all, p.all.meanWeight, always)
	all.addRange(&p.all, -1, always)
	weight.sort()
	all.sort()
	return weight, all
}

// completion returns that of the part's own count. Steps count from its first.
func (p *part) completion() *completion {
	c := newCompletion()
	if p.isCarried {
		for step, options := range p.steps {
			c.add(options[0].added, options[0].loss, step)
		}
		c.addRange(&p.countRange, -1, always)
		c.sort()
	}
	return c
}
