package search

// Incumbents by pairing, as in COMBO: each move that the sweep has yet to try is
// matched with the best state that it completes. That looks at states × moves
// solutions for the price of one search a move, and often fills the knapsack
// exactly long before the sweep would.

import "knapipe/stages/internal/exact"

// pairingSlack is how far below the goal a table is searched for each move.
const pairingSlack = 4

// pairingTicks is the work after which pairing is due: the first time as soon as
// there are some states, and then often enough to take a fifth of the work.
func (s *sweep) pairingTicks() int64 {
	if s.paired == 0 && s.frontier.size() >= 64 {
		return 0
	}
	return 4 * lookupTicks * int64(len(s.moves)-s.next)
}

func (s *sweep) pair() {
	defer func() { s.paired = s.work }()
	for i := s.next; i < len(s.moves) && s.gap >= 0; i++ {
		m := &s.moves[i]
		if m.loss > s.gap {
			continue
		}
		s.work += lookupTicks
		rest := goal{exact.SubSat(s.outlook.goal.x, m.x), exact.SubSat(s.outlook.goal.y, m.y)}
		if found, ok := s.frontier.best(rest, s.gap-m.loss, min(s.slack, pairingSlack)); ok {
			s.offer(finding{state: found, partner: m})
		}
	}
}
