package trial

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"knapipe/cmd/internal/view"
	"knapipe/format"
	"knapipe/stages/oracle"
)

// Tightness says how much the promises had to spare. A pass means little for a
// promise that no case came near.
type Tightness struct {
	// Beaten counts the cases in which x* beats the incumbent. In the others, a
	// promise about x* says nothing.
	Beaten      int         `json:"incumbent_beaten"`
	MostChanges int64       `json:"most_changes"`     // copies in which x* differs from g
	Bounds      []*BoundUse `json:"bounds,omitempty"` // of a partition stage
	Fixing      *Fixing     `json:"fixing,omitempty"` // of a reduce stage
}

// A BoundUse says how near x* came to the Δ of one bound. It counts only the
// parts that weigh more than their Δ, as no solution could break the others'.
type BoundUse struct {
	Bound   string  `json:"bound"`
	Parts   int     `json:"parts"`   // with a positive Δ
	Reached int     `json:"reached"` // parts in which x* used all of it
	Mean    float64 `json:"mean"`    // of the share of Δ that x* used
	Most    float64 `json:"most"`
}

// Fixing says how narrowly the fixed copies were right. A case's margin is what the best
// solution that changes a fixed copy would have to gain to be optimal and beat the incumbent.
type Fixing struct {
	Cases       int   `json:"cases"` // in which any copy was fixed
	LeastMargin int64 `json:"least_margin"`
	Narrow      int   `json:"narrow"` // cases with a margin of 0 or 1
}

// A measuring is of one sound record, against its subject's x*.
type measuring struct {
	*Tightness
	*subject
	record   *view.Record
	lead     int64   // of x* over the incumbent
	entries  []int64 // x*, over the record's entries
	readings []reading
}

// measure adds a sound reply, and returns its readings.
func (t *Tightness) measure(ctx context.Context, c *testCase, o outcome) []reading {
	if c.input == nil || !c.study(ctx) {
		return nil
	}
	m := measuring{Tightness: t, subject: c.subject, record: o.record}
	if m.record == nil || m.record.Kind == format.KindSolved {
		m.record = o.partitioned
	}
	toBeat := c.best.Profit - 1
	if m.record.Incumbent != nil {
		toBeat = m.record.Incumbent.Profit
	}
	m.lead, m.entries = c.best.Profit-toBeat, m.record.Entries(c.sorted, c.best.Count)
	if m.lead > 0 {
		m.changes()
	}
	if m.record.Kind == format.KindReduced {
		m.fixing(ctx)
	} else if m.record == o.record && m.record.Ordered && m.lead > 0 {
		m.parts()
	}
	return m.readings
}

// octave puts numbers within a factor of two in one niche.
func octave(n int64) int { return bits.Len64(uint64(max(n, -n))) }

// changed returns the copies of an entry in which x* differs from g.
func (m *measuring) changed(entry int) int64 {
	return max(m.entries[entry]-m.record.Prefix[entry], m.record.Prefix[entry]-m.entries[entry])
}

// changes favours an x* that only just beats the incumbent, and that
// differs from g in many copies or far from the break. Those try any stage.
func (m *measuring) changes() {
	var copies, runs, farthest int64
	for run := range m.entries {
		if m.changed(run) > 0 {
			copies, runs, farthest = copies+m.changed(run), runs+1, max(farthest, int64(max(run-m.record.Break+1, m.record.Break-run)))
		}
	}
	m.Beaten, m.MostChanges = m.Beaten+1, max(m.MostChanges, copies)
	wmax := slices.Max(append([]int64{1}, m.sorted.Sizes(m.record.Axis)...))
	m.readings = append(m.readings,
		reading{niche{"lead", [3]int{octave(runs), octave(copies)}}, 1 / float64(m.lead), false},
		reading{niche{"depth", [3]int{int(min(runs, 4))}}, float64(farthest) / 8, false},
		reading{niche{"length", [3]int{min(octave(wmax), 5)}}, float64(copies) / float64(wmax), false})
}

// parts favours an x* that uses nearly all of a Δ. It skips a part that is too light to break its promise.
func (m *measuring) parts() {
	for _, part := range m.record.Parts {
		if part.Up >= m.record.Span(part) {
			continue
		}
		bound, used := cmp.Or(part.Bound, "unnamed"), m.record.Moved(part, m.entries).Int64()
		if part.Up > 0 {
			m.useOf(bound).add(used, part.Up)
		}
		var copies int64
		for _, run := range part.Item {
			copies += m.changed(int(run))
		}
		traits := [3]int{min(octave(part.Up), 8), octave(copies), min(len(part.Item), 4)}
		m.readings = append(m.readings, reading{niche{"delta " + bound, traits}, float64(used+1) / float64(part.Up+1), true})
	}
}

func (u *BoundUse) add(used, delta int64) {
	share := float64(used) / float64(delta)
	if u.Parts++; used == delta {
		u.Reached++
	}
	u.Mean, u.Most = u.Mean+(share-u.Mean)/float64(u.Parts), max(u.Most, share)
}

// useOf finds or adds a bound. A stage that numbers its names gets one line for the rest.
func (t *Tightness) useOf(bound string) *BoundUse {
	const names, rest = 12, "others"
	if i := slices.IndexFunc(t.Bounds, func(u *BoundUse) bool { return u.Bound == bound }); i >= 0 {
		return t.Bounds[i]
	} else if len(t.Bounds) >= names && bound != rest {
		return t.useOf(rest)
	}
	t.Bounds = append(t.Bounds, &BoundUse{Bound: bound})
	return t.Bounds[len(t.Bounds)-1]
}

// fixing asks the oracle for the best solution that changes a fixed copy.
func (m *measuring) fixing(ctx context.Context) {
	fixings := m.record.Fixings(m.sorted)
	if fixings == nil {
		return
	}
	rival, _ := m.sorted.Best(ctx, oracle.Query{Breaking: fixings, States: mostStates})
	if rival == nil {
		return
	}
	margin := m.best.Profit - rival.Profit
	if m.lead == 0 { // the incumbent is optimal, and a tie does not beat it
		margin++
	}
	m.Fixing = cmp.Or(m.Fixing, &Fixing{LeastMargin: margin})
	if m.Fixing.Cases, m.Fixing.LeastMargin = m.Fixing.Cases+1, min(m.Fixing.LeastMargin, margin); margin <= 1 {
		m.Fixing.Narrow++
	}
	for _, l := range fixings {
		item := int(l.Item[0])
		if moved := rival.Count[item] - m.sorted.Prefix[item]; !l.Holds(rival.Count) {
			// A tie is no nearer than a margin of 1: most come from identical ratios.
			traits := [3]int{2*cmp.Compare(moved, 0) + int(min(m.lead, 1)), octave(l.Max.Int64() - l.Min.Int64()), octave(int64(item - m.sorted.Break))}
			m.readings = append(m.readings, reading{niche{"fixed", traits}, 1 / float64(max(margin, 1)), true})
		}
	}
}
