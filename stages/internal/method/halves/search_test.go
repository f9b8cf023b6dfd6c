package halves

import (
	"context"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"knapipe/format"
	"knapipe/stages/core"
	"knapipe/stages/internal/workers"
	"knapipe/stages/method"
)

// amounts returns so many amounts from low up to high.
func amounts(n int, low, high int64) []int64 {
	random, all := rand.New(rand.NewPCG(uint64(n), uint64(high))), make([]int64, n)
	for i := range all {
		all[i] = low + random.Int64N(high-low)
	}
	return all
}

func total(amounts []int64) (sum int64) {
	for _, a := range amounts {
		sum += a
	}
	return sum
}

// subsetSum returns the first turn of a search for the amounts that best fill a capacity.
func subsetSum(amounts []int64, capacity int64) method.Turn {
	breakAt := 0
	for ; amounts[breakAt] <= capacity; breakAt++ {
		capacity -= amounts[breakAt]
	}
	items := format.Items{Profit: amounts, Weight: amounts, Count: slices.Repeat([]int64{1}, len(amounts))}
	return method.Turn{
		Core: core.New(nil, items, breakAt, capacity, format.WeightAxis), Bound: capacity,
		Allowance: 1 << 22, Memory: 1 << 30, Alone: true, Parallel: workers.New(1).Do, Threads: 1,
	}
}

// run takes turns until the search is done, pauses or has spent so much. It checks each
// solution, and shows each report to observe. It returns the turn that would come next.
func run(t testing.TB, turn method.Turn, most int64, observe func(method.Report)) (next method.Turn, last method.Report) {
	t.Helper()
	search := Method().Start()
	for !last.Done && !last.Pause && last.Needs == 0 && turn.Spent < most {
		last = search(context.Background(), turn)
		gain, _, err := turn.Core.Check(last.Changes)
		if err != nil {
			t.Fatal(err)
		}
		turn.Gain, turn.Spent = max(turn.Gain, gain), turn.Spent+last.Work
		if observe != nil {
			observe(last)
		}
	}
	runtime.KeepAlive(search)
	return turn, last
}

// Each case has an exact fill that only steering brings within reach of so little work.
func TestFindsExactFills(t *testing.T) {
	plain, band, many := amounts(100, 1, 1e12), amounts(100, 98e7, 1e9), amounts(1000, 99e10, 1e12)
	round := amounts(300, 1, 1e8)
	for i := range round[8:] {
		round[8+i] *= 1000
	}
	for i := range round[:8] {
		round[i] += 1e11
	}
	for name, turn := range map[string]method.Turn{
		"half of all":             subsetSum(plain, total(plain)/2),
		"few in a narrow band":    subsetSum(band, total(band[88:])),
		"all but a few in a band": subsetSum(band, total(band[15:])),
		"many in a narrow band":   subsetSum(many, total(many[700:])),
		"round but for a few":     subsetSum(round, total(round[3:6])+total(round[150:])),
	} {
		next, last := run(t, turn, 2e7, nil)
		if !last.Done || next.Gain != turn.Bound {
			t.Errorf("%s: %d short after a work of %d", name, turn.Bound-next.Gain, next.Spent)
		}
	}
}

// bestFill is the plain meeting in the middle, with two lists of all sums.
func bestFill(amounts []int64, capacity int64) (best int64) {
	sums := func(amounts []int64) []int64 {
		all := []int64{0}
		for _, a := range amounts {
			for _, s := range all {
				all = append(all, s+a)
			}
		}
		slices.Sort(all)
		return all
	}
	left := sums(amounts[:len(amounts)/2])
	for _, s := range sums(amounts[len(amounts)/2:]) {
		if fitting, _ := slices.BinarySearch(left, capacity-s+1); fitting > 0 {
			best = max(best, s+left[fitting-1])
		}
	}
	return best
}

