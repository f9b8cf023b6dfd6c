package oracle_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"knapipe/format"
	"knapipe/stages/oracle"
)

// anyInstance draws small numbers of any sign, which tie often, under every kind of limit.
func anyInstance(random *rand.Rand, unit int64) *format.Instance {
	between := func(low, high int64) int64 { return low + random.Int64N(high-low+1) }
	n, low := random.IntN(6), -3*between(0, 1)
	in := &format.Instance{Goal: []format.Goal{"", "", format.Exact, format.AtLeast}[random.IntN(4)], Capacity: between(low, 15) * unit}
	groups := &format.Groups{Names: []string{"a", "b"}, Quota: []format.Range{{Min: between(0, 1), Max: 2}, {Max: between(-1, 2)}}}
	for range n {
		in.Profit, in.Weight = append(in.Profit, between(low, 4)*unit), append(in.Weight, between(low, 4)*unit)
		in.Count, in.Required = append(in.Count, between(0, 3)), append(in.Required, between(0, 9)/9)
		groups.Of = append(groups.Of, int32(between(-1, 1)))
	}
	if random.IntN(3) == 0 {
		in.Groups = groups
	}
	if random.IntN(3) == 0 {
		in.Chosen = &format.Range{Min: between(0, 2), Max: between(2, 5)}
	}
	for range random.IntN(3) {
		in.Limits = append(in.Limits, anyLimit(random, n))
	}
	return in
}

func anyLimit(random *rand.Rand, items int) (l format.Limit) {
	sparse := random.IntN(2) == 0
	for item := range int32(items) {
		if !sparse || random.IntN(2) == 0 {
			l.Use = append(l.Use, random.Int64N(6)-2)
			if sparse {
				l.Item = append(l.Item, item)
			}
		}
	}
	if random.IntN(3) > 0 {
		l.Max = new(random.Int64N(8))
	}
	if random.IntN(3) == 0 {
		l.Min = new(random.Int64N(5) - 3)
	}
	return l
}

func keeps(l format.Limit, counts []int64) bool {
	var sum int64
	for item, use := range l.Terms() {
		sum += use * counts[item]
	}
	return (l.Min == nil || sum >= *l.Min) && (l.Max == nil || sum <= *l.Max)
}

// allows reads the instance itself, so that the test covers its restating too.
func allows(in *format.Instance, counts []int64) bool {
	var weight, copies int64
	from := map[int32]int64{}
	for i, count := range counts {
		if weight, copies = weight+count*in.Weight[i], copies+count; in.Groups != nil {
			from[in.Groups.Of[i]] += count
		}
	}
	within := func(r format.Range, n int64) bool { return n >= r.Min && (r.Max == format.Unlimited || n <= r.Max) }
	return map[format.Goal]bool{"": weight <= in.Capacity, format.Exact: weight == in.Capacity, format.AtLeast: weight >= in.Capacity}[in.Goal] &&
		(in.Chosen == nil || within(*in.Chosen, copies)) &&
		(in.Groups == nil || within(in.Groups.Quota[0], from[0]) && within(in.Groups.Quota[1], from[1])) &&
		!slices.ContainsFunc(in.Limits, func(l format.Limit) bool { return !keeps(l, counts) })
}

// enumerate tries every selection, the lexicographically greatest first.
func enumerate(in *format.Instance, counts func([]int64, int64) bool) (best *oracle.Solution) {
	var visit func(start []int64, profit int64)
	visit = func(start []int64, profit int64) {
		if i := len(start); i < in.Len() {
			for copies := in.Count[i]; copies >= in.Required[i]; copies-- {
				visit(append(start, copies), profit+copies*in.Profit[i])
			}
			return
		}
		if in.Goal == format.AtLeast {
			profit = -profit
		}
		if allows(in, start) && counts(start, profit) && (best == nil || profit > best.Profit) {
			best = &oracle.Solution{Count: append([]int64{}, start...), Profit: profit}
		}
	}
	visit(nil, 0)
	return best
}

// Prices, however poor, must never change what is found.
func TestBestMatchesAnEnumeration(t *testing.T) {
	random, found := rand.New(rand.NewPCG(1, 2)), 0
	for i := range 20_000 {
		unit := []int64{1, 1, 1<<55 + 1}[i%3]
		in, q := anyInstance(random, unit), oracle.Query{}
		p := oracle.Of(in)
		if i%2 == 0 {
			p.Scale = (1 + random.Int64N(3)) * unit
			for k := range p.Limits {
				p.Limits[k].Price = big.NewInt((random.Int64N(7) - 2) * unit)
			}
		}
		if random.IntN(3) == 0 {
			q.Above = new(random.Int64N(10) * unit)
		}
		var promises []format.Limit
		for range random.IntN(2) * random.IntN(4) {
			promises = append(promises, anyLimit(random, in.Len()))
			q.Breaking = append(q.Breaking, oracle.Restate(promises[len(promises)-1]))
		}
		counts := func(counts []int64, profit int64) bool {
			return (q.Above == nil || profit > *q.Above) &&
				(promises == nil || slices.ContainsFunc(promises, func(l format.Limit) bool { return !keeps(l, counts) }))
		}
		want := enumerate(in, counts)
		got, err := p.Best(t.Context(), q)
		if err != nil || (got == nil) != (want == nil) {
			t.Fatalf("%+v with %+v: got %v, %v; want %v", p, q, got, err, want)
		} else if got == nil {
			continue
		}
		same := enumerate(in, func(other []int64, profit int64) bool { return slices.Equal(other, got.Count) && counts(other, profit) })
		if found++; same == nil || same.Profit != got.Profit || got.Profit != want.Profit {
			t.Fatalf("%+v with %+v: got %v, want %v", p, q, got, want)
		}
	}
	if found < 4000 {
		t.Errorf("only %d instances have a solution", found)
	}
}

