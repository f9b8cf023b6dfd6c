package sort

// With exactly k copies, the rows are one set with a count, and Newton's method in package
// relax finds the best price on weight. It takes about twenty picks of the k best copies.
//
// Among millions of rows, a sample shows about where the k-th lies. One pass then takes the rows
// that are well before it, and only the few near it are ranked. The same rows nearly always decide the
// price, so that is looked for among them first. Both guesses are checked on all the rows.

import (
	"context"
	"math"

	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/relax"
)

const (
	// One row in sampleStride is sampled, if there are sampledRows: with fewer, too many are near.
	sampleStride, sampledRows = 32, 1 << 16
	// The near rows lie within nearErrors/√(sample size) of the k-th, as a share of all the copies.
	// That is a dozen standard errors.
	nearErrors = 6
	// mostPriceSteps is more than Newton's method takes on numbers of 63 bits. Any price is sound.
	mostPriceSteps = 256
)

// A ranking is rows with copies, among which the best are picked.
type ranking []entry

// work returns about what it takes to find the price and the extreme picks: a few dozen picks at
// ten units a row, or with a sample about ten.
func (r ranking) work() int64 {
	if len(r) < sampledRows {
		return 400 * int64(len(r))
	}
	return 100 * int64(len(r))
}

// A pick is a selection's totals, and the worst of its copies.
type pick struct {
	profit, weight exact.Int
	copies         int64
	last           entry
}

func (p *pick) add(row entry, copies int64) {
	p.profit, p.weight = p.profit.Add(exact.Mul(row.profit, copies)), p.weight.Add(exact.Mul(row.weight, copies))
	p.copies = addCounts(p.copies, copies)
}

// plus returns the totals of the pick with some more. They saturate.
func (p pick) plus(more relax.Totals) relax.Totals {
	return relax.Totals{Profit: p.profit.Add(exact.Of(more.Profit)).Clamp(), Weight: p.weight.Add(exact.Of(more.Weight)).Clamp()}
}

func (p pick) totals() relax.Totals { return p.plus(relax.Totals{}) }

// top picks the k copies with the greatest a·profit + b·weight, or all if there are fewer. Of equal
// ones it takes the lighter, and then the more profitable.
func (r ranking) top(k, a, b int64) pick {
	first := relax.Rate{Profit: -b, Weight: a}
	p, r := r.around(k, first)
	for _, rate := range []relax.Rate{first, {Profit: 1}, {Weight: 1}} {
		if len(r) > 1 && p.copies < k {
			last := r.threshold(k-p.copies, rate)
			r = r.between(last, last, rate, &p)
		}
	}
	for _, row := range r { // they are identical
		p.add(row, min(row.count, k-p.copies))
		p.last = row
	}
	return p
}

// threshold returns the key of the k-th best copy.
func (r ranking) threshold(k int64, rate relax.Rate) exact.Int {
	ranks := make([]relax.Rank, len(r))
	for i, row := range r {
		ranks[i] = relax.Rank{Key: rate.Key(row.profit, row.weight), Count: row.count}
	}
	last, _ := relax.Threshold(ranks, k)
	return last
}

// between returns the rows whose keys are from low to high, and adds those above to the pick.
func (r ranking) between(low, high exact.Int, rate relax.Rate, above *pick) (rows ranking) {
	for _, row := range r {
		if key := rate.Key(row.profit, row.weight); high.Less(key) {
			above.add(row, row.count)
		} else if !key.Less(low) {
			rows = append(rows, row)
		}
	}
	return rows
}

