package view

import (
	"math/big"
	"slices"

	"knapipe/format"
	"knapipe/stages/oracle"
)

// Counts spells out a selection as a count for each item of a sorted record. Its indexes must be in range.
func (r *Record) Counts(s format.Selection) []int64 {
	counts := make([]int64, r.Len())
	copy(counts, r.Count[:s.Prefix])
	for k, item := range s.Item {
		counts[item] = s.Count[k]
	}
	return counts
}

// Selection is the inverse of Counts, for counts whose totals fit.
func (r *Record) Selection(counts []int64) format.Selection {
	s := format.Selection{Profit: oracle.Total(r.Profit, counts).Int64(), Weight: oracle.Total(r.Weight, counts).Int64()}
	for item, copies := range counts {
		if copies > 0 {
			s.Item, s.Count = append(s.Item, int64(item)), append(s.Count, copies)
		}
	}
	return s
}

// Allowed returns, for each item of the sorted record, its fixed copies, and those with its open ones.
// The record must have passed the checker, as it must for the next method.
func (r *Record) Allowed(sorted *Record) (least, most []int64) {
	least = sorted.Counts(r.Fixed)
	most = slices.Clone(least)
	for entry, item := range r.Item {
		most[item] = Add(most[item], r.Count[entry])
	}
	return least, most
}

// Entries turns a count for each sorted item into one for each entry. Identical copies are ordered, so
// a selection takes the first ones of an item: the fixed copies, and then those of each run in turn.
func (r *Record) Entries(sorted *Record, counts []int64) []int64 {
	placed, taken := sorted.Counts(r.Fixed), make([]int64, r.Len())
	for entry, item := range r.Item {
		taken[entry] = min(max(counts[item]-placed[item], 0), r.Count[entry])
		placed[item] += taken[entry]
	}
	return taken
}

// Moved returns how far a count for each entry moves a part's sum from its value in g.
func (r *Record) Moved(part Part, entries []int64) *big.Int {
	moved := part.Sum(entries)
	return moved.Sub(moved, part.Sum(r.Prefix))
}

// Span returns the total magnitude of a part's copies, which no selection can pass. It saturates.
func (r *Record) Span(part Part) (span int64) {
	for k, entry := range part.Item {
		span = Add(span, max(part.Use[k], -part.Use[k])*r.Count[entry])
	}
	return span
}

// Fixings states Allowed as limits: one for each sorted item that has a copy fixed, in or out.
func (r *Record) Fixings(sorted *Record) (limits []oracle.Limit) {
	least, most := r.Allowed(sorted)
	for item, count := range sorted.Count {
		if least[item] > 0 || most[item] < count {
			limits = append(limits, oracle.Limit{Item: []int32{int32(item)}, Use: []int64{1}}.Within(format.Range{Min: least[item], Max: most[item]}))
		}
	}
	return limits
}
