package halves

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"testing"

	"knapipe/format"
	"knapipe/stages/method"
	"knapipe/stages/piecetest"
)

var instances = flag.Int("instances", 6000, "how many small instances TestAgainstOracle draws")

// draw returns a few items with weights of any length. Their profits are the weights,
// or follow them more or less closely.
func draw(random *rand.Rand) *format.Instance {
	pick := func(choices ...int64) int64 { return choices[random.IntN(len(choices))] }
	top := pick(8, 60, 500, 5000, 1<<20, 1<<40, 1<<52)
	floor, step := pick(0, 0, 0, 20*top), pick(1, 1, 1, 3)
	bonus, noise := pick(0, 0, 0, top/10, -top/10), pick(0, 0, 0, 2, top/50, top)
	items, copies := 1+random.IntN(13), int64(1)
	if random.IntN(4) == 0 {
		items, copies = 1+random.IntN(5), pick(3, 7)
	}
	instance := new(format.Instance)
	var total, planted int64
	for range items {
		w, count := floor+1+random.Int64N(top), 1+random.Int64N(copies)
		p := max(1, w+bonus+random.Int64N(noise+1)+step-1) / step * step
		instance.Profit, instance.Weight = append(instance.Profit, max(p, 1)), append(instance.Weight, w)
		instance.Count = append(instance.Count, count)
		total, planted = total+w*count, planted+w*random.Int64N(count+1)
	}
	instance.Capacity = pick(random.Int64N(total+1), planted, planted+random.Int64N(4), max(planted-1, 0))
	return instance
}

// small returns the method with sizes so small that ten items fill all four lists, many
// stripes and many slabs. Unless states is 0, it soon has only the memory for lists of
// that length, so that the walk takes the other moves.
func small(random *rand.Rand, states int) method.Method {
	sizes := thresholds{
		firstStates: 2 << random.IntN(4), outerShare: 1 << random.IntN(3), slabPairs: 1 << random.IntN(5),
		runPairs: 1, stripePairs: 1 << random.IntN(6), taskWork: 1 << random.IntN(12),
		joinBuilds: random.Int64N(3), proofBuilds: float64(random.IntN(3) * 4),
	}
	m := sized(sizes)
	start := m.Start
	m.Start = func() method.Search {
		search, ample := start(), random.IntN(3)*random.IntN(10)
		return func(ctx context.Context, turn method.Turn) method.Report {
			ample--
			if states > 0 && ample < 0 {
				turn.Memory = plan{sizes: &sizes, states: states, tasks: 2}.bytes(64)
			}
			return search(ctx, turn)
		}
	}
	m.Name = fmt.Sprintf("%s with %+v and room for %d states", m.Name, sizes, states)
	return m
}

func TestAgainstOracle(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 1))
	batch := make([]*format.Instance, 50)
	for range *instances / len(batch) {
		for i := range batch {
			batch[i] = draw(random)
		}
		m := small(random, []int{0, 0, 2, 4, 8, 16}[random.IntN(6)])
		if random.IntN(10) == 0 {
			m = Method()
		}
		if err := piecetest.Method(m, batch...); err != nil {
			t.Fatal(err)
		}
	}
}

// The built-in cases have small weights, and so many ties and dominated states.
func TestBuiltInCases(t *testing.T) {
	for _, m := range []method.Method{Method(), small(rand.New(rand.NewPCG(11, 2)), 0)} {
		if err := piecetest.Method(m); err != nil {
			t.Fatal(err)
		}
	}
}
