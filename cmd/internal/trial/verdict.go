package trial

import (
	"fmt"
	"math"
	"slices"
	"strconv"
)

// A Measure is the cost by which two commands are compared.
type Measure string

const (
	byWork Measure = "work" // that the combine stage counted
	byTime Measure = "time" // of the stage and the later ones
)

// measureOf prefers work, which is the same on every machine. But it cannot tell
// sort stages apart, and a combine stage need not count it.
func measureOf(stage Stage, matches []Match) Measure {
	counted := slices.ContainsFunc(matches, func(m Match) bool { return m.Yours.Work > 0 }) &&
		slices.ContainsFunc(matches, func(m Match) bool { return m.Baseline.Work > 0 })
	if stage == Sort || stage == Combine && !counted {
		return byTime
	}
	return byWork
}

// cost has a floor, so that nothing and next to nothing are not a hundredfold
// apart: ten microseconds of work, or a millisecond of time.
func (m Measure) cost(r Run) float64 {
	if m == byTime {
		return max(r.seconds(), 1e-3)
	}
	return max(float64(r.Work), 1e4)
}

// margin is the ratio within which two costs count as the same. Times are noisy.
func (m Measure) margin() float64 {
	if m == byTime {
		return 1.25
	}
	return 1.02
}

// ratio returns your cost over the baseline's, if both are known.
func (m Measure) ratio(match Match) (ratio float64, known bool) {
	return m.cost(match.Yours) / m.cost(match.Baseline), match.Yours.Finished && match.Baseline.Finished
}

// A Verdict sums up some matches.
type Verdict struct {
	Measure Measure `json:"measure"`
	// Ratio is the geometric mean of your cost over the baseline's, so that no one
	// instance decides. It is 0 if no match was finished by both.
	Ratio  float64 `json:"ratio,omitempty"`
	Better int     `json:"better"`
	Worse  int     `json:"worse"`
	Same   int     `json:"same"`
	// Unfinished counts the matches that are not in Ratio. One that only one
	// command finished is also among the better or the worse.
	Unfinished int `json:"unfinished"`
}

func (m Measure) verdict(matches []Match) Verdict {
	v := Verdict{Measure: m}
	var logs float64
	for _, match := range matches {
		ratio, known := m.ratio(match)
		if known {
			logs += math.Log(ratio)
		} else {
			v.Unfinished++
		}
		switch {
		case known && ratio*m.margin() < 1, !known && match.Yours.Finished:
			v.Better++
		case known && ratio > m.margin(), !known && match.Baseline.Finished:
			v.Worse++
		case known:
			v.Same++
		}
	}
	if finished := len(matches) - v.Unfinished; finished > 0 {
		v.Ratio = math.Exp(logs / float64(finished))
	}
	return v
}

func (v Verdict) String() string {
	text := "no ratio"
	if v.Ratio > 0 {
		text = times(v.Ratio) + " the " + string(v.Measure)
	}
	text += fmt.Sprintf("; better on %d, worse on %d", v.Better, v.Worse)
	if v.Same > 0 {
		text += fmt.Sprintf(", the same on %d", v.Same)
	}
	if v.Unfinished > 0 {
		text += fmt.Sprintf("; the ratio leaves out %d unfinished", v.Unfinished)
	}
	return text
}

// times spells a ratio with two or three digits that count.
func times(ratio float64) string {
	decimals := max(2-int(math.Floor(math.Log10(ratio))), 0)
	if ratio < 1 {
		decimals--
	}
	return strconv.FormatFloat(ratio, 'f', decimals, 64) + "×"
}
