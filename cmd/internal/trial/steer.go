package trial

// The search for an instance that breaks a promise.
//
// A bound that is a little false fails on few instances, but those lie next to
// ones on which it only just holds. So the trial goes in rounds, and most
// instances of a round are small changes to earlier ones on which a promise had
// the least to spare. Keeping only the tightest of all would soon fill the pool
// with one trivial kind. It keeps the tightest of each niche instead: of each
// bound, size of Δ, number of changes and so on.

import (
	"context"
	"math/rand/v2"
	"slices"

	"knapipe/cmd/internal/view"
	"knapipe/format"
)

// Each round starts the command once. More of them steer better, and cost more
// if it is slow to start.
const (
	rounds        = 25
	smallestRound = 100
)

// A niche is a kind of case. What its traits mean depends on the promise.
type niche struct {
	promise string
	traits  [3]int
}

// A reading says how near a case came to breaking a promise: the greater, the nearer.
type reading struct {
	niche
	nearness float64
	// ofPromise says that it measures a Δ or a fixed copy. Other readings
	// only mark a case as demanding.
	ofPromise bool
}

// A pool holds the nearest instance of each niche.
type pool struct {
	places  map[niche]int
	members []member // in a fixed order, so that a seed always gives the same trial
}

type member struct {
	instance *format.Instance
	nearness float64
}

// offer keeps the instance if it is no worse than the one before. Taking the
// newer of two equals lets the pool drift across a plateau.
func (p *pool) offer(instance *format.Instance, r reading) {
	place, known := p.places[r.niche]
	if !known {
		p.places[r.niche] = len(p.members)
		p.members = append(p.members, member{instance, r.nearness})
	} else if r.nearness >= p.members[place].nearness {
		p.members[place] = member{instance, r.nearness}
	}
}

// pick returns the nearer of two members.
func (p *pool) pick(d dice) *format.Instance {
	a, b := p.members[d.index(len(p.members))], p.members[d.index(len(p.members))]
	if b.nearness > a.nearness {
		return b.instance
	}
	return a.instance
}

// A runner puts cases to the command, notes the sound replies, and returns the first fault.
type runner func(ctx context.Context, cases []*testCase, note func(*testCase, outcome)) error

// steer draws so many instances in rounds, each steered by the readings of those before.
func (t Trial) steer(ctx context.Context, runs int, seed uint64, run runner) (*Pass, error) {
	d, pass := dice{rand.NewPCG(seed, 0)}, new(Pass)
	tight, demanding := &pool{places: map[niche]int{}}, &pool{places: map[niche]int{}}
	note := func(c *testCase, o outcome) {
		for _, r := range pass.note(ctx, c, o) {
			switch {
			case !isSmall(c.instance):
			case r.ofPromise:
				tight.offer(c.instance, r)
			default:
				demanding.offer(c.instance, r)
			}
		}
	}
	for pass.Instances < runs {
		// The first rounds are short, as there is most to learn from them.
		size := min(max(smallestRound, min(pass.Instances/2, runs/rounds)), runs-pass.Instances)
		var cases []*testCase
		for range size {
			cases = append(cases, t.casesOf(d.next(ctx, t, tight, demanding), pass.Instances%mixes)...)
			pass.Instances++
		}
		if err := run(ctx, cases, note); err != nil {
			return nil, err
		}
	}
	return pass, nil
}

// next changes a member of the first pool half of the time, and of the second a
// quarter. The rest are fresh, for the faults that no reading points to.
// Small instances with groups have few solutions, and need no steering.
func (d dice) next(ctx context.Context, t Trial, pools ...*pool) *subject {
	for (t.Groups || t.Limits) && ctx.Err() == nil {
		if s := (&subject{instance: d.grouped(t.Limits)}); s.isFeasible(ctx) {
			return s
		}
	}
	for _, p := range pools {
		if len(p.members) > 0 && d.oneIn(2) {
			return &subject{instance: d.mutant(p.pick(d))}
		}
	}
	return &subject{instance: d.fresh(t.Stage, d.between(3, 12))}
}

// isSmall keeps the pool from drifting to instances that are slow to judge.
func isSmall(in *format.Instance) bool {
	const copies, span = 120, 100
	return in.IsPlain() && in.Len() <= fewItems && view.Add(in.Count...) <= copies && min(slices.Max(in.Weight), slices.Max(in.Profit)) <= span
}

// mutant returns an instance that is one or a few small changes from the parent.
func (d dice) mutant(parent *format.Instance) *format.Instance {
	in := clone(parent)
	for again := true; again; again = d.oneIn(2) {
		d.mutate(in)
	}
	if d.oneIn(3) {
		d.snug(in)
	}
	return in
}

// mutate makes one change. Most keep the room that g leaves, as a change of the
// room alters everything.
func (d dice) mutate(in *format.Instance) {
	i, step := d.index(in.Len()), (2*d.between(0, 1)-1)*d.between(1, 1+d.between(0, 1)*2)
	reweigh := func(weight int64) (profit, positive int64) { // at about the same profit per weight
		positive = max(1, weight)
		return max(1, in.Profit[i]*positive/in.Weight[i]+d.between(0, 1)), positive
	}
	before := totalWeight(in)
	switch d.between(0, 7) {
	case 0:
		in.Capacity = max(1, in.Capacity+step)
	case 1, 2:
		in.Profit[i] = max(1, in.Profit[i]+step)
	case 3:
		in.Profit[i], in.Weight[i] = reweigh(in.Weight[i] + step)
	case 4:
		in.Count[i] = max(1, in.Count[i]+step*(1+in.Count[i]/4))
	case 5:
		profit, weight := reweigh(in.Weight[d.index(in.Len())] + d.between(-1, 1))
		addItem(in, profit, weight, 1)
	case 6:
		if in.Len() > 2 {
			dropItems(in, i, i+1)
		}
	default: // a fuller knapsack gains on a lighter one
		if max(slices.Max(in.Profit), slices.Max(in.Weight)) < 1000 {
			for k, weight := range in.Weight {
				in.Profit[k] += weight
			}
		}
	}
	if d.oneIn(2) { // as if the item is in g
		in.Capacity = max(1, in.Capacity+totalWeight(in)-before)
	}
}
