package relax

// Centre moves each price in turn to the middle of the range in which it gives the least bound.
//
// The simplex method ends on a corner, where as many items as there are priced limits have no loss. Of
// a group that gives one item, that is the best or the second best. In the middle they share their
// difference, so the items of little loss are those that are really in doubt.
// It returns the value of each item's copies at the new prices.
func (p *Program) Centre(prices []float64) (values []float64) {
	values = make([]float64, len(p.Profit))
	for i, profit := range p.Profit {
		values[i] = float64(profit)
	}
	charge := func(limit *Limit, price float64) {
		for k, item := range limit.Item {
			values[item] -= float64(price * float64(limit.Use[k])) // the conversion keeps a CPU from fusing the two
		}
	}
	for j := range p.Limits {
		charge(&p.Limits[j], prices[j])
	}
	var points []Breakpoint
	for j := len(p.Limits) - 1; j > 0; j-- { // a capacity has no such range
		// As the price rises from −∞, the sum falls from its most. The bound is least where it meets the priced end.
		limit := &p.Limits[j]
		least, most := limit.Reach(p.Count)
		low, high := float64(max(limit.Min, least)), float64(min(limit.Max, most))
		points = append(points[:0], Breakpoint{At: -prices[j], Takes: high - low})
		for k, item := range limit.Item {
			if use := float64(limit.Use[k]); use != 0 {
				points = append(points, Breakpoint{At: values[item] / use, Takes: max(use, -use) * float64(p.Count[item])})
			}
		}
		var middle float64
		for _, beyond := range [...]float64{0, 0.5} { // sums are whole, so that finds the two ends of the range
			if passed := LongStep(points, float64(most)-low+beyond); passed < len(points) {
				middle += points[passed].At / 2
			}
		}
		charge(limit, middle)
		prices[j] += middle
	}
	return values
}
