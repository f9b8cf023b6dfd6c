package combine_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"knapipe/format"
	"knapipe/stages/combine"
)

// textbook is the instance 3 50 / 60 10 / 100 20 / 120 30, with nothing fixed and
// g as the incumbent. Its optimum takes out the first item and adds the third.
func textbook(inside, outside int64) *format.Partitioned {
	return &format.Partitioned{
		Reduced: format.Reduced{
			Axis: format.WeightAxis, Capacity: 50, Item: []int64{0, 1, 2}, Break: 2,
			Items:     format.Items{Profit: []int64{60, 100, 120}, Weight: []int64{10, 20, 30}, Count: []int64{1, 1, 1}},
			Incumbent: format.Selection{Prefix: 2, Profit: 160, Weight: 30},
		},
		Parts: []format.Part{{Runs: []int64{1, 0}, Delta: inside}, {Runs: []int64{2}, Delta: outside}},
	}
}

func TestTheDeltasAreObeyed(t *testing.T) {
	for _, c := range []struct{ inside, outside, profit int64 }{{0, 0, 160}, {9, 30, 160}, {30, 29, 160}, {10, 30, 220}} {
		for _, paper := range []bool{false, true} {
			s, err := combine.Run(t.Context(), textbook(c.inside, c.outside), combine.Options{Paper: paper})
			if err != nil || s.Solution.Profit != c.profit || s.Status != format.Optimal {
				t.Errorf("%+v, paper %t: got %+v, %v", c, paper, s, err)
			}
		}
	}
}

func TestAnEndedContextGivesTheIncumbentAndABound(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(errors.New("enough"))
	for _, paper := range []bool{false, true} {
		s, err := combine.Run(ctx, textbook(30, 30), combine.Options{Paper: paper})
		if err != nil || s.Status != format.Feasible || s.Solution.Profit != 160 || s.Bound < 220 || s.Reason != "enough" {
			t.Errorf("paper %t: got %+v, %v", paper, s, err)
		}
	}
}

func TestATableThatCannotFitIsRefusedWithItsSize(t *testing.T) {
	p := textbook(1<<60, 1<<60)
	p.Capacity, p.Weight = 50e9, []int64{10e9, 20e9 - 1, 30e9}
	s, err := combine.Run(t.Context(), p, combine.Options{Paper: true})
	if err != nil || s.Status != format.Feasible || !strings.Contains(s.Reason, "TiB would not fit in 4 GiB") {
		t.Fatalf("got %+v, %v", s, err)
	}
}

// The room is far above the weights that can move, so they alone do not bound the table.
func TestABreakItemThatCannotMoveStillCountsForWmax(t *testing.T) {
	p := &format.Partitioned{Parts: []format.Part{{Runs: []int64{0, 1, 2}, Delta: 5000}}, Reduced: format.Reduced{
		Axis: format.WeightAxis, Capacity: 1000, Item: []int64{0, 1, 2},
		Items: format.Items{Profit: []int64{2002, 13, 9}, Weight: []int64{1001, 7, 5}, Count: []int64{1, 142, 200}},
	}}
	for _, paper := range []bool{false, true} {
		if s, err := combine.Run(t.Context(), p, combine.Options{Paper: paper}); err != nil || s.Solution.Profit != 140*13+4*9 {
			t.Errorf("paper %t: got %+v, %v", paper, s, err)
		}
	}
}

func TestABrokenRecordIsInvalid(t *testing.T) {
	for name, damage := range map[string]func(*format.Partitioned){
		"a run in no part":     func(p *format.Partitioned) { p.Parts = p.Parts[:1] },
		"a run in two parts":   func(p *format.Partitioned) { p.Parts[1].Runs = []int64{2, 0} },
		"a negative delta":     func(p *format.Partitioned) { p.Parts[0].Delta = -1 },
		"a wrong break":        func(p *format.Partitioned) { p.Break = 1 },
		"a wrong order":        func(p *format.Partitioned) { p.Profit[0] = 6 },
		"a run that is fixed":  func(p *format.Partitioned) { p.Fixed.Prefix = 2 },
		"a too heavy solution": func(p *format.Partitioned) { p.Incumbent.Weight = 51 },
	} {
		p := textbook(30, 30)
		damage(p)
		if s, err := combine.Run(t.Context(), p, combine.Options{}); !errors.Is(err, format.ErrInvalid) {
			t.Errorf("%s: got %+v, %v", name, s, err)
		}
	}
}

func TestProgressBracketsTheOptimum(t *testing.T) {
	var last combine.Progress
	_, err := combine.Run(t.Context(), textbook(30, 30), combine.Options{Progress: func(p combine.Progress) {
		if last = p; p.Incumbent > 220 || p.Bound < 220 {
			t.Errorf("got %+v", p)
		}
	}})
	if err != nil || last.Incumbent != last.Bound || last.Bound == 0 {
		t.Fatalf("the last report is %+v: %v", last, err)
	}
}
