package htmlreport

import (
	"encoding/xml"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"knapipe/cmd/internal/check"
	"knapipe/cmd/internal/generate"
	"knapipe/cmd/internal/summary"
	"knapipe/format"
	"knapipe/stages/combine"
	"knapipe/stages/partition"
	"knapipe/stages/reduce"
	"knapipe/stages/sort"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// stagesOf returns the origin and the first three records of an instance.
func stagesOf(t *testing.T, in *format.Instance, options reduce.Options) (*format.Origin, *format.Sorted, *format.Partitioned) {
	t.Helper()
	origin, sorted, err := sort.Run(t.Context(), in, sort.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return origin, sorted, must(partition.Run(t.Context(), must(reduce.Run(t.Context(), sorted, options)), partition.Options{}))
}

func render(t *testing.T, origin *format.Origin, record any) string {
	t.Helper()
	var html strings.Builder
	checker := must(check.New(t.Context(), origin))
	r := must(checker.Check(record))
	sorted, _ := checker.Priced(t.Context())
	if err := Write(&html, &summary.Sheet{Name: r.Name, Facts: summary.Describe(r, 0).Facts}, Record(r, sorted, Parts(r, nil)...)...); err != nil {
		t.Fatal(err)
	}
	return html.String()
}

// parse returns how often each element occurs, and all the text.
func parse(t *testing.T, html string) (elements map[string]int, text string) {
	t.Helper()
	decoder := xml.NewDecoder(strings.NewReader(html))
	decoder.Strict, decoder.AutoClose = false, xml.HTMLAutoClose
	elements = map[string]int{}
	var all strings.Builder
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return elements, all.String()
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			elements[token.Name.Local]++
		case xml.CharData:
			all.WriteString(string(token) + "\n")
		}
	}
}

func TestPagesShowFatesAndKeepNamesText(t *testing.T) {
	const markup = `<script>"&</script>`
	origin, sorted, parted := stagesOf(t, &format.Instance{
		Name: markup, Capacity: 51, Names: []string{markup, "stove", "tent"},
		Items: format.Items{Profit: []int64{60, 100, 120}, Weight: []int64{10, 20, 31}},
	}, reduce.Options{Paper: true})
	solved := must(combine.Run(t.Context(), parted, combine.Options{}))
	parted.Parts[0].Bounds[0].Name, parted.History[0].Rule = "<script>", "<script>"
	for _, c := range []struct {
		record any
		charts int
		want   []string
	}{
		{sorted, 2, []string{"in the prefix solution (2)", "not in the prefix solution (1)"}},
		{&parted.Reduced, 3, []string{"kept, chosen (2)", "kept, not chosen (1)"}},
		{parted, 5, []string{"kept, chosen (2)", "part 2", "paper", "singlestep"}},
		{solved, 4, []string{"closing in", "incumbent 160", "Where the work went", "dropped from the prefix solution (1)", "chosen beyond it (1)", "item 2, from row 3, tent: profit 120, weight 31, 1 of 1 chosen"}},
	} {
		elements, text := parse(t, render(t, origin, c.record))
		if elements["script"] != 0 || elements["svg"] != c.charts {
			t.Errorf("%T: elements %v", c.record, elements)
		}
		for _, want := range append(c.want, markup+": profit 60") {
			if !strings.Contains(text, want) {
				t.Errorf("%T: the page does not say %q", c.record, want)
			}
		}
	}
}

func TestPagesOfGroups(t *testing.T) {
	in := must(generate.Make("squad-k6-n20-r1000-s1"))
	in.Groups.Names[3] = "<script>"
	origin, sorted, parted := stagesOf(t, in, reduce.Options{Incumbent: reduce.Greedy})
	for record, want := range map[any]string{
		sorted: "in the prefix solution (36)", &parted.Reduced: "kept, chosen (3)", parted: "Parts in the order of the search",
		must(combine.Run(t.Context(), parted, combine.Options{})): "chosen (36)",
	} {
		html := render(t, origin, record)
		elements, text := parse(t, html)
		if elements["script"] != 0 || strings.Contains(html, "NaN") || strings.Contains(text, "break item") ||
			!strings.Contains(text, want) || !strings.Contains(text, "chosen; quota 5 to 7") {
			t.Errorf("%T: want %q and the quotas, got:\n%s", record, want, text)
		}
	}
	// No item outside the band of the gap is kept.
	priced, _ := must(check.New(t.Context(), origin)).Priced(t.Context())
	gap, outside := priced.Gap(parted.Groups.Incumbent.Profit), 0
	for item, margin := range priced.Relax().Margin {
		if margin.CmpAbs(gap) > 0 {
			if outside++; slices.Contains(parted.Groups.Item, int64(item)) {
				t.Errorf("item %d has the margin %v and is kept, but the gap is %v", item, &margin, gap)
			}
		}
	}
	if outside < priced.Len()/2 {
		t.Errorf("only %d items lie outside the gap", outside)
	}
}

