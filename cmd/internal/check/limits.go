package check

// One problem has many statements. A count may be lower where a quota allows no more, a capacity
// beyond the heaviest selection is as good as another, and a limit that cannot bind may be left out.
// So both statements are tightened first. Then each limit of either must follow from the other's.

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/big"
	"slices"
	"strconv"

	"knapipe/cmd/internal/summary"
	"knapipe/cmd/internal/view"
	"knapipe/stages/oracle"
)

// clone returns a problem whose counts and ends may be changed.
func clone(p *oracle.Problem) *oracle.Problem {
	other := *p
	other.Count, other.Limits = slices.Clone(p.Count), slices.Clone(p.Limits)
	return &other
}

// less returns what is left of a problem once so many copies of each item are taken.
func less(p *oracle.Problem, taken []int64) *oracle.Problem {
	left := clone(p)
	left.Required = nil
	for item, copies := range taken {
		left.Count[item] -= copies
	}
	for k, l := range p.Limits {
		for _, end := range []**big.Int{&left.Limits[k].Min, &left.Limits[k].Max} {
			if *end != nil {
				*end = new(big.Int).Sub(*end, l.Sum(taken))
			}
		}
	}
	return left
}

// over returns the problem whose entries are these of its items, and no others.
func over(p *oracle.Problem, items []int64) *oracle.Problem {
	type term struct{ limit, use int64 }
	chosen, terms := &oracle.Problem{Limits: slices.Clone(p.Limits)}, make([][]term, p.Len())
	for k, l := range p.Limits {
		for i, item := range l.Item {
			terms[item] = append(terms[item], term{int64(k), l.Use[i]})
		}
		chosen.Limits[k].Item, chosen.Limits[k].Use = nil, nil
	}
	for entry, item := range items {
		chosen.Profit, chosen.Count = append(chosen.Profit, p.Profit[item]), append(chosen.Count, p.Count[item])
		for _, t := range terms[item] {
			l := &chosen.Limits[t.limit]
			l.Item, l.Use = append(l.Item, int32(entry)), append(l.Use, t.use)
		}
	}
	chosen.Weight = chosen.Limits[0].Use
	return chosen
}

// clamp returns the nearest number of 63 bits and a sign.
func clamp(n *big.Int) int64 {
	if n.BitLen() > 63 {
		return int64(n.Sign()) * math.MaxInt64
	}
	return n.Int64()
}

// counted returns the ends of a limit on copies. An open end is 0, or math.MaxInt64.
func counted(l oracle.Limit) (fewest, most int64) {
	return max(clamp(cmp.Or(l.Min, new(big.Int))), 0), clamp(cmp.Or(l.Max, big.NewInt(math.MaxInt64)))
}

// narrow moves a limit's ends in to these, either of which may be nil. It reports whether one has moved.
func narrow(l *oracle.Limit, least, most *big.Int) (moved bool) {
	if least != nil && (l.Min == nil || least.Cmp(l.Min) > 0) {
		l.Min, moved = least, true
	}
	if most != nil && (l.Max == nil || most.Cmp(l.Max) < 0) {
		l.Max, moved = most, true
	}
	return moved
}

// quotas returns the limits that follow the capacity and the copies, as far as they are quotas.
func quotas(p *oracle.Problem) []oracle.Limit {
	end := 2
	for end < len(p.Limits) && p.Limits[end].Kind == oracle.Quota {
		end++
	}
	return p.Limits[2:end]
}

// tightened lowers the counts, the limits on copies and the capacity to what those allow each
// other. It reports false if no selection keeps the limits on copies.
func tightened(loose *oracle.Problem) (p *oracle.Problem, possible bool) {
	p = clone(loose)
	groups := quotas(p)
	var least, most int64
	for _, quota := range groups {
		fewest, _ := counted(quota)
		least = view.Add(least, fewest)
	}
	fewestInAll, mostInAll := counted(p.Limits[1])
	for j, quota := range groups {
		fewest, allowed := counted(quota)
		if allowed = min(allowed, clamp(quota.Sum(p.Count)), mostInAll-least+fewest); least > mostInAll || allowed < fewest {
			return nil, false
		}
		for _, item := range quota.Item {
			p.Count[item] = min(p.Count[item], allowed)
		}
		narrow(&groups[j], big.NewInt(fewest), big.NewInt(allowed))
		most = view.Add(most, allowed)
	}
	if narrow(&p.Limits[1], big.NewInt(least), big.NewInt(most)); fewestInAll > min(most, mostInAll) {
		return nil, false
	}
	capacity := &p.Limits[0]
	narrow(capacity, capacity.Sum(greedy(p, lightFirst)), capacity.Sum(greedy(p, heavyFirst)))
	return p, true
}

