package summary

import (
	"fmt"
	"math/bits"
	"slices"
	"strconv"

	"knapipe/cmd/internal/view"
	"knapipe/format"
)

// Lemmas returns a table of up to so many parts of an ordered record, in the terms of the paper's lemmas.
// If a solution is given, as a count for each run, a column says how much of each Δ it has used.
//
// No record states m and J, so they are worked out from the parts in their order. Among the copies that are in
// no earlier part, m is the size of the largest class, rounded up to a power of two, and J is the copies
// of the classes with more than m/2. They mean something only if SingleStep has made the parts.
func Lemmas(r *view.Record, solution []int64, most int) Table {
	wmax := float64(slices.Max(append([]int64{1}, r.Sizes(r.Axis)...)))
	classes, weights := newClasses(r), string(r.Axis)+"s"
	t := NewTable("rlrrrrrlrr", "part", "side", "m", "|J|", "|I|", weights, "Δ", "bound", "paper's Δ", weights+"·Δ/wmax²")
	if solution != nil {
		t.Align, t.Rows[0] = t.Align+"rr", append(t.Rows[0], "used", "of Δ")
	}
	singleStep := slices.ContainsFunc(r.History, func(step format.Step) bool { return step.Stage == "partition" && step.Rule == "singlestep" })
	for k, part := range r.Parts[:min(len(r.Parts), most)] {
		m, j := "-", "-"
		if singleStep {
			m, j = classes.largest()
		}
		classes.remove(r, part)
		copies, distinct := measure(r, part)
		row := []string{strconv.Itoa(k), side(part), m, j, Number(copies), Number(distinct), Delta(part.Up), boundOf(part), paperOf(part),
			fmt.Sprintf("%.2g", float64(distinct)*float64(part.Up)/(wmax*wmax))}
		if solution != nil {
			used := r.Moved(part, solution)
			row = append(row, Number(used), fmt.Sprintf("%.0f%%", 100*Float(used)/float64(max(part.Up, 1))))
		}
		t.Add(row...)
	}
	if len(r.Parts) > most {
		t.More = "and " + Counted(len(r.Parts)-most, "later part")
	}
	return t
}

// classes counts the copies that are in no part yet: in each class, and in all classes of each m.
type classes struct {
	copies  map[int64]int64
	byLevel [64]int64 // by log₂ m
}

func newClasses(r *view.Record) *classes {
	c := &classes{copies: map[int64]int64{}}
	for run, size := range r.Sizes(r.Axis) {
		c.set(size, view.Add(c.copies[size], r.Count[run]))
	}
	return c
}

func (c *classes) set(size, copies int64) {
	level := func(copies int64) int { return bits.Len64(uint64(max(copies-1, 0))) }
	c.byLevel[level(c.copies[size])] -= c.copies[size]
	c.byLevel[level(copies)] += copies
	c.copies[size] = copies
}

func (c *classes) remove(r *view.Record, part view.Part) {
	for _, run := range part.Item {
		size := r.Sizes(r.Axis)[run]
		c.set(size, max(c.copies[size]-r.Count[run], 0))
	}
}

// largest spells m and the size of J.
func (c *classes) largest() (m, j string) {
	for level, copies := range slices.Backward(c.byLevel[:]) {
		if copies != 0 {
			return Rough(float64(uint64(1) << level)), Rough(float64(uint64(copies)))
		}
	}
	return "-", "-"
}
