package summary

import (
	"errors"
	"math"
	"strings"
	"testing"

	"knapipe/cmd/internal/view"
	"knapipe/format"
	"knapipe/stages/oracle"
)

func example() *format.Partitioned {
	return &format.Partitioned{
		Reduced: format.Reduced{
			Name: "camp", Axis: format.WeightAxis, Capacity: 50, Item: []int64{1, 2, 3}, Break: 2,
			Items:     format.Items{Profit: []int64{60, 100, 120}, Weight: []int64{10, 20, 30}, Count: []int64{1, 1, 1}},
			Fixed:     format.Selection{Prefix: 1, Profit: 1000, Weight: 5},
			Incumbent: format.Selection{Prefix: 3, Profit: 1160, Weight: 35},
			Gap: &format.Gap{Profit: 120, Weight: 30, Loss: 1800, Divisors: []format.Divisor{
				{Divisor: 40, StrayLoss: 700, Corrected: 1100}, {Divisor: 20, StrayLoss: 600, Corrected: 1200, Inside: 10, Outside: 30}, {}}},
			History: []format.Step{{Stage: "sort", Rule: "input", Items: 9, Copies: 1200}, {Stage: "reduce", Rule: "gap", Items: 3, Copies: 3}},
		},
		Parts: []format.Part{
			{Runs: []int64{0, 1}, Delta: 25, Bound: "loss", Bounds: []format.Bound{{Name: "paper", Delta: math.MaxInt64}}},
			{Runs: []int64{2}, Delta: 1800},
		},
	}
}

// The gap is 20·120 - 30·20, since profits move in steps of 20. In units of 10,
// the table inside g reaches 1 and then 2, and the other 3. The work is 1.6 times that.
func TestWritePartitioned(t *testing.T) {
	const want = `partitioned camp
  runs        3, with 3 copies and 3 distinct weights
  range       wmax 30, pmax 120, on the weight axis
  fixed       profit 1,000, weight 5
  capacity    50 left of 55
  break item  run 2: profit 120, weight 30
  prefix      profit 1,160, with 20 of the capacity unused
  bound       1,240, the fractional optimum
  incumbent   profit 1,160, weight 35
  gap         80 in profit; a better solution has a loss of at most 1,800
  divisor     20, which divides the weight of 1 of the runs; also tried 40
  strays      at most 19 copies, of total weight up to 10 inside the prefix and 30 outside
  corrected   1,200: the gap of 1,800, less 600 for the strays and the slack
  parts       2, with a total Δ of 1,825
  estimate    10 cells for kn-combine --paper

  stage   rule   items  copies  copies removed
  sort    input      9   1,200
  reduce  gap        3       3           1,197

  part  side  runs  copies  weights      Δ  bound  paper's Δ  cells
     0  in       2       2        2     25  loss     >9.2e18      5
     1  out      1       1        1  1,800  -              -      5
`
	var got strings.Builder
	if err := Write(&got, example()); err != nil || got.String() != want {
		t.Errorf("got %v:\n%s\nwant:\n%s", err, &got, want)
	}
}

func TestWriteSolved(t *testing.T) {
	const head = "\n  solution    profit 0, weight 0\n  bound       0\n  gap         0 in profit\n"
	older := &format.Solved{Status: format.Optimal, Cells: 70, Work: 4000, Pieces: []format.Piece{
		{Kind: "bound", Name: "residue", Work: 1000, Fixed: 12}, {Kind: "method", Name: "dp", Work: 3000}}}
	whole := &format.Solved{Status: format.Optimal, Reason: "the residue bound", Release: "v9", Cells: 70, Work: 4000, Pieces: []format.Piece{
		{Stage: "sort", Kind: "step", Name: "order", Work: 400},
		{Stage: "reduce", Kind: "bound", Name: "residue", Work: 600, Fixed: 12}, {Stage: "reduce", Kind: "method", Name: "dp", Work: 3000}},
		Trace: []format.Event{{Stage: "sort", Bound: 1}, {Stage: "reduce"}, {Stage: "combine"}}}
	for record, want := range map[*format.Solved]string{
		older: "solved\n  status      optimal" + head + `  work        4,000 units, with 70 cells filled, in combine alone: the record has no account of the other stages

  stage    kind    name      work  share  copies fixed
  combine  bound   residue  1,000    25%            12
  combine  method  dp       3,000    75%
`,
		whole: "solved\n  status      optimal (the residue bound, in reduce)" + head + `  release     v9
  work        4,000 units, with 70 cells filled
  by stage    sort 10%, reduce 90%

  stage   kind    name      work  share  copies fixed
  sort    step    order      400    10%
  reduce  bound   residue    600    15%            12
  reduce  method  dp       3,000    75%
`,
	} {
		var got strings.Builder
		if err := Write(&got, record); err != nil || got.String() != want {
			t.Errorf("got %v:\n%s\nwant:\n%s", err, &got, want)
		}
	}
}

