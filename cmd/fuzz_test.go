package cmd_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
	"time"

	"knapipe/cmd/internal/app"
	"knapipe/cmd/internal/filter"
	"knapipe/cmd/internal/solvequeue"
	"knapipe/format"
	"knapipe/stages/partition"
	"knapipe/stages/reduce"
	"knapipe/stages/sort"
)

// Each fuzz test gives one stage an altered stream, and the rest of the pipeline
// whatever comes of it. No stage may crash or hang, a failure must leave its record,
// and what a stage writes must be a whole stream. The bits of the second
// argument choose the flags.

func FuzzReduce(f *testing.F)    { fuzzStage(f, 0, "sorted") }
func FuzzPartition(f *testing.F) { fuzzStage(f, 1, "reduced") }
func FuzzCombine(f *testing.F)   { fuzzStage(f, 2, "partitioned") }

// FuzzSolved starts from saved solved records, and from short ones that take nothing, or claim that nothing is better.
func FuzzSolved(f *testing.F) {
	for _, version := range []string{"v1", "v2", "v3"} {
		stream, err := os.ReadFile(filepath.Join("..", "format", "testdata", version, "partitioned.jsonl"))
		if err != nil {
			f.Fatal(err)
		}
		for i, claim := range []string{`"unknown"`, `"infeasible"`, `"feasible","bound":99,"taken":[0,0,0,0,0,0,0]`} {
			f.Add(bytes.Replace(stream, []byte(`"kind":"partitioned"`), []byte(`"kind":"solved","status":`+claim), 1), byte(32*i))
		}
	}
	fuzzStage(f, 2, "solved")
}

func fuzzStage(f *testing.F, first int, kind string) {
	for _, name := range []string{kind + ".kn", kind + ".jsonl", "error.kn"} {
		stream, err := os.ReadFile(filepath.Join("..", "format", "testdata", "v1", name))
		if err != nil {
			f.Fatal(err)
		}
		f.Add(stream, byte(0))
	}
	for _, name := range []string{kind + ".kn", kind + ".jsonl"} {
		stream, err := os.ReadFile(filepath.Join("..", "format", "testdata", "v3", name))
		if err != nil {
			f.Fatal(err)
		}
		f.Add(stream, byte(0))
	}
	f.Add([]byte("no stream"), byte(0))
	for seed := range uint64(24) {
		stream, flags := sortedStream(f, seed), byte(37*seed)
		for _, stage := range middleStages(flags)[:first] {
			stream = pass(f, stream, stage)
		}
		f.Add(stream, flags)
	}
	f.Fuzz(func(t *testing.T, stream []byte, flags byte) {
		watchdog := time.AfterFunc(30*time.Second, func() { panic("a stage hangs") })
		defer watchdog.Stop()
		for _, stage := range middleStages(flags)[first:] {
			stream = pass(t, stream, stage)
		}
		combineAll(t, stream, flags)
	})
}

// sortedStream returns a small instance of some scale and goal, after kn-sort.
func sortedStream(t testing.TB, seed uint64) []byte {
	random := rand.New(rand.NewPCG(seed, 0))
	scale := []int64{6, 100, 30_000, 1 << 40}[seed%4]
	instance := &format.Instance{Capacity: 4*scale + 1, Goal: []format.Goal{format.AtMost, format.AtLeast, format.AtMost}[seed%3]}
	for range 4 + seed/2 {
		weight := 1 + random.Int64N(scale)
		instance.Weight = append(instance.Weight, weight)
		instance.Profit = append(instance.Profit, weight+scale/6+random.Int64N(2))
		instance.Count = append(instance.Count, 1+random.Int64N(3))
	}
	if seed%5 == 0 && scale < 1<<40 {
		instance.Goal = format.Exact
	}
	origin, sorted, err := sort.Run(t.Context(), instance, sort.Options{Axis: []format.Axis{format.WeightAxis, format.ProfitAxis}[seed/4%2]})
	var stream bytes.Buffer
	encoder := format.NewEncoder(&stream)
	if err != nil || errors.Join(encoder.Encode(origin), encoder.Encode(sorted), encoder.Encode(&format.End{})) != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	return stream.Bytes()
}

func middleStages(flags byte) []filter.Handler {
	strategies := partition.Strategies()
	return []filter.Handler{
		filter.Stage(format.KindSorted, func(ctx context.Context, s *format.Sorted) (*format.Reduced, error) {
			return reduce.Run(ctx, s, reduce.Options{Paper: flags&1 != 0})
		}),
		filter.Stage(format.KindReduced, func(ctx context.Context, r *format.Reduced) (*format.Partitioned, error) {
			return partition.Run(ctx, r, partition.Options{Paper: flags&2 != 0, Strategy: strategies[int(flags>>2&3)%len(strategies)]})
		}),
	}
}

func pass(t testing.TB, stream []byte, stage filter.Handler) []byte {
	var stdout bytes.Buffer
	out := filter.NewOutput("stage", &stdout, io.Discard)
	if err := filter.Pass(t.Context(), bytes.NewReader(stream), out, stage); err != nil {
		out.Fail(err)
	}
	ending := out.Close()
	checkEnding(t, stdout.Bytes(), ending)
	return stdout.Bytes()
}

func combineAll(t *testing.T, stream []byte, flags byte) {
	var stdout bytes.Buffer
	options := solvequeue.Options{Paper: flags&16 != 0, Output: []string{"msgpack", "json", "text", "csv"}[flags>>5&3],
		Threads: 1 + int(flags>>7), TimeLimit: 20 * time.Millisecond, MemoryLimit: 8 << 20}
	err := solvequeue.Solver{Options: options, Stdout: &stdout, Stderr: io.Discard}.
		Run(t.Context(), t.Context(), solvequeue.Stream(bytes.NewReader(stream)))
	if options.Output == "msgpack" {
		checkEnding(t, stdout.Bytes(), err)
	} else if err != nil && !errors.As(err, new(app.Status)) {
		t.Fatalf("the error was not dealt with: %v", err)
	}
}

// checkEnding checks that a stage's output is a whole stream, with an error
// record in it if and only if the stage has failed.
func checkEnding(t testing.TB, stream []byte, ending error) {
	failed := false
	for decoder := format.NewDecoder(bytes.NewReader(stream)); ; {
		record, err := decoder.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatalf("the output is no stream: %v", err)
		}
		failed = failed || record.Kind == format.KindError
	}
	if failed != errors.Is(ending, app.Failed) {
		t.Fatalf("it ends with %v, but an error record is there: %v", ending, failed)
	}
}
