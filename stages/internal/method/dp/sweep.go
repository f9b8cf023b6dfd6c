package dp

// A sweep: one step for each move, and between steps the tasks that keep the frontier
// small and the incumbent good. Each task is due when the steps since its last time have
// cost a few times as much as it does, so all together they take a fixed share of the work.

import (
	"context"
	"math"
	"slices"

	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/kernel"
	"knapipe/stages/internal/price"
	"knapipe/stages/internal/scratch"
	"knapipe/stages/internal/tuning"
	"knapipe/stages/method"
)

const (
	// A dense frontier is reviewed after some steps, and after several times the cost of
	// reading the cells that could meet the target.
	reviewWork, reviewWorkPerCell = 16 * tuning.StepWork, 12
	// pairingWork, for each move ahead, passes between two pairings. That gives them a fifth of the work.
	pairingWork = 4 * tuning.LookupWork
	// statesToPair make the first pairing worth its searches.
	statesToPair = 64
	// pairingSlack is how far below the target a table is read for each move. A dense one
	// nearly always has a state that close.
	pairingSlack = 4
	// The bounds take reachWork for each move ahead, and reachInterval gives them a sixteenth of the work.
	reachWork, reachInterval = 6 * tuning.ScanWork, 16 * reachWork
	// A segment of a completion bound costs as much as a few states or blocks do in a step.
	leastSegments, statesPerSegment, blocksPerSegment = 4, 8, 32
	// recentSteps is the memory of the moving averages behind a forecast.
	recentSteps = 4
	// A list of more than growingStates that still gains leastGrowth doublings a step is not
	// being pruned. Shorter ones all grow so.
	growingStates, leastGrowth = 2048, 0.4
)

// A sweep can pause after any step. The frontier then holds, for every solution that
// beats the incumbent and that the bounds allow, a state that is at least as good as what
// the solution does with the moves before next.
type sweep struct {
	*plan
	completion
	tuned  *thresholds
	turn   method.Turn    // the current one; its gain follows the sweep's own finds
	report *method.Report // of that turn

	next      int
	frontier  frontier
	form      form
	lossless  bool  // no state so far has had a loss
	held      int64 // bytes of the frontier
	traceback traceback
	marks     []mark   // of the latest step
	finding   *finding // yet to be traced
	best      solution

	recentStep int64   // a moving average of a step's work
	growth     float64 // and of the doublings of the frontier in a step

	// The work so far, and what it was at each task's last time.
	work, reviewed, paired, asked int64
	counted                       struct{ work, blocks int64 }
}

func newSweep(p *plan, t *thresholds) *sweep {
	return &sweep{
		plan: p, tuned: t, lossless: true, best: solution{gain: math.MinInt64},
		completion: completion{
			reachUp: math.MaxInt64, reachDown: math.MaxInt64,
			up: scratch.Room[price.Segment](scratch.Of(p.core), 32), down: scratch.Room[price.Segment](scratch.Of(p.core), 32),
		},
		traceback: traceback{arena: scratch.Of(p.core)}, marks: scratch.Room[mark](scratch.Of(p.core), 64),
		frontier: newList(p, slices.Values([]state{p.start})),
	}
}

// finished reports that no state can still beat the incumbent. Those that meet the
// target as they are must have been offered.
func (s *sweep) finished() bool { return s.frontier.size() == 0 || s.suffixes[s.next].cheapest > s.gap }

// advance takes a turn, and adds to its report. It stops early if the gap halves, as the
// bounds may then do more than the sweep can.
func (s *sweep) advance(ctx context.Context, turn method.Turn, report *method.Report) {
	s.turn, s.report = turn, report
	s.aim()
	start, enough := s.work, s.gap/2
	s.review()
	for !s.finished() && report.Needs == 0 && s.gap >= enough {
		s.step()
		if s.form == asList || s.due(s.reviewed, s.reviewInterval()) {
			s.review()
		}
		if s.due(s.paired, s.pairingInterval()) {
			s.pair()
		}
		if s.due(s.asked, reachInterval*int64(len(s.moves)-s.next)) {
			s.askReach()
		}
		if s.work-start >= turn.Allowance || ctx.Err() != nil {
			break
		}
	}
	s.offerBest()
	s.trace()
	report.Work += s.work - start + tuning.StepWork
}

// due reports whether a task is, given the work at its last time.
func (s *sweep) due(last, interval int64) bool { return s.tuned.eager || s.work-last >= interval }

