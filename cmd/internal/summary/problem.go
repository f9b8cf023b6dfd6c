package summary

import (
	"math"
	"math/big"
	"slices"

	"knapipe/cmd/internal/view"
	"knapipe/format"
	"knapipe/stages/oracle"
)

// Noun returns what a record's entries are called.
func Noun(r *view.Record) string {
	if r.Ordered && r.Kind != format.KindSorted {
		return "run"
	}
	return "item"
}

func totals(s *format.Selection) string {
	if s == nil {
		return "none"
	}
	return "profit " + Number(s.Profit) + ", weight " + Number(s.Weight)
}

// addProblem says what is open, and what the prefix solution makes of it.
func (s *Sheet) addProblem(r *view.Record) {
	s.addEntries(r)
	capacity := r.Limits[0]
	text := Number(capacity.Max)
	if r.Kind != format.KindSorted {
		s.Add("fixed", "%s", totals(&r.Fixed))
		text += " left of " + Number(plus(capacity.Max, r.Fixed.Weight))
	}
	if capacity.Min != nil {
		text += ", to be filled exactly"
	}
	s.Add("capacity", "%s", text)
	switch {
	case r.Len() == 0:
		return
	case r.Ordered && r.Break == r.Len():
		s.Add("break item", "none: everything fits")
	case r.Ordered:
		s.Add("break item", "%s %d: profit %s, weight %s", Noun(r), r.Break, Number(r.Profit[r.Break]), Number(r.Weight[r.Break]))
	case capacity.Price != nil && len(LimitsOf(&r.Problem, oracle.Other)) > 0: // such prices are floats, scaled by a large power of two
		s.Add("price", "a profit of about %.4g for a weight of 1", Float(capacity.Price)/float64(r.Scale))
	case capacity.Price != nil:
		s.Add("price", "a profit of %s for a weight of %s", Number(capacity.Price), Number(r.Scale))
	}
	profit, room := plus(oracle.Total(r.Profit, r.Prefix), r.Fixed.Profit), new(big.Int).Sub(capacity.Max, capacity.Sum(r.Prefix))
	if slices.ContainsFunc(r.Limits, func(l oracle.Limit) bool { return l.Kind != oracle.Capacity && !l.Holds(r.Prefix) }) || room.Sign() < 0 {
		s.Add("prefix", "profit %s, but it breaks a limit", Number(profit))
	} else {
		s.Add("prefix", "profit %s, with %s of the capacity unused", Number(profit), Number(room))
	}
}

func plus(a *big.Int, b int64) *big.Int { return new(big.Int).Add(a, big.NewInt(b)) }

func (s *Sheet) addEntries(r *view.Record) {
	switch {
	case r.Len() == 0:
		s.Add(Noun(r)+"s", "none")
	case r.Ordered:
		s.Add(Noun(r)+"s", "%s, with %s and %s", Number(r.Len()), Counted(view.Add(r.Count...), "copy"),
			Counted(distinct(slices.Clone(r.Sizes(r.Axis))), "distinct "+string(r.Axis)))
		s.Add("range", "wmax %s, pmax %s, on the %s axis", Number(slices.Max(r.Weight)), Number(slices.Max(r.Profit)), r.Axis)
	default:
		s.Add("groups", "%s, with %s, of which to take %s", Number(len(LimitsOf(&r.Problem, oracle.Quota))), Counted(r.Len(), "item"), Range(r.Limits[1]))
		s.Add("range", "weights %s to %s, profits %s to %s",
			Number(slices.Min(r.Weight)), Number(slices.Max(r.Weight)), Number(slices.Min(r.Profit)), Number(slices.Max(r.Profit)))
	}
}

// distinct counts the different values, and reorders them.
func distinct(values []int64) int {
	slices.Sort(values)
	return len(slices.Compact(values))
}

