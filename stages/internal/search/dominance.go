package search

// Dominance between runs.
//
// One run dominates a later one on the same side if its x is no greater and its y
// no less. If x* changed a copy of the later run and not all of the earlier one,
// exchanging the two would fit, lose no profit, and be lexicographically greater.
// So a copy comes with all the copies that dominate it, and it is fixed if
// together they lose more than the gap, or lead further than all the runs of
// the other side could lead back.

import (
	"cmp"
	"slices"

	"knapipe/format/pages"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/kernel"
)

var dominanceRule = rule{
	name:   "dominance",
	cost:   func(c *core) int64 { return 16 * int64(len(c.runs)) * sortTicks },
	credit: 1,
	build: func(s *search) bound {
		s.spent += 4 * int64(len(s.core.runs)) * sortTicks
		return &dominance{}
	},
}

// dominance acts once, as each use costs as much as the first.
type dominance struct{ used bool }

func (*dominance) refutes(goal) bool { return false }

// A burden is what some copies use of the gap, and of the way back.
type burden struct{ loss, distance int64 }

func (b burden) plus(other burden) burden {
	return burden{exact.AddSat(b.loss, other.loss), exact.AddSat(b.distance, other.distance)}
}

func (d *dominance) narrow(c *core, g goal) *core {
	if d.used {
		return c
	}
	d.used = true
	scale := scaleFor(c.line.gap(g), kernel.Inf[int64]())
	gap := scale.gap(c.line.gap(g))
	ups, downs := c.runs[:c.ups], c.runs[c.ups:]
	// Runs that lead up must not end above goal.x, nor the others below goal.y.
	headroom, footroom := exact.Of(g.x), exact.Int{}.Sub(exact.Of(g.y))
	for _, r := range downs {
		headroom = headroom.Sub(exact.Of(r.x * r.count))
	}
	for _, r := range ups {
		footroom = footroom.Add(exact.Of(r.y * r.count))
	}
	each := func(r run) burden { return burden{scale.loss(c.line.loss(r)), max(r.x, -r.y)} }
	limits := slices.Concat(
		affordable(ups, each, burden{gap, headroom.Clamp()}),
		affordable(downs, each, burden{gap, footroom.Clamp()}))
	return c.narrow(func(position int, _ run) int64 { return limits[position] })
}

// affordable returns how many copies of each run fit in the allowance along with
// their dominators. It meets the runs by falling y, and sums those with no
// greater x in a Fenwick tree.
func affordable(runs []run, each func(run) burden, allowance burden) []int64 {
	byY, xs := pages.Make[int](len(runs)), pages.Make[int64](len(runs))
	for i, r := range runs {
		byY[i], xs[i] = i, r.x
	}
	slices.SortFunc(byY, func(i, j int) int { return cmp.Or(cmp.Compare(runs[j].y, runs[i].y), i-j) })
	slices.Sort(xs)
	tree, limits := pages.Make[burden](len(runs)+1), pages.Make[int64](len(runs))
	for _, i := range byY {
		r, own := runs[i], each(runs[i])
		rank, _ := slices.BinarySearch(xs, r.x)
		var dominators burden
		for node := rank + 1; node > 0; node &= node - 1 {
			dominators = dominators.plus(tree[node])
		}
		limits[i] = min(r.count,
			copiesWithin(allowance.loss, dominators.loss, own.loss),
			copiesWithin(allowance.distance, dominators.distance, own.distance))
		all := burden{exact.MulSat(own.loss, r.count), own.distance * r.count}
		for node := rank + 1; node < len(tree); node += node & -node {
			tree[node] = tree[node].plus(all)
		}
	}
	return limits
}

func copiesWithin(allowance, used, each int64) int64 {
	const endless = 1<<63 - 1 // also an allowance that has saturated
	switch {
	case used > allowance:
		return 0
	case each == 0 || allowance == endless:
		return endless
	}
	return (allowance - used) / each
}
