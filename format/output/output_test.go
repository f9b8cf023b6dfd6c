package output_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"flag"
	"io"
	"math/big"
	"os"
	"strings"
	"testing"
	"unicode"

	"pgregory.net/rapid"

	"knapipe/format"
	"knapipe/format/output"
)

// TestMain seeds the property tests, unless the command line does.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

func packing() (*format.Instance, format.Answer) {
	instance := &format.Instance{
		Items: format.Items{Profit: []int64{90, 45, -5}, Weight: []int64{240, 65, -10}},
		Names: []string{"tent", "stove", "balloon, red"},
	}
	return instance, format.Answer{
		Name: "trip", Status: format.Optimal, Capacity: 500, Profit: 175, Weight: 470, Bound: 175,
		Count: []int64{2, 0, 1}, Units: format.Units{WeightDecimals: 2},
	}
}

func render(t rapid.TB, options output.Options, instance *format.Instance, answers ...format.Answer) string {
	t.Helper()
	var out strings.Builder
	w, err := output.NewWriter(&out, options)
	for i := 0; err == nil && i < len(answers); i++ {
		err = w.Write(instance, &answers[i])
	}
	if err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestEachStyleWithEachStatus(t *testing.T) {
	instance, optimal := packing()
	answers := []format.Answer{
		optimal,
		{
			Name: "b", Goal: format.AtLeast, Status: format.Feasible, Capacity: 60, Profit: 45, Weight: 65, Bound: 40,
			Count: []int64{0, 1, 0}, Units: format.Units{ProfitDecimals: 1, Rounded: true},
		},
		{Name: "c", Goal: format.Exact, Status: format.Infeasible, Capacity: 7},
		{Name: "d", Goal: format.Exact, Status: format.Unknown, Capacity: 7, Bound: 9},
		{Name: "e", Status: format.Optimal, Count: []int64{0, 0, 0}},
	}
	for style, want := range map[string]string{
		"value": "175\n4.5\ninfeasible\nunknown\n0\n",
		"json": `{"name":"trip","status":"optimal","profit":175,"weight":4.7,"capacity":5,"bound":175,` +
			`"items":[{"index":1,"name":"tent","count":2},{"index":3,"name":"balloon, red","count":1}]}
{"name":"b","status":"feasible","profit":4.5,"weight":65,"capacity":60,"bound":4,"rounded":true,"items":[{"index":2,"name":"stove","count":1}]}
{"name":"c","status":"infeasible","profit":null,"weight":null,"capacity":7,"bound":null,"items":[]}
{"name":"d","status":"unknown","profit":null,"weight":null,"capacity":7,"bound":9,"items":[]}
{"name":"e","status":"optimal","profit":0,"weight":0,"capacity":0,"bound":0,"items":[]}
`,
		"csv": `instance,status,index,name,count,profit,weight,rounded
trip,optimal,1,tent,2,90,2.4,false
trip,optimal,3,"balloon, red",1,-5,-0.1,false
b,feasible,2,stove,1,4.5,65,true
c,infeasible,,,,,,false
d,unknown,,,,,,false
e,optimal,,,,,,false
`,
		"text": `trip: optimal profit 175
weight 4.7 of 5, with 2 of 3 items

  item  count  profit each  weight each  name
     1      2           90         2.40  tent
     3      1           -5        -0.10  balloon, red

b: feasible cost 4.5 (stopped early; the optimum is at least 4)
weight 65 for at least 60, with 1 of 3 items
This answers the rounded data, not the exact data.

  item  cost  weight  name
     2   4.5      65  stove

c: infeasible (no selection weighs exactly 7)

d: unknown (stopped before any solution; the profit is at most 9)

e: optimal profit 0
weight 0 of 0, with 0 of 3 items
`,
	} {
		if got := render(t, output.Options{Style: style}, instance, answers...); got != want {
			t.Errorf("%s:\n%s\nwant:\n%s", style, got, want)
		}
	}
}

func TestOnlyTextIsShortened(t *testing.T) {
	instance, answer := packing()
	text := render(t, output.Options{MaxRows: 1}, instance, answer)
	if !strings.HasSuffix(text, "tent\n... and 1 more. For all, use --output csv or redirect the output.\n") {
		t.Errorf("got:\n%s", text)
	}
	for _, options := range []output.Options{{MaxRows: 2}, {Style: "csv", MaxRows: 1}, {Style: "json", MaxRows: 1}} {
		if got := render(t, options, instance, answer); !strings.Contains(got, "balloon") || strings.Contains(got, "more") {
			t.Errorf("%+v:\n%s", options, got)
		}
	}
}

func drawName(t *rapid.T) string {
	return rapid.OneOf(rapid.StringN(1, 9, -1), rapid.StringOfN(rapid.RuneFrom([]rune("a =+-@\t\n\",;\\\x1b\u009b\u202e\u2028")), 1, 5, -1)).Draw(t, "name")
}

func TestJSONReadsBackExactly(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		instance, answer := packing()
		instance.Names[0], answer.Name = drawName(t), drawName(t)
		answer.Profit, answer.ProfitDecimals = rapid.Int64().Draw(t, "profit"), rapid.IntRange(0, 18).Draw(t, "decimals")
		var got struct {
			Name   string
			Profit json.Number
			Items  []struct{ Name string }
		}
		if err := json.Unmarshal([]byte(render(t, output.Options{Style: "json"}, instance, answer)), &got); err != nil {
			t.Fatal(err)
		}
		profit, _ := new(big.Rat).SetString(got.Profit.String())
		for range answer.ProfitDecimals {
			profit.Mul(profit, big.NewRat(10, 1))
		}
		if got.Name != answer.Name || got.Items[0].Name != instance.Names[0] || profit.Cmp(big.NewRat(answer.Profit, 1)) != 0 {
			t.Fatalf("got %+v", got)
		}
	})
}

