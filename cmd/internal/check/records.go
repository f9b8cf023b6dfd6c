package check

import (
	"cmp"
	"slices"

	"knapipe/cmd/internal/view"
	"knapipe/format"
	"knapipe/stages/oracle"
)

// Check tests every promise of a *format.Sorted, Reduced, Partitioned or Solved
// that does not take a search, and returns its view.
func (c *Checker) Check(record any) (*view.Record, error) {
	r, err := view.Of(c.origin, record)
	if err != nil {
		return nil, broken("%v", err) // also if its numbers are too large
	}
	if r.Incumbent != nil {
		err = c.checkSolution(r)
	}
	if err == nil && r.Kind != format.KindSolved {
		err = c.checkOpen(r)
	}
	return r, r.Place(err)
}

func (c *Checker) checkSolution(r *view.Record) error {
	field := "incumbent"
	if r.Kind == format.KindSolved {
		field = "solution"
	}
	counts, err := c.counts(field, *r.Incumbent)
	if err != nil {
		return err
	}
	return keeps(&c.Sorted.Problem, field, counts)
}

// counts checks a selection, works out its totals again, and lists its count of every sorted item.
func (c *Checker) counts(field string, s format.Selection) ([]int64, error) {
	sorted := c.Sorted
	if s.Prefix > sorted.Len() {
		return nil, broken("%s.prefix: %d, but there are %d sorted items", field, s.Prefix, sorted.Len())
	}
	for k, item := range s.Item {
		if item >= int64(sorted.Len()) {
			return nil, broken("%s.item[%d]: %d, but there are %d sorted items", field, k, item, sorted.Len())
		} else if s.Count[k] > sorted.Count[item] {
			return nil, broken("%s.count[%d]: %d, but sorted item %d has %d copies", field, k, s.Count[k], item, sorted.Count[item])
		}
	}
	counts := sorted.Counts(s)
	return counts, checkTotals(field+".", sorted.Items, counts, s.Profit, s.Weight)
}

func checkTotals(field string, t format.Items, counts []int64, profit, weight int64) error {
	if sum := oracle.Total(t.Weight, counts); !is(sum, weight) {
		return broken("%sweight: %d, but its items weigh %v", field, weight, sum)
	}
	if sum := oracle.Total(t.Profit, counts); !is(sum, profit) {
		return broken("%sprofit: %d, but its items give %v", field, profit, sum)
	}
	return nil
}

// checkOpen tests that a record states what its fixed copies leave of its items. A sorted record must have them all.
func (c *Checker) checkOpen(r *view.Record) error {
	fixed, err := c.counts("fixed", r.Fixed)
	switch n := c.Sorted.Len(); {
	case err != nil:
		return err
	case r.Kind == format.KindSorted && r.Len() != n:
		return broken("weight: %d items, but the input's rows make %d", r.Len(), n)
	case r.Len() > 0 && r.Item[r.Len()-1] >= int64(n):
		return broken("item[%d]: %d, but there are %d sorted items", r.Len()-1, r.Item[r.Len()-1], n)
	}
	left := less(&c.Sorted.Problem, fixed)
	want := over(left, r.Item)
	for entry, item := range r.Item {
		if r.Kind != format.KindSorted { // which copies may be left out is for Prove to say
			want.Count[entry] = min(r.Count[entry], left.Count[item])
			left.Count[item] -= want.Count[entry]
		}
	}
	if !r.Ordered {
		return checkLimits(r, want)
	}
	if capacity := r.Limits[0].Max; capacity.Cmp(want.Limits[0].Max) != 0 {
		return broken("capacity: %v, but the input and any fixed copies leave %v", capacity, want.Limits[0].Max)
	}
	if err := checkItems(r.Items, want.Items); err != nil || r.Kind == format.KindSorted {
		return err
	}
	return c.checkCap(r)
}

func checkItems(got, want format.Items) error {
	for k, column := range [][2][]int64{{got.Profit, want.Profit}, {got.Weight, want.Weight}, {got.Count, want.Count}} {
		for i, value := range column[0] {
			if value != column[1][i] {
				return broken("%s[%d]: %d, but the input's rows give %d", []string{"profit", "weight", "count"}[k], i, value, column[1][i])
			}
		}
	}
	return nil
}

// checkLimits tests that a record states the wanted problem, and that its prefix solution is best at its prices.
func checkLimits(r *view.Record, want *oracle.Problem) error {
	got, stated := tightened(&r.Problem)
	want, possible := tightened(want)
	if !stated || !possible {
		return broken("groups: the fixed copies and the open ones cannot keep the limits")
	}
	if err := checkItems(got.Items, want.Items); err != nil {
		return err
	}
	margins := r.Relax().Margin
	for entry, taken := range r.Prefix {
		if sign := margins[entry].Sign(); sign > 0 && taken < r.Count[entry] || sign < 0 && taken > 0 {
			return broken("groups.taken[%d]: %d, but at the prices another selection scores more", entry, taken)
		}
	}
	return cmp.Or(implies(got, want, "groups: the input leaves %s to be %s, but here it may be %s"),
		implies(want, got, "groups: %s must be %s here, but the input leaves %s"))
}

// checkCap checks the cap on the copies of a class on each side of the sorted record's prefix solution.
func (c *Checker) checkCap(r *view.Record) error {
	if r.Len() == 0 {
		return nil
	}
	limit, inside := 2*uint64(slices.Max(c.Sorted.Sizes(r.Axis))), r.Entries(c.Sorted, c.Sorted.Prefix)
	classes := map[int64][2]uint64{}
	for run, size := range r.Sizes(r.Axis) {
		class := classes[size]
		for side, copies := range [2]int64{inside[run], r.Count[run] - inside[run]} {
			if uint64(copies) > limit-class[side] {
				return broken("count[%d]: with these %d, more than %d copies of %s %d remain %s the prefix",
					run, copies, limit, r.Axis, size, [2]string{"inside", "outside"}[side])
			}
			class[side] += uint64(copies)
		}
		classes[size] = class
	}
	return nil
}
