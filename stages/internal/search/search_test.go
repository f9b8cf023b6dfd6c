package search

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"knapipe/stages/internal/task"
)

type item struct{ profit, weight, count int64 }

// A family draws the profit for a weight.
var families = []func(r *rand.Rand, w, top int64) int64{
	func(r *rand.Rand, _, top int64) int64 { return 1 + r.Int64N(top) },
	func(r *rand.Rand, w, _ int64) int64 { return max(1, w+r.Int64N(5)-2) },
	func(_ *rand.Rand, w, _ int64) int64 { return w },
	func(_ *rand.Rand, w, top int64) int64 { return w + top/4 + 1 },
	func(_ *rand.Rand, w, top int64) int64 { return max(1, w-top/4) },
	func(r *rand.Rand, w, top int64) int64 { return 50*(w+top/4+1) + r.Int64N(20) },
	func(r *rand.Rand, w, top int64) int64 { return w*w + r.Int64N(top) },
	func(_ *rand.Rand, w, _ int64) int64 { return (w + 2) / 3 * 3 },
	func(r *rand.Rand, w, _ int64) int64 { return 100*w + r.Int64N(4) - min(w%4, 1)*(30+r.Int64N(40)) },
	func(r *rand.Rand, w, _ int64) int64 { return w<<30 + r.Int64N(1<<31) },
	func(r *rand.Rand, w, _ int64) int64 { return w<<46 + r.Int64N(1<<46) },
}

func randomItems(r *rand.Rand) (items []item, capacity int64) {
	top, family := []int64{3, 8, 20, 60, 300}[r.IntN(5)], families[r.IntN(len(families))]
	copies := []int64{1, 1, 3, 9}[r.IntN(4)]
	for range 1 + r.IntN(22) {
		w := 1 + r.Int64N(top)
		items = append(items, item{family(r, w, top), w, 1 + r.Int64N(copies)})
		capacity += w * items[len(items)-1].count
	}
	return items, r.Int64N(capacity)
}

func bellman(items []item, capacity int64) int64 {
	best := make([]int64, capacity+1)
	for _, it := range items {
		for range it.count {
			for c := capacity; c >= it.weight; c-- {
				best[c] = max(best[c], best[c-it.weight]+it.profit)
			}
		}
	}
	return best[capacity]
}

func product(a, b int64) *big.Int { return new(big.Int).Mul(big.NewInt(a), big.NewInt(b)) }

// makeTask sorts the items, cuts them at the break, and returns g's profit too.
// There are two parts, each with a Δ that cannot bind.
func makeTask(items []item, capacity int64, byProfit bool) (t *task.Task, profit int64) {
	slices.SortStableFunc(items, func(a, b item) int { return product(b.profit, a.weight).Cmp(product(a.profit, b.weight)) })
	t = &task.Task{Room: capacity, ByProfit: byProfit, Deltas: []int64{1 << 62, 1<<62 + 1}, Break: -1}
	for i, it := range items {
		run := task.Run{Profit: it.profit, Weight: it.weight, Count: min(it.count, capacity/it.weight), Part: int32(i % 2)}
		if t.Break < 0 {
			taken := run
			taken.Count = min(it.count, t.Room/it.weight)
			t.Runs, run.Count = append(t.Runs, taken), run.Count-taken.Count
			t.Room, profit = t.Room-taken.Count*it.weight, profit+taken.Count*it.profit
			if taken.Count == it.count {
				continue
			}
			t.Break, t.Bound = len(t.Runs), new(big.Int).Div(product(t.Room, it.profit), big.NewInt(it.weight)).Int64()
		}
		t.Runs = append(t.Runs, run)
	}
	return t, profit
}

func runTask(t *task.Task, limits task.Limits, tuning *tuning) task.Result {
	board := task.NewBoard(t, nil)
	solve(context.Background(), t, limits, board, tuning)
	return board.Close()
}

// verify checks that the changes are feasible and gain what the result says.
func verify(t *task.Task, result task.Result) error {
	changed := make([]int64, len(t.Runs))
	for _, c := range result.Changes {
		changed[c.Run] += c.Copies
	}
	var gain, weight int64
	for i, copies := range changed {
		if copies < 0 || copies > t.Runs[i].Count {
			return fmt.Errorf("run %d: %d of %d copies change", i, copies, t.Runs[i].Count)
		}
		if i < t.Break {
			copies = -copies
		}
		gain, weight = gain+copies*t.Runs[i].Profit, weight+copies*t.Runs[i].Weight
	}
	if weight > t.Room || gain != result.Gain && result.Gain > t.Gain {
		return fmt.Errorf("the changes gain %d and weigh %d, not %d within %d", gain, weight, result.Gain, t.Room)
	}
	return nil
}

// A setting forces one path of the engine on tiny instances.
type setting struct {
	name   string
	change func(*tuning)
	proof  string // some instance must end with this
}

func only(o order, rules ...rule) func(*tuning) {
	o.notBefore, o.entry = 0, atOnce
	return func(t *tuning) { t.orders, t.rules, t.wagers = []order{o}, rules, false }
}

