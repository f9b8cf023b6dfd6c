package quota

// The plan of a round turns its moves into the steps of a dynamic program (sweep.go).
//
// The steps of one group follow each other, and form a part. A step offers some options, of which a
// selection makes at most one. A group that gives at most one copy is a single step, whose options are
// its changes. In any other group each lot of a move is a step with one option.
//
// A quota matters only if the part's moves could break it. Then a state carries the change in the group's
// count until the part's last step. The limit on all copies is carried in the same way, to the very end.
//
// The loss of a selection has three kinds of term (losses.go). An option has the first, |score − π| for
// each copy. The other two are for each copy by which the group's count, and that of all copies, end away
// from g's. They stand in the countRange of the part and of the plan.

import (
	"cmp"
	"math"
	"slices"

	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/tuning"
)

type plan struct {
	parts        []part
	moves, steps int        // in all the parts
	all          countRange // of all copies
}

// A countRange is how far a number of copies may end from g's.
type countRange struct {
	isCarried   bool  // the moves could leave the range, so states carry the change
	least, most int64 // of the change
	loss        int64 // for each copy of the change, either way
	meanWeight  int64 // which the completion bound takes off each copy that is counted here (completion.go)
}

func (c *countRange) allows(copies int64) bool { return c.least <= copies && copies <= c.most }

// isHeld reports whether a copy that is added must be paid for, by dropping another or by a loss.
func (c *countRange) isHeld() bool { return c.isCarried && (c.least == c.most || c.loss > 0) }

// A part is the steps of one group.
type part struct {
	group int32
	steps [][]option
	countRange
	reach, later [2]int64 // how far it can take the weight up and down, and how far all later parts can
}

// An option is a change, with what it adds to the totals and what it loses.
type option struct {
	change
	total
	loss  int64
	added int64 // to the number of copies
}

// newPlan puts the parts in the order of the partition stage, or without one in that of their first moves.
func (s *Search) newPlan(moves []candidate) *plan {
	s.Work += int64(len(moves)) * 2 * tuning.SortWork
	p, place := &plan{moves: len(moves)}, map[int32]int{}
	var byPart [][]candidate
	for _, m := range moves {
		if _, ok := place[m.group]; !ok {
			place[m.group], byPart = len(byPart), append(byPart, nil)
		}
		byPart[place[m.group]] = append(byPart[place[m.group]], m)
	}
	var span [2]int64 // the most copies that all the parts can add, and drop
	add := func(moves []candidate, reach [2]int64) {
		part := s.newPart(moves)
		part.reach, p.steps = reach, p.steps+len(part.steps)
		p.parts, span = append(p.parts, part), [2]int64{span[up] + part.most, span[down] - part.least}
	}
	if s.Parts == nil {
		for _, moves := range byPart {
			add(moves, [2]int64{math.MaxInt64, math.MaxInt64})
		}
	} else {
		for k, group := range s.Parts.Group {
			if at, ok := place[int32(group)]; ok {
				add(byPart[at], [2]int64{s.Parts.Up[k], s.Parts.Down[k]})
			}
		}
	}
	// The round pairs its states with one more move, so the count may go one further, but not beyond the quotas.
	span = [2]int64{min(span[up]+1, exact.SumSat(s.Most)-s.copies), min(span[down]+1, s.copies-exact.SumSat(s.Least))}
	p.all = newCountRange(s.Chosen.Min-s.copies, s.Chosen.Max-s.copies, span)
	p.all.loss = s.scaled(s.each, exact.Int{}, 1)
	p.setMeanWeights()
	p.sumReach()
	return p
}

// reversed returns the plan from its last step to its first, for the sweep that starts at that end.
func (p *plan) reversed() *plan {
	back := *p
	back.parts = slices.Clone(p.parts)
	slices.Reverse(back.parts)
	for i := range back.parts {
		back.parts[i].steps = slices.Clone(back.parts[i].steps)
		slices.Reverse(back.parts[i].steps)
	}
	back.sumReach()
	return &back
}

