package format

// The way back from an instance with groups. Each row that has copies to choose
// is an item of its own, whose profit and weight are the row's times s. So a row
// gets its required copies and those of its item.

import (
	"math/bits"
	"slices"

	"knapipe/format/pages"
)

func (o *Origin) answerWithGroups(solved *Solved) (*Answer, error) {
	switch {
	case o.IsPlain():
		return nil, invalid("the solved record has groups, but its origin has none")
	case len(o.Limits) > 0 && !solved.Further:
		return nil, invalid("%s", unaware("further"))
	case !solved.Grouped:
		return nil, invalid("%s", unaware("groups"))
	}
	if err := o.ValidateLimits(); err != nil {
		return nil, err
	}
	answer := o.NewAnswer(solved.Status)
	if solved.Status == Infeasible {
		return answer, nil
	}
	if slices.ContainsFunc(o.Required, func(copies int64) bool { return copies < 0 }) {
		return nil, invalid("origin: a required count is negative")
	}
	required := o.sum(o.Required)
	bound, _ := required.profit.times(o.Goal.Sign()).plus(solved.Bound, 1).clamp()
	answer.Bound = o.Goal.Sign() * bound
	if solved.Status == Unknown {
		return answer, nil
	}
	taken, err := o.groupedRows(solved.Solution)
	if err != nil {
		return nil, err
	}
	var open rowSum
	for _, t := range taken {
		open.profit, open.weight = open.profit.plus(o.Profit[t.row], t.copies), open.weight.plus(o.Weight[t.row], t.copies)
	}
	if open.profit.times(o.Goal.Sign()) != (total{}).plus(solved.Solution.Profit, 1) || open.weight.times(o.Goal.Sign()) != (total{}).plus(solved.Solution.Weight, 1) {
		return nil, invalid("solution: its counts do not give its profit %d and weight %d", solved.Solution.Profit, solved.Solution.Weight)
	}
	profit, profitFits := required.profit.plus(o.Goal.Sign()*solved.Solution.Profit, 1).clamp()
	weight, weightFits := required.weight.plus(o.Goal.Sign()*solved.Solution.Weight, 1).clamp()
	if !profitFits || !weightFits {
		return nil, Errorf(ErrTooLarge, "the selection is too large: its profit or weight passes 63 bits")
	} else if o.Goal.Sign()*weight > o.Goal.Sign()*o.Capacity || o.Goal == Exact && weight != o.Capacity {
		return nil, invalid("solution: its weight %d misses the capacity %d", weight, o.Capacity)
	}
	for row, copies := range o.Required {
		taken = append(taken, rowCopies{row, copies})
	}
	answer.Profit, answer.Weight = profit, weight
	if answer.Count, err = o.countWithinLimits(taken); err != nil {
		return nil, err
	}
	return answer, nil
}

type rowCopies struct {
	row    int
	copies int64
}

// groupedRows returns the rows of a solution's items.
func (o *Origin) groupedRows(solution Selection) ([]rowCopies, error) {
	if err := checkItems(solution, o.Len()); err != nil {
		return nil, err
	}
	// A bit for each item that is taken, and the number of those before each word, give its place in the solution.
	marks, before := make([]uint64, o.Len()/64+1), make([]int32, o.Len()/64+1)
	for place, item := range slices.Backward(solution.Item) {
		marks[item/64], before[item/64] = marks[item/64]|1<<(item%64), int32(place)
	}
	taken, found := make([]rowCopies, len(solution.Item)), 0
	for row, item := range o.Item {
		if word, bit := uint32(item)/64, uint32(item)%64; int(word) < len(marks) && marks[word]>>bit&1 != 0 {
			place := int(before[word]) + bits.OnesCount64(marks[word]&(1<<bit-1))
			taken[place], found = rowCopies{row + 1, solution.Count[place]}, found+1
		}
	}
	for i := range taken {
		if taken[i].row--; taken[i].row < 0 || found != len(taken) {
			return nil, invalid("solution: its items and the rows of the origin do not match")
		}
	}
	return taken, nil
}

// countWithinLimits adds up the copies of each row, and checks the counts and all limits but the capacity.
func (o *Origin) countWithinLimits(taken []rowCopies) ([]int64, error) {
	var quotas []Range
	if o.Groups != nil {
		quotas = o.Groups.Quota
	}
	count, inGroup, all := pages.Make[int64](o.Len()), make([]total, len(quotas)+1), total{}
	for _, t := range taken {
		available := int64(1)
		if o.Count != nil {
			available = o.Count[t.row]
		}
		if t.copies > max(available, 0)-count[t.row] {
			return nil, invalid("solution: it takes more copies of row %d than there are", t.row+1)
		}
		group := &inGroup[o.GroupOf(t.row)+1]
		count[t.row], *group, all = count[t.row]+t.copies, group.plus(1, t.copies), all.plus(1, t.copies)
	}
	misses := func(copies total, limit Range) bool {
		n, _ := copies.clamp()
		return n < limit.Min || limit.Max != Unlimited && n > limit.Max
	}
	for j, quota := range quotas {
		if misses(inGroup[j+1], quota) {
			return nil, invalid("solution: it misses the quota of the group %q", o.Groups.Names[j])
		}
	}
	if o.Chosen != nil && misses(all, *o.Chosen) {
		return nil, invalid("solution: it misses the limit on the number of items")
	}
	for k := range o.Limits {
		if l := &o.Limits[k]; !l.IsKept(count) {
			return nil, invalid("solution: it misses the limit %q", l.Name)
		}
	}
	return count, nil
}
