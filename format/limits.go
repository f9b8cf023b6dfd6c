package format

import "iter"

// A Limit bounds a weighted sum of the copies taken, required ones included. A second
// capacity is one, and so are "at most three from a club" and "A requires B".
type Limit struct {
	Name string // for answers and messages, such as "volume" or "club Reds"
	// Use is what one copy of each item adds to the sum, and may be negative. If Item
	// is nil, Use has an entry for every item. Otherwise it has one for each item
	// listed there, in rising order, and the other items add nothing.
	Item []int32
	Use  []int64
	// Min and Max are the least and the greatest sum. Where one is nil, that side is open.
	Min, Max *int64
	Decimals int // of Use, Min and Max: with one, 26 means 2.6
	// Rule marks a rule between two items. Answers do not list how much of it they use.
	Rule bool
}

// Terms yields each item that the limit lists, with its use.
func (l *Limit) Terms() iter.Seq2[int, int64] {
	return func(yield func(int, int64) bool) {
		for k, use := range l.Use {
			item := k
			if l.Item != nil {
				item = int(l.Item[k])
			}
			if !yield(item, use) {
				return
			}
		}
	}
}
