package trial

import (
	"math"
	"testing"
)

// spent returns a match with so much work on each side. A negative amount is unfinished.
func spent(setting Setting, baseline, yours int64) Match {
	return Match{Setting: setting, Baseline: Run{Finished: baseline >= 0, Work: baseline}, Yours: Run{Finished: yours >= 0, Work: yours}}
}

func TestVerdicts(t *testing.T) {
	const paper, usual = paperBoth, allDefault
	for want, matches := range map[string][]Match{
		"0.50× the work; better on 1, worse on 1":                                    {spent(paper, 8e6, 1e6), spent(paper, 1e6, 2e6), spent(usual, 1e6, 9e6)},
		"1.00× the work; better on 0, worse on 0, the same on 2":                     {spent(paper, 0, 900), spent(paper, 1e6, 1e6+1)},
		"30.0× the work; better on 1, worse on 1; the ratio leaves out 1 unfinished": {spent(paper, 1e5, 3e6), spent(paper, -1, 5)},
		"0.025× the work; better on 1, worse on 0":                                   {spent(paper, -1, -1), spent(usual, 4e6, 1e5)},
		"no ratio; better on 0, worse on 1; the ratio leaves out 1 unfinished":       {spent(paper, 7, -1)},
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
	g.Matches[4].Yours.Work, g.Matches[5].Yours.Work = 1e5, 4e5
	baseline, yours := exponent(g.costs(byWork, baselineOf)), exponent(g.costs(byWork, yoursOf))
	if math.Abs(*baseline-3) > 1e-9 || math.Abs(*yours-2) > 1e-9 {
		t.Errorf("got %v and %v, want 3 and 2", *baseline, *yours)
	}
}