// addGap gives the bound, and says how far the best known solution is from it.
func (s *Sheet) addGap(r *view.Record) {
	bound, by := big.NewInt(r.Bound), ""
	if r.Bound == math.MaxInt64 {
		bound, by = plus(r.Relax().Profit(), r.Fixed.Profit), ", the fractional optimum"
	} else if r.BoundBy != "" {
		by = ", by the " + Printable(r.BoundBy) + " bound"
	}
	if r.Len() > 0 {
		s.Add("bound", "%s%s", Number(bound), by)
	}
	best := r.Incumbent
	if r.Kind != format.KindSorted {
		s.Add("incumbent", "%s", totals(best))
	} else if r.Ordered { // g is a solution
		best = new(r.Selection(r.Prefix))
	}
	if r.Reason != "" && r.Len() == 0 {
		s.addClosing(r)
		return
	} else if best == nil {
		return
	}
	switch gap, headroom := r.Gap(best.Profit), plus(bound, -best.Profit); {
	case gap.Sign() < 0 || headroom.Sign() <= 0:
		s.Add("gap", "closed: no better solution is left")
	case r.Ordered:
		s.Add("gap", "%s in profit; a better solution has a loss of at most %s", Number(headroom), Number(gap))
	default:
		s.Add("gap", "%s in profit", Number(headroom))
	}
}

// addClosing says why nothing is left open, and how to see the steps that then had nothing to do.
func (s *Sheet) addClosing(r *view.Record) {
	s.Add("gap", "closed by %s", reason(r))
	s.Add("why", "that bound shows that nothing beats the incumbent, so no copy is left to decide")
	byBound := func(step format.Step) bool { return step.Stage == "reduce" && step.Rule != "copies" }
	if r.Ordered && slices.ContainsFunc(r.History, byBound) {
		s.Add("see more", "kn-reduce --paper keeps the runs for the paper's steps, and kn-partition --paper gives its Δ")
	}
}

func (s *Sheet) addSolution(r *view.Record) {
	if r.Reason == "" {
		s.Add("status", "%s", r.Status)
	} else {
		s.Add("status", "%s (%s)", r.Status, reason(r))
	}
	if r.Incumbent != nil {
		s.Add("solution", "%s", totals(r.Incumbent))
	}
	if r.Status != format.Infeasible {
		s.Add("bound", "%s", Number(r.Bound))
	}
	if r.Incumbent != nil {
		s.Add("gap", "%s in profit", Number(plus(big.NewInt(r.Bound), -r.Incumbent.Profit)))
	}
	if r.Release != "" {
		s.Add("release", "%s", Printable(r.Release))
	}
}

// LimitsOf returns a problem's limits of one kind, but for those on no item.
func LimitsOf(p *oracle.Problem, kind oracle.Kind) []oracle.Limit {
	return slices.DeleteFunc(slices.Clone(p.Limits), func(l oracle.Limit) bool { return l.Kind != kind || len(l.Item) == 0 })
}

// addLimits lists the groups, unless the parts have, and the further limits.
func (s *Sheet) addLimits(r *view.Record, rows int) {
	list := func(kind oracle.Kind, noun, ends string) {
		limits, t := LimitsOf(&r.Problem, kind), NewTable("lrrr", noun, "items", ends, "in the prefix")
		for _, l := range limits[:min(len(limits), rows)] {
			t.Add(limitRow(r, l)...)
		}
		s.addTable(t, len(limits), "more "+noun)
	}
	if r.Kind != format.KindPartitioned {
		list(oracle.Quota, "group", "quota")
	}
	list(oracle.Other, "limit", "range")
}

func limitRow(r *view.Record, l oracle.Limit) []string {
	ends, inPrefix := Range(l), decimal(l.Sum(r.Prefix), l.Decimals)
	if l.Rule { // its sum would mean nothing to a reader
		ends, inPrefix = "a rule", "broken"
		if l.Holds(r.Prefix) {
			inPrefix = "kept"
		}
	}
	return []string{LimitName(l), Number(len(l.Item)), ends, inPrefix}
}
