package trial

import (
	"math"
	"testing"
)

// spent returns a match with so much work on each side. A negative amount is unfinished.
func spent(setting Setting, baseline, yours int64) Match {
	return Match{Setting: setting, Baseline: Run{Finished: baseline >= 0, Work: baseline}, Yours: Run{Finished: yours >= 0, Work: yours}}
}

// timed has your command take so many times as long as the baseline.
func timed(m Match, ratio float64) Match {
	m.Baseline.StageSeconds, m.Yours.StageSeconds = 1, ratio
	return m
}

// owning has the commands count work of their own.
func owning(m Match, baseline, yours int64) Match {
	m.Baseline.OwnWork, m.Yours.OwnWork = baseline, yours
	return m
}

func TestVerdicts(t *testing.T) {
	const paper, usual = paperBoth, allDefault
	for want, matches := range map[string][]Match{
		"0.50× the work; better on 1, worse on 1":                                                   {spent(paper, 8e6, 1e6), spent(paper, 1e6, 2e6), spent(usual, 1e6, 9e6)},
		"1.00× the work; better on 0, worse on 0, the same on 2":                                    {spent(paper, 9, 900), spent(paper, 1e6, 1e6+1)},
		"2.00× the work; better on 0, worse on 2; the ratio leaves out 1 with a work of 0":          {spent(paper, 0, 5e6), spent(paper, 1e6, 2e6)},
		"no ratio; better on 1, worse on 0, the same on 1; the ratio leaves out 2 with a work of 0": {spent(paper, 5e6, 0), spent(paper, 0, 0)},
		"0.22× the work, but the clock disagrees, with 35.0× the time; better on 1, worse on 0":     {timed(spent(paper, 1e6, 22e4), 35)},
		"0.0010× the work, but the clock disagrees, with 1.00× the time; better on 1, worse on 0":   {timed(spent(paper, 1e9, 1e6), 1)},
		"0.0010× the work; better on 1, worse on 0":                                                 {timed(spent(paper, 1e9, 1e6), 0.5)},
		"0.90× the work; better on 1, worse on 0":                                                   {timed(spent(paper, 1e6, 9e5), 1.3)},
		"0.50× the work; better on 1, worse on 0":                                                   {owning(spent(paper, 2e6, 1e6), 7e6, 0)},
		"3.00× the work; better on 0, worse on 1":                                                   {owning(spent(paper, 2e6, 1e6), 1e6, 8e6)},
		"30.0× the work; better on 1, worse on 1; the ratio leaves out 1 unfinished":                {spent(paper, 1e5, 3e6), spent(paper, -1, 5)},
		"0.025× the work; better on 1, worse on 0":                                                  {spent(paper, -1, -1), spent(usual, 4e6, 1e5)},
		"no ratio; better on 0, worse on 1; the ratio leaves out 1 unfinished":                      {spent(paper, 7, -1)},
	} {
		r := Report{Stage: Partition, Matches: matches}
		if r.Conclude(); r.Verdict.String() != want {
			t.Errorf("got %q, want %q", r.Verdict, want)
		}
	}
}

func TestExponentFitsTheLastRangesThatCostAnything(t *testing.T) {
	g := Growth{Ranges: []int64{1, 2, 4, 8, 16, 32}}
	for _, span := range g.Ranges {
		g.Matches = append(g.Matches, spent(paperBoth, 1e6*max(span*span*span, 20), 0))
	}
	for _, c := range []struct {
		yours [6]int64
		want  string
	}{
		{[6]int64{0, 0, 0, 1e5, 4e5, 16e5}, "2.00"},
		{[6]int64{0, 0, 0, 0, 1e5, 4e5}, "-"},
		{[6]int64{1e5, 2e5, 4e5, 8e5, 0, 0}, "-"},
		{[6]int64{}, "-"},
	} {
		for i, work := range c.yours {
			g.Matches[i].Yours.Work = work
		}
		baseline, yours := g.curves(byWork)
		if got := spellExponent(exponent(yours)); got != c.want || math.Abs(*exponent(baseline)-3) > 1e-9 {
			t.Errorf("%v: got %v and %s, want 3 and %s", c.yours, *exponent(baseline), got, c.want)
		}
	}
}
