package prove

// The way of the solver's own tree, with the optimum as its incumbent. It is the one way that knows the
// further limits, and the best where prices and counts decide. Its steps are only proposals: the
// checker takes each in turn, and may narrow more than the tree did, which makes some of them needless.

import (
	"math"
	"math/big"
	"slices"

	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/relax"
	"knapipe/stages/internal/tree"
	"knapipe/stages/internal/workers"
	"knapipe/stages/verify"
)

const (
	// A unit of the tree's work counts as treeUnits of the checker's, which has to take the steps twice.
	treeUnits = 4
	// The checker copies and reads every form at each step, even one without an open row.
	formWork = 32
	// A row without a limit gets so many copies, which is enough where prices alone close the case.
	assumedCopies = 1 << 16
	// Prices are listed for all forms up to the last priced one, unless that adds mostZeros.
	mostZeros = 8
)

// A treeWay goes on with one search from turn to turn.
type treeWay struct {
	search *tree.Search
	steps  []tree.Step
	items  int
	// For each of the search's variables its row or its form, and what the search's 0 is there.
	place  []int
	offset []*big.Int
}

// try is the way.
func (t *treeWay) try(d *draft) (again bool) {
	if t.search == nil && !t.start(d) {
		return false
	}
	s, before, allowance := t.search, t.search.Work, d.Work
	s.Run(d.Context, exact.AddSat(s.Work, d.Work/treeUnits+1))
	d.Work -= (s.Work - before) * treeUnits
	switch {
	case s.Solution != nil:
		d.better = d.fewestOfEach()
		for k, copies := range s.Solution {
			d.better[t.place[k]] = t.offset[k].Int64() + copies
		}
	case s.Needs != 0:
		d.cramped = true
	case s.Best < s.Bound, countSteps(t.steps)*int64(len(d.Forms))*formWork > allowance: // among many forms, another way may be quicker to check
		return true
	default:
		left := d.Work
		d.Work = math.MaxInt64 // the proof is in hand, so what the checker takes is well spent
		t.replay(d, t.steps, 0)
		d.Work = max(left, 0)
	}
	return false
}

func countSteps(steps []tree.Step) (count int64) {
	for _, step := range steps {
		if count++; step.Below != nil {
			count += countSteps(*step.Below)
		}
	}
	return count
}

// start states the case as a program, and reports whether its numbers are small enough for the tree.
func (t *treeWay) start(d *draft) bool {
	var p relax.Program
	limits, lows := make([]relax.Limit, len(d.Forms)), make([]exact.Int, len(d.Forms))
	for i := range d.Rows {
		row := &d.Rows[i]
		for form, use := range row.Uses {
			if lows[form] = lows[form].Add(exact.Mul(use, row.Low)); row.Low < row.High {
				limits[form].Item, limits[form].Use = append(limits[form].Item, int32(t.items)), append(limits[form].Use, use)
			}
		}
		if copies := row.High - row.Low; copies > 0 {
			if row.High == verify.Endless {
				copies = assumedCopies
			}
			p.Profit, p.Count = append(p.Profit, -row.Size[verify.Cost]), append(p.Count, copies)
			t.place, t.offset, t.items = append(t.place, i), append(t.offset, big.NewInt(row.Low)), t.items+1
		}
	}
	end := func(form int, limit *big.Int, none int64) int64 {
		if limit == nil {
			return none
		}
		return min(max(saturated(new(big.Int).Sub(limit, toBig(lows[form]))), -tree.MostTotal-1), tree.MostTotal+1)
	}
	for form, l := range limits {
		if least, most := l.Reach(p.Count); exact.SubSat(most, least) > tree.MostTotal {
			return false
		}
		l.Min, l.Max = end(form, d.Forms[form].Min, relax.NoMin), end(form, d.Forms[form].Max, relax.NoMax)
		if form != verify.Cost {
			p.Limits, t.place, t.offset = append(p.Limits, l), append(t.place, form), append(t.offset, toBig(lows[form]))
		}
	}
	t.search = &tree.Search{Best: -end(verify.Cost, d.Forms[verify.Cost].Max, 0) - 1, Bound: math.MaxInt64,
		Proof: &t.steps, Memory: d.Memory, Parallel: workers.Parallel(d.threads)}
	t.search.Start(d.Context, &p)
	return true
}

// replay has the checker take the steps, until one closes the draft.
func (t *treeWay) replay(d *draft, steps []tree.Step, depth int) {
	for k := 0; k < len(steps) && !d.isOver() && depth < mostDepth; k++ {
		d.DropFixed()
		switch step := &steps[k]; step.Rule {
		case tree.Price:
			_ = d.apply(t.priceStep(step), nil) // after a step that is refused, the draft stays open
		case tree.Round:
			form := verify.Cost
			if step.Variable >= 0 {
				form = t.place[step.Variable]
			}
			_ = d.apply(&verify.Step{Rule: "round", Form: form}, nil)
		case tree.Sum:
			t.addSum(d, step)
		case tree.Split:
			if !t.split(d, step, depth) {
				return
			}
		}
	}
}

func (t *treeWay) priceStep(step *tree.Step) *verify.Step {
	price := &verify.Step{Rule: "price", On: []int{verify.Cost}, Prices: unit(verify.Cost, step.Profit)}
	for k, variable := range step.Variables {
		price.On, price.Prices = append(price.On, t.place[variable]), append(price.Prices, unit(0, step.Prices[k])[0])
	}
	if last := slices.Max(price.On); last < len(price.On)+mostZeros {
		all := unit(last, 0)
		for k, form := range price.On {
			all[form] = price.Prices[k]
		}
		price.On, price.Prices = nil, all
	}
	return price
}

func (t *treeWay) addSum(d *draft, step *tree.Step) {
	set, offset := &verify.Step{Rule: "set"}, new(big.Int)
	for k, item := range step.Items {
		set.Rows = append(set.Rows, t.place[item])
		offset.Add(offset, new(big.Int).Mul(t.offset[item], big.NewInt(step.Uses[k])))
	}
	if slices.ContainsFunc(step.Uses, func(use int64) bool { return use != 1 }) {
		set.Uses = column(step.Uses)
	}
	t.place, t.offset = append(t.place, len(d.Forms)), append(t.offset, offset)
	_ = d.apply(set, nil)
}

// split proves the side below, and reports whether the draft is left with the side above.
func (t *treeWay) split(d *draft, step *tree.Step, depth int) (goesOn bool) {
	place, at := t.place[step.Variable], new(big.Int).Add(t.offset[step.Variable], big.NewInt(step.At))
	split := &verify.Step{Rule: "split", Form: place, At: &verify.Big{Int: *at}}
	if int(step.Variable) < t.items {
		// The checker may have left the row only one side.
		if row, _ := d.Find(place); row.Low > at.Int64() {
			return true
		} else if row.High <= at.Int64() {
			t.replay(d, *step.Below, depth)
			return false
		}
		split.Rule, split.Form, split.Row = "branch", 0, place
	}
	return d.splitBy(split, func(below *draft) { t.replay(below, *step.Below, depth+1) })
}