func TestCSVKeepsNamesAsText(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		instance, answer := packing()
		name := strings.ReplaceAll(drawName(t), "\r\n", "\n") // as encoding/csv reads it
		instance.Names[0], answer.Name = name, name
		rows, err := csv.NewReader(strings.NewReader(render(t, output.Options{Style: "csv"}, instance, answer))).ReadAll()
		if err != nil || len(rows) != 3 {
			t.Fatalf("%q, %v", rows, err)
		}
		if strings.IndexAny(strings.TrimLeft(name, " \n"), "=+-@\t\r") == 0 {
			name = "'" + name
		}
		if rows[1][0] != name || rows[1][3] != name {
			t.Fatalf("got %q, want %q", rows[1], name)
		}
	})
}

func TestNamesCannotDriveATerminal(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		instance, answer := packing()
		instance.Names[0], answer.Name = drawName(t)+"\x9b", drawName(t)
		for style, lines := range map[string]int{"text": 6, "json": 1} {
			got := render(t, output.Options{Style: style}, instance, answer)
			acts := func(r rune) bool { return r != '\n' && unicode.IsControl(r) || r == '\u202e' || r == '\u2028' }
			if strings.Count(got, "\n") != lines || strings.ContainsFunc(got, acts) || strings.ToValidUTF8(got, "") != got {
				t.Fatalf("%s: %q", style, got)
			}
		}
	})
}

func everyItem(n int) (*format.Instance, format.Answer) {
	column := make([]int64, n)
	for i := range column {
		column[i] = int64(1 + i%1000)
	}
	return &format.Instance{Items: format.Items{Profit: column, Weight: column}}, format.Answer{Status: format.Optimal, Count: column}
}

func TestLongAnswersAreWhole(t *testing.T) {
	const n = 20_000
	instance, answer := everyItem(n)
	for style, marks := range map[string]struct {
		mark  string
		extra int
	}{"text": {"\n", 4}, "csv": {"\n", 1}, "json": {`{"index":`, 0}} {
		if got := strings.Count(render(t, output.Options{Style: style}, instance, answer), marks.mark); got != n+marks.extra {
			t.Errorf("%s has %d of %q", style, got, marks.mark)
		}
	}
}

func TestFailures(t *testing.T) {
	instance, answer := packing()
	if _, err := output.NewWriter(io.Discard, output.Options{Style: "xml"}); err == nil {
		t.Error("an unknown style is accepted")
	}
	closed, pipe := io.Pipe()
	_ = closed.Close()
	w, _ := output.NewWriter(pipe, output.Options{})
	if err := w.Write(instance, &answer); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("a failed write gives %v", err)
	}
	var out bytes.Buffer
	w, _ = output.NewWriter(&out, output.Options{})
	for _, bad := range []format.Answer{{Count: []int64{1}}, {Units: format.Units{WeightDecimals: 100}}} {
		if err := w.Write(instance, &bad); !errors.Is(err, format.ErrInvalid) || out.Len() > 0 {
			t.Errorf("%+v gives %v and %q", bad, err, out.String())
		}
	}
}

// BenchmarkWrite writes an answer that takes a million items.
func BenchmarkWrite(b *testing.B) {
	instance, answer := everyItem(1_000_000)
	for _, style := range []string{"text", "json", "csv"} {
		b.Run(style, func(b *testing.B) {
			b.ReportAllocs()
			w, _ := output.NewWriter(io.Discard, output.Options{Style: style})
			for b.Loop() {
				if err := w.Write(instance, &answer); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
