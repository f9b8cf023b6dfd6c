package input

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"knapipe/format/input/internal/benchmark"

	"pgregory.net/rapid"
)

// lowerThresholds makes a few dozen rows go parallel.
func lowerThresholds(tb testing.TB) {
	tb.Helper()
	size, rows := benchmark.PieceSize, benchmark.ParallelRows
	benchmark.PieceSize, benchmark.ParallelRows = 32, 8
	tb.Cleanup(func() { benchmark.PieceSize, benchmark.ParallelRows = size, rows })
}

// A comment on each line keeps the scanner out, and must change nothing: not
// the items, and not the place of an error.
func TestScannerAgreesWithTheGeneralReader(t *testing.T) {
	lowerThresholds(t)
	odd := []string{"", "-3 4", " 5  6 ", "7\t8\r", "0.5 1", "x 1", "1", "1 2 3", "12345678901234567 1", strings.Repeat(" ", 40) + "1 1"}
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		var lines []string
		for range 2 {
			n := random.IntN(300)
			lines = append(lines, fmt.Sprint(n, 9))
			for range n {
				lines = append(lines, fmt.Sprint(random.Int64N(1<<random.IntN(53)), random.IntN(100)))
			}
		}
		for range random.IntN(4) {
			lines[random.IntN(len(lines))] = odd[random.IntN(len(odd))]
		}
		text := strings.Join(lines, "\n")
		want := readAll(strings.NewReader(strings.NewReplacer("\r\n", " #\n", "\n", " #\n").Replace(text)), Options{Format: "plain"})
		for _, threads := range []int{1, 2, 5} {
			if got := readAll(strings.NewReader(text), Options{Format: "plain", Threads: threads}); got.String() != want.String() {
				t.Fatalf("with %d threads:\n%s\nwithout the scanner:\n%s", threads, got, want)
			}
		}
	})
}

// This is long enough for the real thresholds, the large buffer and, where the
// size is unknown, growing columns.
func TestLongFile(t *testing.T) {
	const n = 400_000
	random := rand.New(rand.NewPCG(1, 2))
	profits, weights, text := make([]int64, n), make([]int64, n), fmt.Appendln(nil, n, 9)
	for i := range n {
		profits[i], weights[i] = random.Int64N(1e10), random.Int64N(1000)
		text = fmt.Appendf(text, "%d %d\r\n", profits[i], weights[i])
		if i%100_000 == 50_000 {
			text = append(text, "# a pause\n"...)
		}
	}
	text = append(text, "1 9\nx 1\n"...)
	path := filepath.Join(t.TempDir(), "long")
	if err := os.WriteFile(path, text, 0o600); err != nil {
		t.Fatal(err)
	}
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	for _, reader := range []*Reader{NewReader(file, "f", Options{Threads: 3}), NewReader(strings.NewReader(string(text)), "f", Options{})} {
		instance, err := reader.Next()
		if err != nil || !slices.Equal(instance.Profit, profits) || !slices.Equal(instance.Weight, weights) {
			t.Fatalf("the items differ (%v)", err)
		}
		if _, err := reader.Next(); err == nil || !strings.Contains(err.Error(), "line 400007,") {
			t.Errorf("the lines are miscounted: %v", err)
		}
	}
}
