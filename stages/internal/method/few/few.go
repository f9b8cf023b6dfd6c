// Package few is the method for few items of many: which three of 5,000 amounts make this sum?
//
// Every solution has the same number k of copies, with a weightless filler to make it up, and one
// that beats the incumbent leaves at most some slack. A depth-first walk picks the copies from the
// heaviest down. It turns back where no j lighter copies can end within the slack, which three tests show:
//
//	walk.go      the lightest j are too heavy, or the heaviest too light
//	sums.go      a table of the sums of j copies has none
//	residues.go  no j copies have the residue, where weights are round or end alike
//
// The walk meets every other selection, so its end is a proof. The tables grow with the work that it
// has done, up to j = k/2, and so it takes about n^⌈k/2⌉ steps (the k-sum algorithm). For a greater k it could
// never end. But it starts where the copies that are left are typical, so among weights of up to R an exact
// fill turns up after about √R steps, and meets the bound.
//
// It also turns back once the copies that it has picked or passed lose more than the gap. But the tables know
// nothing of profits, so the method waits unless the copies all but tie. It is slow where about ten amounts
// must match and few selections do, and where hundreds of sizes need just the right strays.
package few

import (
	"context"
	"math"

	"knapipe/format"
	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/plain"
	"knapipe/stages/internal/tuning"
	"knapipe/stages/method"
)

// Method returns the method.
func Method() method.Method { return withCredit(0) }

// withCredit returns the method with so much work counted as done, which pays for tables at once.
func withCredit(credit int64) method.Method {
	return method.Method{
		Name:  "few",
		Doc:   "picks few copies of many, with tables of their sums and residues",
		Start: func() method.Search { return (&search{walked: credit}).takeTurn },
		Terms: method.Terms{After: 2 * tuning.SortWork}, // twice the sort that it starts with
	}
}

// A search works on the weight axis, in the core's units.
type search struct {
	core *core.Core
	plain.Knapsack
	items  []plain.Item // by rising weight, the filler first
	k      int64
	gap    core.Gap
	target int64 // the least profit of the items that beats the incumbent
	slack  int64 // the most room that they then leave

	line
	path     []level // empty once the walk has ended
	sums     []sums  // by number of copies
	residues residues

	walked int64 // the work of the walk, without that of the tables
	report method.Report
	memory int64 // the most bytes
}

func (s *search) takeTurn(ctx context.Context, turn method.Turn) method.Report {
	s.report, s.memory = method.Report{}, turn.Memory
	if s.core == nil {
		s.report.Work = int64(len(turn.Core.Runs)) * tuning.ScanWork
		most := int64(math.MaxInt64)
		if !turn.Alone {
			most = suitableCopies(turn)
		}
		if most == 0 || !s.takeUp(turn, most) {
			s.report.Pause = s.report.Needs == 0
			return s.report
		}
	}
	s.aim(turn.Gain)
	for len(s.path) > 0 && s.report.Work < max(turn.Allowance, 1) && ctx.Err() == nil {
		s.advance(ctx, min(turn.Allowance-s.report.Work, tuning.ContextInterval), turn.Bound)
	}
	s.report.Done, s.report.Memory = len(s.path) == 0 && s.report.Needs == 0, s.bytes()
	s.forecast(turn.Alone)
	return s.report
}

// The method takes part if at most fewCopies fit: with more, the lists of halves are as good. Among narrow
// weights it does up to narrowCopies, beyond which there are swaps enough for any fill.
const fewCopies, narrowCopies = 32, 1024

// suitableCopies returns the most copies that may fit if the method is to take part: 0 if more do, or if
// the gap does not pay for as many typical losses. Where the weights are narrow, as under a limit on the
// copies, the other methods are weaker.
func suitableCopies(turn method.Turn) (most int64) {
	c := turn.Core.On(format.WeightAxis)
	target := c.Target(turn.Gain)
	k, gap := plain.Knapsack{Capacity: target.Size}, c.Gap(target)
	lightest, heaviest, all := int64(math.MaxInt64), int64(1), exact.Int{}
	var copies float64
	for _, r := range c.Runs {
		it := k.Open(r)
		lightest, heaviest = min(lightest, it.Weight), max(heaviest, it.Weight)
		all, copies = all.Add(exact.Mul(it.Weight, it.Count)), copies+float64(it.Count)
	}
	most = fewCopies
	if heaviest/2 < lightest {
		most = narrowCopies
	}
	average := int64(min(float64(max(k.Capacity, 0))*copies/all.Float(), float64(most))) + 1 // at least so many less 1 fit
	if average > most || max(gap.Loss(c.Runs[len(c.Runs)/2]), gap.Loss(c.Runs[len(c.Runs)/4])) > gap.Limit/average {
		return 0
	}
	return most
}

