package htmlreport

import (
	"cmp"
	"fmt"
	"slices"

	"knapipe/cmd/internal/summary"
	"knapipe/cmd/internal/view"
	"knapipe/format"
	"knapipe/stages/oracle"
)

// A fate is what became of an item. Later ones are drawn over earlier ones.
type fate uint8

const (
	quietOut fate = iota // fixed or, in a solved record, as in g; not chosen
	quietIn
	liveOut // kept or, in a solved record, unlike g; not chosen
	liveIn
	fates
)

func (f fate) class() string { return [fates]string{"out", "in", "live-out", "live-in"}[f] }

// items are the sorted items, with what a record makes of them.
type items struct {
	*view.Record // the sorted one
	record       *view.Record
	rows         []int // for each item, its first row
	chosen       []int64
	fates        []fate
	legend       [fates]string
}

func newItems(r, sorted *view.Record) *items {
	n := sorted.Len()
	s := &items{Record: sorted, record: r, rows: make([]int, n), chosen: make([]int64, n), fates: make([]fate, n)}
	for row, item := range slices.Backward(r.Origin.Item) {
		if item >= 0 && int(item) < n {
			s.rows[item] = row
		}
	}
	s.legend = [fates]string{"fixed, not chosen", "fixed, chosen by the incumbent", "kept, not chosen", "kept, chosen"}
	if r.Kind == format.KindSorted {
		s.chosen, s.legend = r.Prefix, [fates]string{"not in the prefix solution", "in the prefix solution"}
	} else if r.Incumbent != nil {
		s.chosen = sorted.Counts(*r.Incumbent)
	}
	kept := make([]bool, n)
	for _, item := range r.Item {
		kept[item] = r.Kind != format.KindSorted
	}
	isSolved := r.Kind == format.KindSolved
	if isSolved {
		s.legend = [fates]string{"not chosen", "chosen", "dropped from the prefix solution", "chosen beyond it"}
	}
	for item, copies := range s.chosen {
		isCompared := isSolved && sorted.Prefix != nil
		switch {
		case kept[item] && copies > 0, isCompared && copies > sorted.Prefix[item]:
			s.fates[item] = liveIn
		case kept[item], isCompared && copies < sorted.Prefix[item]:
			s.fates[item] = liveOut
		case copies > 0:
			s.fates[item] = quietIn
		}
	}
	return s
}

// name returns the name of the item's first row, or else the item's number. That counts from 0, as in the text.
func (s *items) name(item int) string {
	o, row := s.record.Origin, s.rows[item]
	if o.Lift != nil && item == int(o.Lift.Filler) {
		return "filler"
	} else if row < len(o.Names) && o.Names[row] != "" {
		return o.Names[row]
	}
	return fmt.Sprint("item ", item)
}

// tip also gives the item's first row, which counts from 1, as in an answer.
func (s *items) tip(item int) string {
	number, text := fmt.Sprint("item ", item), s.name(item)
	if from := fmt.Sprint(number, ", from row ", s.rows[item]+1); text == number {
		text = from
	} else if lift := s.record.Origin.Lift; lift == nil || item != int(lift.Filler) {
		text = from + ", " + shorten(text, 60)
	}
	return fmt.Sprintf("%s: profit %d, weight %d, %d of %d chosen", text, s.Profit[item], s.Weight[item], s.chosen[item], s.Count[item])
}

// drawGroups gives a row to each of the first groups, those with live items before the others.
func (s *items) drawGroups() *Chart {
	const mostMarks = 150 // in a row
	byFate := func(a, b int32) int { return cmp.Compare(s.fates[a], s.fates[b]) }
	live := func(group oracle.Limit) fate { return s.fates[slices.MaxFunc(group.Item, byFate)] / liveOut }
	groups := summary.LimitsOf(&s.Problem, oracle.Quota)
	slices.SortStableFunc(groups, func(a, b oracle.Limit) int { return cmp.Compare(live(b), live(a)) })
	c := &Chart{Title: "Items by group", Width: wide, Caption: "A row has the items of one group, by weight. Any open groups come first."}
	var rows []row
	for i, group := range some(c, groups, mostRows) {
		r := row{name: shorten(summary.LimitName(group), 18), note: summary.Number(group.Sum(s.chosen)) + " chosen; quota " + summary.Range(group), shaded: i%2 == 1}
		members := slices.SortedStableFunc(slices.Values(group.Item), byFate)
		for _, item := range members[max(0, len(members)-mostMarks):] {
			r.marks = append(r.marks, mark{float64(s.Weight[item]), 4, s.fates[item].class(), s.tip(int(item))})
			c.explain(s.fates[item].class(), s.legend[s.fates[item]])
		}
		rows = append(rows, r)
	}
	return c.rows(axis{title: "weight"}, rows)
}