// slowly makes the sweeps creep, and runs the rules after every step.
func slowly(rules ...rule) func(*tuning) {
	return func(t *tuning) { t.orders, t.rules, t.leastTurn, t.eager = []order{heavyFirst}, rules, 1, true }
}

func dense(t *tuning) { t.denseFrom, t.denseTicks = 0, 0 }

func all(changes ...func(*tuning)) func(*tuning) {
	return func(t *tuning) {
		for _, change := range changes {
			change(t)
		}
	}
}

var settings = []setting{
	{"default", func(*tuning) {}, cheapFirst.name},
	{"lists by loss", all(only(cheapFirst), func(t *tuning) { t.denseFrom = 1 << 30 }), cheapFirst.name},
	{"lists by size", all(only(heavyFirst), func(t *tuning) { t.denseFrom = 1 << 30 }), heavyFirst.name},
	{"tables and bitsets", all(only(cheapFirst), dense), cheapFirst.name},
	{"tables, trimmed at every step", all(only(heavyFirst), dense, func(t *tuning) { t.eager = true }), heavyFirst.name},
	{"switching forms", all(only(heavyFirst), func(t *tuning) { t.denseFrom, t.eager = 2, true }), heavyFirst.name},
	{"coarse prices", all(only(cheapFirst), dense, func(t *tuning) { t.gapBits = 10 }), cheapFirst.name},
	{"coarse prices and short trails", all(only(byParts), dense, func(t *tuning) { t.gapBits, t.trailShare = 14, 1<<30 }), byParts.name},
	{"threads", all(only(heavyFirst), dense, func(t *tuning) { t.threadedFrom = 1 }), heavyFirst.name},
	{"SMAWK", all(only(byParts), dense, func(t *tuning) { t.smawkFrom = 1 }), byParts.name},
	{"short trails", all(only(cheapFirst), func(t *tuning) { t.trailShare = 1 << 22 }), cheapFirst.name},
	{"short trails in tables", all(only(byParts), dense, func(t *tuning) { t.trailShare, t.smawkFrom = 1<<30, 2 }), byParts.name},
	{"short trails under cardinality", all(slowly(cardinalityRule), func(t *tuning) { t.trailShare = 1 << 30 }), "the sweep by cardinality"},
	{"cardinality", slowly(cardinalityRule), cardinalityRule.name},
	{"group of the break item", slowly(breakGroupRule), breakGroupRule.name},
	{"group of a divisor", slowly(divisorGroupRule), divisorGroupRule.name},
	{"wagers", all(slowly(), func(t *tuning) { t.orders = []order{cheapFirst} }), cheapFirst.name},
	{"samples", func(t *tuning) { t.leastSample, t.leastTurn = 2, 1 }, cheapFirst.name},
	{"dominance", slowly(dominanceRule), dominanceRule.name},
	{"everything at once", func(t *tuning) { t.leastTurn, t.eager, t.denseFrom = 1, true, 2 }, "divisibility"},
}

func instances() int {
	if testing.Short() {
		return 150
	}
	return cmp.Or(*more, 2500)
}

// Each setting must find Bellman's optimum on both axes. Half of the instances
// start one below the optimum, where a rule that cuts too much loses it.
func TestEveryPathAgainstBellman(t *testing.T) {
	for number, setting := range settings {
		t.Run(setting.name, func(t *testing.T) {
			t.Parallel()
			tuning, proofs := defaultTuning(), 0
			setting.change(tuning)
			for seed := range instances() {
				r := rand.New(rand.NewPCG(uint64(number), uint64(seed)))
				items, capacity := randomItems(r)
				job, profit := makeTask(items, capacity, r.IntN(2) == 0 && items[0].profit < 1<<20)
				optimum := bellman(items, capacity) - profit
				job.Gain = max(0, optimum-1) * int64(r.IntN(2))
				result := runTask(job, task.Limits{Threads: 3, Memory: 1 << 30}, tuning)
				if err := verify(job, result); err != nil || result.Gain != optimum || result.Bound != optimum {
					t.Fatalf("seed %d: %+v\ngot %+v, want gain %d (%v)", seed, job, result, optimum, err)
				}
				if strings.HasPrefix(result.Reason, setting.proof) {
					proofs++
				}
			}
			if proofs == 0 && !testing.Short() {
				t.Errorf("no proof came from %s", setting.proof)
			}
		})
	}
}

