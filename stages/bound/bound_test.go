package bound_test

import (
	"math"
	"slices"
	"testing"

	"knapipe/format"
	"knapipe/stages/bound"
	"knapipe/stages/core"
	"knapipe/stages/internal/samples"
	"knapipe/stages/internal/workers"
	"knapipe/stages/piecetest"
)

// Package piecetest shows that its cases catch each of these if it is off by one.
func TestEveryBoundHoldsForTheGreatestOptimum(t *testing.T) {
	larger := append(samples.Instances(2000, samples.Correlated), samples.Instances(2000, samples.Huge)...)
	const most = math.MaxInt64 // where sums of sizes saturate
	larger = append(larger, &format.Instance{Capacity: most, Items: format.Items{
		Profit: []int64{10, 1000, 600, 500, 400}, Weight: []int64{1, most, most - 1, most - 2, most - 3},
	}})
	for _, b := range (bound.Set{}).All() {
		for _, instances := range [][]*format.Instance{nil, larger} {
			if err := piecetest.Bound(b, instances...); err != nil {
				t.Error(err)
			}
		}
	}
}

func names(s bound.Set) (names []string) {
	for _, b := range s.All() {
		names = append(names, b.Name)
	}
	return names
}

func TestASetChangesOnlyInItsCopies(t *testing.T) {
	all := bound.Set{}.With(bound.Bound{Name: "mine"})
	fewer := all.Without(names(bound.Set{})[1:]...)
	if !slices.Equal(names(fewer), []string{"fractional", "mine"}) || len(all.All()) != len(bound.Set{}.All())+1 {
		t.Fatalf("got %v and %v", names(all), names(fewer))
	}
}

// decoy has weights that are multiples of the divisor, at slowly rising losses, but for a single
// break item and one dear stray. The room is 1, so a better solution needs a stray.
func decoy(divisor int64) *core.Core {
	var items format.Items
	add := func(p, w, count int64) {
		items.Profit, items.Weight, items.Count = append(items.Profit, p), append(items.Weight, w), append(items.Count, count)
	}
	const ratio, classes = 1_000_000, 40
	for k := int64(classes); k > 0; k-- {
		add(ratio*divisor*(50+k)+10*k, divisor*(50+k), 1e9)
	}
	add(ratio*(divisor*60+2), divisor*60+2, 1)
	for k := int64(1); k <= classes; k++ {
		add(ratio*divisor*(50+k)-10*k, divisor*(50+k), 1e9)
	}
	add(ratio*(divisor*70+1)-ratio/2, divisor*70+1, 1)
	return core.New(nil, items, classes, 1, format.WeightAxis)
}

func TestTheDivisorIsFoundThoughTheBreakItemLacksIt(t *testing.T) {
	for _, divisor := range []int64{6, 7, 30, 97} {
		c, reach := decoy(divisor), map[string]int64{}
		const gain = 499_900 // 100 short of what the stray alone would give
		request := bound.Request{Core: c, Target: c.Target(gain), Allowance: math.MaxInt64, Memory: 1 << 30, Parallel: workers.New(1).Do}
		for _, b := range (bound.Set{}).Without("cardinality", "dominance", "parts").All() {
			proof := b.Prove(t.Context(), request)
			reach[b.Name] = proof.Reach(c, request.Target)(c.Falling())
			found := slices.ContainsFunc(proof.Explain(gain).Divisors, func(d format.Divisor) bool { return d.Divisor == divisor })
			if found != (b.Name == "residue") {
				t.Errorf("divisor %d: the %s bound gives %+v", divisor, b.Name, proof.Explain(gain))
			}
		}
		if 1000*reach["residue"] > reach["fractional"] {
			t.Errorf("divisor %d: the reaches are %v", divisor, reach)
		}
	}
}
