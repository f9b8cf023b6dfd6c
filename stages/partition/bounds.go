package partition

// The bounds on a part's Δ, besides the paper's. If anything beats the incumbent, then x*
// restricted to the runs is the lexicographically greatest optimum of the reduced instance, so all
// of them hold for that one solution.
//
// weight: x* cannot change more than the part weighs.
//
// classic: x* differs from g in fewer than 2·wmax copies (the argument is in package reduce), and
// none in the part is heavier than the part's heaviest.
//
// And each bound that has a reach gives one: the fractional bound what the gap buys in the part,
// and the residue bound what the corrected gap buys, with the strays. A part on both sides of the
// break gets the sum of the two.
//
// They suppose a solution that beats g too. If there is none, then x* is g and changes nothing: it
// is the greatest of all solutions up to the break, and any copy that it could add would beat it.

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"

	"knapipe/format"
	"knapipe/stages/bound"
	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/ledger"
	"knapipe/stages/internal/portfolio"
)

// An instance is a Reduced record with the figures that the cuts need.
type instance struct {
	*format.Reduced
	sizes   []int64
	largest int64 // wmax
}

func newInstance(r *format.Reduced) *instance {
	in := &instance{Reduced: r, sizes: r.Sizes(r.Axis)}
	for _, size := range in.sizes {
		in.largest = max(in.largest, size)
	}
	return in
}

// plainBounds returns the bounds that need no incumbent.
func (in *instance) plainBounds(d draft) (weight, classic format.Bound) {
	var total, heaviest int64
	for _, side := range [][]portion{d.inside, d.outside} {
		for _, c := range side {
			total = exact.AddSat(total, in.sizes[c.run]*c.count)
			heaviest = max(heaviest, in.sizes[c.run])
		}
	}
	return format.Bound{Name: "weight", Delta: total},
		format.Bound{Name: "classic", Delta: exact.MulSat(exact.AddSat(in.largest, in.largest-1), heaviest)}
}

// provenBounds returns, for each part, what each bound with a reach gives. It lifts the parts' Δ.
func provenBounds(ctx context.Context, p *format.Partitioned, toBeat int64, bounds []bound.Bound, account *ledger.Ledger) [][]format.Bound {
	for k := range p.Parts {
		p.Parts[k].Delta = math.MaxInt64
	}
	gain := toBeat - p.Fixed.Profit
	for i, count := range p.Count[:p.Break] {
		gain -= p.Profit[i] * count
	}
	c := core.Of(nil, p)
	unit, _ := c.Units()
	reaches := portfolio.Reaches(ctx, c, max(gain, 0), bounds, p.Gap, account)
	proven := make([][]format.Bound, len(p.Parts))
	for k, part := range c.Parts() {
		rising := sort.Search(len(part.Runs), func(i int) bool { return part.Runs[i].Size < 0 })
		for _, reach := range reaches {
			delta := exact.AddSat(reach.Among(part.Runs[:rising]), reach.Among(part.Runs[rising:]))
			proven[k] = append(proven[k], format.Bound{Name: reach.Name, Delta: exact.MulSat(delta, unit)})
		}
	}
	return proven
}

// setBounds gives each part its bounds, and the least of them as its Δ.
func (in *instance) setBounds(p *format.Partitioned, drafts []draft, proven [][]format.Bound, published bool) {
	for k, d := range drafts {
		// The plainest comes first, to win ties, and the published one last.
		part := &p.Parts[k]
		weight, classic := in.plainBounds(d)
		part.Bounds = slices.Concat([]format.Bound{weight}, proven[k], []format.Bound{classic})
		if d.paper > 0 {
			part.Bounds = append(part.Bounds, format.Bound{Name: "paper", Delta: d.paper})
		}
		if published {
			part.Bounds = part.Bounds[len(part.Bounds)-1:]
		}
		least := slices.MinFunc(part.Bounds, func(a, b format.Bound) int { return cmp.Compare(a.Delta, b.Delta) })
		part.Delta, part.Bound = least.Delta, least.Name
	}
}
