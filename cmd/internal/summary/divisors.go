package summary

import (
	"cmp"
	"slices"
	"strings"

	"knapipe/cmd/internal/view"
	"knapipe/format"
)

// BestDivisor returns the divisor that explains a record's gap best, if it has one.
// A multiple of a good divisor leaves about as little of the gap but allows more
// strays, so it is the least of those that leave at most twice the least.
func BestDivisor(gap *format.Gap) (best format.Divisor, ok bool) {
	divisors := Divisors(gap)
	if len(divisors) == 0 {
		return best, false
	}
	least := slices.MinFunc(divisors, func(a, b format.Divisor) int { return cmp.Compare(a.Corrected, b.Corrected) }).Corrected
	enough := int64(-1)
	if least >= 0 {
		enough = view.Add(least, least)
	}
	divisors = slices.DeleteFunc(divisors, func(d format.Divisor) bool { return d.Corrected > enough })
	return slices.MinFunc(divisors, func(a, b format.Divisor) int { return cmp.Compare(a.Divisor, b.Divisor) }), true
}

// Divisors returns the first few divisors of a gap, which may be nil. No stage
// checks them, so it leaves out those that mean nothing.
func Divisors(gap *format.Gap) []format.Divisor {
	const most = 8
	if gap == nil {
		return nil
	}
	divisors := slices.DeleteFunc(slices.Clone(gap.Divisors), func(d format.Divisor) bool { return d.Divisor < 1 })
	return divisors[:min(len(divisors), most)]
}

// addDivisor says what the reduce stage proved with its best divisor.
func (s *Sheet) addDivisor(r *view.Record) {
	best, ok := BestDivisor(r.Proven)
	if !ok {
		return
	}
	text := Number(best.Divisor)
	if r.Len() > 0 {
		strays := slices.DeleteFunc(slices.Clone(r.Sizes(r.Axis)), func(size int64) bool { return size%best.Divisor == 0 })
		text += ", which divides the " + string(r.Axis) + " of " + Number(r.Len()-len(strays)) + " of the runs"
	}
	var others []string
	for _, d := range Divisors(r.Proven) {
		if d != best {
			others = append(others, Number(d.Divisor))
		}
	}
	if others != nil {
		text += "; also tried " + strings.Join(others, ", ")
	}
	s.Add("divisor", "%s", text)
	if best.Corrected >= 0 {
		s.Add("strays", "at most %s, of total %s up to %s inside the prefix and %s outside",
			Counted(best.Divisor-1, "copy"), r.Axis, Number(best.Inside), Number(best.Outside))
	}
	s.Add("corrected", "%s: the gap of %s, less %s for the strays and the slack",
		Number(best.Corrected), Number(r.Proven.Loss), Number(best.StrayLoss))
}
