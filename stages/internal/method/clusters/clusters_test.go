package clusters

import (
	"cmp"
	"context"
	"math/rand/v2"
	"reflect"
	"slices"
	"sync"
	"testing"

	"knapipe/format"
	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/method"
)

type pair struct{ profit, weight int64 }

// firstTurn returns the turn that starts from the prefix solution. Not all items may fit.
func firstTurn(pairs []pair, room int64) method.Turn {
	slices.SortFunc(pairs, func(a, b pair) int {
		return cmp.Or(exact.Mul(b.profit, a.weight).Cmp(exact.Mul(a.profit, b.weight)), cmp.Compare(b.weight, a.weight))
	})
	var items format.Items
	for _, p := range pairs {
		items.Profit, items.Weight, items.Count = append(items.Profit, p.profit), append(items.Weight, p.weight), append(items.Count, 1)
	}
	at := 0
	for ; pairs[at].weight <= room; at++ {
		room -= pairs[at].weight
	}
	return method.Turn{
		Core: core.New(nil, items, at, room, format.WeightAxis), Bound: exact.Mul(room, pairs[at].profit).Div(exact.Of(pairs[at].weight)),
		Allowance: 1 << 18, Memory: 1 << 30, Threads: 1,
		Parallel: func(tasks int, do func(int)) {
			for task := range tasks {
				do(task)
			}
		},
	}
}

// thirds returns so many items in each of seven sizes, each a third of the last and a
// little more, and as many light ones. No counts nearly fill the capacity at little loss.
func thirds(each int, spread int64) method.Turn {
	const capacity = 70_000_000_000
	random := rand.New(rand.NewPCG(11, 4))
	var pairs []pair
	for size := int64(capacity / 3); len(pairs) < 8*each; size /= 3 {
		nominal := size + capacity/700
		if len(pairs) == 7*each {
			nominal = 0
		}
		for range each {
			pairs = append(pairs, pair{nominal + 1 + random.Int64N(900), nominal + 1 + random.Int64N(spread)})
		}
	}
	return firstTurn(pairs, capacity)
}

// solve takes turns to the end, and returns the reports and the gain after each.
func solve(t testing.TB, search method.Search, turn method.Turn) (reports []method.Report, gains []int64) {
	t.Helper()
	for {
		report := search(context.Background(), turn)
		gain, _, err := turn.Core.Check(report.Changes)
		if err != nil || report.Pause || report.Needs > 0 {
			t.Fatalf("error %v, pause %v, needs %d", err, report.Pause, report.Needs)
		}
		turn.Gain, turn.Bound = max(turn.Gain, gain), turn.Bound-report.Lowered
		reports, gains = append(reports, report), append(gains, turn.Gain)
		if report.Done {
			return reports, gains
		}
	}
}

func last[T any](s []T) T { return s[len(s)-1] }

func TestCut(t *testing.T) {
	band := func(from, step int64) (weights []int64) {
		for i := range int64(10) {
			weights = append(weights, from+i*step)
		}
		return weights
	}
	for name, c := range map[string]struct {
		weights []int64
		want    spans
	}{
		"light items are free":    {slices.Concat(band(1, 7), band(5000, 3)), spans{{5000, 5027}}},
		"each has its own spread": {slices.Concat(band(1000, 1), band(2000, 1), band(1e9, 1e4)), spans{{1000, 1009}, {2000, 2009}, {1e9, 1e9 + 9e4}}},
		"a stray stands alone":    {slices.Concat(band(1000, 2), []int64{7000}, band(9000, 2)), spans{{1000, 1018}, {7000, 7000}, {9000, 9018}}},
		"sizes without spread":    {[]int64{100, 100, 100, 200, 200, 200, 400, 400, 400}, spans{{100, 100}, {200, 200}, {400, 400}}},
		"a dense range is free":   {[]int64{1, 1, 1, 2, 2, 2, 3, 3, 3}, spans{}},
		"even weights are free":   {band(1e6, 1e6), spans{}},
	} {
		if got := cut(c.weights, tunedThresholds.wideGap); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestPausesWithoutClusters(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 5))
	for _, top := range []int64{100, 10_000, 1 << 40} {
		pairs := make([]pair, 5000)
		for i := range pairs {
			pairs[i] = pair{1 + random.Int64N(top), 1 + random.Int64N(top)}
		}
		report := Method().Start()(context.Background(), firstTurn(pairs, 1000*top))
		if !report.Pause || report.Work > 20_000 || report.Memory > 0 {
			t.Errorf("weights up to %d: %+v", top, report)
		}
	}
}

