package solvequeue

import (
	"context"
	"fmt"
	"os"
	"sync"
	"time"

	"golang.org/x/term"

	"knapipe/cmd/internal/summary"
	"knapipe/format"
	"knapipe/stages/combine"
)

const (
	quietTime   = time.Second // a search that ends sooner shows no progress
	refreshTime = 200 * time.Millisecond
)

// A progress keeps one live line on a terminal, about the instance whose answer
// is due next.
type progress struct {
	terminal *os.File // nil to show nothing
}

// await waits for a job, and leaves the line empty. It reports whether the job is done:
// once the context ends, it gives up one that is still in the first stage.
func (p progress) await(ctx context.Context, j *job) bool {
	var ticks <-chan time.Time
	if p.terminal != nil {
		ticks = time.Tick(refreshTime)
	}
	for shown, expired := 0, ctx.Done(); ; {
		select {
		case <-expired:
			if expired = nil; j.instance != nil && j.meter.Load() == nil {
				return false
			}
		case <-j.done:
			if shown > 0 {
				_, _ = fmt.Fprintf(p.terminal, "\r%*s\r", shown, "")
			}
			return true
		case now := <-ticks:
			if m := j.meter.Load(); m != nil && now.Sub(m.start) >= quietTime {
				shown = p.show(m.line(now), shown)
			}
		}
	}
}

// show writes a line over one of the given width, and returns the new width. A
// line that wrapped could not be overwritten, so it is cut to the terminal.
func (p progress) show(line string, over int) int {
	line = fmt.Sprintf("%-*s", over, line)
	if width, _, err := term.GetSize(int(p.terminal.Fd())); err == nil && width > 1 {
		line = line[:min(len(line), width-1)]
	}
	_, _ = fmt.Fprint(p.terminal, "\r", line)
	return len(line)
}

// A meter holds the latest figures of one search.
type meter struct {
	start time.Time
	goal  format.Goal
	units format.Units
	zero  int64 // the input's profit that the sorted profit 0 stands for

	mutex  sync.Mutex
	latest combine.Progress
}

// newMeter takes the origin of the search's record, which may be nil.
func newMeter(origin *format.Origin, start time.Time) *meter {
	m := &meter{start: start}
	if origin != nil {
		m.goal, m.units = origin.Goal, origin.Units
		m.zero, _ = origin.Bound(0)
	}
	return m
}

func (m *meter) set(latest combine.Progress) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.latest = latest
}

// line gives the figures in the input's own units.
func (m *meter) line(now time.Time) string {
	m.mutex.Lock()
	latest := m.latest
	m.mutex.Unlock()
	line := fmt.Sprintf("%.1fs", now.Sub(m.start).Seconds())
	if latest == (combine.Progress{}) {
		return line
	}
	stated := func(sorted int64) string {
		return summary.Fixed(m.units.Shown(m.zero+m.goal.Sign()*sorted), m.units.ProfitDecimals)
	}
	incumbent, gap := stated(latest.Incumbent), summary.Fixed(latest.Bound-latest.Incumbent, m.units.ProfitDecimals)
	// Under an exact goal, the figures do not tell whether the incumbent is full.
	if m.goal == format.Exact || latest.Incumbent == combine.NoIncumbent {
		incumbent, gap = "-", "-"
	}
	return fmt.Sprintf("%s  incumbent %s  bound %s  gap %s  states %d", line, incumbent, stated(latest.Bound), gap, latest.States)
}
