package questions

// With one capacity, the searches for the margins share nearly all their work: each asks how the same
// rows of least loss best make up for some change in weight. So the changes that those rows can make are
// listed once, and a margin is looked up there.
//
// A change starts from the counts that the rows prefer, and loses at most a budget. Of two with the same
// numbers of copies, the one that is neither heavier nor poorer can do all that the other can, so only it
// is kept (Nemhauser and Ullmann). For an exact fill that holds only at equal weight.
//
// A row's own group has to mend its quota, and so has lists of its own. Those of all the other groups come
// from halving: each half of the groups is added to the lists that the other half gets.

import (
	"context"
	"maps"
	"slices"
	"sort"

	"knapipe/format"
	"knapipe/stages/internal/exact"
)

const (
	// A search for one margin costs about as much as listing searchChanges, and under quotas quotaSearches
	// times that. Listing is given up once it has cost as much as the searches that it could spare.
	searchChanges, quotaSearches = 10_000, 8
	// mostChanges keeps a list within some megabytes. Only rows that tie, as amounts do, make more.
	mostChanges = 1 << 18
)

// A move is what some rows add to the weight and the value, and what they lose. A cover has the sign of its weight turned.
type move struct{ weight, value, lost int64 }

// changes are lists by rising weight, one for each change in the counts.
type changes map[counts][]move

// counts are the changes in the copies of all rows and of the group in hand, as far as those are limited.
type counts struct{ all, own int64 }

type lister struct {
	*margins
	ctx    context.Context
	spare  int64 // the budget: what the other rows may lose, beside the least that mends a quota
	credit int64 // changes that it may still list. Once that is negative, no list is complete.
	reach  int64 // no move has a total beyond this
	// These are the totals of the preferred counts.
	weight, value, copies exact.Int
}

// A cluster is the rows of a group by their places, or those in no group.
type cluster struct {
	group  int32
	places []int
}

// lookUp settles the margins that lists can, with budgets that grow for as long as that pays.
func (m *margins) lookUp(ctx context.Context) {
	if len(m.limits) > m.groups || m.gap == endless {
		return
	}
	l := &lister{margins: m, ctx: ctx, weight: exact.Of(m.optimum.weight), value: exact.Of(m.optimum.value), copies: exact.Of(m.optimum.copies)}
	clusters := []cluster{{group: format.NoGroup}}
	for group, p := range m.pulls {
		clusters = append(clusters, cluster{int32(group), p.places})
	}
	for place, r := range m.rows {
		copies := r.preferred(r.span) - m.optimum.count[place]
		l.weight, l.value = l.weight.Add(exact.Mul(m.instance.Weight[r.index], copies)), l.value.Add(exact.Mul(m.instance.Profit[r.index], m.sign*copies))
		if l.copies = l.copies.Add(exact.Of(copies)); m.instance.GroupOf(r.index) == format.NoGroup {
			clusters[0].places = append(clusters[0].places, place)
		}
	}
	cost := int64(searchChanges)
	if m.groups > 0 {
		cost *= quotaSearches
	}
	for size, spent := firstCore, int64(0); size < len(m.rows) && l.credit >= 0; size += size / 2 {
		var open int64
		for _, margin := range m.margins {
			if margin.Status == format.Unknown {
				open++
			}
		}
		// The next lists cost several times the last ones, and do not serve the rows that are in them.
		credit := (open - int64(size)) * cost
		if credit < 4*spent+cost || m.rows[size].loss > endless/4 {
			return
		}
		l.spare, l.credit, l.reach = m.rows[size].loss, credit, 0
		l.visit(clusters, changes{{}: {{}}})
		spent = credit - l.credit
	}
}

// visit settles the rows of some clusters, given the changes of all the others.
func (l *lister) visit(clusters []cluster, others changes) {
	if len(clusters) == 1 {
		known := map[int64]changes{}
		for _, place := range clusters[0].places {
			if l.margins.margins[l.rows[place].index].Status == format.Unknown && l.credit >= 0 {
				l.settle(place, clusters[0], known, others)
			}
		}
		return
	}
	halves := [2][]cluster{clusters[:len(clusters)/2], clusters[len(clusters)/2:]}
	for side, half := range halves {
		lists := others
		for _, c := range halves[1-side] {
			lists = l.extend(lists, c, l.spare, 0, nil)
		}
		l.visit(half, lists)
	}
}

