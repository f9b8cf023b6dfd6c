package partition

// The paper's partition (its Algorithms 1 and 2).
//
// SingleStep looks at the weight classes with the most copies left: those with
// more than m/2 and at most m, for a power of two m. Their copies are J. It
// takes the side of the break that has more of J, and makes a part I of the half
// that lies further out, so |I| ≥ |J|/4. The paper proves, by additive
// combinatorics, that within I the optimum strays by at most
//
//	Δ = 36,000,000 · log³(2n) · m · wmax² / |I|.
//
// Each step takes a quarter of J, so each m needs O(log n) steps, and all of
// them together take time linear in the runs.

import (
	"math"
	"slices"

	"knapipe/format/pages"
	"knapipe/stages/internal/classes"
	"knapipe/stages/internal/exact"
)

// An unplaced holds the copies that are in no part yet. A class's copies can
// number more than 2⁶³, so they are counted in 128 bits.
type unplaced struct {
	rest    draft
	left    []int64     // by run
	class   []int32     // by run
	members []exact.Int // by class
	taken   []portion   // holds the portions of all the drafts
}

func (in *instance) singleSteps() (drafts []draft) {
	p := unplaced{rest: in.all(), left: slices.Clone(in.Count), class: make([]int32, in.Len())}
	var table classes.Table[exact.Int]
	var copies exact.Int
	for run, size := range in.sizes {
		class := table.Number(size)
		p.class[run] = int32(class)
		table.Values[class] = table.Values[class].Add(exact.Of(in.Count[run]))
		copies = copies.Add(exact.Of(in.Count[run]))
	}
	p.members, p.taken = table.Values, pages.Make[portion](in.Len() + 64)[:0]
	j := in.all() // only for its room
	for len(p.rest.inside)+len(p.rest.outside) > 0 {
		level := levelOf(slices.MaxFunc(p.members, exact.Int.Cmp))
		j.inside, j.outside = append(j.inside[:0], p.rest.inside...), append(j.outside[:0], p.rest.outside...)
		for {
			d, size := p.singleStep(&j, level)
			if size == (exact.Int{}) {
				break
			}
			d.paper = paperDelta(copies, level, in.largest, size)
			drafts = append(drafts, d)
		}
		placed := func(c portion) bool { return p.left[c.run] == 0 }
		p.rest = draft{inside: slices.DeleteFunc(p.rest.inside, placed), outside: slices.DeleteFunc(p.rest.outside, placed)}
	}
	return drafts
}

// levelOf returns log₂ m for a class of so many copies, at least one.
func levelOf(copies exact.Int) int { return copies.Sub(exact.Of(1)).BitLen() }

// singleStep narrows j to the paper's J, and returns I and its number of copies.
func (p *unplaced) singleStep(j *draft, level int) (d draft, size exact.Int) {
	inside, outside := p.narrow(&j.inside, level), p.narrow(&j.outside, level)
	half := func(n exact.Int) exact.Int { return n.Add(exact.Of(1)).Shr(1) }
	if inside.Less(outside) {
		return draft{outside: p.takeFurthest(j.outside, half(outside))}, half(outside)
	}
	return draft{inside: p.takeFurthest(j.inside, half(inside))}, half(inside)
}

// narrow keeps the runs whose class is still at the level, and counts their copies.
func (p *unplaced) narrow(side *[]portion, level int) (copies exact.Int) {
	kept := (*side)[:0]
	for _, c := range *side {
		c.count = p.left[c.run]
		if c.count > 0 && levelOf(p.members[p.class[c.run]]) == level {
			kept = append(kept, c)
			copies = copies.Add(exact.Of(c.count))
		}
	}
	*side = kept
	return copies
}

func (p *unplaced) takeFurthest(side []portion, copies exact.Int) []portion {
	at := len(side)
	for copies != (exact.Int{}) {
		at--
		c := &side[at]
		c.count = min(c.count, copies.Clamp())
		copies = copies.Sub(exact.Of(c.count))
		p.left[c.run] -= c.count
		p.members[p.class[c.run]] = p.members[p.class[c.run]].Sub(exact.Of(c.count))
	}
	p.taken = append(p.taken, side[at:]...)
	return slices.Clip(p.taken[len(p.taken)-len(side[at:]):])
}

// paperDelta returns Δ with the logarithm and the quotient rounded up. If it
// passes 63 bits on the way, it returns math.MaxInt64, which bounds nothing.
func paperDelta(copies exact.Int, level int, largest int64, size exact.Int) int64 {
	log := int64(levelOf(copies) + 1)
	square := exact.Mul(largest, largest)
	if level > 62 || square.BitLen()+level+(exact.Of(36_000_000*log*log*log)).BitLen() > 126 {
		return math.MaxInt64
	}
	numerator := square.Times(36_000_000 * log * log * log).Times(1 << level)
	return numerator.Add(size).Sub(exact.Of(1)).Div(size)
}