// sumReach tells each part the reach of the later ones.
func (p *plan) sumReach() {
	var later [2]int64
	for i := len(p.parts) - 1; i >= 0; i-- {
		part := &p.parts[i]
		part.later, later = later, [2]int64{exact.AddSat(later[up], part.reach[up]), exact.AddSat(later[down], part.reach[down])}
	}
}

// newCountRange returns the part of a range that can be reached by moves which add and drop at most so many copies.
func newCountRange(least, most int64, span [2]int64) countRange {
	return countRange{isCarried: span[up] > most || -span[down] < least, least: max(least, -span[down]), most: min(most, span[up])}
}

// newPart returns the steps for the moves of one group.
func (s *Search) newPart(moves []candidate) part {
	j := moves[0].group
	if s.Most[j] == 1 {
		return s.newChoice(moves)
	}
	// The threshold is the group's price π, which may lie anywhere in its range. It is μ where the range has that,
	// since a change in the count then loses nothing. Otherwise, or if the count cannot change, it is the middle
	// of the range, so that adding a copy and dropping one both have a loss to be pruned by.
	m, threshold := &s.groups[j], s.each
	if s.Least[j] == s.Most[j] || threshold.Less(m.bottom) || m.top.Less(threshold) {
		threshold = m.bottom.Add(m.top).Shr(1)
	}
	var span [2]int64
	p := part{group: j}
	// Large lots go first. What is left can then make up for little, so few states outlive them.
	slices.SortFunc(moves, func(a, b candidate) int { return cmp.Or(cmp.Compare(b.lot, a.lot), cheaper(a, b)) })
	for _, c := range moves {
		sign, item := int64(c.sign), s.item(int(c.item))
		smaller := int64(1)<<c.lot - 1 // the copies in the lots before this one
		copies := min(smaller+1, s.available(c.item, sign)-smaller)
		span[direction(sign)] = min(span[direction(sign)]+copies, s.Most[j]+1)
		p.steps = append(p.steps, []option{{change{c.item, -1, sign * copies}, item.times(sign * copies),
			s.scaled(item.score(s.Price), threshold, copies), sign * copies}})
	}
	p.countRange = newCountRange(s.Least[j]-m.taken, s.Most[j]-m.taken, span)
	p.loss = s.scaled(threshold, s.each, 1)
	return p
}

// newChoice returns the part of a group that gives at most one copy.
func (s *Search) newChoice(moves []candidate) part {
	p, options := part{group: moves[0].group}, make([]option, 0, len(moves))
	for _, m := range moves {
		c := s.alone(m.item, m.group, int64(m.sign))
		if c.copies < 0 && c.partner >= 0 {
			continue // adding the partner is the same
		}
		effect, added := s.effect(c)
		options = append(options, option{c, effect, s.scaled(effect.score(s.Price), s.each.Times(added), 1), added})
		p.least, p.most = min(p.least, added), max(p.most, added)
	}
	p.steps = [][]option{options}
	return p
}

// setMeanWeights gives each count that is held the mean weight of the copies that it counts. Any other part gets that of all copies.
func (p *plan) setMeanWeights() {
	var all mean
	var heaviest, copies int64
	means := make([]mean, len(p.parts))
	for i := range p.parts {
		for _, o := range slices.Concat(p.parts[i].steps...) {
			if o.added != 0 {
				weight := o.weight / o.added
				means[i], all = means[i].with(weight), all.with(weight)
				heaviest, copies = max(heaviest, weight, -weight), exact.AddSat(copies, max(o.added, -o.added))
			}
		}
	}
	if exact.MulSat(heaviest, exact.AddSat(copies, 1)) > beyond/4 { // the mean weight times a count could overflow
		return
	}
	if p.all.isHeld() {
		p.all.meanWeight = all.value()
	}
	for i := range p.parts {
		p.parts[i].meanWeight = p.all.meanWeight
		if p.parts[i].isHeld() {
			p.parts[i].meanWeight = means[i].value()
		}
	}
}

// A mean is a sum of so many numbers.
type mean struct {
	sum exact.Int
	n   int64
}

func (m mean) with(value int64) mean { return mean{m.sum.Add(exact.Of(value)), m.n + 1} }
func (m mean) value() int64          { return quotient(m.sum, max(m.n, 1)) }
