package quota

import (
	"cmp"
	"slices"

	"knapipe/format"
	"knapipe/stages/internal/exact"
)

// selection returns g with some changes made.
func (r *Relaxation) selection(changes []change) format.Selection {
	sum, lots := r.prefix, make([]lot, 0, len(changes))
	for _, c := range changes {
		effect, _ := r.effect(c)
		sum, lots = sum.plus(effect), append(lots, lot{int(c.item), c.copies})
		if c.partner >= 0 {
			lots = append(lots, lot{int(c.partner), -c.copies})
		}
	}
	slices.SortFunc(lots, func(a, b lot) int { return cmp.Compare(a.item, b.item) })
	most := len(r.lots) + len(lots)
	s := format.Selection{Item: make([]int64, 0, most), Count: make([]int64, 0, most), Profit: sum.profit, Weight: sum.weight}
	for prefix := r.lots; len(prefix)+len(lots) > 0; {
		var next lot
		if len(lots) == 0 || len(prefix) > 0 && prefix[0].item <= lots[0].item {
			next, prefix = prefix[0], prefix[1:]
		} else {
			next.item = lots[0].item
		}
		for ; len(lots) > 0 && lots[0].item == next.item; lots = lots[1:] {
			next.copies += lots[0].copies
		}
		if next.copies != 0 {
			s.Item, s.Count = append(s.Item, int64(next.item)), append(s.Count, next.copies)
		}
	}
	return s
}

// Open returns the relaxation of what a valid record has left, and the profit that its items have to
// beat. That is the incumbent's or else a floor, less the profit of the fixed copies.
func Open(left *format.ReducedGroups, floor int64) (*Relaxation, int64, error) {
	r, err := Relax(&left.Grouped)
	if err != nil {
		return nil, 0, err
	}
	if left.Incumbent != nil {
		floor = left.Incumbent.Profit
	}
	return r, max(exact.SubSat(floor, left.Fixed.Profit), r.Nothing()), nil
}
