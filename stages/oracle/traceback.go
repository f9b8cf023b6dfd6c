package oracle

import "slices"

// block is the number of bundles after which the states' choices are filed.
const block = 32

func bit(bundle int) uint64 { return 1 << (63 - bundle%block) }

// file makes room in the states' choices, if bundle k is the first of a block. Their high half has a bit for each
// bundle of the block that the state takes. The low half is the place where those of the later blocks are filed.
func (s *search) file(lists []list, k int) {
	if k%block != 0 {
		return
	}
	filed := &s.filed[k/block]
	for _, l := range lists {
		for i, st := range l.states {
			l.states[i].choices, *filed = uint64(len(*filed)), append(*filed, st.choices)
		}
	}
}

// A tail is the totals of a state.
type tail struct {
	room   uint64
	profit int64
}

// keepTails keeps the states of the bundles after k, if x* is wanted. There is then only one list.
func (s *search) keepTails(only list, k int) {
	if s.greatest {
		s.tails[k] = make([]tail, len(only.states))
		for i, st := range only.states {
			s.tails[k][i] = tail{st.room, st.profit}
		}
	}
}

// traceBack returns the counts of the best final state. If x* is wanted, it does not follow that state's own
// choices, but takes each bundle in turn if some tail then still fits and makes up the same profit.
func (s *search) traceBack(best state) []int64 {
	choices, needed, spent := best.choices, best.profit, uint64(0)
	for k, b := range s.bundles {
		if k%block == 0 {
			choices = s.filed[k/block][uint32(choices)]
		}
		taken := choices&bit(k) != 0
		weight, profit := plus(spent, times(uint64(s.Weight[b.item]), uint64(b.copies))), s.Profit[b.item]*b.copies
		if s.greatest {
			taken = slices.ContainsFunc(s.tails[k], func(t tail) bool { return t.room > weight && t.profit+profit >= needed })
		}
		if taken {
			s.least[b.item], needed, spent = s.least[b.item]+b.copies, needed-profit, weight
		}
	}
	return s.least
}