// forecast returns the work that is left, if steps go on costing what they have lately. A long
// list that still grows is taken to go on so for half of them, or until a table is cheaper.
func (s *sweep) forecast() int64 {
	var moves int64
	for i := s.next; i < len(s.moves); i++ {
		if s.moves[i].loss <= s.gap {
			moves++
		}
	}
	step := float64(s.recentStep)
	if from, to := s.frontier.span(); s.form == asList && s.growth > leastGrowth && s.frontier.size() > growingStates {
		table := (float64(to) - float64(from)) / kernel.Block * tuning.Table64Work
		step = max(step, min(step*math.Exp2(s.growth*float64(moves)/2), table, 1<<50))
	}
	return exact.MulSat(moves, tuning.StepWork+int64(step))
}

// aim sets the target just above the latest incumbent.
func (s *sweep) aim() {
	s.target = s.core.Target(s.turn.Gain)
	gap := s.prices.Gap(s.target.Size, s.target.Value)
	if s.turn.Gain >= s.turn.Bound {
		gap = exact.Of(-1)
	}
	s.gap, s.slack = s.scale.Gap(gap), gap.Abs().Div(exact.Of(s.prices.Size))
}

// step tries the next move.
func (s *sweep) step() {
	m := &s.moves[s.next]
	s.ahead = s.suffixes[s.next+1]
	s.work += tuning.StepWork
	// The new states lie where the move can lead from the frontier, and where a state
	// that has lost that much can live. Often that is nowhere.
	from, to := s.frontier.span()
	lo, hi := s.span(m.loss)
	lo, hi = max(lo, exact.AddSat(from, m.size)), min(hi, exact.AddSat(to, m.size))
	if lo > hi {
		s.next++
		return
	}
	s.reform(m, lo, hi)
	if s.report.Needs > 0 {
		return
	}
	var filled int64
	before := s.frontier.size()
	s.marks, filled = s.frontier.apply(step{m.state, lo, hi, &s.completion}, s.marks[:0])
	s.report.Cells += filled
	s.growth += (math.Log2(float64(s.frontier.size()+1)/float64(before+1)) - s.growth) / recentSteps
	s.recentStep += (s.form.work(filled) - s.recentStep) / recentSteps
	s.work += s.form.work(filled) + int64(len(s.marks))*tuning.MarkWork
	s.next++
	if len(s.marks) > 0 {
		s.lossless = s.lossless && m.loss == 0
		s.record()
	}
}

// reviewInterval is the work beside which the review of a dense frontier costs little.
func (s *sweep) reviewInterval() int64 {
	return reviewWork + reviewWorkPerCell*min(s.slack, s.frontier.size())
}

// review takes the best state that meets the target, and then drops the dead ones.
func (s *sweep) review() {
	s.reviewed = s.work
	s.offerBest()
	if s.gap < 0 {
		return
	}
	// The curves get as many segments as cost little beside a step.
	detail := s.frontier.size() / statesPerSegment
	if s.form != asList {
		detail = s.frontier.size() / kernel.Block / blocksPerSegment
	}
	s.ahead = s.suffixes[s.next]
	s.rebuild(s.plan, s.next, leastSegments+int(detail))
	s.frontier.prune(&s.completion)
}

func (s *sweep) askReach() {
	if s.followsCore() && s.gap >= 0 {
		s.ask(s.plan, s.next, s.turn.Reach)
		s.work += reachWork * int64(len(s.moves)-s.next)
	}
	s.asked = s.work
}

// offerBest takes the best state that meets the target as it is.
func (s *sweep) offerBest() {
	if s.gap < 0 {
		return
	}
	if found, ok := s.frontier.best(s.target, s.gap, s.slack); ok {
		s.offer(found, nil)
	}
}

// pairingInterval makes pairing due as soon as there are some states, and from then on
// for a share of the work.
func (s *sweep) pairingInterval() int64 {
	if s.paired == 0 && s.frontier.size() >= statesToPair {
		return 0
	}
	return pairingWork * int64(len(s.moves)-s.next)
}

// pair matches each move that is yet to be tried with the best state that it completes,
// as COMBO does. That looks at states × moves solutions for the price of one search a
// move, and often fills the knapsack exactly long before the sweep would.
func (s *sweep) pair() {
	for i := s.next; i < len(s.moves) && s.gap >= 0; i++ {
		m := &s.moves[i]
		if m.loss > s.gap {
			continue
		}
		s.work += tuning.LookupWork
		rest := core.Target{Size: exact.SubSat(s.target.Size, m.size), Value: exact.SubSat(s.target.Value, m.value)}
		if found, ok := s.frontier.best(rest, s.gap-m.loss, min(s.slack, pairingSlack)); ok {
			s.offer(found, m)
		}
	}
	s.paired = s.work
}

// offer raises the incumbent to a state that meets the target, with one more move or none.
func (s *sweep) offer(found state, partner *move) {
	s.finding = &finding{found, partner, len(s.traceback.steps)}
	if partner != nil {
		found.size, found.value = found.size+partner.size, found.value+partner.value
	}
	s.turn.Gain, _ = s.core.Effect(found.size, found.value)
	s.aim()
}
