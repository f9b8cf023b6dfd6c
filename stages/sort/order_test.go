package sort

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"knapipe/format"
)

// families draw rows that stress one part of the ordering each.
var families = map[string]func(r *rand.Rand) (profit, weight int64){
	"few":    func(r *rand.Rand) (int64, int64) { return 1 + r.Int64N(3), 1 + r.Int64N(3) },
	"uncorr": func(r *rand.Rand) (int64, int64) { return 1 + r.Int64N(1000), 1 + r.Int64N(1000) },
	"strong": func(r *rand.Rand) (int64, int64) { w := 1 + r.Int64N(1000); return w + 100, w },
	"weak":   func(r *rand.Rand) (int64, int64) { w := 1 + r.Int64N(1000); return max(1, w-100+r.Int64N(201)), w },
	"fine":   func(r *rand.Rand) (int64, int64) { w := 1 + r.Int64N(1000); return 1e5*w + r.Int64N(1001), w },
	"subset": func(r *rand.Rand) (int64, int64) { w := 1 + r.Int64N(1e12); return w, w },
	"almost subset": func(r *rand.Rand) (int64, int64) {
		w := 2 + r.Int64N(1e6)
		return w + (r.Int64N(41)-20)/20, w
	},
	"wide": func(r *rand.Rand) (int64, int64) {
		return 1 + r.Int64N(math.MaxInt64>>r.IntN(63)), 1 + r.Int64N(math.MaxInt64>>r.IntN(63))
	},
	"near ties": func(r *rand.Rand) (int64, int64) { w := 1e17 + r.Int64N(40); return w + r.Int64N(40), w },
	"wide ties": func(r *rand.Rand) (int64, int64) {
		k := 1 + r.Int64N(1<<(45+r.IntN(15)))
		return k * (1 + r.Int64N(3)), k * 7
	},
	"rare rows": func(r *rand.Rand) (int64, int64) {
		if r.IntN(10) > 0 {
			return 1e4*12 + r.Int64N(5), 12
		}
		w := 1 + r.Int64N(1000)
		return 1e4*w - 5000 - r.Int64N(4000), w
	},
}

func drawRows(family string, n int, counted bool, seed uint64) format.Items {
	random, rows := rand.New(rand.NewPCG(seed, 0)), makeItems(n, counted)
	for i := range n {
		rows.Profit[i], rows.Weight[i] = families[family](random)
		if counted {
			rows.Count[i] = 1 + random.Int64N(1000)
		}
	}
	return rows
}

// checkOrder compares order's result with its definition, in big integers.
func checkOrder(t rapid.TB, s sorter, rows format.Items) {
	t.Helper()
	items, itemOf, err := s.order(context.Background(), rows)
	if err != nil {
		t.Fatal(err)
	}
	for i := 1; i < items.Len(); i++ {
		byRatio := product(items.Profit[i-1], items.Weight[i]).Cmp(product(items.Profit[i], items.Weight[i-1]))
		if cmp.Or(byRatio, cmp.Compare(items.Weight[i-1], items.Weight[i])) <= 0 {
			t.Fatalf("%d/%d follows %d/%d", items.Profit[i], items.Weight[i], items.Profit[i-1], items.Weight[i-1])
		}
	}
	counts := make([]int64, items.Len())
	for row, item := range itemOf {
		if items.Profit[item] != rows.Profit[row] || items.Weight[item] != rows.Weight[row] {
			t.Fatalf("row %d is not like its item %d", row, item)
		}
		counts[item] += countAt(rows.Count, row)
	}
	if !slices.Equal(counts, items.Count) || slices.Contains(counts, 0) || len(itemOf) != rows.Len() {
		t.Fatalf("the counts are not the sums of their rows")
	}
}

func TestOrderOnEveryPath(t *testing.T) {
	for family := range families {
		t.Run(family, rapid.MakeCheck(func(t *rapid.T) {
			n, counted, seed := rapid.IntRange(0, 300).Draw(t, "n"), rapid.Bool().Draw(t, "counted"), rapid.Uint64().Draw(t, "seed")
			checkOrder(t, eager(t), drawRows(family, n, counted, seed))
		}))
	}
}

func TestOrderAsTuned(t *testing.T) {
	for family := range families {
		for _, n := range []int{5000, 70000} {
			checkOrder(t, newSorter(3, tuned), drawRows(family, n, n == 5000, 1))
		}
	}
}

func TestRecordsDoNotDependOnThreadsOrPath(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		family := rapid.SampledFrom([]string{"few", "uncorr", "strong", "rare rows"}).Draw(t, "family")
		instance := &format.Instance{
			Goal:     rapid.SampledFrom(goals).Draw(t, "goal"),
			Capacity: rapid.Int64Range(0, 5000).Draw(t, "capacity"),
			Items:    drawRows(family, 200, rapid.Bool().Draw(t, "counted"), rapid.Uint64().Draw(t, "seed")),
		}
		wantOrigin, wantSorted, wantErr := Run(t.Context(), instance, Options{Threads: 1})
		origin, sorted, err := eager(t).run(t.Context(), instance, "")
		if err == nil {
			openAccount(sorted, instance.Len())
		}
		if err != nil || wantErr != nil || !reflect.DeepEqual(origin, wantOrigin) || !reflect.DeepEqual(sorted, wantSorted) {
			t.Fatalf("got %+v, %v; want %+v, %v", sorted, err, wantSorted, wantErr)
		}
	})
}

// All these rows have one home in any table, so most of them find no slot.
func TestCollidingRows(t *testing.T) {
	rows, hashed := makeItems(0, false), table{slotBits: 16}
	for weight := int64(1); rows.Len() < 10*2*maxProbes; weight++ {
		if hashed.home(1, weight) == 0 {
			rows.Profit = append(rows.Profit, slices.Repeat([]int64{1}, 10)...)
			rows.Weight = append(rows.Weight, slices.Repeat([]int64{weight}, 10)...)
		}
	}
	s := newSorter(1, tuned)
	s.condenseRows = 1
	condensed, _, ok := s.condense(t.Context(), rows, make([]int32, rows.Len()))
	if !ok || condensed.Len() <= 2*maxProbes {
		t.Fatalf("hashing left %d rows, and was used: %t", condensed.Len(), ok)
	}
	checkOrder(t, s, rows)
}

func TestKeyIsTheRatioRoundedOnce(t *testing.T) {
	check := func(profit, weight int64) {
		want, _ := big.NewRat(weight, profit).Float64()
		if got := math.Float64frombits(ratioKey(profit, weight)); got != want {
			t.Fatalf("%d/%d: got %v, want %v", profit, weight, got, want)
		}
	}
	random := rand.New(rand.NewPCG(1, 1))
	for range 20000 {
		check(families["wide"](random))
		check(families["near ties"](random))
	}
	check(1, 1<<53+1)             // half way, to the even neighbour
	check(1000, (1<<53+1)*1000+1) // just past half way
	check(1, math.MaxInt64)       // the least ratio
	check(math.MaxInt64, 1)       // the greatest
}

func BenchmarkOrder(b *testing.B) {
	for _, family := range slices.Sorted(maps.Keys(families)) {
		for _, n := range []int{2000, 100_000, 1_000_000} {
			b.Run(fmt.Sprintf("%s/%d", family, n), func(b *testing.B) {
				rows := drawRows(family, n, false, 1)
				for b.Loop() {
					if _, _, err := newSorter(0, tuned).order(b.Context(), rows); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*n), "ns/row")
			})
		}
	}
}
