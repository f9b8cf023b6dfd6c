// Package unlimited gives instances with limits the whole plain engine: its tables, bitsets, residues and kernels.
//
// Keep one limit as the capacity, and drop the others. What is left is a plain knapsack (plain.go), whose
// optimum is a bound, and is the answer if it keeps the other limits after all. Where it does not, the
// search branches on rows that would mend them (cuts.go).
//
// That wins where the limits hardly matter, as among amounts. Where they do, they are not dropped but
// move into the profits at their prices (relax.Prices), so that the bound is never worse than the fractional one.
package unlimited

import (
	"cmp"
	"context"
	"iter"
	"math"
	"slices"

	"knapipe/format"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/ledger"
	"knapipe/stages/internal/limited"
	"knapipe/stages/internal/portfolio"
	"knapipe/stages/internal/relax"
	"knapipe/stages/internal/tree"
)

const (
	// An optimum seldom differs from the prefix solution in more than strayCopies and one copy in
	// strayShare. If the limits are further than that from being kept, they matter.
	strayCopies, strayShare = 8, 32
	// An attempt ends after mostRepairs plain optima. Among amounts, two or three nearly always do.
	mostRepairs = 8
	// profitBits is the width of all priced profits together. It leaves the sort stage room for a bonus.
	profitBits = 44
)

// relaxing is the work of making the plain instances.
var relaxing = ledger.Step("relax")

type search struct {
	*format.Grouped
	pieces    *portfolio.Pieces
	isAttempt bool
	mayProbe  bool // if the first optimum breaks a limit
	isProbing bool // the box in hand is not all there is, so it bounds nothing
	program   *relax.Program
	kept      int             // the limit that is the capacity
	relaxed   format.Instance // without counts
	// Most of its weights equal member, modulo step.
	step, member int64
	// A plain profit p stands for (p·2^shift + base) / scale of the record's.
	shift int
	base  exact.Int
	scale int64

	// The search is a coroutine, which waits for its next turn whenever it has spent its allowance.
	ctx    context.Context
	wait   func()
	turn   limited.Turn
	report limited.Report
	solves int
}

// Method returns the search of a record by the plain pieces, and the function that ends it. An attempt
// gives up as soon as the limits prove to matter.
func Method(g *format.Grouped, pieces *portfolio.Pieces, isAttempt bool) (_ limited.Method, stop func()) {
	s := &search{Grouped: g, pieces: pieces, isAttempt: isAttempt, scale: 1, report: limited.Report{Best: math.MinInt64, Bound: math.MaxInt64}}
	resume, stop := iter.Pull(s.run)
	take := func(ctx context.Context, turn limited.Turn) limited.Report {
		turn.Best, s.report.Solution = max(turn.Best, s.report.Best), nil
		s.turn, s.report.Best, s.ctx = turn, turn.Best, cmp.Or(s.ctx, ctx)
		_, goesOn := resume()
		s.report.HasEnded = !goesOn
		return s.report
	}
	return limited.Method{Search: take, Share: limited.Lead}, stop
}

func (s *search) run(yield func(struct{}) bool) {
	ctx, cancel := context.WithCancel(s.ctx)
	defer cancel()
	s.ctx, s.wait = ctx, func() {
		if ctx.Err() == nil && !yield(struct{}{}) {
			cancel()
		}
	}
	s.program = relax.ProgramOf(s.Grouped)
	s.chooseCapacity()
	all := box{make([]int64, s.Len()), s.program.Count}
	root, err := s.sort(all)
	if s.report.Share = limited.Ahead; err != nil {
		return
	}
	isNear := s.isNear(root.prefix())
	if !isNear && s.moveIntoProfits() {
		if s.report.Share = limited.Trail; s.isAttempt {
			return
		}
		root, err = s.sort(all)
	} else {
		s.mayProbe = !isNear || s.Further != nil // a repair holds all the rows of a limit, which for a second capacity leaves none
	}
	if err == nil && s.explore(all, root) {
		s.report.Bound = s.report.Best
	}
}

// book charges some work to the turn.
func (s *search) book(work *ledger.Ledger) {
	if s.turn.Ledger.Merge(work); s.turn.Ledger.Work() >= s.turn.Allowance {
		s.wait()
	}
}

// chooseCapacity keeps the limit that is dearest in the fractional optimum.
func (s *search) chooseCapacity() {
	sign, dearest := int64(1), 0.0
	for j := 0; s.Further != nil && j <= len(s.Further.Limits); j++ {
		price := s.Price.Profit
		if j > 0 {
			price = s.Further.Prices[j-1]
		}
		if worth := math.Abs(float64(price)) / relax.Unit(s.program.Limits[j].Use); worth > dearest {
			s.kept, sign, dearest = j, int64(cmp.Compare(price, 0)), worth
		}
	}
	capacity := &s.program.Limits[s.kept]
	s.relaxed = format.Instance{Capacity: sign * capacity.End(sign), Items: format.Items{Profit: s.Profit, Weight: make([]int64, s.Len())}}
	for k, item := range capacity.Item {
		s.relaxed.Weight[item] = sign * capacity.Use[k]
	}
	s.step, s.member = tree.Lattice(s.Len(), func(i int) int64 { return s.relaxed.Weight[i] })
	if capacity.Min == capacity.Max {
		s.relaxed.Goal = format.Exact
	}
}

