package stages_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"knapipe/format"
	"knapipe/stages"
	"knapipe/stages/partition"
)

var seed = flag.Uint64("seed", 1, "draw the random instances from this seed")

func newRandom() *rand.Rand { return rand.New(rand.NewPCG(*seed, 0)) }

func TestEveryTinyInstance(t *testing.T) {
	var rows [][3]int64
	for i := range int64(3 * 3 * 2) {
		rows = append(rows, [3]int64{i%3 + 1, i/3%3 + 2, i/9 + 1})
	}
	for i, a := range rows {
		for j, b := range rows[i:] {
			for _, c := range rows[i+j:] {
				for capacity := int64(4); capacity <= 11; capacity++ {
					instance := newInstance(capacity, a, b, c)
					want, _ := bruteForce(instance)
					checkOptimum(t, instance, want, true, mixes())
				}
			}
		}
	}
}

// shapes give a profit and a weight from two numbers between 1 and the range.
var shapes = map[string]func(a, b int64) (profit, weight int64){
	"uncorrelated":     func(a, b int64) (int64, int64) { return a, b },
	"weak":             func(a, b int64) (int64, int64) { return a + b%5, a + 2 },
	"strong":           func(a, _ int64) (int64, int64) { return a + 3, a },
	"inverse strong":   func(a, _ int64) (int64, int64) { return a, a + 3 },
	"subset sum":       func(a, _ int64) (int64, int64) { return a + 4, a + 4 },
	"few ratios":       func(a, b int64) (int64, int64) { return a * (2 + b%2), a * 2 },
	"repeated weights": func(a, b int64) (int64, int64) { return 4*(b%3+5) + a, b%3 + 5 },
	"repeated profits": func(a, b int64) (int64, int64) { return b%3 + 5, 4*(b%3+5) + a },
	"common divisors":  func(a, b int64) (int64, int64) { return 4 * (a + b%3), 3 * a },
	"almost divisors":  func(a, b int64) (int64, int64) { return 6*a + b%2, 6*a + b%7/6 },
	"convex":           func(a, b int64) (int64, int64) { return a*a/4 + b, a },
}

func drawInstance(random *rand.Rand, shape string, rows int, size, copies int64) *format.Instance {
	var drawn [][3]int64
	var total int64
	for range rows {
		profit, weight := shapes[shape](1+random.Int64N(size), 1+random.Int64N(size))
		count := 1 + random.Int64N(copies)
		drawn, total = append(drawn, [3]int64{profit, weight, count}), total+weight*count
	}
	return newInstance(random.Int64N(total+2), drawn...)
}

func TestEveryMixAgainstBellman(t *testing.T) {
	options := mixes()
	for _, strategy := range partition.Strategies() {
		options = append(options, stages.Options{Partition: partition.Options{Strategy: strategy}})
	}
	options[len(options)-1].Reduce.Expand = true
	for shape := range shapes {
		t.Run(shape, func(t *testing.T) {
			random := newRandom()
			for i := range 60 {
				instance := drawInstance(random, shape, random.IntN(25), 2+random.Int64N(20), []int64{1, 3, 20}[i%3])
				checkOptimum(t, instance, bellman(instance), true, options)
			}
		})
	}
}

// These are large enough for the tuned path to reach for its bounds.
func TestTunedPathAgainstBellman(t *testing.T) {
	options := []stages.Options{mixes()[0], mixes()[8]}
	for shape := range shapes {
		t.Run(shape, func(t *testing.T) {
			random := newRandom()
			for i := range 30 {
				instance := drawInstance(random, shape, 20+random.IntN(100), 20+random.Int64N(300), []int64{1, 4}[i%2])
				checkOptimum(t, instance, bellman(instance), true, options)
			}
		})
	}
}

func TestEveryGoalAndSignAgainstBruteForce(t *testing.T) {
	random := newRandom()
	for i := range 600 {
		var rows [][3]int64
		for range random.IntN(7) {
			rows = append(rows, [3]int64{random.Int64N(13) - 4, random.Int64N(11) - 3, random.Int64N(4)})
		}
		instance := newInstance(random.Int64N(30)-6, rows...)
		instance.Goal = []format.Goal{format.AtMost, format.Exact, format.AtLeast}[i%3]
		want, feasible := bruteForce(instance)
		checkOptimum(t, instance, want, feasible, mixes())
	}
}

// inflate scales a column until its total almost fills 63 bits, less a few
// units that floats cannot see.
func inflate(random *rand.Rand, column, counts []int64) (scale int64) {
	total := int64(1)
	for i, value := range column {
		total += value * counts[i]
	}
	scale = math.MaxInt64 / total >> random.IntN(3)
	for i := range column {
		column[i] = column[i]*scale - random.Int64N(3)
	}
	return scale
}

// The published algorithm needs one small axis, and the tuned path needs none.
func TestHugeNumbersAgainstBruteForce(t *testing.T) {
	for shape := range shapes {
		t.Run(shape, func(t *testing.T) {
			random := newRandom()
			for i := range 90 {
				instance := drawInstance(random, shape, 1+random.IntN(8), 12, 2)
				options := [][]stages.Options{mixes()[:8], mixes()[8:], {mixes()[0], mixes()[8]}}[i%3]
				if i%3 != 1 {
					inflate(random, instance.Profit, instance.Count)
				}
				if i%3 != 0 {
					instance.Capacity *= inflate(random, instance.Weight, instance.Count)
				}
				want, _ := bruteForce(instance)
				checkOptimum(t, instance, want, true, options)
			}
		})
	}
}

// Beyond some capacity, an optimum grows only by copies of the best item.
func TestHugeCounts(t *testing.T) {
	const more = 1e16 // copies of the best item
	random := newRandom()
	for range 100 {
		best := 2 + random.Int64N(8)
		rows := [][3]int64{{10 * best, best, 1e18}}
		for range 4 {
			weight := 1 + random.Int64N(9)
			rows = append(rows, [3]int64{10*weight - random.Int64N(6), weight, 1e18})
		}
		instance := newInstance(100+random.Int64N(10), rows...)
		want := bellman(instance) + more*10*best
		instance.Capacity += more * best
		checkOptimum(t, instance, want, true, mixes())
	}
}

// Only thousands of distinct items make the reduce stage presolve, and the search
// plan a sample of its moves.
func TestThousandsOfItemsAgainstBellman(t *testing.T) {
	if testing.Short() {
		t.Skip("Bellman's table is slow at this size")
	}
	for shape := range shapes {
		t.Run(shape, func(t *testing.T) {
			instance := drawInstance(newRandom(), shape, 4000, 5000, 1)
			instance.Capacity = min(instance.Capacity, 100_001)
			checkOptimum(t, instance, bellman(instance), true, []stages.Options{mixes()[0], mixes()[8]})
		})
	}
}
