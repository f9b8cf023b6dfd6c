package prove_test

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"knapipe/format"
	"knapipe/stages/verify"
)

// tiny draws an instance of any kind that has few enough selections to list.
func tiny(random *rand.Rand) *format.Instance {
	between := func(low, high int64) int64 { return low + random.Int64N(high-low+1) }
	quota := func(most int64) format.Range {
		least := between(0, most) * between(0, 1)
		return format.Range{Min: least, Max: []int64{least, least + 1, least + 2, format.Unlimited}[random.IntN(4)]}
	}
	n := random.IntN(8)
	in := &format.Instance{Goal: []format.Goal{format.AtMost, format.AtMost, format.Exact, format.AtLeast}[random.IntN(4)]}
	least, correlated, divisor := []int64{1, 1, 0, -12}[random.IntN(4)], random.IntN(2) == 0, []int64{1, 1, 3}[random.IntN(3)]
	// Large units bring the checker's scaling and its guards against overflow into play.
	units := []int64{1, 1, 1, 1, 1 << 30, 1 << 52}
	profitUnit, weightUnit := units[random.IntN(len(units))], units[random.IntN(len(units))]
	for i := range n {
		weight := between(least, 20) * []int64{1, divisor}[min(i, 1)]
		profit := between(least, 30)
		if correlated {
			profit = weight + between(4, 5)
		}
		count := []int64{1, 1, 1, 1, 2, 3, 0}[random.IntN(7)]
		in.Profit = append(in.Profit, profit*profitUnit+between(0, min(profitUnit-1, 2)))
		in.Weight, in.Count = append(in.Weight, weight*weightUnit+between(0, min(weightUnit-1, 1))), append(in.Count, count)
		in.Capacity += in.Weight[i] * between(0, count)
	}
	in.Capacity += between(-3, 3) * between(0, 1) * weightUnit
	if n > 0 && least == 1 && in.Goal != format.AtLeast && in.Capacity < 8*in.Weight[0] && random.IntN(3) == 0 {
		in.Count[0] = format.Unlimited
	}
	if n > 0 && random.IntN(4) == 0 {
		in.Required = make([]int64, n)
		in.Required[random.IntN(n)] = 1
	}
	if random.IntN(3) == 0 {
		in.Chosen = new(quota(4))
	}
	if random.IntN(3) == 0 {
		in.Groups = &format.Groups{Names: []string{"a", "b"}, Quota: []format.Range{quota(2), quota(1)}}
		for range n {
			in.Groups.Of = append(in.Groups.Of, random.Int32N(3)-1)
		}
	}
	for range random.IntN(3) * random.IntN(2) {
		limit, sum := format.Limit{Item: []int32{}}, between(-2, 2)
		for row := range int32(n) {
			if use := between(least, 9) * weightUnit; random.IntN(4) > 0 {
				limit.Item, limit.Use, sum = append(limit.Item, row), append(limit.Use, use), sum+use*between(0, 1)
			}
		}
		limit.Min, limit.Max = []*int64{nil, nil, new(sum - between(0, 4)*weightUnit)}[random.IntN(3)], []*int64{nil, &sum, &sum}[random.IntN(3)]
		in.Limits = append(in.Limits, limit)
	}
	return in
}

// stated is the instance as the oracle reads it. It shares no code with the prover.
func stated(in *format.Instance) *verify.Instance {
	column := func(values ...int64) (numbers []verify.Int) {
		for _, value := range values {
			numbers = append(numbers, verify.Int(value))
		}
		return numbers
	}
	s := &verify.Instance{Goal: string(in.Goal), Capacity: verify.Int(in.Capacity), Profit: column(in.Profit...), Weight: column(in.Weight...), Count: column(in.Count...), Required: column(in.Required...)}
	if in.Chosen != nil {
		s.Chosen = column(in.Chosen.Min, in.Chosen.Max)
	}
	if in.Groups != nil {
		for _, group := range in.Groups.Of {
			s.Group = append(s.Group, verify.Int(group))
		}
		for _, r := range in.Groups.Quota {
			s.Quota = append(s.Quota, column(r.Min, r.Max))
		}
	}
	for _, l := range in.Limits {
		limit := verify.Limit{Uses: column(l.Use...)}
		for _, row := range l.Item {
			limit.Rows = append(limit.Rows, int(row))
		}
		if l.Min != nil {
			limit.Min = number(*l.Min)
		}
		if l.Max != nil {
			limit.Max = number(*l.Max)
		}
		s.Limits = append(s.Limits, limit)
	}
	return s
}

