package generate

import (
	"cmp"
	"slices"

	"knapipe/format"
)

// A groupDraw gives one group of n items in the range r.
type groupDraw func(t *twister, n, r int64) []item

// groupFamilies lists them. The first five follow Pisinger, "A minimal algorithm for
// the multiple-choice knapsack problem" (1995).
func groupFamilies() []family {
	usual := interval{1, billion}
	return []family{
		{"uncorr", "one of each; profit and weight are unrelated", usual,
			oneOfEach(priced(func(t *twister, r, _ int64) int64 { return t.upTo(r) }))},
		{"weak", "one of each; profit within 10 of the weight", usual,
			oneOfEach(priced(func(t *twister, _, w int64) int64 { return max(w+t.upTo(21)-11, 1) }))},
		{"strong", "one of each; an item is the last one plus a strongly correlated one", usual, oneOfEach(strongSteps)},
		{"subset", "one of each; profit = weight", usual, oneOfEach(priced(func(_ *twister, _, w int64) int64 { return w }))},
		{"zigzag", "one of each; unrelated profits and weights, paired in sorted order", usual, oneOfEach(zigzag)},
		{"layers", "one of each; a network's layer at 2, 3, 4… bits, whose quality levels off", usual, oneOfEach(layer)},
		{"discounted", "at most one of two items and their discounted pair; N is ignored", usual, discounted},
		{"squad", "about a third of each, and a fixed number in all; profit within 30% of the weight", usual,
			aThird(priced(func(t *twister, _, w int64) int64 { return int64(float64(w) * t.share(0.7, 0.6)) }))},
		{"squadstrong", "like squad, with a profit just above weight + R/10", usual,
			aThird(priced(func(t *twister, r, w int64) int64 { return w + r/10 + t.upTo(r/500+1) }))},
	}
}

func (t *twister) several(n, most int64) []int64 {
	numbers := make([]int64, n)
	for i := range numbers {
		numbers[i] = t.upTo(most)
	}
	return numbers
}

// priced draws all the weights of a group, and then their profits.
func priced(profit func(t *twister, r, w int64) int64) groupDraw {
	return func(t *twister, n, r int64) (group []item) {
		for _, w := range t.several(n, r) {
			group = append(group, item{profit(t, r, w), w, 1})
		}
		return group
	}
}

func strongSteps(t *twister, n, r int64) (group []item) {
	last := item{count: 1}
	for _, step := range slices.Sorted(slices.Values(t.several(n, max(r/n, 2)))) {
		last.profit, last.weight = last.profit+step+10, last.weight+step
		group = append(group, last)
	}
	return group
}

func zigzag(t *twister, n, r int64) (group []item) {
	profits := slices.Sorted(slices.Values(t.several(n, r)))
	for i, w := range slices.Sorted(slices.Values(t.several(n, r))) {
		group = append(group, item{profits[i], w, 1})
	}
	return group
}

func layer(t *twister, n, r int64) (group []item) {
	size, sensitivity, levels := t.upTo(r), t.upTo(1_000_000), 1.0
	for j := range n {
		quality := 90 - float64(64/levels*t.share(0.6, 0.8))
		group, levels = append(group, item{int64(float64(sensitivity) * quality), size * (j + 2), 1}), 3*levels
	}
	return group
}

// inGroups returns an instance of K groups. Its capacity is the sum of what each of them contributes.
func (r recipe) inGroups(next groupDraw, quota format.Range, contribution func(group []item) int64) Instance {
	in, t := Instance{quota: quota}, newTwister(uint32(r.seed))
	for range r.groups {
		group := next(t, r.items, r.span)
		in.size, in.capacity = in.size+int64(len(group)), in.capacity+contribution(group)
	}
	in.items = func(yield func(item) bool) {
		t := newTwister(uint32(r.seed))
		for range r.groups {
			for _, it := range next(t, r.items, r.span) {
				if !yield(it) {
					return
				}
			}
		}
	}
	return in
}

// oneOfEach puts the capacity halfway between the lightest selection and the heaviest.
func oneOfEach(next groupDraw) builder {
	lighter := func(a, b item) int { return cmp.Compare(a.weight, b.weight) }
	return func(r recipe) Instance {
		in := r.inGroups(next, format.Range{Min: 1, Max: 1}, func(group []item) int64 {
			return slices.MinFunc(group, lighter).weight + slices.MaxFunc(group, lighter).weight
		})
		in.capacity /= 2
		return in
	}
}

// discounted has room for three fifths of the pairs.
func discounted(r recipe) Instance {
	in := r.inGroups(func(t *twister, _, r int64) []item {
		pair := t.several(2, r)
		light, heavy := slices.Min(pair)+1, slices.Max(pair)+1
		return []item{{light + r/10, light, 1}, {heavy + r/10, heavy, 1}, {light + heavy + 2*(r/10), heavy + t.upTo(light-1), 1}}
	}, format.Range{Max: 1}, func(group []item) int64 { return group[2].weight })
	in.capacity = in.capacity * 3 / 5
	return in
}

// aThird has room for that many items if they weigh two fifths of R.
func aThird(next groupDraw) builder {
	return func(r recipe) Instance {
		third := r.items / 3
		in := r.inGroups(next, format.Range{Min: max(third-1, 0), Max: third + 1}, func([]item) int64 { return third * r.span })
		in.capacity, in.chosen = in.capacity*2/5, &format.Range{Min: r.groups * third, Max: r.groups * third}
		return in
	}
}
