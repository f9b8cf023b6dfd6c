package generate

import (
	"fmt"
	"iter"
	"math"
	"slices"

	"knapipe/format"
)

type item struct{ profit, weight, count int64 }

// An Instance draws its items anew each time that they are wanted, so it needs no memory for them.
type Instance struct {
	recipe
	size     int64
	capacity int64 // or tooHeavy
	items    iter.Seq[item]

	// If there are groups, they all have one size and one quota, and their items follow each other.
	quota  format.Range
	chosen *format.Range // the number of items in all, or nil
}

// HasGroups reports whether the instance is written as a table, which needs a file of its own.
func (in Instance) HasGroups() bool { return in.groups > 0 }

// Flags returns the flags of kn-sort and kn-solve that state what the instance's file does not.
func (in Instance) Flags() string {
	switch flags := fmt.Sprintf("--capacity %d --per-group ", in.capacity); {
	case !in.HasGroups():
		return ""
	case in.chosen != nil:
		return flags + fmt.Sprintf("%d..%d --items %d", in.quota.Min, in.quota.Max, in.chosen.Max)
	case in.quota.Min == 0:
		return flags + "..1"
	default:
		return flags + "1"
	}
}

// Make returns the named instance in memory, with a count for every item.
func Make(name string) (*format.Instance, error) {
	named, err := Instances([]string{name})
	if err != nil {
		return nil, err
	}
	from := named[0]
	in := &format.Instance{Name: name, Capacity: from.capacity, Chosen: from.chosen}
	for it := range from.items {
		in.Profit, in.Weight, in.Count = append(in.Profit, it.profit), append(in.Weight, it.weight), append(in.Count, it.count)
	}
	if from.HasGroups() {
		in.Groups = &format.Groups{Quota: slices.Repeat([]format.Range{from.quota}, int(from.groups))}
	}
	for k := range from.groups {
		in.Groups.Names = append(in.Groups.Names, fmt.Sprint("g", k))
		in.Groups.Of = append(in.Groups.Of, slices.Repeat([]int32{int32(k)}, int(from.size/from.groups))...)
	}
	return in, nil
}

// tooHeavy stands for a weight that passes 63 bits.
const tooHeavy = -1

// addWeight adds the weight of all copies of an item to a total.
func addWeight(total int64, it item) int64 {
	if total == tooHeavy || it.count > (math.MaxInt64-total)/it.weight {
		return tooHeavy
	}
	return total + it.weight*it.count
}

// sampled builds N independent items, and a capacity of 25 to 75 percent
// of their weight. That share is the first number of the source.
func sampled(next draw) builder {
	return func(r recipe) Instance {
		s := source(r.seed)
		percent := s.between(25, 75)
		return r.sample(s, next).holding(percent)
	}
}

// sample returns an instance of N items, which it draws from a copy of the source each time.
func (r recipe) sample(from source, next draw) Instance {
	return Instance{size: r.items, items: func(yield func(item) bool) {
		s := from
		for range r.items {
			profit, weight := next(&s, r.span)
			if !yield(item{profit, weight, s.between(1, r.copies)}) {
				return
			}
		}
	}}
}

// holding returns the instance with an odd capacity of about a share of its weight.
func (in Instance) holding(percent int64) Instance {
	for it := range in.items {
		in.capacity = addWeight(in.capacity, it)
	}
	if in.capacity != tooHeavy {
		in.capacity = in.capacity/100*percent | 1
	}
	return in
}
