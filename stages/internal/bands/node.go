package bands

import (
	"slices"
	"unsafe"

	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/price"
)

// An item is the open copies of one of the search's items. A filler weighs nothing.
type item struct {
	Profit, Weight, Count int64
	index                 int
}

// A band is items[from:to], of which a solution takes so many copies. It has at least as many.
type band struct {
	from, to int
	copies   int64
}

// A node is the solutions that take its fixed copies, those of its ancestors, and each band's.
type node struct {
	parent *node
	fixed  []fixing
	items  []item // each band by rising weight, then falling profit; shared with the parent until narrowed
	bands  []band
	value  int64 // of the change that takes only the fixed copies
	room   int64 // beside them
	price  rate  // the parent's best, until the node has its own

	// Its children split the band split before items[line].
	split, line int
	priced      bool // they lie on both sides of a fractional optimum
}

// A fixing takes some copies of the search's item with this index.
type fixing struct {
	index  int
	copies int64
}

// child returns the node that takes so many copies above the line, or nil if none can.
func (n *node) child(above int64) *node {
	b := n.bands[n.split]
	if above < n.fewestAbove() || above > min(b.copies, copiesOf(n.items[n.line:b.to])) {
		return nil
	}
	bands := slices.Concat(n.bands[:n.split], []band{{b.from, n.line, b.copies - above}, {n.line, b.to, above}}, n.bands[n.split+1:])
	return &node{parent: n, items: n.items, bands: bands, value: n.value, room: n.room, price: n.price}
}

func (n *node) fewestAbove() int64 {
	b := n.bands[n.split]
	return max(0, b.copies-copiesOf(n.items[b.from:n.line]))
}

func copiesOf(items []item) (copies int64) {
	for _, it := range items {
		copies = exact.AddSat(copies, it.Count)
	}
	return copies
}

// cutBlindly draws the line through the middle of the longest band.
func (n *node) cutBlindly() {
	for i, b := range n.bands {
		if longest := n.bands[n.split]; b.to-b.from > longest.to-longest.from {
			n.split = i
		}
	}
	n.line = (n.bands[n.split].from + n.bands[n.split].to) / 2
}

// narrow keeps the copies that a solution which meets the target may change, and draws the line
// halfway along the fractional swap. It returns the whole copies that the relaxation takes above it.
//
// A band's number is given, so a copy that is dropped makes way for one that was left out, and
// loses at least the difference of their keys. The same goes for one that is added. No solution
// loses more than the gap in all.
func (s *Search) narrow(n *node) (above int64) {
	gap := exact.Mul(n.price.Weight, n.value+s.taken.Profit-s.Target).Add(exact.Mul(n.price.Profit, n.room-s.taken.Weight))
	light, heavy := n.items[s.swap.out].Weight, n.items[s.swap.in].Weight
	middle := light + (heavy-light)/2
	items, bands, open := s.kept[:0], []band(nil), s.candidate[:0]
	var out, in int
	for index, b := range n.bands {
		worstIn, bestOut := s.margins(n, b)
		from := len(items)
		if index == s.swap.band {
			n.split = len(bands)
		}
		for i := b.from; i < b.to; i++ {
			it, take := n.items[i], s.take[i]
			fewest, most := take, take
			if worstIn >= 0 && bestOut >= 0 {
				fewest -= price.Afford(gap, s.keys[i].Sub(s.keys[bestOut]), take)
				most += price.Afford(gap, s.keys[worstIn].Sub(s.keys[i]), it.Count-take)
			}
			if fewest > 0 {
				n.fixed, b.copies = append(n.fixed, fixing{it.index, fewest}), b.copies-fewest
				n.value, n.room = n.value+fewest*it.Profit, n.room-fewest*it.Weight
			}
			switch i {
			case s.swap.out:
				out = len(items)
			case s.swap.in:
				in = len(items)
			}
			it.Count = most - fewest
			if it.Count > 0 {
				items, open = append(items, it), append(open, take-fewest)
			}
			if index == s.swap.band && it.Weight <= middle {
				n.line = len(items)
			} else if index == s.swap.band {
				above += take - fewest
			}
		}
		if from < len(items) {
			bands = append(bands, band{from, len(items), b.copies})
		}
	}
	s.report.Work += int64(len(n.items)) * passWork
	s.kept, n.items, n.bands, n.priced = items, slices.Clone(items), bands, true
	if strays, parted := n.partStrays(open, out, in); parted {
		return strays
	}
	return above
}

// margins returns the band's taken item of the least key, and its untaken one of the greatest, or −1.
func (s *Search) margins(n *node, b band) (worstIn, bestOut int) {
	worstIn, bestOut = -1, -1
	for i := b.from; i < b.to; i++ {
		if s.take[i] > 0 && (worstIn < 0 || s.keys[i].Less(s.keys[worstIn])) {
			worstIn = i
		}
		if s.take[i] < n.items[i].Count && (bestOut < 0 || s.keys[bestOut].Less(s.keys[i])) {
			bestOut = i
		}
	}
	return worstIn, bestOut
}

// bytes returns about what a narrowed node holds, with its two branches.
func (n *node) bytes() int64 {
	return int64(unsafe.Sizeof(*n)+4*unsafe.Sizeof(branch{})) + int64(cap(n.items))*int64(unsafe.Sizeof(item{})) +
		int64(cap(n.bands))*int64(unsafe.Sizeof(band{})) + int64(cap(n.fixed))*int64(unsafe.Sizeof(fixing{}))
}