func TestProvesInAnyMemory(t *testing.T) {
	all := amounts(32, 1, 1e15)
	capacity := total(all) / 3
	slack := capacity - bestFill(all, capacity)
	for _, memory := range []int64{1 << 30, 1 << 18, 1 << 16} {
		turn := subsetSum(all, capacity)
		turn.Memory = memory
		next, last := run(t, turn, 1e9, nil)
		if !last.Done || turn.Bound-next.Gain != slack || last.Cramped != (memory < 1<<30) {
			t.Errorf("in %d bytes: %d short, want %d; %+v", memory, turn.Bound-next.Gain, slack, last)
		}
	}
	turn := subsetSum(all, capacity)
	turn.Memory = 1 << 10
	_, last := run(t, turn, 1e9, nil)
	turn.Memory = last.Needs
	if _, again := run(t, turn, 1, nil); last.Needs <= 1<<10 || again.Needs > 0 {
		t.Errorf("it asks for %d bytes, and with those for %d", last.Needs, again.Needs)
	}
}

// hard has no exact fill, and a proof that is far off.
func hard() method.Turn {
	all := amounts(58, 1e17, 15e16)
	return subsetSum(all, total(all)/2)
}

func TestHoldsNoMoreThanItReports(t *testing.T) {
	live := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	const noise = 1 << 16
	turn, before := hard(), live()
	turn.Memory = 1 << 24
	_, last := run(t, turn, 4e7, func(r method.Report) {
		if held := live() - before; held > r.Memory+noise || r.Memory > turn.Memory {
			t.Errorf("it holds %d bytes, reports %d and may have %d", held, r.Memory, turn.Memory)
		}
	})
	if !last.Cramped {
		t.Error("the limit never mattered")
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	course := func(threads int) (reports []method.Report, mostTasks int) {
		turn, pool := hard(), workers.New(threads)
		turn.Threads, turn.Parallel = threads, func(tasks int, do func(int)) {
			mostTasks = max(mostTasks, tasks)
			pool.Do(tasks, do)
		}
		run(t, turn, 3e7, func(r method.Report) { reports = append(reports, r) })
		return reports, mostTasks
	}
	alone, tasks := course(1)
	if shared, _ := course(3); !reflect.DeepEqual(alone, shared) || tasks < 3 {
		t.Errorf("with up to %d tasks, one thread reports\n%+v\nand three\n%+v", tasks, alone, shared)
	}
}

func TestStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	turn, steps := hard(), 0
	turn.Allowance, turn.Parallel = 1<<60, func(tasks int, do func(int)) {
		steps++
		if steps == 10 {
			cancel()
		}
		workers.New(1).Do(tasks, do)
	}
	if report := Method().Start()(ctx, turn); steps != 10 || report.Done || report.Changes == nil {
		t.Errorf("after %d shared steps: %+v", steps, report)
	}
}

func TestPausesWhereItCannotHelp(t *testing.T) {
	small, even := amounts(1000, 1, 1000), amounts(200, 1, 1e6)
	for i := range even[1:] {
		even[1+i] *= 4 // the first keeps the divisor at 1, and one of the residues is out of reach
	}
	even[0] = 1
	for name, turn := range map[string]method.Turn{
		"small sizes": subsetSum(small, total(small)/2),
		"no fill":     subsetSum(even, total(even)/8*4+3),
	} {
		turn.Alone = false
		if next, last := run(t, turn, 1e7, nil); !last.Pause || next.Spent > 1e6 {
			t.Errorf("%s: after a work of %d: %+v", name, next.Spent, last)
		}
	}
}

func BenchmarkSubsetSum(b *testing.B) {
	proof, fill, many := amounts(44, 1, 1e15), amounts(100, 1, 1e15), amounts(10_000, 1, 1e14)
	for name, all := range map[string][]int64{"proof": proof, "fill": fill, "many": many} {
		b.Run(name, func(b *testing.B) {
			var work int64
			for b.Loop() {
				next, _ := run(b, subsetSum(all, total(all)/2), 1e10, nil)
				work += next.Spent
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(work), "ns/work")
		})
	}
}
