package search

import (
	"math/rand/v2"
	"slices"
	"testing"

	"knapipe/stages/internal/task"
)

// hardKinds draws item i of instances on which the fractional bound says little.
var hardKinds = []struct {
	name string
	n    int
	draw func(r *rand.Rand, i int) item
}{
	{"finestrong", 10_000, func(r *rand.Rand, _ int) item {
		w := 1 + r.Int64N(10_000)
		return item{10_000*(w+1000) + r.Int64N(1000), w, 1}
	}},
	{"residue", 10_000, func(r *rand.Rand, i int) item {
		if w := 1 + r.Int64N(10_000); i%10 == 0 {
			return item{10_000*w - 5000 - r.Int64N(4000), w, 1}
		}
		w := 12 * (1 + r.Int64N(800))
		return item{10_000*w + r.Int64N(50), w, 1}
	}},
	{"almost", 10_000, func(r *rand.Rand, _ int) item {
		w := 1 + r.Int64N(100_000)
		return item{w + 10_000 + r.Int64N(400), w, 1}
	}},
	{"convex", 20_000, func(r *rand.Rand, _ int) item {
		w := 1 + r.Int64N(3000)
		return item{w*w + r.Int64N(3000), w, 1}
	}},
	{"halvings", 800, func(r *rand.Rand, i int) item {
		base := []int64{0, 5e9, 25e8, 125e7, 625e6, 3125e5}[i%6]
		return item{base + 1 + r.Int64N(200), base + 1 + r.Int64N(200), 1}
	}},
}

// BenchmarkWithout leaves out one technique at a time. A search gives up after
// about five seconds' worth of work, and then reports that it has not solved.
func BenchmarkWithout(b *testing.B) {
	drop := func(name string) func(*tuning) {
		return func(t *tuning) { t.rules = slices.DeleteFunc(t.rules, func(r rule) bool { return r.name == name }) }
	}
	for _, kind := range hardKinds {
		r := rand.New(rand.NewPCG(1, 1))
		var items []item
		var total int64
		for i := range kind.n {
			items = append(items, kind.draw(r, i))
			total += items[i].weight
		}
		job, _ := makeTask(items, min(total/2|1, 1e10), false)
		for _, without := range []setting{
			{name: "nothing", change: func(*tuning) {}},
			{name: "cardinality", change: drop(cardinalityRule.name)},
			{name: "group", change: drop(breakGroupRule.name)},
			{name: "dominance", change: drop(dominanceRule.name)},
			{name: "wagers", change: func(t *tuning) { t.wagers = false }},
			{name: "heavy-first", change: func(t *tuning) { t.orders = []order{cheapFirst, byParts} }},
		} {
			b.Run(kind.name+"/"+without.name, func(b *testing.B) {
				tuning := defaultTuning()
				without.change(tuning)
				tuning.allowance = 1e11
				var result task.Result
				for b.Loop() {
					result = runTask(job, task.Limits{Threads: 1, Memory: 8 << 30}, tuning)
				}
				b.ReportMetric(float64(1-min(result.Bound-result.Gain, 1)), "solved")
			})
		}
	}
}