// around returns a pick of fewer than the k best copies, and some rows that hold the rest of them.
func (r ranking) around(k int64, rate relax.Rate) (sure pick, near ranking) {
	if len(r) < sampledRows {
		return pick{}, r
	}
	sample := r.sample()
	margin := int64(float64(sample.copies()) * nearErrors / math.Sqrt(float64(len(sample))))
	low, high := exact.Mul(math.MinInt64, math.MaxInt64).Times(2), exact.Mul(math.MaxInt64, math.MaxInt64).Times(2)
	if k/sampleStride > margin {
		high = sample.threshold(k/sampleStride-margin, rate)
	}
	if end := addCounts(k/sampleStride, margin); end < sample.copies() {
		low = sample.threshold(end, rate)
	}
	near = r.between(low, high, rate, &sure)
	if sure.copies >= k || near.copies() < k-sure.copies {
		return pick{}, r
	}
	return sure, near
}

func (r ranking) sample() ranking {
	sample := make(ranking, len(r)/sampleStride)
	for i := range sample {
		sample[i] = r[i*sampleStride+i%sampleStride] // no period of the input is in step with that
	}
	return sample
}

func (r ranking) copies() (sum int64) {
	for i := range r {
		sum = addCounts(sum, r[i].count)
	}
	return sum
}

// A price is the best λ, and a copy whose p − λ·w is the k-th greatest.
type price struct {
	ratio // in lowest terms
	kth   entry
	// step divides the differences in weight among all the copies that tie with
	// that one, and is a multiple of λ's denominator.
	step int64
	near ranking // the rows of least loss
}

// price returns the best λ for k copies, given the picks at its two extremes.
// Their totals, and so all others, differ by numbers that fit in 63 bits.
func (r ranking) price(ctx context.Context, k, capacity int64, heavy, light pick) price {
	if heavy.weight == light.weight { // one selection is best at any price
		return price{ratio{1, 1}, r.top(k, 1, -1).last, 1, nil}
	}
	// A selection that fills the capacity counts as heavy, which keeps λ above 0,
	// unless there is none lighter.
	b := relax.Bracket{Light: light.totals(), Heavy: heavy.totals(), Room: max(capacity-1, light.weight.Clamp())}
	at := r.settle(ctx, k, &b)
	slope := b.Crossing()
	key := slope.Key(at.profit, at.weight)
	var step int64
	for _, row := range r {
		if slope.Key(row.profit, row.weight) == key {
			step = exact.GCD(max(row.weight-at.weight, at.weight-row.weight), step)
		}
	}
	divisor := exact.GCD(max(slope.Profit, -slope.Profit), slope.Weight)
	return price{ratio{slope.Profit / divisor, slope.Weight / divisor}, at, step, r.nearest(slope, key)}
}

// settle narrows a bracket for k copies until it crosses at the best price. It returns the worst copy there.
func (r ranking) settle(ctx context.Context, k int64, b *relax.Bracket) (last entry) {
	if len(r) >= sampledRows {
		if guess, ok := r.sample().bracket(ctx, k/sampleStride, b.Room/sampleStride); ok {
			sure, near := r.around(k, guess.Crossing())
			if len(near) < len(r)/2 {
				guess, ok = near.bracket(ctx, k-sure.copies, exact.Of(b.Room).Sub(sure.weight).Clamp())
			}
			if ok && len(near) < len(r)/2 {
				b.Light, b.Heavy = sure.plus(guess.Light), sure.plus(guess.Heavy)
			}
		}
	}
	for steps := 0; steps < mostPriceSteps && ctx.Err() == nil; steps++ {
		slope := b.Crossing()
		best := r.top(k, slope.Weight, -slope.Profit)
		if last = best.last; b.Step(slope, best.totals()) {
			break
		}
	}
	return last
}

// bracket returns the settled bracket for k copies, unless all of them fit or none.
func (r ranking) bracket(ctx context.Context, k, room int64) (b relax.Bracket, ok bool) {
	light, heavy := r.top(k, 0, -1), r.top(k, 0, 1)
	b = relax.Bracket{Light: light.totals(), Heavy: heavy.totals(), Room: room}
	ok = b.Light.Weight <= room && room < b.Heavy.Weight && within(light.weight, heavy.weight, r.top(k, 1, 0).profit, r.top(k, -1, 0).profit)
	if ok {
		r.settle(ctx, k, &b)
	}
	return b, ok
}
