package sort

// Flipping takes all the copies of a row of negative weight, so an unlimited or
// huge count must first come down to what an optimum needs.
//
// Call such a row a seller: a copy frees v = −weight of room, and costs c = −profit.
// A row of positive weight is a buyer. A row's rate is profit/weight: what a
// buyer gains and a seller charges for a unit of room. Let C be the capacity and
// Δ the largest magnitude of a weight. Take an optimum with the fewest copies x
// of one seller. Unless the goal is Exact, assume c ≥ 0, for otherwise every
// copy is taken. If x > 0, then less than v of room is unused.
//
// Demand. Hence x ≤ ⌈(P − C)/v⌉, where P is the weight of all buyers.
//
// Exchange. Order the sellers by rising rate. Call a copy movable if it is a
// taken one of a buyer whose rate is no higher than this seller's, or an untaken
// one of an earlier seller. Among any v movable copies some weigh k·v together,
// with k ≤ Δ. Moving them and dropping k copies of the seller keeps the weight
// and loses no profit. So x < Δ, or fewer than v copies are movable. Either way
// x ≤ Δ + ⌈max(0, H − S − C)/v⌉, where H is the weight of the buyers with a
// higher rate, and S is the room of all the earlier sellers.
//
// Each limit keeps an optimum, so they may be applied one after another.
//
// The profit is endless if an unlimited row has a profit and no weight, or a profit
// and a negative weight unless the goal is Exact. It is also endless if an unlimited
// buyer has a higher rate than an unlimited seller, as their weights then cancel at a
// gain. In every other case H is finite for each unlimited seller, and so all counts
// become finite. An Exact instance with such rows is called endless unless its reach
// (reach.go) rules out a fill. It may have none, but it has no optimum either way.

import (
	"cmp"
	"slices"

	"knapipe/format"
	"knapipe/format/pages"
	"knapipe/stages/internal/exact"
)

// limitCounts lowers the sellers' counts, and finds an endless profit. A seller
// stays Unlimited only if its limit passes 63 bits.
func (d draft) limitCounts(reach reach) error {
	if d.Count == nil {
		return nil
	}
	var most, total int64 // the largest count of a seller, and the sum of their numbers
	for row := range d.Weight {
		profit, weight := d.profit(row), d.weight(row)
		if d.unlimited(row) && profit > 0 && (weight == 0 || weight < 0 && !d.exact()) {
			return errEndless(&d.Instance, row)
		}
		if d.sells(row) {
			if !saturated(reach.positive) {
				d.limit(row, reach.positive, 0)
			}
			most = max(most, d.count(row))
			total = exact.AddSat(total, exact.MulSat(max(-profit, -weight), d.count(row)))
		}
	}
	// Spare the sorting if no exchange could lower a count, or if this is a
	// plain cover, whose numbers are all within the total.
	if most <= reach.heaviest && !saturated(most) || reach.positive == 0 && !d.exact() && !saturated(total) {
		return nil
	}
	return d.limitByExchange(reach.heaviest)
}

func errEndless(instance *format.Instance, row int) error {
	return format.Errorf(format.ErrEndless, "%s is unbounded and gives endless profit: one more copy is always better", describe(instance, row))
}

func (d draft) sells(row int) bool {
	return d.weight(row) < 0 && (d.profit(row) <= 0 || d.exact())
}

// limit lowers a seller's count to what frees enough room for the demand, and some more copies.
func (d draft) limit(row int, demand, more int64) {
	lack := exact.Of(demand).Sub(exact.Of(d.capacity()))
	if copies := exact.AddSat(max(divideUp(lack, -d.weight(row)), 0), more); !saturated(copies) {
		d.Count[row] = min(d.count(row), copies)
	}
}

func (d draft) limitByExchange(heaviest int64) error {
	buyers, sellers := d.byRate()
	// higher[i] is the weight of the buyers from the i-th on.
	higher := make([]int64, len(buyers)+1)
	best := -1 // the unlimited buyer with the highest rate
	for i, buyer := range slices.Backward(buyers) {
		higher[i] = exact.AddSat(higher[i+1], exact.MulSat(buyer.weight, d.count(buyer.row)))
		if best < 0 && d.unlimited(buyer.row) {
			best = i
		}
	}
	var sold int64 // S, or less once it saturates
	next := 0
	for _, seller := range sellers {
		for next < len(buyers) && buyers[next].compare(seller.ratio) <= 0 {
			next++
		}
		if best >= next && d.unlimited(seller.row) {
			return format.Errorf(format.ErrEndless, "%s and %s are unbounded and give endless profit: their weights cancel at a gain",
				describe(&d.Instance, buyers[best].row), describe(&d.Instance, seller.row))
		}
		if !saturated(higher[next]) {
			d.limit(seller.row, higher[next]-sold, heaviest)
		}
		sold = exact.AddSat(sold, exact.MulSat(seller.weight, d.count(seller.row)))
	}
	return nil
}

// A trader is a buyer or a seller, with its rate.
type trader struct {
	ratio
	row int
}

// byRate returns the buyers and the sellers, each by rising rate and then by row.
func (d draft) byRate() (buyers, sellers []trader) {
	buyers, sellers = pages.Make[trader](d.Len())[:0], pages.Make[trader](d.Len())[:0]
	for row := range d.Weight {
		if d.weight(row) > 0 {
			buyers = append(buyers, trader{ratio{d.profit(row), d.weight(row)}, row})
		} else if d.sells(row) {
			sellers = append(sellers, trader{ratio{-d.profit(row), -d.weight(row)}, row})
		}
	}
	for _, traders := range [][]trader{buyers, sellers} {
		slices.SortFunc(traders, func(a, b trader) int { return cmp.Or(a.compare(b.ratio), a.row-b.row) })
	}
	return buyers, sellers
}

// divideUp returns ⌈n/divisor⌉ for a positive divisor. Its magnitude saturates.
func divideUp(n exact.Int, divisor int64) int64 { return -exact.Int{}.Sub(n).FloorDiv(divisor) }
