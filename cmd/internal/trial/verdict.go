package trial

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Measure is the cost by which two commands are compared.
type Measure string

const (
	byWork Measure = "work" // as counted in the records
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

// costs returns what the two commands cost. One that counts no work of its own must not win
// by that, so their own work is in only if both count it. Among the default stages the question
// is what the whole pipe gains, so the earlier stages' work is in too.
func (m Measure) costs(match Match) (baseline, yours float64) {
	b, y := match.Baseline, match.Yours
	if m == byTime {
		return b.seconds(), y.seconds()
	}
	baseline, yours = float64(b.Work), float64(y.Work)
	if b.OwnWork > 0 && y.OwnWork > 0 {
		baseline, yours = baseline+float64(b.OwnWork), yours+float64(y.OwnWork)
	}
	if match.Setting == allDefault {
		baseline, yours = baseline+float64(b.EarlierWork), yours+float64(y.EarlierWork)
	}
	return baseline, yours
}

// floor is the cost below which a difference means nothing: ten microseconds of work,
// or a millisecond of time.
func (m Measure) floor() float64 {
	if m == byTime {
		return 1e-3
	}
	return 1e4
}

// margin is the ratio within which two costs count as the same. Times are noisy.
func (m Measure) margin() float64 {
	if m == byTime {
		return 1.25
	}
	return 1.02
}

// ratio returns your cost over the baseline's. There is none unless both finished, and cost anything.
func (m Measure) ratio(match Match) (ratio float64, known bool) {
	baseline, yours := m.costs(match)
	switch {
	case !match.finished() || baseline == 0 || yours == 0:
		return 0, false
	case max(baseline, yours) <= m.floor():
		return 1, true
	}
	return yours / baseline, true
}

// lean returns −1 if your cost is clearly the less, 1 if it is clearly the greater, and else 0.
func (m Measure) lean(baseline, yours float64) int {
	if max(baseline, yours) <= m.margin()*min(baseline, yours) {
		return 0
	}
	return cmp.Compare(yours, baseline)
}

// A Verdict sums up some matches.
type Verdict struct {
	Measure Measure `json:"measure"`
	// Ratio is the geometric mean of your cost over the baseline's, so that no one
	// instance decides. It is 0 if no match has a ratio.
	Ratio  float64 `json:"ratio,omitempty"`
	Better int     `json:"better"`
	Worse  int     `json:"worse"`
	Same   int     `json:"same"`
	// Unfinished counts the matches that are not in Ratio as a command met a limit. One
	// that only one command finished is also among the better or the worse.
	Unfinished int `json:"unfinished"`
	// Zero counts those that are not in Ratio as a work was 0. They are among the three counts.
	Zero int `json:"zero"`
	// Disputed is the ratio of the times if that tells another story than the work, and else 0.
	Disputed float64 `json:"disputed,omitempty"`
}

func (m Measure) verdict(matches []Match) Verdict {
	v := Verdict{Measure: m}
	var logs float64
	for _, match := range matches {
		baseline, yours := m.costs(match)
		if ratio, known := m.ratio(match); known {
			logs += math.Log(ratio)
		} else if match.finished() {
			v.Zero++
		} else {
			v.Unfinished++
		}
		switch lean := m.lean(baseline, yours); {
		case match.finished() && (lean == 0 || max(baseline, yours) <= m.floor()):
			v.Same++
		case match.Yours.Finished && (lean < 0 || !match.Baseline.Finished):
			v.Better++
		case match.Baseline.Finished:
			v.Worse++
		}
	}
	if rated := len(matches) - v.Unfinished - v.Zero; rated > 0 {
		v.Ratio = math.Exp(logs / float64(rated))
	}
	return v
}

// checkAgainst sets a verdict of work against the clock's. A stage can miscount its work, or spend
// any time uncounted. But the start of a process damps a ratio of times, so the two agree
// if they lean the same way, or are within a factor of two.
func (v *Verdict) checkAgainst(clock Verdict) {
	if v.Measure != byWork || clock.Ratio == 0 {
		return
	}
	lean, apart := cmp.Compare(v.Worse, v.Better), true // all there is to go by without a ratio
	if v.Ratio > 0 {
		lean, apart = byWork.lean(1, v.Ratio), max(v.Ratio/clock.Ratio, clock.Ratio/v.Ratio) > 2
	}
	if apart && lean != byTime.lean(1, clock.Ratio) {
		v.Disputed = clock.Ratio
	}
}

func (v Verdict) String() string {
	text := "no ratio"
	if v.Ratio > 0 {
		text = times(v.Ratio) + " the " + string(v.Measure)
	}
	if v.Disputed > 0 {
		text += ", but the clock disagrees, with " + times(v.Disputed) + " the time"
	}
	text += fmt.Sprintf("; better on %d, worse on %d", v.Better, v.Worse)
	if v.Same > 0 {
		text += fmt.Sprintf(", the same on %d", v.Same)
	}
	var leftOut []string
	if v.Unfinished > 0 {
		leftOut = append(leftOut, fmt.Sprintf("%d unfinished", v.Unfinished))
	}
	if v.Zero > 0 {
		leftOut = append(leftOut, fmt.Sprintf("%d with a work of 0", v.Zero))
	}
	if leftOut != nil {
		text += "; the ratio leaves out " + strings.Join(leftOut, " and ")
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
