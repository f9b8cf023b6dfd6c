package trial

import (
	"slices"

	"knapipe/format"
)

// fewItems is the size up to which the items of an instance are varied singly.
const fewItems = 40

// smaller returns cases like c, each with fewer items or with smaller numbers,
// the boldest first.
func (c *testCase) smaller() (cases []*testCase) {
	// vary adds the edited instance, and again with the capacity lowered by the
	// weight that the edit removed, in case the optimum was using it.
	vary := func(edit func(*format.Instance)) {
		in := *c.instance
		in.Items = format.Items{Profit: slices.Clone(in.Profit), Weight: slices.Clone(in.Weight), Count: slices.Clone(in.Count)}
		edit(&in)
		cases = append(cases, &testCase{instance: &in, neighbours: c.neighbours})
		removed := totalWeight(c.instance) - totalWeight(&in)
		for _, less := range slices.Compact([]int64{removed, removed / 2}) {
			if tighter := in; 0 < less && less <= in.Capacity {
				tighter.Capacity -= less
				cases = append(cases, &testCase{instance: &tighter, neighbours: c.neighbours})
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
	for i := range n {
		for _, column := range []func(*format.Instance) []int64{
			func(in *format.Instance) []int64 { return in.Count },
			func(in *format.Instance) []int64 { return in.Weight },
			func(in *format.Instance) []int64 { return in.Profit },
		} {
			for _, value := range nearerOne(column(c.instance)[i]) {
				vary(func(in *format.Instance) { column(in)[i] = value })
			}
		}
	}
	for _, capacity := range nearerOne(c.instance.Capacity) {
		vary(func(in *format.Instance) { in.Capacity = capacity })
	}
	return append(cases, c.withoutEach()...)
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
			cases = append(cases, &testCase{instance: &tighter, neighbours: c.neighbours})
		}
	}
	return cases
}

// nearerOne returns a few values that are smaller than n in size, but not zero.
func nearerOne(n int64) []int64 {
	switch {
	case n < -1:
		return slices.Compact([]int64{-1, n / 2})
	case n < 2:
		return nil
	case n > 100:
		return []int64{1, n / 2, n - n/8}
	}
	return slices.Compact([]int64{1, n / 2, n - 1})
}

func dropItems(in *format.Instance, from, to int) {
	for _, column := range []*[]int64{&in.Profit, &in.Weight, &in.Count} {
		*column = slices.Concat((*column)[:from], (*column)[to:])
	}
}

func totalWeight(in *format.Instance) (total int64) {
	for i, w := range in.Weight {
		total += w * in.Count[i]
	}
	return total
}
