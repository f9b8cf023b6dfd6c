package portfolio

// Who goes next. The method that looks nearest to its end leads, and gets most of the work. Each
// of the others gets a fixed share, so together they cost a fixed multiple of the one that
// succeeds, however wrong the forecasts are.
//
// Shares are dealt as credit, and a method that overdraws sits out until it has caught up. In a
// long round all who have credit work on the same incumbent, so they can run side by side. Their
// reports are then read in a fixed order, up to the first that ends the proof.

import (
	"cmp"
	"context"
	"math"
	"slices"

	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/ledger"
	"knapipe/stages/internal/tuning"
	"knapipe/stages/method"
)

// A member is a method's place in the portfolio.
type member struct {
	*method.Method
	search     method.Search // nil until its first turn
	aspiration *aspiration   // behind search, if it is one
	moves      int           // of the core that the search began on
	last       method.Report
	credit     int64
	joined     bool
	resumeAt   int64 // the work at which its pause ends
	failed     bool  // for want of memory
	failedAt   int64 // the work at that time
	retried    bool  // after that, with all the memory
}

// isFresh reports that the member follows a bound, and is yet to start. It often ends the search in
// its first turn, so it takes that at once and alone.
func (m *member) isFresh() bool { return m.search == nil && m.Follows != nil }

// forecast returns the work that the member looks to have left.
func (m *member) forecast() int64 {
	if m.isFresh() {
		return 0
	}
	return cmp.Or(m.last.Forecast, math.MaxInt64)
}

// restart drops the member's search, and its claim on memory.
func (m *member) restart() { *m = member{Method: m.Method, joined: m.joined} }

func (p *portfolio) enlist() {
	p.seats, p.members = append(p.seats[:0], make([]member, len(p.methods))...), p.members[:0]
	for i := range p.seats {
		p.seats[i].Method, p.members = &p.methods[i], append(p.members, &p.seats[i])
	}
}

// round gives some methods a turn, and then works out the bounds that are due. It reports whether
// any method could go on.
func (p *portfolio) round(ctx context.Context) bool {
	ready, alone := p.ready()
	if ready == nil {
		return false
	}
	p.takeTurns(ctx, p.deal(ready), alone)
	p.tighten(ctx, p.boundAllowance())
	for _, m := range p.members {
		if m.aspiration == nil && float64(p.core.Moves()) < tuning.RestartBelow*float64(m.moves) {
			m.restart()
		}
	}
	return true
}

// ready returns the members that may work now. If one is alone, no other ever will.
func (p *portfolio) ready() (ready []*member, alone bool) {
	p.giveUpIfHopeless()
	p.queue = append(p.queue[:0], p.members...)
	alive := slices.DeleteFunc(p.queue, func(m *member) bool { return m.failed })
	if len(alive) == 0 {
		return p.retry(), true
	}
	waits := func(m *member) bool { return p.dueAt(m) > p.spent && !p.tuning.Eager }
	if len(alive) > 1 && slices.ContainsFunc(alive, func(m *member) bool { return !waits(m) }) {
		return slices.DeleteFunc(alive, waits), false
	}
	// Nothing else can use the time, so let it pass. A method that paused, and is now called back
	// for that reason, is told not to pause again.
	next := slices.MinFunc(alive, func(a, b *member) int { return cmp.Compare(p.dueAt(a), p.dueAt(b)) })
	if next.last.Pause {
		p.spent = max(p.spent, min(next.resumeAt, math.MaxInt64/2))
	}
	return []*member{next}, len(alive) == 1 || next.last.Pause && next.resumeAt > exact.MulSat(tuning.MostIdle, p.work+p.tuning.LeastRound)
}

// dueAt returns the work from which the member may have a turn.
func (p *portfolio) dueAt(m *member) int64 {
	switch {
	case m.Follows != nil && !p.hasNote(m.Follows):
		return math.MaxInt64
	case m.search == nil:
		return exact.MulSat(m.After, int64(p.core.Moves()))
	case m.Certain:
		return m.last.Forecast / tuning.CertainCredit
	}
	return m.resumeAt
}

// forecast returns the least work that any search looks to have left. One that is not steady is
// taken to have so many times what it says.
func (p *portfolio) forecast(doubt int64) int64 {
	least := int64(math.MaxInt64)
	for _, m := range p.members {
		switch {
		case m.search == nil:
		case m.last.Steady:
			least = min(least, m.forecast())
		default:
			least = min(least, exact.MulSat(m.forecast(), doubt))
		}
	}
	return least
}

// deal returns the members whose turn it is, the leader first. If none has credit, it deals some.
func (p *portfolio) deal(ready []*member) []*member {
	rank := func(m *member) int64 { // forecasts are rough, so a leader yields only to a much better one
		if m == p.leader {
			return m.forecast() - m.forecast()/tuning.LeaderBonus
		}
		return m.forecast()
	}
	slices.SortStableFunc(ready, func(a, b *member) int { return cmp.Compare(rank(a), rank(b)) })
	p.leader = ready[0]
	allowance := max(p.tuning.LeastRound, min(p.spent/tuning.RoundShare, tuning.LongestRound, p.limit-p.spent))
	if ready[0].isFresh() {
		ready[0].credit = allowance/tuning.LeaderWeight + 1
		return ready[:1]
	}
	hasCredit := func(m *member) bool { return m.credit > 0 }
	if !slices.ContainsFunc(ready, hasCredit) {
		// Nobody gains if the leader sits out. So its debt is forgiven, but the others get their shares of that too.
		forgiven := max(-allowance/2-ready[0].credit, 0)
		ready[0].credit += forgiven
		for i, m := range ready {
			if !m.joined && m.After > 0 { // it gets its plan, and the share that it would have had from the start
				m.joined, m.credit = true, int64(p.core.Moves())*tuning.SortWork+p.spent/tuning.LeaderWeight
			}
			m.credit += (allowance*p.weight(m, i == 0) + tuning.LeaderWeight - 1) / tuning.LeaderWeight
			if i > 0 {
				m.credit += forgiven / tuning.LeaderWeight
			}
		}
	}
	batch := slices.DeleteFunc(ready, func(m *member) bool { return !hasCredit(m) })
	if allowance < p.tuning.SideBySide || p.sequential {
		return batch[:1]
	}
	return batch
}