func TestSheetStaysAScreenful(t *testing.T) {
	p := &format.Partitioned{Reduced: format.Reduced{Name: strings.Repeat("long\x1b[2J\n", 1000), Axis: format.ProfitAxis}}
	for run := range int64(100_000) {
		p.Profit, p.Weight, p.Count, p.Item = append(p.Profit, 1), append(p.Weight, run+1), append(p.Count, 1), append(p.Item, run)
		p.Parts = append(p.Parts, format.Part{Runs: []int64{run}, Delta: 1})
		p.History = append(p.History, format.Step{Stage: "reduce", Rule: "again"})
	}
	var got strings.Builder
	if err := Write(&got, p); err != nil {
		t.Fatal(err)
	}
	if text := got.String(); strings.Count(text, "\n") > 40 || strings.Contains(text, "\x1b") || !strings.Contains(text, "99,988 cheaper parts") {
		t.Errorf("got:\n%s", text)
	}
}

func TestWriteRefusesAnInvalidRecord(t *testing.T) {
	p := example()
	p.Weight[0] = 0
	if err := Write(new(strings.Builder), p); !errors.Is(err, format.ErrInvalid) {
		t.Errorf("got %v", err)
	}
}

func TestGapClosesAtTheNextReachableProfit(t *testing.T) {
	r := must(view.Of(nil, example()))
	for best, want := range map[int64]int64{159: 2400, 160: 1800, 179: 1800, 220: 0, 240: -600} {
		if got := r.Gap(best + r.Fixed.Profit); got.Int64() != want {
			t.Errorf("beating %d: got %v, want %d", best, got, want)
		}
	}
}

func TestTheInputsLimitsAndCostsAreShown(t *testing.T) {
	o := &format.Origin{Divisor: 1, Instance: format.Instance{Units: format.Units{Negated: true, ProfitDecimals: 1}, Limits: []format.Limit{
		{Name: "volume", Max: new(int64(140)), Decimals: 1}, {Name: "club\x1b", Min: new(int64(1)), Max: new(int64(3))}, {Name: "2027", Min: new(int64(5000))}, {}, {}}}}
	text := Describe(must(view.Of(o, &format.Solved{Status: format.Infeasible, Grouped: true})), Screenful).String() +
		Answer(&format.Answer{Status: format.Optimal, Profit: -125, Units: o.Units})
	for _, want := range []string{"a profit of 1 is a cost of -0.1", `volume at most 14.0; "club\x1b" 1 to 3; 2027 at least 5,000; and 2 more`, "units: cost 12.5,"} {
		if !strings.Contains(text, want) {
			t.Errorf("want %s in:\n%s", want, text)
		}
	}
}

// A record may have any limits, and a prefix solution that breaks one.
func TestAFurtherLimitGetsItsRow(t *testing.T) {
	r := must(view.Of(nil, &format.Sorted{Groups: &format.Grouped{
		Capacity: 5, Items: format.Items{Profit: []int64{6, 1}, Weight: []int64{4, 3}}, Taken: []int64{1, 0},
		Size: []int64{2}, Least: []int64{0}, Most: []int64{2}, Chosen: format.Range{Max: 2}, Price: format.Price{Profit: 1, Weight: 3}}}))
	r.Limits = append(r.Limits, oracle.Restate(format.Limit{Name: "volume", Use: []int64{7, -2}, Max: new(int64(5))}))
	if text := Describe(r, Screenful).String(); !strings.Contains(text, "but it breaks a limit") || !strings.Contains(text, "volume      2  at most 5              7") {
		t.Errorf("got:\n%s", text)
	}
}

func TestNumbers(t *testing.T) {
	for _, c := range [][2]string{
		{Number(-123456), "-123,456"}, {Number(999), "999"}, {Rough(1.44e9), "1.4e9"}, {Rough(2e15), "2.0e15"},
		{decimal(5, 3), "0.005"}, {decimal(-5, 1), "-0.5"}, {decimal(-123456, 2), "-1,234.56"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}