func TestProvesClustersWithLittleWork(t *testing.T) {
	for _, spread := range []int64{1, 900, 40_000} {
		for _, axis := range []format.Axis{format.WeightAxis, format.ProfitAxis} {
			turn := thirds(60, spread)
			turn.Core = turn.Core.On(axis)
			if reports, _ := solve(t, Method().Start(), turn); len(reports) > 100 {
				t.Errorf("spread %d, %s axis: %d turns", spread, axis, len(reports))
			}
		}
	}
}

func TestFindsAGoodIncumbentEarly(t *testing.T) {
	_, gains := solve(t, Method().Start(), thirds(300, 900))
	if early, optimum := gains[len(gains)*2/3], last(gains); optimum-early > optimum/1000 {
		t.Errorf("after two thirds of the turns the gain is %d, and the optimum %d", early, optimum)
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	turn := thirds(120, 900)
	alone, _ := solve(t, Method().Start(), turn)
	turn.Threads, turn.Parallel = 8, func(tasks int, do func(int)) {
		var all sync.WaitGroup
		for task := range tasks {
			all.Go(func() { do(task) })
		}
		all.Wait()
	}
	if shared, _ := solve(t, Method().Start(), turn); !reflect.DeepEqual(alone, shared) {
		t.Error("the reports differ")
	}
}

func TestKeepsWithinMemory(t *testing.T) {
	turn := thirds(120, 900)
	_, want := solve(t, Method().Start(), turn)
	turn.Memory = 3 << 19
	reports, got := solve(t, Method().Start(), turn)
	if last(got) != last(want) || !slices.ContainsFunc(reports, func(r method.Report) bool { return r.Cramped }) {
		t.Errorf("the gain is %d, want %d after a cramped search", last(got), last(want))
	}
	for _, report := range reports {
		if report.Memory > turn.Memory {
			t.Fatalf("it holds %d bytes of %d", report.Memory, turn.Memory)
		}
	}
	turn.Memory, turn.Allowance = 1<<10, 1<<40
	if report := Method().Start()(context.Background(), turn); report.Needs <= turn.Memory || report.Done {
		t.Errorf("with a kilobyte: %+v", report)
	}
}

// A fuse is a context that ends once it has been asked so many times.
type fuse struct {
	context.Context
	left int
}

func (f *fuse) Err() error {
	f.left--
	if f.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestGoesOnAfterTheContextEnds(t *testing.T) {
	turn := thirds(60, 900)
	_, want := solve(t, Method().Start(), turn)
	turn.Allowance = 1 << 40
	search, turns := Method().Start(), 0
	_, got := solve(t, func(ctx context.Context, turn method.Turn) method.Report {
		turns++
		return search(&fuse{ctx, turns % 16}, turn)
	}, turn)
	if last(got) != last(want) || turns < 10 {
		t.Errorf("the gain is %d after %d turns, want %d after many", last(got), turns, last(want))
	}
}

func BenchmarkThirds(b *testing.B) {
	turn := thirds(400, 900)
	var work int64
	for b.Loop() {
		reports, _ := solve(b, Method().Start(), turn)
		for _, report := range reports {
			work += report.Work
		}
	}
	b.ReportMetric(float64(b.Elapsed())/float64(work), "ns/work")
}