// weight returns the member's share of the work.
func (p *portfolio) weight(m *member, leads bool) int64 {
	switch {
	case leads || m.Certain && m.search != nil:
		return tuning.LeaderWeight
	case !m.Aspires:
		return 1
	}
	switch ahead := p.forecast(math.MaxInt64) / p.spent; {
	case ahead < tuning.NearAhead:
		return 0
	case ahead < tuning.FarAhead:
		return 1
	}
	return tuning.LeaderWeight
}

// takeTurns runs the batch, and reads its reports.
func (p *portfolio) takeTurns(ctx context.Context, batch []*member, alone bool) {
	free := p.methodMemory()
	for _, m := range p.members {
		free -= m.last.Memory
	}
	turn := method.Turn{
		Core: p.core, Gain: p.Gain, Bound: p.Bound, Reach: p.reach(), Notes: p.notes(),
		Spent: p.spent, Alone: alone, Parallel: p.parallel, Threads: p.Threads,
	}
	var single [1]method.Report
	reports := single[:]
	if len(batch) == 1 {
		p.start(batch[0])
		reports[0] = batch[0].take(ctx, turn, free)
	} else {
		reports = p.sideBySide(ctx, batch, turn, free/int64(len(batch)))
	}
	read := 0
	for ; read < len(batch) && p.open(); read++ {
		p.read(batch[read], reports[read], turn, len(batch) > 1)
	}
	for _, m := range batch[:read] {
		if m.aspiration != nil && p.Err == nil && m.aspiration.hasWon() {
			p.takeOver(m.aspiration.inner)
		}
	}
}

// take is the member's turn, with so much more memory than it holds.
func (m *member) take(ctx context.Context, turn method.Turn, free int64) method.Report {
	turn.Allowance, turn.Memory = m.credit, m.last.Memory+free
	return m.search(ctx, turn)
}

// sideBySide runs the turns at once. A report that ends the proof cuts short the later turns,
// whose reports will not be read.
func (p *portfolio) sideBySide(ctx context.Context, batch []*member, turn method.Turn, free int64) []method.Report {
	contexts, cancels := make([]context.Context, len(batch)), make([]func(), len(batch))
	for i, m := range batch {
		p.start(m)
		contexts[i] = ctx
		ctx, cancels[i] = context.WithCancel(ctx)
		defer cancels[i]()
	}
	reports := make([]method.Report, len(batch))
	p.parallel(len(batch), func(i int) {
		if i > 0 && contexts[i].Err() != nil {
			return
		}
		reports[i] = batch[i].take(contexts[i], turn, free)
		if reports[i].Done {
			cancels[i]()
		}
	})
	return reports
}

// start makes sure that the member has a search.
func (p *portfolio) start(m *member) {
	if m.search != nil {
		return
	}
	m.moves = p.core.Moves()
	if m.Aspires {
		m.aspiration = &aspiration{outer: p, ledger: p.Ledger.Branch()}
		m.search = m.aspiration.advance
	} else {
		m.search = m.Start()
	}
}

// read takes over what a turn has found and proven. If shared, others had turns beside it.
func (p *portfolio) read(m *member, report method.Report, turn method.Turn, shared bool) {
	by := ledger.Method(m.Name)
	work := exact.AddSat(report.Work, tuning.TurnWork)
	if a := m.aspiration; a != nil { // the pieces that it ran have booked their own work
		inner := p.Ledger.Merge(a.ledger)
		p.spent, p.work, work, p.Err = p.spent+inner, p.work+inner, work-inner, a.fault()
		report.Cells = 0
	}
	p.charge(by, work, report.Cells)
	if report.Pause && report.Forecast == 0 && m.last.Steady { // or a pause would let every dear bound in
		report.Forecast, report.Steady = m.last.Forecast, true
	}
	m.last, m.credit = report, min(m.credit-report.Work, 0)
	p.States, p.Cramped = max(report.States, 0), p.Cramped || report.Cramped || report.Needs > 0
	if report.Err != nil && len(p.members) == 1 {
		p.Err = report.Err
	} else if report.Err != nil { // the others have all failed for want of memory
		report.Needs = math.MaxInt64
	}
	if len(report.Changes) > 0 && p.Err == nil {
		p.adopt(report.Changes, by)
	}
	if p.Err != nil {
		return
	}
	p.lower(turn.Bound-min(max(report.Lowered, 0), turn.Bound-turn.Gain), by)
	switch {
	case report.Done:
		p.lower(p.Gain, by)
	case report.Needs > 0 && shared: // it had only a part of the free memory
		p.sequential = true
		m.restart()
	case report.Needs > 0:
		m.fail(report.Needs, p.work)
	case report.Pause:
		m.resumeAt = exact.MulSat(p.spent, tuning.PauseGrowth)
	}
}