// isNear reports whether a few more or fewer copies could make a selection keep the limits that are dropped.
func (s *search) isNear(taken []int64) bool {
	var copies float64
	for j, limit := range s.program.Limits {
		if sum := limit.Sum(taken); j != s.kept {
			copies += float64(max(exact.SubSat(sum, limit.Max), exact.SubSat(limit.Min, sum), 0)) * relax.Unit(limit.Use)
		}
	}
	// One more price than the capacity's may stand for a row or two. Two more mean that the limits decide.
	priced := 0
	for j := 0; s.Further != nil && j < len(s.Further.Prices); j++ {
		if s.Further.Prices[j] != 0 && !s.Further.Limits[j].Rule {
			priced++
		}
	}
	return priced < 2 && copies <= strayCopies+float64(exact.SumSat(taken)/strayShare)
}

// moveIntoProfits prices the limits that are dropped, and reports whether any has a price.
func (s *search) moveIntoProfits() bool {
	prices, work := s.program.Prices(s.ctx)
	s.turn.Ledger.Charge(relaxing, work, 0)
	if prices.Limit[s.kept] = 0; prices.Profit == 0 || !slices.ContainsFunc(prices.Limit, func(price int64) bool { return price != 0 }) {
		return false
	}
	values, _ := s.program.Values(prices)
	var all exact.Int
	for i, value := range values {
		all = all.Add(value.Abs().Times(s.program.Count[i]))
	}
	for j, price := range prices.Limit {
		s.base = s.base.Add(exact.Mul(price, s.program.Limits[j].End(price)))
	}
	s.scale, s.shift, s.relaxed.Profit = prices.Profit, max(all.BitLen()-profitBits, 0), make([]int64, s.Len())
	for i, value := range values { // rounded up, which keeps the bound true
		s.relaxed.Profit[i] = -exact.Int{}.Sub(value).Shr(s.shift).Clamp()
	}
	return true
}

// sort returns the plain instance of a box. An error means that ctx has ended, or the numbers are beyond the sort stage.
func (s *search) sort(b box) (plain, error) {
	instance, account := s.relaxed, ledger.Open("", nil, nil)
	instance.Required, instance.Count = b.low, b.high
	defer s.book(account)
	return newPlain(s.ctx, &instance, account)
}

// solve returns the plain optimum and the bound that it stands for, or nil if nothing in the box beats the
// incumbent. It reports whether the search has come to its end.
func (s *search) solve(b box, p plain) (taken []int64, bound int64, isDone bool) {
	account := ledger.Open("", nil, nil)
	// This is the greatest plain profit that stands for no more than the incumbent's.
	above := exact.Mul(s.scale, s.report.Best+1).Sub(s.base).Sub(exact.Of(1)).Shr(s.shift).Clamp()
	answer, result, err := p.solve(s.ctx, above, portfolio.Options{
		Pieces: s.pieces, Threads: s.turn.Threads, Memory: s.turn.Memory, Ledger: account, Observe: func(portfolio.Result) { s.book(account) },
	})
	s.book(account)
	switch s.report.By, s.report.Needs, s.report.Err = result.By, result.Needs, err; {
	case err != nil || result.Gain < result.Bound:
		return nil, 0, false
	case answer.Status == format.Infeasible || answer.Bound <= above:
		return nil, 0, true
	case answer.Count == nil: // the numbers leave no room for the bonus of an exact fill, so any split will have to do
		answer.Count = b.low
	}
	half := s.shift / 2 // a shift may pass 63
	return answer.Count, exact.Mul(answer.Bound, 1<<half).Times(1 << (s.shift - half)).Add(s.base).FloorDiv(s.scale), true
}

// explore searches a box, and reports whether it came to the end.
func (s *search) explore(b box, p plain) bool {
	taken, bound, isDone := s.solve(b, p)
	if s.solves++; taken == nil {
		return isDone
	}
	if s.isProbing && s.solves > mostRepairs {
		return false
	}
	if s.solves == 1 && !s.isProbing {
		s.report.Bound, s.report.Share = bound, min(s.report.Share, limited.Lead)
	}
	// The limits matter if another bound is lower, or if the repairs do not end.
	if s.report.Bound > s.turn.Bound && !s.isProbing || s.solves > mostRepairs {
		if s.report.Share = limited.Trail; s.isAttempt {
			return false
		}
	}
	cuts, isKept := s.mend(taken, b)
	if isKept {
		if selection := s.Select(taken); selection.Profit > s.report.Best {
			s.report.Best, s.report.Solution = selection.Profit, selection
		}
		cuts = b.halve(taken)
	} else if s.mayProbe && s.report.Share > limited.Trail {
		s.probe()
	}
	for first := len(cuts); first >= 0 && len(cuts) > 0 && bound > s.report.Best && s.ctx.Err() == nil; first-- {
		part, ok := b.apply(cuts, first)
		if s.turn.Ledger.Charge(relaxing, int64(s.Len()), 0); !ok {
			s.book(nil)
		} else if p, err := s.sort(part); err != nil || !s.explore(part, p) {
			return false
		}
	}
	return s.ctx.Err() == nil
}