// takeUp takes up the core, and reports whether the walk can begin.
func (s *search) takeUp(turn method.Turn, most int64) bool {
	c := turn.Core.On(format.WeightAxis)
	s.Knapsack = plain.Knapsack{Capacity: c.Target(turn.Gain).Size}
	s.items = s.OpenAll(c)
	s.k, s.report.Work = s.items[0].Count, s.report.Work+int64(len(s.items))*tuning.SortWork
	var copies int64
	for _, it := range s.items {
		copies = exact.AddSat(copies, min(it.Count, s.k))
	}
	if bytes := exact.MulSat(copies, copyBytes); bytes > turn.Memory || copies >= mostCopies {
		if turn.Alone {
			s.report.Needs = max(bytes, exact.MulSat(turn.Memory, 2))
		}
		return false
	}
	if s.k <= most {
		s.core, s.gap = c, c.Gap(c.Target(turn.Gain))
	}
	return s.core != nil
}

// aim sets the target and the slack for beating a gain. If that takes more copies of the items than
// before, the walk starts over with fewer of the filler, whose weight would hide that from every test.
func (s *search) aim(gain int64) {
	target := s.core.Target(gain)
	s.gap = s.gap.For(target)
	s.target, s.slack = exact.AddSat(s.Prefix, target.Value), min(s.gap.MostSlack(), s.Capacity)
	if s.gap.Limit < 0 || s.Capacity < 0 {
		s.path = nil
		return
	}
	fillers, short := s.k, s.Capacity-s.slack
	for i := len(s.items) - 1; i > 0 && short > 0; i-- {
		copies := min(s.items[i].Count, (short-1)/s.items[i].Weight+1)
		fillers, short = fillers-copies, short-copies*s.items[i].Weight
	}
	if fillers = max(fillers, 0); s.item == nil || fillers < s.items[0].Count {
		s.items[0].Count = fillers
		s.begin()
	}
}

func (s *search) bytes() int64 {
	bytes := int64(len(s.item))*copyBytes + s.residues.bytes()
	for i := range s.sums {
		bytes += 8 * int64(len(s.sums[i].slots))
	}
	return bytes
}

// affords reports whether there is memory for so many more bytes.
func (s *search) affords(bytes int64) bool {
	fits := s.bytes()+bytes <= s.memory
	s.report.Cramped = s.report.Cramped || !fits
	return fits
}

const (
	// A fill is due after fillWork times the root of the sums' range, and overdue after fillPatience times that.
	// Residues can make one rare, so with fewCopies there is leastPatience more.
	fillWork, fillPatience, leastPatience = 50, 8, 1 << 26
	// With sureCopies and a proof within sureWork, a second or so, the forecast is understated so that the method
	// leads: no other is then as near its end, whatever it forecasts.
	sureCopies, sureWork = 4, 1 << 31
	// Otherwise the method pauses if its proof takes over pauseFactor times its work so far.
	pauseFactor = 1 << 10
)

// forecast is the work of a proof, or that of a fill while one is due. With neither in sight, the
// method stays out of the others' way.
func (s *search) forecast(alone bool) {
	proof := s.choices(len(s.item), int(s.k+1)/2) * missWork
	spread := float64(s.items[len(s.items)-1].Weight - s.items[min(1, len(s.items)-1)].Weight)
	fill := math.Sqrt(spread*float64(s.k))*fillWork + float64(s.residues.work)
	patience, walked := fill*fillPatience, float64(s.walked)
	if s.k <= fewCopies {
		patience += leastPatience
	}
	switch {
	case s.k <= sureCopies && proof < sureWork:
		proof = min(proof, fill) / fillPatience
	case walked < patience:
		proof = min(proof, max(fill, 2*walked))
	case proof > walked*pauseFactor:
		s.report.Pause = !alone
	}
	s.report.Forecast = int64(min(proof, math.MaxInt64/2)) + 1
}
