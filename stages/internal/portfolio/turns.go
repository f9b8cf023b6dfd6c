package portfolio

// Running the turns of a round, and reading their reports.
//
// All the turns of a round start from the same incumbent, so they can run side by side. Their reports are
// read in a fixed order, up to the first that ends the proof. So the threads do not change the result.

import (
	"context"
	"math"

	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/ledger"
	"knapipe/stages/method"
)

const (
	// turnWork is the bookkeeping of one turn.
	turnWork = 500
	// A method that pauses is back once the spent work has grown by pauseGrowth, so it is asked only a few times.
	pauseGrowth = 2
)

// takeTurns runs the members, which share the memory that no search holds, and reads their reports.
func (p *portfolio) takeTurns(ctx context.Context, chosen []*member, alone bool) {
	turn := method.Turn{
		Core: p.core, Gain: p.Gain, Bound: p.Bound, Reach: p.reach(), Notes: p.notes(), Spent: p.spent,
		Memory: (p.methodMemory() - p.heldMemory()) / int64(len(chosen)), Alone: alone, Parallel: p.parallel, Threads: p.Threads,
	}
	for _, m := range chosen {
		p.start(m)
	}
	if len(chosen) == 1 {
		p.read(chosen[0], chosen[0].take(ctx, turn), turn, false)
		return
	}
	for i, report := range p.sideBySide(ctx, chosen, turn) {
		if p.open() {
			p.read(chosen[i], report, turn, true)
		}
	}
}

// start makes sure that the member has a search.
func (p *portfolio) start(m *member) {
	switch {
	case m.search != nil:
	case m.Aspires:
		m.aspiration = &aspiration{outer: p, ledger: p.Ledger.Branch()}
		m.search = m.aspiration.advance
	default:
		m.search, m.moves = m.Start(), p.core.Moves()
	}
}

// take is the member's turn. It may use the turn's memory on top of what it holds.
func (m *member) take(ctx context.Context, turn method.Turn) method.Report {
	turn.Allowance, turn.Memory = m.balance, turn.Memory+m.last.Memory
	return m.search(ctx, turn)
}

// sideBySide runs the turns at once. A report that ends the proof cuts short the later turns,
// whose reports will not be read.
func (p *portfolio) sideBySide(ctx context.Context, chosen []*member, turn method.Turn) []method.Report {
	contexts, cancelLater := make([]context.Context, len(chosen)), make([]func(), len(chosen))
	for i := range chosen {
		contexts[i] = ctx
		ctx, cancelLater[i] = context.WithCancel(ctx)
		defer cancelLater[i]()
	}
	reports := make([]method.Report, len(chosen))
	p.parallel(len(chosen), func(i int) {
		if i > 0 && contexts[i].Err() != nil {
			return
		}
		reports[i] = chosen[i].take(contexts[i], turn)
		if reports[i].Done {
			cancelLater[i]()
		}
	})
	return reports
}

// read takes over what a turn has spent, found and proven. If shared, others had turns beside it.
func (p *portfolio) read(m *member, report method.Report, turn method.Turn, shared bool) {
	by := ledger.Method(m.Name)
	work := exact.AddSat(report.Work, turnWork)
	if a := m.aspiration; a != nil { // the pieces that it ran have booked their own work and cells
		booked := p.Ledger.Merge(a.ledger)
		p.spent, p.work, work, p.Err = p.spent+booked, p.work+booked, work-booked, a.fault()
	}
	p.charge(by, work, report.Cells)

	// A pause keeps the last steady forecast. Without one, every dear bound would look worth its cost.
	if report.Pause && report.Forecast == 0 && m.last.Steady {
		report.Forecast, report.Steady = m.last.Forecast, true
	}
	m.last, m.balance = report, min(m.balance-report.Work, 0)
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
	case report.Needs > 0 && shared: // it had only a part of the free memory, and may do with all of it
		p.oneAtATime = true
		m.restart()
	case report.Needs > 0:
		m.fail(report.Needs, p.work)
	case report.Pause:
		m.resumeAt = exact.MulSat(p.spent, pauseGrowth)
	}
}
