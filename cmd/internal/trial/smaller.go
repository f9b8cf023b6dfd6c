package trial

import (
	"slices"

	"knapipe/format"
	"knapipe/stages/oracle"
)

// fewItems is the size up to which the items of an instance are varied singly.
const fewItems = 40

// smaller returns cases like c, each with fewer items or with smaller numbers,
// the boldest first.
func (c *testCase) smaller() (cases []*testCase) {
	// vary adds the edited instance, and again with the capacity lowered by the
	// weight that the edit removed, in case the optimum was using it.
	vary := func(edit func(*format.Instance)) {
		in := *clone(c.instance)
		edit(&in)
		cases = append(cases, c.variant(&in))
		removed := totalWeight(c.instance) - totalWeight(&in)
		for _, less := range slices.Compact([]int64{removed, removed / 2}) {
			if tighter := in; 0 < less && less <= in.Capacity {
				tighter.Capacity -= less
				cases = append(cases, c.variant(&tighter))
			}
		}
	}
	n := c.instance.Len()
	for size := n / 2; size >= max(1, n/fewItems); size /= 2 {
		for from := 0; from < n; from += size {
			vary(func(in *format.Instance) { dropItems(in, from, min(from+size, n)) })
		}
	}
	if n > fewItems {
		return cases
	}
	cases = append(cases, c.withoutEach()...)
	for _, change := range []func(int64) int64{
		func(int64) int64 { return 1 },
		func(n int64) int64 { return n - n/2 },
		func(n int64) int64 { return n - max(1, n/8) },
	} {
		for k, column := range columns(c.instance) {
			// First all of a column's entries, which keeps their order, then each.
			for i := -1; i < len(column); i++ {
				if changed := lessen(column, i, change); !slices.Equal(changed, column) {
					vary(func(in *format.Instance) { copy(columns(in)[k], changed) })
				}
			}
		}
		if capacity := c.instance.Capacity; capacity > 1 {
			vary(func(in *format.Instance) { in.Capacity = change(capacity) })
		}
	}
	return cases
}

// clone copies what a trial uses of an instance, with a count for each row. Its limits are shared.
func clone(in *format.Instance) *format.Instance {
	items := format.Items{Profit: slices.Clone(in.Profit), Weight: slices.Clone(in.Weight), Count: oracle.Stated(in).Count}
	return &format.Instance{Name: in.Name, Capacity: in.Capacity, Items: items, Chosen: in.Chosen, Groups: in.Groups, Limits: in.Limits}
}

func columns(in *format.Instance) [][]int64 { return [][]int64{in.Count, in.Weight, in.Profit} }

// lessen returns the column with entry i changed, or all if i is negative. Only
// entries above 1 change.
func lessen(column []int64, i int, change func(int64) int64) []int64 {
	column = slices.Clone(column)
	for k, value := range column {
		if value > 1 && (i < 0 || i == k) {
			column[k] = change(value)
		}
	}
	return column
}

// withoutEach drops each item under every smaller capacity, which gets a small
// instance out of most places where no single change keeps it failing.
func (c *testCase) withoutEach() (cases []*testCase) {
	const items, capacities = 12, 100
	if n := c.instance.Len(); n < 4 || n > items {
		return nil
	}
	for i := range c.instance.Len() {
		in := *c.instance
		dropItems(&in, i, i+1)
		for capacity := range min(in.Capacity, capacities) {
			tighter := in
			tighter.Capacity = capacity
			cases = append(cases, c.variant(&tighter))
		}
	}
	return cases
}

func dropItems(in *format.Instance, from, to int) {
	for _, column := range []*[]int64{&in.Profit, &in.Weight, &in.Count} {
		*column = slices.Concat((*column)[:from], (*column)[to:])
	}
	if g := in.Groups; g != nil {
		in.Groups = &format.Groups{Of: slices.Concat(g.Of[:from], g.Of[to:]), Names: g.Names, Quota: g.Quota}
	}
	in.Limits = slices.Clone(in.Limits)
	for k, l := range in.Limits {
		kept := &in.Limits[k]
		kept.Item, kept.Use = []int32{}, nil
		for row, use := range l.Terms() {
			if row < from {
				kept.Item, kept.Use = append(kept.Item, int32(row)), append(kept.Use, use)
			} else if row >= to {
				kept.Item, kept.Use = append(kept.Item, int32(row-(to-from))), append(kept.Use, use)
			}
		}
	}
}

func totalWeight(in *format.Instance) int64 { return oracle.Total(in.Weight, in.Count).Int64() }