// settle looks a row's margin up. The cluster's own lists are known by the copies that they make up for.
func (l *lister) settle(place int, c cluster, known map[int64]changes, others changes) {
	r, turned := l.rows[place], l.rows[place]
	turned.span = l.otherWay(place)
	count := r.preferred(turned.span)
	copies := count - r.preferred(r.span)
	mending, _ := l.mending(r, count)
	budget, own := exact.AddSat(mending, l.spare), known[copies]
	switch {
	case r.loss > budget && own == nil:
		own = l.extend(changes{{}: {{}}}, c, budget, copies, nil)
		known[copies] = own
	case r.loss <= budget && len(l.cheap(c, budget)) > firstCore/4: // lists without this row would cost more than its search
		return
	case r.loss <= budget:
		own = l.extend(changes{{}: {{}}}, c, budget, copies, &turned)
	}
	room := exact.Of(l.instance.Capacity).Sub(l.weight).Sub(exact.Mul(l.instance.Weight[r.index], copies)).Times(l.sign).Clamp()
	gain := int64(none)
	for a, ours := range own {
		for b, theirs := range others {
			if limitOf(l.instance.Chosen).holds(l.copies.Add(exact.Of(copies)).Add(exact.Of(a.all+b.all)).Clamp()) || l.instance.Chosen == nil {
				gain = max(gain, l.bestPair(ours, theirs, room))
			}
		}
	}
	// A better selection would have been listed, if what its other rows may lose is within the budget.
	best := l.value.Add(exact.Mul(l.instance.Profit[r.index], l.sign*copies)).Add(exact.Of(gain))
	loss := exact.Of(l.optimum.value).Sub(best)
	if gain != none && l.credit >= 0 && best.Abs().Fits() && loss.Fits() && l.budget(best.Clamp()+1) <= min(exact.AddSat(r.lossAt(count), budget), endless-1) {
		l.margins.margins[r.index] = format.Margin{Status: format.Optimal, Loss: loss.Clamp()}
	}
}

// bestPair returns the most value of a move from each list that meet the room together, or none.
func (l *lister) bestPair(few, many []move, room int64) int64 {
	if len(few) > len(many) {
		few, many = many, few
	}
	best := int64(none)
	for _, a := range few { // each takes the heaviest partner that fits, which has the most value
		many = many[:sort.Search(len(many), func(i int) bool { return a.weight+many[i].weight > room })]
		if last := len(many) - 1; last >= 0 && (l.instance.Goal != format.Exact || a.weight+many[last].weight == room) {
			best = max(best, a.value+many[last].value)
		}
	}
	l.credit -= 4 * int64(len(few))
	return best
}

// cheap returns the places of a cluster's rows that lose at most a budget on a copy.
func (l *lister) cheap(c cluster, budget int64) []int {
	return c.places[:sort.Search(len(c.places), func(i int) bool { return l.rows[c.places[i]].loss > budget })]
}

// extend adds a cluster's changes to some lists, which it leaves as they are. They keep its quota beside so many
// more copies. Unless turned is nil, it stands for the row of its index.
func (l *lister) extend(lists changes, c cluster, budget, copies int64, turned *row) changes {
	var each counts
	if l.instance.Chosen != nil {
		each.all = 1
	}
	if c.group != format.NoGroup {
		each.own = 1
	}
	for _, place := range slices.Backward(l.cheap(c, budget)) { // the dear rows go first, while the lists are short
		r := l.rows[place]
		if turned != nil && turned.index == r.index {
			r = *turned
		}
		way, left := int64(1), r.most-r.least
		if r.wantsMore {
			way = -1
		}
		if r.loss > 0 {
			left = min(left, budget/r.loss)
		}
		weight, value := l.sign*l.instance.Weight[r.index], l.sign*l.instance.Profit[r.index]
		if l.reach = exact.AddSat(l.reach, exact.MulSat(max(weight, -weight, value, -value, 1), left)); l.reach > endless/4 {
			l.credit = -1
		}
		for lot := int64(1); left > 0 && l.credit >= 0; left, lot = left-lot, 2*lot { // lots of 1, 2, 4… make any number
			lot = min(lot, left)
			next := maps.Clone(lists)
			for from, list := range lists {
				l.merge(next, counts{from.all + each.all*way*lot, from.own + each.own*way*lot}, list, move{way * lot * weight, way * lot * value, lot * r.loss}, budget)
			}
			lists = next
		}
	}
	if c.group == format.NoGroup {
		return lists
	}
	kept, quota, price := changes{}, &l.limits[c.group], l.onSum[c.group]
	for from, list := range lists {
		if sum := l.pulls[c.group].sum.Add(exact.Of(copies)).Add(exact.Of(from.own)).Clamp(); quota.Min <= sum && sum <= quota.Max {
			l.merge(kept, counts{all: from.all}, list, move{lost: exact.MulSat(price, quota.End(price)-sum)}, budget)
		}
	}
	return kept
}

// merge adds a move to each of a list, and merges those within the budget into the list for some counts.
func (l *lister) merge(lists changes, to counts, list []move, by move, budget int64) {
	old := lists[to]
	if len(old) == 0 && by == (move{}) {
		lists[to] = list
		return
	}
	out, top := make([]move, 0, len(old)+len(list)/4), move{weight: none, value: none}
	keep := func(m move) {
		if m.value > top.value || l.instance.Goal == format.Exact && m.weight > top.weight {
			out, top = append(out, m), m
		}
	}
	l.credit -= int64(len(old) + len(list))
	for _, m := range list {
		if by.lost > budget-m.lost {
			continue
		}
		m = move{m.weight + by.weight, m.value + by.value, m.lost + by.lost}
		for ; len(old) > 0 && (old[0].weight < m.weight || old[0].weight == m.weight && old[0].value >= m.value); old = old[1:] {
			keep(old[0])
		}
		keep(m)
	}
	for _, m := range old {
		keep(m)
	}
	if len(out) > 0 {
		lists[to] = out
	}
	if len(out) > mostChanges || l.ctx.Err() != nil {
		l.credit = -1
	}
}