// An order compares two items by their profits and weights.
type order func(profitA, weightA, profitB, weightB int64) int

func lightFirst(_, a, _, b int64) int { return cmp.Compare(a, b) }
func heavyFirst(_, a, _, b int64) int { return cmp.Compare(b, a) }

func inOrder(p *oracle.Problem, order order) []int32 {
	return slices.SortedFunc(slices.Values(p.Limits[0].Item), func(a, b int32) int { return order(p.Profit[a], p.Weight[a], p.Profit[b], p.Weight[b]) })
}

// greedy returns the selection that is best in some order, within the limits on copies alone. Each group
// gives its first copies up to its least. The others follow while they come before an empty item, or are needed.
func greedy(p *oracle.Problem, order order) []int64 {
	type group struct{ fewest, most, taken int64 }
	var all group
	all.fewest, all.most = counted(p.Limits[1])
	items, counts, groupOf := inOrder(p, order), make([]int64, p.Len()), make([]*group, p.Len())
	for _, quota := range quotas(p) {
		g := new(group)
		g.fewest, g.most = counted(quota)
		for _, item := range quota.Item {
			groupOf[item] = g
		}
	}
	take := func(item int32, most int64) {
		more := max(min(most, p.Count[item]-counts[item]), 0)
		counts[item], groupOf[item].taken, all.taken = counts[item]+more, groupOf[item].taken+more, all.taken+more
	}
	for _, item := range items {
		take(item, groupOf[item].fewest-groupOf[item].taken)
	}
	for _, item := range items {
		wanted := all.fewest
		if order(p.Profit[item], p.Weight[item], 0, 0) < 0 {
			wanted = all.most
		}
		take(item, min(wanted-all.taken, groupOf[item].most-groupOf[item].taken))
	}
	return counts
}

// implies returns an error unless each limit of q follows from p's counts, and from its limits
// with the same uses. The message gets that limit's name and range, and the range that p allows.
func implies(p, q *oracle.Problem, message string) error {
	key := func(l oracle.Limit) string {
		var terms []byte
		for k, use := range l.Use {
			if use != 0 {
				terms = binary.AppendVarint(binary.AppendVarint(terms, int64(l.Item[k])), use)
			}
		}
		return string(terms)
	}
	alike := map[string][]oracle.Limit{}
	for _, l := range p.Limits {
		alike[key(l)] = append(alike[key(l)], l)
	}
	for _, l := range slices.Backward(q.Limits) { // the capacity last, as it is tightened by the others
		allowed := oracle.Limit{Min: new(big.Int), Max: new(big.Int)}
		for k, item := range l.Item {
			allowed.Min, allowed.Max = plus(allowed.Min, min(l.Use[k], 0), p.Count[item]), plus(allowed.Max, max(l.Use[k], 0), p.Count[item])
		}
		for _, other := range alike[key(l)] {
			narrow(&allowed, other.Min, other.Max)
		}
		if narrowed := allowed; narrow(&narrowed, l.Min, l.Max) {
			return broken(message, describe(l), summary.Range(l), summary.Range(allowed))
		}
	}
	return nil
}

// describe names a limit in a message.
func describe(l oracle.Limit) string {
	name := strconv.Quote(l.Name)
	return map[oracle.Kind]string{oracle.Capacity: "the weight", oracle.Copies: "the number of copies",
		oracle.Quota: "the number of copies from the group " + name, oracle.Other: "the sum for the limit " + name}[l.Kind]
}

// keeps returns an error unless a count for each item keeps all limits.
func keeps(p *oracle.Problem, field string, counts []int64) error {
	for _, l := range p.Limits {
		if !l.Holds(counts) {
			return broken("%s: %s is %s, and must be %s", field, describe(l), summary.Fixed(l.Sum(counts), l.Decimals), summary.Range(l))
		}
	}
	return nil
}