// Weights and profits near 2⁶³ need scaled losses, and sums that saturate.
func TestHugeNumbersAgainstBruteForce(t *testing.T) {
	for seed := range 4 * instances() {
		r := rand.New(rand.NewPCG(99, uint64(seed)))
		items, capacity := make([]item, 2+r.IntN(9)), (1<<62+r.Int64N(1<<62))>>r.IntN(8)
		for i := range items {
			w := 1 + r.Int64N(capacity)>>r.IntN(4)
			items[i] = item{[]int64{w/4 + r.Int64N(3), w/4 + capacity/64, w/8 + r.Int64N(w/2+1)}[seed%3] + 1, w, 1}
		}
		items = append(items, item{1, capacity, 1})
		var optimum int64
		for set := range 1 << len(items) {
			room, profit := capacity, int64(0)
			for i, it := range items {
				if set>>i&1 == 1 && room >= 0 {
					room, profit = room-it.weight, profit+it.profit
				}
			}
			if room >= 0 {
				optimum = max(optimum, profit)
			}
		}
		job, profit := makeTask(items, capacity, r.IntN(2) == 0)
		job.Deltas = []int64{1<<63 - 1, 1<<63 - 1}
		tuning := defaultTuning()
		settings[r.IntN(len(settings))].change(tuning)
		tuning.denseTicks = 1
		result := runTask(job, task.Limits{Threads: 1, Memory: 1 << 30}, tuning)
		if err := verify(job, result); err != nil || result.Gain != optimum-profit || result.Bound != result.Gain {
			t.Fatalf("seed %d: %+v\ngot %+v, want gain %d (%v)", seed, job, result, optimum-profit, err)
		}
	}
}

// A convolution may be the first step to give a state a loss. A move without loss
// that follows must not turn the table back into a bitset.
func TestLossesFromAConvolutionAreKept(t *testing.T) {
	tuning := defaultTuning()
	all(only(heavyFirst), dense)(tuning)
	tuning.smawkFrom, tuning.leastSample = 8, 1000
	for seed := range uint64(8) {
		// The item of weight 16 forces a table but wins nowhere. Those of weight 9 are the class.
		const ratio = 1_000_000
		r := rand.New(rand.NewPCG(1, seed))
		var items []item
		var total int64
		for range 300 {
			w := 8 * (3 + r.Int64N(12))
			items, total = append(items, item{ratio * w, w, 1}), total+w
		}
		for i := range int64(8) {
			items = append(items, item{9*ratio - 100 - i, 9, 1})
		}
		items = append(items, item{16*ratio - 5, 16, 1}, item{ratio, 1, 2})
		capacity := total/16*8 + 5
		job, profit := makeTask(items, capacity, false)
		result := runTask(job, task.Limits{Threads: 1, Memory: 1 << 30}, tuning)
		if err := verify(job, result); err != nil || result.Gain != bellman(items, capacity)-profit {
			t.Fatalf("capacity %d: got %+v (%v)", capacity, result, err)
		}
	}
}

// False deltas may cost the optimum, but the result is still a solution.
func TestFalseDeltasGiveASolution(t *testing.T) {
	for seed := range 2 * instances() {
		r := rand.New(rand.NewPCG(9, uint64(seed)))
		items, capacity := randomItems(r)
		job, _ := makeTask(items, capacity, false)
		job.Deltas = []int64{r.Int64N(capacity/4 + 1), r.Int64N(capacity/4 + 1)}
		tuning := defaultTuning()
		tuning.leastTurn = 1
		if result := runTask(job, task.Limits{Threads: 1, Memory: 1 << 30}, tuning); verify(job, result) != nil || result.Gain != result.Bound {
			t.Fatalf("seed %d: got %+v (%v)", seed, result, verify(job, result))
		}
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	tuning := defaultTuning()
	all(only(heavyFirst), dense)(tuning)
	tuning.threadedFrom = 1
	for seed := range instances() / 5 {
		items, capacity := randomItems(rand.New(rand.NewPCG(7, uint64(seed))))
		job, _ := makeTask(items, capacity, false)
		one := runTask(job, task.Limits{Threads: 1, Memory: 1 << 30}, tuning)
		if many := runTask(job, task.Limits{Threads: 2 + seed%4, Memory: 1 << 30}, tuning); !reflect.DeepEqual(one, many) {
			t.Fatalf("seed %d: one thread gives %+v, several give %+v", seed, one, many)
		}
	}
}

// Under any memory limit the result is a true solution and a true bound.
func TestMemoryLimitKeepsTheWork(t *testing.T) {
	stopped := 0
	for seed := range instances() {
		r := rand.New(rand.NewPCG(8, uint64(seed)))
		items, capacity := randomItems(r)
		job, profit := makeTask(items, capacity, false)
		optimum := bellman(items, capacity) - profit
		result := runTask(job, task.Limits{Threads: 1, Memory: 1 << r.IntN(18)}, defaultTuning())
		if err := verify(job, result); err != nil || result.Gain > optimum || result.Bound < optimum {
			t.Fatalf("seed %d: got %+v, but the optimum gains %d (%v)", seed, result, optimum, err)
		}
		ample := runTask(job, task.Limits{Threads: 1, Memory: 1 << 40}, defaultTuning())
		if !strings.Contains(result.Reason, "memory limit") && !reflect.DeepEqual(result, ample) {
			t.Fatalf("seed %d: the limit changed %+v to %+v, and did not say so", seed, ample, result)
		}
		if result.Gain < result.Bound {
			if stopped++; !strings.HasPrefix(result.Reason, "memory limit") {
				t.Fatalf("seed %d: stopped for %q", seed, result.Reason)
			}
		}
	}
	if stopped == 0 {
		t.Error("no limit stopped a search")
	}
}

var more = flag.Int("instances", 0, "how many instances each test draws")
