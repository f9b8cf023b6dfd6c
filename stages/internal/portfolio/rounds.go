package portfolio

// Who works next, and for how long.
//
// Each method forecasts its remaining work. The one that looks nearest to its end is the leader. In a
// round it gets several shares of the work, and each other method gets one. So together they cost a
// fixed multiple of the one that succeeds, however wrong the forecasts are.
//
// A method cannot stop in the middle of a step, so it may do more than its share. Each therefore has a
// balance: shares add to it, work takes from it, and only a positive balance earns a turn. New shares
// are handed out when no balance is positive.

import (
	"cmp"
	"context"
	"math"
	"slices"

	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/tuning"
	"knapipe/stages/method"
)

const (
	// The leader's allowance is the work so far divided by roundShare. So rounds are few, and a poor
	// choice of leader is soon made again. longestRound keeps progress reports some dozens of milliseconds apart.
	roundShare, longestRound = 4, 1 << 25
	// leaderShares make the leader's allowance. The others together then get about as much as it does.
	leaderShares = 6
	// A method whose cost is known exactly joins once the others have spent that cost divided by certainShare.
	// It then gets as much as a leader, so the whole search costs about twice what it does alone.
	certainShare = 4
	// Aspiration gets as much as a leader while every steady forecast is over farAhead times the work so far.
	// It gets nothing once one is under nearAhead times that, as a better incumbent would then save little.
	farAhead, nearAhead = 16, 4
	// While all methods pause, their pauses count as spent. Once that is mostSkipped times the real work,
	// none is likely to find the instance suitable later, and one is told to go on.
	mostSkipped = 1 << 10
	// A search starts anew once the core is down to restartBelow of its moves, which pays for a new plan.
	restartBelow = 0.6
)

// A member is a method, with the state of its search.
type member struct {
	*method.Method
	search     method.Search // nil until its first turn
	aspiration *aspiration   // the state behind search, if the method Aspires
	moves      int           // of the core that the search began on
	last       method.Report // of its latest turn
	balance    int64         // the work that it may do; negative if it has done more than its shares
	joined     bool          // it has had the shares that it missed by joining late
	resumeAt   int64         // the spent work at which its pause ends
	failure                  // see memory.go
}

// isNewFollower reports that the member builds on a bound's note, and has not had a turn. That turn
// often ends the search, so it comes before all others.
func (m *member) isNewFollower() bool { return m.search == nil && m.Follows != nil }

// forecast returns the work that the member looks to have left.
func (m *member) forecast() int64 {
	if m.isNewFollower() {
		return 0
	}
	return cmp.Or(m.last.Forecast, math.MaxInt64)
}

// restart drops the member's search, and with it its memory.
func (m *member) restart() { *m = member{Method: m.Method, joined: m.joined} }

// round gives some methods a turn, and then works out the bounds that are due. It reports whether
// any method could go on.
func (p *portfolio) round(ctx context.Context) bool {
	ready, alone := p.ready()
	if ready == nil {
		return false
	}
	p.takeTurns(ctx, p.choose(ready), alone)
	p.tighten(ctx, p.boundAllowance())
	for i := range p.members {
		if m := &p.members[i]; !m.Aspires && float64(p.core.Moves()) < restartBelow*float64(m.moves) {
			m.restart()
		}
	}
	return true
}

// ready returns the members that may work now, or nil if all have run out of memory. Alone says that
// there is just one, which must not pause.
func (p *portfolio) ready() (ready []*member, alone bool) {
	p.stopIfOverdue()
	p.alive = p.alive[:0]
	for i := range p.members {
		if !p.members[i].failed {
			p.alive = append(p.alive, &p.members[i])
		}
	}
	if len(p.alive) == 0 {
		return p.retry(), true
	}
	waits := func(m *member) bool { return p.dueAt(m) > p.spent && !p.tuned.eager }
	if len(p.alive) > 1 && slices.ContainsFunc(p.alive, func(m *member) bool { return !waits(m) }) {
		return slices.DeleteFunc(p.alive, waits), false
	}
	// Waiting would leave nobody at work, so the member that is due first goes now.
	first := slices.MinFunc(p.alive, func(a, b *member) int { return cmp.Compare(p.dueAt(a), p.dueAt(b)) })
	if first.last.Pause {
		p.spent = max(p.spent, min(first.resumeAt, math.MaxInt64/2))
	}
	pausedTooLong := first.last.Pause && first.resumeAt > exact.MulSat(mostSkipped, p.work+p.tuned.leastRound)
	return []*member{first}, len(p.alive) == 1 || pausedTooLong
}

// dueAt returns the spent work from which the member may have a turn.
func (p *portfolio) dueAt(m *member) int64 {
	switch {
	case m.Follows != nil && !p.hasNote(m.Follows):
		return math.MaxInt64
	case m.search == nil:
		return exact.MulSat(m.After, int64(p.core.Moves()))
	case m.Certain:
		return m.last.Forecast / certainShare
	}
	return m.resumeAt
}

// leastForecast returns the least of the forecasts that are steady, or of those that are not.
func (p *portfolio) leastForecast(steady bool) int64 {
	least := int64(math.MaxInt64)
	for i := range p.members {
		if m := &p.members[i]; m.search != nil && m.last.Steady == steady {
			least = min(least, m.forecast())
		}
	}
	return least
}

// choose returns the members whose turn it is, by rising forecast. In a short round that is only one,
// so that the next can use what it finds.
func (p *portfolio) choose(ready []*member) []*member {
	slices.SortStableFunc(ready, func(a, b *member) int { return cmp.Compare(a.forecast(), b.forecast()) })
	allowance := max(p.tuned.leastRound, min(p.spent/roundShare, longestRound, p.limit-p.spent))
	if ready[0].isNewFollower() {
		ready[0].balance = allowance/leaderShares + 1
		return ready[:1]
	}
	if !slices.ContainsFunc(ready, func(m *member) bool { return m.balance > 0 }) {
		p.handOut(ready, allowance)
	}
	chosen := slices.DeleteFunc(ready, func(m *member) bool { return m.balance <= 0 })
	if allowance < p.tuned.sideBySide || p.oneAtATime {
		return chosen[:1]
	}
	return chosen
}

// handOut adds a round's shares to the balances. The first member is the leader, and gets the allowance.
func (p *portfolio) handOut(ready []*member, allowance int64) {
	// A leader whose balance is far below 0 would miss this round, which helps nobody. So it gets as much extra as
	// leaves it half an allowance. The others get a share of the extra too, to keep the proportions.
	extra := max(-allowance/2-ready[0].balance, 0)
	for i, m := range ready {
		if !m.joined && m.After > 0 { // it gets the work of a plan, and the share that it would have had from the start
			m.joined, m.balance = true, int64(p.core.Moves())*tuning.SortWork+p.spent/leaderShares
		}
		if i == 0 {
			m.balance += allowance + extra
		} else {
			m.balance += (allowance*p.shares(m)+leaderShares-1)/leaderShares + extra/leaderShares
		}
	}
}

// shares returns how many a member gets that is not the leader.
func (p *portfolio) shares(m *member) int64 {
	switch {
	case m.Certain && m.search != nil, m.Aspires && p.leastForecast(true)/p.spent >= farAhead:
		return leaderShares
	case m.Aspires && p.leastForecast(true)/p.spent < nearAhead:
		return 0
	}
	return 1
}
