package portfolio

// How the memory is shared, and what follows when a method runs out of it.
//
// That method fails: its search is dropped, and the others go on. Some of them need next to no memory and could
// go on for years, but a user who sets a memory limit expects an end. So after a failure the others get a limited
// amount of work, and then count as failed too. Once all have failed, each that would fit in the whole of the
// methods' memory is started once more, alone. If none ends the proof, the search stops and says what it needs.

import (
	"cmp"
	"math"

	"knapipe/stages/internal/exact"
	"knapipe/stages/method"
)

const (
	// The methods and the bounds get so many eighths of the limit. The rest is for buffers that have been
	// outgrown. Cores are not counted: they are about as large as the record.
	methodEighths, boundEighths = 5, 1
	// The others may go on until the work is workFactor times what it was at the latest failure, plus
	// extraWork, which is about half a second. Most searches that end at all do so by then.
	workFactor, extraWork = 16, 1 << 28
	// They may go on for proofWork more, a good minute, while a steady forecast is within a quarter of that.
	proofWork = 1 << 35
)

// A failure says whether a member has run out of memory.
type failure struct {
	failed   bool
	failedAt int64 // the work at that time
	retried  bool  // it has been started again, alone
}

func (p *portfolio) methodMemory() int64 { return p.Memory / 8 * methodEighths }

// heldMemory returns the bytes that the searches hold.
func (p *portfolio) heldMemory() (bytes int64) {
	for i := range p.members {
		bytes += p.members[i].last.Memory
	}
	return bytes
}

// fail drops the member's search, which needs so many bytes.
func (m *member) fail(needs, work int64) {
	*m = member{Method: m.Method, last: method.Report{Needs: needs}, failure: failure{true, work, m.retried}}
}

// stopIfOverdue makes all members fail once they have used the work that they get after the latest failure.
func (p *portfolio) stopIfOverdue() {
	latest := int64(-1)
	for i := range p.members {
		if m := &p.members[i]; m.failed {
			latest = max(latest, m.failedAt)
		} else if m.retried { // it has run out of memory before, so it will end or do so again
			return
		}
	}
	overdue := p.work - exact.AddSat(exact.MulSat(latest, workFactor), extraWork)
	if latest < 0 || overdue < 0 || overdue < proofWork && p.leastForecast(true) < proofWork/4 {
		return
	}
	for i := range p.members {
		if m := &p.members[i]; !m.failed {
			m.fail(math.MaxInt64, latest) // more memory would not help it, so it is not retried
		}
	}
}

// retry starts a member again, now that all have failed and none holds memory. If there is none to retry,
// it returns nil, and sets Needs to the least limit under which some member would have gone on.
func (p *portfolio) retry() []*member {
	for i := range p.members {
		if m := &p.members[i]; !m.retried && m.last.Needs <= p.methodMemory() {
			m.restart()
			m.retried = true
			return []*member{m}
		}
	}
	for i := range p.members {
		needs := exact.MulSat(p.members[i].last.Needs/methodEighths+1, 8)
		p.Needs = min(needs, cmp.Or(p.Needs, needs))
	}
	return nil
}