func TestPageShowsTheStrays(t *testing.T) {
	origin, _, parted := stagesOf(t, must(generate.Make("decoy-n40-r60-u1-s1")), reduce.Options{Paper: true})
	b := parted.Break
	parted.Gap = &format.Gap{Profit: parted.Profit[b], Weight: parted.Weight[b], Loss: 9000,
		Divisors: []format.Divisor{{Divisor: 3, StrayLoss: 8000, Corrected: 1000}}}
	_, text := parse(t, render(t, origin, parted))
	for _, want := range []string{"corrected gap\n", "as 3 does not divide its weight (1)", "1,000, after strays that lose 8,000"} {
		if !strings.Contains(text, want) {
			t.Errorf("the page does not say %q", want)
		}
	}
}

// Of the 28 copies of weight 1 that fit, g takes 20. Only 2·wmax of them stay open on each side.
func TestPageShowsWhatTheCapCutsOff(t *testing.T) {
	in := &format.Instance{Capacity: 28, Items: format.Items{Profit: []int64{9, 4, 3}, Weight: []int64{2, 1, 2}, Count: []int64{4, 30, 1}}}
	origin, _, parted := stagesOf(t, in, reduce.Options{Paper: true})
	if _, text := parse(t, render(t, origin, parted)); !strings.Contains(text, "2·wmax = 4 nearest the break on each side. That cuts off 16 copies that it takes, and 4 that it leaves.") {
		t.Errorf("got:\n%s", text)
	}
}

// No stage checks the keys that only inform, so they may hold any numbers.
func TestPagesTakeAnyNotes(t *testing.T) {
	origin, _, parted := stagesOf(t, must(generate.Make("weak-n20-r50-u1-s1")), reduce.Options{Paper: true})
	solved := must(combine.Run(t.Context(), parted, combine.Options{}))
	odd := []int64{math.MinInt64, -1, 0, 1, math.MaxInt64}
	for _, a := range odd {
		for _, b := range odd {
			parted.Gap = &format.Gap{Loss: a, Divisors: []format.Divisor{{Divisor: b, Corrected: a}, {Divisor: 2, Corrected: b}}}
			solved.Work, solved.Pieces = a, []format.Piece{{Name: "<script>", Work: b, Fixed: a}}
			solved.Trace = []format.Event{{Work: b, Incumbent: a, Bound: b}, {Work: a, Incumbent: b, Bound: a, Piece: "<script>"}}
			html := render(t, origin, parted) + render(t, origin, solved)
			if bad := regexp.MustCompile(`NaN|Inf|<script|width="-`).FindString(html); bad != "" {
				t.Errorf("with %d and %d, a page has %s", a, b, bad)
			}
		}
	}
}

// Losses spread over all the decades fill the most cells, and long names of
// characters that need escapes make the longest tips.
func TestPageStaysUnderTwoMegabytes(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, n := range []int{mostDots, 200_000} {
		in := &format.Instance{}
		for range n {
			w := 1<<20 + random.Int64N(1<<20)
			in.Profit = append(in.Profit, w<<20+(random.Int64N(1<<40)>>random.IntN(40))*(2*random.Int64N(2)-1))
			in.Weight, in.Names = append(in.Weight, w), append(in.Names, strings.Repeat(`"`, 200))
			in.Capacity += w / 2
		}
		origin, _, parted := stagesOf(t, in, reduce.Options{})
		if html := render(t, origin, parted); len(html) > 2_000_000 || strings.Contains(html, "NaN") {
			t.Errorf("%d items: %d bytes, or a NaN", n, len(html))
		}
	}
}

func TestPagesOfDegenerateInstances(t *testing.T) {
	for _, capacity := range []int64{-1, 0, 1 << 62} {
		origin, _, parted := stagesOf(t, &format.Instance{
			Capacity: capacity, Items: format.Items{Profit: []int64{3, 4}, Weight: []int64{1<<61 - 1, 1 << 61}},
		}, reduce.Options{})
		if html := render(t, origin, parted); strings.Contains(html, "NaN") || !strings.Contains(html, "The funnel") {
			t.Errorf("capacity %d:\n%s", capacity, html)
		}
	}
}
