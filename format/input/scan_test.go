package input

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"knapipe/format/input/internal/build"

	"pgregory.net/rapid"
)

// lowerThresholds makes a few dozen rows go parallel.
func lowerThresholds(tb testing.TB) {
	tb.Helper()
	size := build.PieceSize
	build.PieceSize = 32
	tb.Cleanup(func() { build.PieceSize = size })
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

// plainTable draws a table of mostly plain rows, and the options that go with it.
func plainTable(random *rand.Rand) (text string, options Options) {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	headers := []string{"weight", pick("value", "value", "note"), pick("name", "note", "qty"), pick("group", "", "id"), pick("", "remark")}
	headers = headers[:1+random.IntN(len(headers))]
	random.Shuffle(len(headers), func(i, j int) { headers[i], headers[j] = headers[j], headers[i] })
	separator, end, mark, rarity := pick(",", ",", ";", "\t", "|", " "), pick("\n", "\n", "\r\n"), pick("", ".", ".", ","), 20<<random.IntN(8)
	lines := []string{strings.Join(headers, separator)}
	for row := range random.IntN(120) {
		var cells []string
		for _, header := range headers {
			cell := fmt.Sprint(random.IntN(1 << random.IntN(30)))
			switch {
			case random.IntN(rarity) == 0:
				cell = pick("", " 7", "7 ", "-3", "-0", "0.125", "1,250", "1.", "007", "2.500", "1e2", "$4", `"5"`, `"a""b"`, `"a`+end+`b"`, `a"b`, "Total",
					"Sum:", "Capacity", "# a", "\xe9", "é\u00a0", "\uFEFFa", "a\rb", "\ta", "a\x00", "999999999999999999", "9223372036854775808", end, separator)
			case header == "name" || header == "group" || header == "note" && row > 20:
				cell = fmt.Sprintf(pick("g%d", "g%d", "G%d", ` g%d`, `"g%d "`, "ö%d"), row/4%20)
			case header == "" || header == "remark" || header == "note":
				cell = ""
			case header != "qty" && mark != "" && mark != separator:
				cell += mark + pick("5", "25", "50", "0")
			}
			cells = append(cells, cell)
		}
		lines = append(lines, strings.Join(cells, separator))
	}
	options = Options{Capacity: pick("9", "9", ""), Groups: slices.Contains(headers, "group") && random.IntN(4) > 0, LastRow: pick("", "", "totals")}
	return strings.Join(lines, end) + pick("", end, end+end, end+"# end"+end), options
}

// With pieces of no size, no row is scanned.
func TestPlainRowsAgreeWithTheGeneralReader(t *testing.T) {
	lowerThresholds(t)
	read := 0
	for seed := range uint64(1000) {
		text, options := plainTable(rand.New(rand.NewPCG(seed, 0)))
		build.PieceSize = 0
		want := readAll(strings.NewReader(text), options)
		build.PieceSize, options.Threads = 128<<(seed%5), 1+int(seed%3)
		got := readAll(strings.NewReader(text), options)
		if got.String() != want.String() || !reflect.DeepEqual(got.instances, want.instances) || !slices.Equal(got.notes, want.notes) {
			t.Fatalf("%q\nreads as\n%s %q\nbut without the scanner as\n%s %q", text, got, got.notes, want, want.notes)
		}
		read += len(got.instances)
	}
	if read < 250 {
		t.Errorf("only %d tables were read", read)
	}
}
