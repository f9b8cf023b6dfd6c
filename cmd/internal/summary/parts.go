package summary

import (
	"cmp"
	"slices"
	"strconv"

	"knapipe/cmd/internal/view"
)

func (s *Sheet) addParts(r *view.Record, rows int) {
	var up, down int64
	for _, part := range r.Parts {
		up, down = view.Add(up, part.Up), view.Add(down, part.Down)
	}
	switch {
	case r.Len() == 0 || len(r.Parts) == 0:
	case r.Ordered:
		s.Add("parts", "%s, with a total Δ of %s", Number(len(r.Parts)), Delta(up))
		s.addDeltas(r, rows)
	default:
		s.Add("parts", "one for each group; in all, the weight goes up by at most %s and down by at most %s", Delta(up), Delta(down))
		parts, t := Windows(r), NewTable("lrrrrr", "group", "items", "quota", "in the prefix", "weight up", "down")
		for _, part := range parts[:min(len(parts), rows)] {
			t.Add(append(limitRow(r, *part.Quota), Delta(part.Up), Delta(part.Down))...)
		}
		s.addTable(t, len(parts), "more group")
	}
}

// Windows returns the parts that have any entry, in the order of the search.
func Windows(r *view.Record) []view.Part {
	return slices.DeleteFunc(slices.Clone(r.Parts), func(part view.Part) bool { return len(part.Item) == 0 })
}

// Costliest returns the indexes of up to n parts of an ordered record: those with most cells, in their order.
func Costliest(r *view.Record, n int) (parts []int, cells []float64) {
	cells = estimateCells(r)
	return greatest(len(cells), n, func(a, b int) int { return cmp.Compare(cells[a], cells[b]) }), cells
}

func (s *Sheet) addDeltas(r *view.Record, rows int) {
	listed, cells := Costliest(r, rows)
	var total float64
	for _, some := range cells {
		total += some
	}
	s.Add("estimate", "%s cells for kn-combine --paper", Rough(total))
	t := NewTable("rlrrrrlrr", "part", "side", "runs", "copies", string(r.Axis)+"s", "Δ", "bound", "paper's Δ", "cells")
	for _, k := range listed {
		part := r.Parts[k]
		copies, classes := measure(r, part)
		t.Add(strconv.Itoa(k), side(part), Number(len(part.Item)), Number(copies), Number(classes), Delta(part.Up), boundOf(part), paperOf(part), Rough(cells[k]))
	}
	s.addTable(t, len(r.Parts), "cheaper part")
}

func boundOf(part view.Part) string { return cmp.Or(Printable(part.Bound), "-") }

func paperOf(part view.Part) string {
	for _, bound := range part.Bounds {
		if bound.Name == "paper" {
			return Delta(bound.Delta)
		}
	}
	return "-"
}

// measure counts a part's copies, and its distinct sizes.
func measure(r *view.Record, part view.Part) (copies int64, classes int) {
	var sizes []int64
	for _, run := range part.Item {
		copies, sizes = view.Add(copies, r.Count[run]), append(sizes, r.Sizes(r.Axis)[run])
	}
	return copies, distinct(sizes)
}

// side says where a part lies: the runs of g are those with a negative use.
func side(part view.Part) string {
	switch {
	case len(part.Use) == 0:
		return "empty"
	case slices.Max(part.Use) < 0:
		return "in"
	case slices.Min(part.Use) > 0:
		return "out"
	}
	return "both"
}
