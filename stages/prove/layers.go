package prove

// Where weights form a few tight clusters, what is hard is how many copies to take from
// each. A layers step rules out nearly all vectors of counts under a few prices. Each
// that is left gets its own best price, and then has a gap that a sweep can close. If too
// many fall to their own price alone, the step is made again with some of those prices.

import (
	"cmp"
	"math/bits"
	"slices"

	"knapipe/stages/internal/exact"
	"knapipe/stages/verify"
)

const (
	// wideGap times the median gap parts two clusters, as in the clusters method. With more than
	// mostClusters, some vector of counts fills the capacity, and prices alone do well.
	wideGap, mostClusters = 24, 64
	// A bucket is first bucketSpreads spreads of a cluster wide. At four times that, the walk on a few
	// of Jooken's instances takes a hundred times as long as the layers. At a quarter, the largest layers grow by half.
	bucketSpreads = 32
	// Buckets are halved after a failure with an allowance of longWalk, a twentieth of a second.
	longWalk = 1 << 24
	// Layers are made again once the cases that fall to their own price cost about as much as the layers
	// did, at wasteShare readings of the case each, and are at least fewLeaves.
	wasteShare, fewLeaves = 4, 16
)

// A layering is the plan for a layers step. It improves from one try to the next.
type layering struct {
	clusters [][]int // rows, heaviest cluster first
	learnt   [][]*verify.Big
	grain    int
}

// planLayers returns nil unless most open rows lie in clusters.
func planLayers(d *draft) *layering {
	rows := openRows(d.Case)
	if d.given > verify.Copies+1 || len(rows) < 2 {
		return nil // clusters would cross the groups
	}
	weight := func(row int) int64 { return max(d.Rows[row].Size[verify.Weight], -d.Rows[row].Size[verify.Weight]) }
	slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(weight(b), weight(a)) })
	gaps := make([]int64, len(rows)-1)
	for i := range gaps {
		gaps[i] = weight(rows[i]) - weight(rows[i+1])
	}
	wide := exact.MulSat(max(1, slices.Sorted(slices.Values(gaps))[len(gaps)/2]), wideGap)
	plan, spreads := new(layering), []int64(nil)
	for from, i := 0, 0; i < len(rows); i++ {
		if i < len(gaps) && gaps[i] < wide {
			continue
		}
		// In a piece that spans more than a factor of two, the count says little about the weight.
		if spread := weight(rows[from]) - weight(rows[i]); spread < weight(rows[i]) {
			plan.clusters = append(plan.clusters, slices.Sorted(slices.Values(rows[from:i+1])))
			spreads = append(spreads, slices.Repeat([]int64{spread}, i+1-from)...)
		}
		from = i + 1
	}
	if len(plan.clusters) < 2 || len(plan.clusters) > mostClusters || 4*len(spreads) < len(rows) || len(spreads) < 2*len(plan.clusters) {
		return nil
	}
	slices.Sort(spreads)
	plan.grain = bits.Len64(uint64(exact.MulSat(spreads[len(spreads)/2]+1, bucketSpreads))) - 1
	return plan
}

// try is the way of layers.
func (l *layering) try(d *draft) (again bool) {
	own, allowance := d.relaxation().prices(even), d.Work
	step := &verify.Step{Rule: "layers"}
	for _, rows := range l.clusters {
		step.Forms = append(step.Forms, d.newSet(rows))
	}
	if l.learnt == nil {
		l.learnt = append(l.learnt, d.incumbentPrices(step.Forms))
	}
	for !d.isOver() {
		step.Tests = append([][]*verify.Big{unit(verify.Weight, 1), unit(verify.Cost, 1), own}, l.learnt...)
		step.Grain, step.Cases = uint8(l.grain), nil
		loose, again := l.list(d, step)
		// A long failure may be that of a walk among nodes that are merged too widely.
		if loose || allowance > longWalk {
			l.grain = max(l.grain-1, 0)
		}
		if !loose {
			return again
		}
	}
	return true
}

// incumbentPrices returns the best prices for the counts of the claimed selection.
func (d *draft) incumbentPrices(forms []int) []*verify.Big {
	c := d.Clone()
	for _, form := range forms {
		var count verify.Big
		for i, copies := range d.claimed {
			if row := d.Rows[i]; counts(&row, form) {
				count.SetInt64(count.Int64() + min(max(int64(copies), row.Low), row.High))
			}
		}
		c.Forms[form] = verify.Form{Min: &count.Int, Max: &count.Int}
	}
	return outside(relaxationOf(c), forms)
}

// outside returns the relaxation's prices, without those of the clusters.
func outside(r *relaxation, forms []int) []*verify.Big {
	prices := r.prices(even)
	return prices[:min(len(prices), forms[0])]
}

// list makes the step and closes its cases. If too many fall to their own price, it learns
// some of those and reports that the step is loose. Else it reports whether more work might do.
func (l *layering) list(d *draft, step *verify.Step) (loose, again bool) {
	var (
		learnt    [][]*verify.Big // the prices that closed a case alone
		enough    int
		left      = d.Work
		abandoned bool
	)
	trial := d.fork()
	err := trial.apply(step, func(c *verify.Case, counts []verify.Int) {
		if abandoned {
			return
		} else if enough == 0 {
			enough = max(fewLeaves, int((left-d.Work)/d.reading()/wasteShare))
		}
		part := d.part(c)
		if r := part.relaxation(); r.closes() {
			learnt = append(learnt, outside(r, step.Forms))
		}
		part.finish()
		step.Cases, loose = append(step.Cases, verify.Branch{Counts: counts, Proof: part.steps}), len(learnt) >= enough && l.grain > 0
		if abandoned = loose || !part.closed; abandoned {
			left, d.Work = d.Work, -1 // that stops the checker
		}
	})
	if err == nil && !abandoned {
		*d = *trial
	} else if loose {
		d.Work, l.learnt = left, append(l.learnt, learnt[len(learnt)/2], learnt[len(learnt)-1])
		l.learnt = slices.Delete(l.learnt, 1, max(1, len(l.learnt)-4)) // a step has eight tests at most
	}
	return loose, d.Work < 0
}

// finish closes a part whose counts are fixed.
func (d *draft) finish() {
	d.tighten()
	if d.sweep(verify.Step{Rule: "sweep"}); !d.isOver() {
		d.branch(d.Work/leafShare, 0)
	}
}
