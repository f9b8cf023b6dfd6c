package view

import (
	"math/big"
	"strconv"

	"knapipe/format"
	"knapipe/stages/oracle"
)

// setGrouped states the limits of a record with groups: the capacity, the copies, a quota
// for each group, even an empty one, and the further limits.
func (r *Record) setGrouped(g *format.Grouped) {
	r.Items, r.Prefix, r.Scale = g.Items, g.Taken, g.Price.Weight
	capacity, copies := oracle.Dense(oracle.Capacity, "capacity", g.Weight), oracle.Dense(oracle.Copies, "items", oracle.Ones(g.Len()))
	if capacity.Max, capacity.Price = big.NewInt(g.Capacity), big.NewInt(g.Price.Profit); g.Exact {
		capacity.Min = capacity.Max
	}
	if g.Count == nil {
		r.Count = copies.Use
	}
	r.Limits = []oracle.Limit{capacity, copies.Within(g.Chosen)}
	names, from := r.groupNames(), int64(0)
	for j, size := range g.Size {
		quota := oracle.Limit{Kind: oracle.Quota, Name: "#" + strconv.Itoa(j), Item: copies.Item[from : from+size], Use: copies.Use[:size]}
		if size > 0 && r.Item[from] < int64(len(names)) {
			quota.Name = names[r.Item[from]]
		}
		r.Limits, from = append(r.Limits, quota.Within(format.Range{Min: g.Least[j], Max: g.Most[j]})), from+size
	}
	for k := 0; g.Further != nil && k < len(g.Further.Limits); k++ {
		limit := oracle.Restate(g.Further.Limits[k])
		limit.Price = big.NewInt(g.Further.Prices[k])
		r.Limits = append(r.Limits, limit)
	}
	r.priceQuotas(r.Limits[2 : 2+len(g.Size)])
}

// groupNames returns the name of each sorted item's group, if the origin tells them. That of no group is "".
func (r *Record) groupNames() []string {
	o := r.Origin
	if o == nil || o.Groups != nil && o.Groups.Validate(len(o.Item)) != nil {
		return nil
	}
	names := make([]string, len(o.Item))
	if o.Groups == nil {
		return names
	}
	for row, item := range o.Item {
		if j := o.Groups.Of[row]; j != format.NoGroup && item >= 0 && int(item) < len(names) {
			names[item] = o.Groups.Names[j]
		}
	}
	return names
}

// priceQuotas finds the prices of the limits on copies, for a record that states only the others.
//
// Let a copy's score be its margin at those prices. A group needs a threshold between the best score
// that g leaves in it and the worst that g takes. The price of all copies is the threshold of each group
// that could give both more and fewer, and a quota that binds has the difference as its own. Only a limit
// that g meets gets a price, so the margins agree with g if and only if no other selection scores more.
func (r *Record) priceQuotas(quotas []oracle.Limit) {
	scores, copies := r.Relax().Margin, &r.Limits[1]
	var all threshold
	own := make([]threshold, len(quotas))
	for j, quota := range quotas {
		for _, item := range quota.Item {
			if r.Prefix[item] < r.Count[item] {
				own[j].atLeast(&scores[item])
			}
			if r.Prefix[item] > 0 {
				own[j].atMost(&scores[item])
			}
		}
		taken := quota.Sum(r.Prefix)
		if taken.Cmp(quota.Max) < 0 {
			all.atLeast(own[j].low)
		}
		if taken.Cmp(quota.Min) > 0 {
			all.atMost(own[j].high)
		}
	}
	setPrice := func(l *oracle.Limit, t threshold, shared *big.Int) {
		l.Price = new(big.Int).Sub(t.nearest(shared), shared)
		if end := l.Priced(); end != nil && end.Cmp(l.Sum(r.Prefix)) != 0 {
			l.Price = new(big.Int)
		}
	}
	setPrice(copies, all, new(big.Int))
	for j := range quotas {
		setPrice(&quotas[j], own[j], copies.Price)
	}
}

// A threshold is known to lie from low to high. Nil is no bound.
type threshold struct{ low, high *big.Int }

func (t *threshold) atLeast(score *big.Int) {
	if t.low == nil || score != nil && score.Cmp(t.low) > 0 {
		t.low = score
	}
}

func (t *threshold) atMost(score *big.Int) {
	if t.high == nil || score != nil && score.Cmp(t.high) < 0 {
		t.high = score
	}
}

func (t threshold) nearest(score *big.Int) *big.Int {
	t.atLeast(score)
	t.atMost(t.low)
	return t.high
}

// setGroupParts makes a part of each group's weight.
func (r *Record) setGroupParts(parts *format.GroupParts) {
	for k, j := range parts.Group {
		quota := &r.Limits[2+j]
		weight := oracle.Limit{Name: quota.Name, Item: quota.Item}
		for _, item := range quota.Item {
			weight.Use = append(weight.Use, r.Weight[item])
		}
		r.addPart(Part{Limit: weight, Up: parts.Up[k], Down: parts.Down[k], Quota: quota})
	}
}
