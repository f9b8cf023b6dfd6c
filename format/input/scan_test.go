package input

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// lowerThresholds makes a few dozen rows go parallel.
func lowerThresholds(tb testing.TB) {
	tb.Helper()
	size, rows := pieceSize, parallelRows
	pieceSize, parallelRows = 32, 8
	tb.Cleanup(func() { pieceSize, parallelRows = size, rows })
}

func TestScannerAtEveryLengthAndEveryByte(t *testing.T) {
	const digits = "98765432109876543210"
	for length := range len(digits) {
		for after := range 256 {
			text := append(make([]byte, 0, 2*padding), digits[:length]+string([]byte{byte(after)})+"7\n"...)
			scanner := rowScanner{columns: [][]int64{{0}, {0}}, separator: ','}
			rows, offset := scanner.scan(text, 0, 1)
			if wanted := after == ',' && 1 <= length && length <= 16; wanted != (rows == 1) {
				t.Fatalf("%q: scanned %d rows", text, rows)
			}
			want, _ := strconv.ParseInt(digits[:length], 10, 64)
			if rows == 1 && (scanner.columns[0][0] != want || scanner.columns[1][0] != 7 || offset != len(text)) {
				t.Fatalf("%q: scanned %v up to %d", text, scanner.columns, offset)
			}
		}
	}
}

// The rows end at every offset of a window, and a guard follows the last row.
func TestScannerAgreesWithItsPortableTwin(t *testing.T) {
	const guard = -7
	random := rand.New(rand.NewPCG(1, 2))
	for n := range 100 {
		var text []byte
		for range n + random.IntN(2) {
			text = fmt.Appendf(text, "%d,%d,%d\n", random.Int64N(1<<random.IntN(54)), random.IntN(20), random.Int64N(1<<random.IntN(54)))
		}
		text = append(text, make([]byte, padding)...)
		var scanners [2]rowScanner
		for i := range scanners {
			guarded := slices.Repeat([]int64{guard}, n+1)
			scanners[i] = rowScanner{columns: [][]int64{guarded, nil, slices.Clone(guarded)}, separator: ','}
		}
		row, offset := scanners[0].scan(text[:len(text)-padding], 0, n)
		wantRow, wantOffset := scanners[1].scanPortable(text, 0, 0, n)
		if row != n || wantRow != n || offset != wantOffset || !reflect.DeepEqual(scanners[0], scanners[1]) || scanners[0].columns[2][n] != guard {
			t.Fatalf("%q: %v up to %d, want %v up to %d", text, scanners[0], offset, scanners[1], wantOffset)
		}
	}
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