// manyCopies is as far as the oracle follows a count. No instance that tiny draws has room for more.
const manyCopies = 9

func dot(column []verify.Int, copies []int64) *big.Int {
	var sum, a, b big.Int
	for i, size := range column {
		sum.Add(&sum, a.Mul(a.SetInt64(int64(size)), b.SetInt64(copies[i])))
	}
	return &sum
}

func entry(column []verify.Int, i int, usual int64) int64 {
	if len(column) == 0 {
		return usual
	}
	return int64(column[i])
}

func isFeasible(in *verify.Instance, copies []int64) bool {
	within := func(limits []verify.Int, n int64) bool {
		return len(limits) == 0 || n >= int64(limits[0]) && (limits[1] == -1 || n <= int64(limits[1]))
	}
	all, byGroup := int64(0), make([]int64, len(in.Quota)+1)
	for i, n := range copies {
		if !within([]verify.Int{verify.Int(entry(in.Required, i, 0)), verify.Int(entry(in.Count, i, 1))}, n) {
			return false
		}
		all += n
		byGroup[entry(in.Group, i, -1)+1] += n
	}
	for group, quota := range in.Quota {
		if !within(quota, byGroup[group+1]) {
			return false
		}
	}
	for _, limit := range in.Limits {
		sum := new(big.Int)
		for k, row := range limit.Rows {
			sum.Add(sum, new(big.Int).Mul(big.NewInt(entry(limit.Uses, k, 1)), big.NewInt(copies[row])))
		}
		if limit.Min != nil && sum.Cmp(&limit.Min.Int) < 0 || limit.Max != nil && sum.Cmp(&limit.Max.Int) > 0 {
			return false
		}
	}
	over := dot(in.Weight, copies).Cmp(big.NewInt(int64(in.Capacity)))
	return within(in.Chosen, all) && (over == 0 || in.Goal != "exact" && over > 0 == (in.Goal == "at-least"))
}

// selections lists the feasible ones, best first.
func selections(in *verify.Instance) (all [][]int64) {
	copies := make([]int64, len(in.Profit))
	var walk func(i int)
	walk = func(i int) {
		if i == len(copies) {
			if isFeasible(in, copies) {
				all = append(all, slices.Clone(copies))
			}
			return
		}
		most := int64(min(uint64(entry(in.Count, i, 1)), manyCopies))
		for copies[i] = 0; copies[i] <= most; copies[i]++ {
			walk(i + 1)
		}
	}
	walk(0)
	slices.SortStableFunc(all, func(a, b []int64) int { return -gain(in, a, b) })
	return all
}

// gain returns 1 if a is the better selection, and −1 if b is.
func gain(in *verify.Instance, a, b []int64) int {
	if in.Goal == "at-least" {
		a, b = b, a
	}
	return dot(in.Profit, a).Cmp(dot(in.Profit, b))
}

// answerWith claims that a selection is optimal, or that there is none if all is empty.
func answerWith(in *format.Instance, all [][]int64) *format.Answer {
	if len(all) == 0 {
		return &format.Answer{Status: format.Infeasible}
	}
	return &format.Answer{Status: format.Optimal, Profit: dot(stated(in).Profit, all[0]).Int64(), Count: all[0]}
}

// worse returns the selections from the best one on that is not optimal.
func worse(in *verify.Instance, all [][]int64) [][]int64 {
	return slices.DeleteFunc(slices.Clone(all), func(s []int64) bool { return gain(in, all[0], s) == 0 })
}
