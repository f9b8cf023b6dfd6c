package clusters

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"knapipe/format"
	"knapipe/stages/method"
	"knapipe/stages/piecetest"
)

// A long run: go test ./stages/internal/method/clusters -run Oracle -instances 1000000 -timeout 1h
var (
	instances = flag.Int("instances", 4000, "how many small instances TestAgainstOracle draws")
	seed      = flag.Uint64("seed", 11, "the seed of the drawn instances")
)

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

// draw returns up to so many items in a few clusters, with some light ones and a stray.
// The sizes are in simple ratios or in none, and the profits follow the weights more or
// less closely.
func draw(random *rand.Rand, items int, tops ...int64) *format.Instance {
	top := pick(random, tops...)
	spread := pick(random, 1, 3, 8, 30, top/200+1, top/20)
	noise, bonus := pick(random, 0, 2, spread, spread, 4*spread), pick(random, 0, 0, 0, spread, -spread)
	follows, offset := pick[int64](random, 0, 0, 1), pick(random, 0, 0, top/100)
	copies := pick[int64](random, 1, 1, 1, 3)
	sizes := []int64{top + offset}
	for size, ratio := top, pick[int64](random, 0, 2, 2, 3); len(sizes) <= random.IntN(7); {
		size /= max(ratio, 1)
		sizes = append(sizes, offset+pick(random, size, size, size, 1+random.Int64N(top)))
	}
	sizes = append(sizes, pick(random, 0, 0, top))

	instance := new(format.Instance)
	var total, planted int64
	for range 1 + random.IntN(items/int(copies)+2) {
		size, extra, count := pick(random, sizes...), 1+random.Int64N(spread), 1+random.Int64N(copies)
		if random.IntN(20) == 0 {
			size = random.Int64N(top)
		}
		instance.Weight, instance.Count = append(instance.Weight, size+extra), append(instance.Count, count)
		instance.Profit = append(instance.Profit, max(1, size+follows*extra+bonus+random.Int64N(noise+1)))
		total, planted = total+(size+extra)*count, planted+(size+extra)*random.Int64N(count+1)
	}
	instance.Capacity = pick(random, random.Int64N(total+1), planted, planted+random.Int64N(spread), min(total, 2*top))
	stretch(pick(random, instance.Profit, instance.Profit, instance.Weight), instance, random)
	return instance
}

// stretch now and then scales a column until its total nearly takes 63 bits.
func stretch(column []int64, instance *format.Instance, random *rand.Rand) {
	if random.IntN(6) > 0 {
		return
	}
	var total int64
	for i, number := range column {
		total += (number + 1) * instance.Count[i]
	}
	factor := math.MaxInt64 / max(total, instance.Capacity)
	for i := range column {
		column[i] = column[i]*factor + random.Int64N(min(factor, 3))
	}
	if &column[0] == &instance.Weight[0] {
		instance.Capacity *= factor
	}
}

// small returns the method with thresholds so low that a dozen items make several clusters,
// steps, dives and graphs.
func small(random *rand.Rand) method.Method {
	low := thresholds{
		wideGap: pick[int64](random, 1, 2, 4, 24), mostCopies: pick[int64](random, 2, 100, 100, 100), fewStates: random.IntN(4),
		bucket: pick[int64](random, 0, 1, 4, 128, 1<<40), stepStates: 1 << random.IntN(7),
		newPrices: 1 + random.IntN(2), learntPrices: random.IntN(4), mostRankings: random.IntN(12),
		wasteShare: 1 << random.IntN(12), leastWaste: 1 << random.IntN(16),
		diveShare: 1 << random.IntN(4), leastDive: pick[int64](random, 0, 1<<20, 1<<20),
	}
	m := tuned(low)
	m.Name = fmt.Sprintf("%s with %+v", m.Name, low)
	return m
}

func TestAgainstOracle(t *testing.T) {
	random := rand.New(rand.NewPCG(*seed, 1))
	batch := make([]*format.Instance, 20)
	for range *instances / len(batch) {
		for i := range batch {
			batch[i] = draw(random, 12, 60, 250, 1000, 1<<16, 1<<33, 1<<54)
		}
		m := small(random)
		if random.IntN(10) == 0 {
			m = Method()
		}
		if err := piecetest.Method(m, batch...); err != nil {
			t.Fatal(err)
		}
	}
}

// With more items, many vectors of counts meet in a bucket.
func TestAgainstOracleOnMoreItems(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 2))
	for range 100 {
		if err := piecetest.Method(pick(random, Method(), small(random), small(random)), draw(random, 60, 250, 1000)); err != nil {
			t.Fatal(err)
		}
	}
}

// The built-in cases have small weights, and so many ties and few clusters.
func TestBuiltInCases(t *testing.T) {
	if err := piecetest.Method(small(rand.New(rand.NewPCG(11, 3)))); err != nil {
		t.Fatal(err)
	}
}