// An ordered problem also drops states by the fractional bound.
func TestBestMatchesAnEnumerationInOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for i := range 4000 {
		unit, rows := []int64{1, 1<<55 + 1}[i%2], make([][2]int64, random.IntN(7))
		for k := range rows {
			rows[k] = [2]int64{1 + random.Int64N(6), 1 + random.Int64N(6)}
		}
		slices.SortFunc(rows, func(a, b [2]int64) int { return int(b[0]*a[1] - a[0]*b[1]) })
		in := &format.Instance{Capacity: random.Int64N(40) * unit, Required: make([]int64, len(rows))}
		for _, row := range rows {
			in.Profit, in.Weight, in.Count = append(in.Profit, row[0]*unit), append(in.Weight, row[1]*unit), append(in.Count, 1+random.Int64N(4))
		}
		p, _, _ := oracle.Knapsack(in.Items, in.Capacity)
		want := enumerate(in, func([]int64, int64) bool { return true })
		if got, err := p.Best(t.Context(), oracle.Query{}); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("%+v: got %v, %v; want %v", in, got, err, want)
		}
	}
}

// With this many items, the way back leads through several blocks of choices.
func TestBestTakesTheFirstCopiesAmongMany(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 50 {
		in := &format.Instance{Capacity: random.Int64N(400)}
		for range 100 {
			in.Weight = append(in.Weight, 3+random.Int64N(9))
		}
		in.Profit = in.Weight
		// sums[i] has a bit for each weight that the items from i on can make.
		sums := make([]big.Int, in.Len()+1)
		sums[in.Len()].SetInt64(1)
		for i, w := range slices.Backward(in.Weight) {
			sums[i].Or(&sums[i+1], new(big.Int).Lsh(&sums[i+1], uint(w)))
		}
		some, err := oracle.Of(in).Best(t.Context(), oracle.Query{})
		if err != nil || sums[0].Bit(int(in.Capacity)) == 1 && some.Profit != in.Capacity {
			t.Fatalf("%+v: got %v, %v", in, some, err)
		}
		ordered, _, _ := oracle.Knapsack(oracle.Of(in).Items, in.Capacity)
		got, err := ordered.Best(t.Context(), oracle.Query{})
		if err != nil || got.Profit != some.Profit {
			t.Fatalf("%+v: in order got %v, %v", in, got, err)
		}
		left := got.Profit
		for i, w := range in.Weight {
			if can := left >= w && sums[i+1].Bit(int(left-w)) == 1; can != (got.Count[i] == 1) {
				t.Fatalf("%+v: item %d of %v", in, i, got)
			}
			left -= got.Count[i] * w
		}
	}
}

func TestBestTakesHugeCounts(t *testing.T) {
	const many = 1_000_000_000_000
	p, _, _ := oracle.Knapsack(format.Items{Profit: []int64{7, 4}, Weight: []int64{3, 2}, Count: []int64{many, many}}, 3*many+1)
	if got, err := p.Best(t.Context(), oracle.Query{States: 10_000}); err != nil || !slices.Equal(got.Count, []int64{many - 1, 2}) {
		t.Errorf("got %v, %v", got, err)
	}
	unlimited := &format.Instance{Capacity: 10, Items: format.Items{Profit: []int64{7, 4}, Weight: []int64{3, 2}, Count: []int64{-1, -1}}}
	if got, err := oracle.Of(unlimited).Best(t.Context(), oracle.Query{}); err != nil || got.Profit != 22 {
		t.Errorf("without a limit on the copies: got %v, %v", got, err)
	}
}

func TestBestStops(t *testing.T) {
	p, _, _ := oracle.Knapsack(format.Items{Profit: []int64{2, 3, 4}, Weight: []int64{2, 3, 4}, Count: []int64{1, 1, 1}}, 6)
	if _, err := p.Best(t.Context(), oracle.Query{States: 2}); !errors.Is(err, format.ErrTooLarge) {
		t.Errorf("past its budget: got %v", err)
	}
	rich := &format.Instance{Capacity: 3, Items: format.Items{Profit: []int64{math.MaxInt64 / 2, math.MaxInt64 / 2, 9}, Weight: []int64{1, 1, 1}}}
	if _, err := oracle.Of(rich).Best(t.Context(), oracle.Query{}); !errors.Is(err, format.ErrTooLarge) {
		t.Errorf("past 63 bits: got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := p.Best(ctx, oracle.Query{}); !errors.Is(err, context.Canceled) {
		t.Errorf("when cancelled: got %v", err)
	}
}
