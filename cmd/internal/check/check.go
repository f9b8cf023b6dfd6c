// Package check tests records against their promises.
//
// It shares no logic with the stages, so that one mistake cannot hide in both. A record's own form
// is left to its Validate method, and all else is worked out here from the input's rows, in exact sums.
// Where a stage is asked for prices or for a certificate, what it proposes is checked like any record.
package check

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"knapipe/cmd/internal/view"
	"knapipe/format"
	"knapipe/stages/oracle"
	"knapipe/stages/sort"
)

// A Checker checks the records of one instance.
type Checker struct {
	// Sorted has the sorted items and their limits, as the origin implies them.
	// Unless it is ordered, it lacks the prices and the prefix solution.
	Sorted *view.Record
	origin *format.Origin
	rows   *oracle.Problem // what the required copies leave of the input, after any lift
}

// New checks that origin describes a sound change of its rows into sorted
// items, and returns a Checker for the records over those items.
func New(ctx context.Context, origin *format.Origin) (*Checker, error) {
	c := &Checker{origin: origin}
	err := Shape(origin)
	if err == nil {
		err = c.rebuild(ctx)
	}
	if err != nil {
		return nil, fmt.Errorf("origin record %q: %w", origin.Name, err)
	}
	return c, nil
}

// Shape checks that an origin's columns agree, and that its indexes and counts are in range.
func Shape(o *format.Origin) error {
	n := o.Len()
	misfits := func(column []int64) bool { return column != nil && len(column) != n }
	switch {
	case !slices.Contains([]format.Goal{"", format.AtMost, format.Exact, format.AtLeast}, o.Goal):
		return broken("goal: %q is not a goal", o.Goal)
	case len(o.Profit) != n || len(o.Item) != n || slices.ContainsFunc([][]int64{o.Count, o.Stated, o.Required}, misfits):
		return broken("rows: the columns differ in length")
	case slices.Contains(o.Profit, math.MinInt64) || slices.Contains(o.Weight, math.MinInt64):
		return broken("rows: a profit or a weight passes 63 bits")
	case o.Chosen != nil && (o.Chosen.Min < 0 || o.Chosen.Max < format.Unlimited):
		return broken("min_items and max_items: %d and %d are not counts", o.Chosen.Min, o.Chosen.Max)
	case o.Divisor < 1:
		return broken("divisor: %d is not positive", o.Divisor)
	case o.Bonus != 0 && o.Goal != format.Exact:
		return broken("bonus: %d, but the goal is not exact", o.Bonus)
	}
	return o.ValidateLimits()
}

// rebuild derives the sorted items from the rows.
func (c *Checker) rebuild(ctx context.Context) (err error) {
	o := c.origin
	c.rows = oracle.Of(&o.Instance)
	if o.Infeasible {
		c.Sorted, _ = sortedRecord(format.Items{}, 0)
		return c.proveInfeasible(ctx)
	}
	for row, count := range c.rows.Count {
		if least := c.rows.Least(row); least < 0 || least > count || o.Count != nil && o.Count[row] < 0 {
			return broken("count[%d]: %d, of which %d are required", row, count, least)
		}
	}
	if o.Required != nil {
		c.rows = less(c.rows, o.Required)
	}
	if o.IsPlain() {
		c.Sorted, err = c.transformed()
	} else {
		c.Sorted, err = c.renumbered()
	}
	return err
}

// renumbered returns the sorted items of an instance that keeps its limits. Each row is an item
// of its own, unless it has no copy to choose.
func (c *Checker) renumbered() (*view.Record, error) {
	o := c.origin
	if o.Divisor != 1 || o.Bonus != 0 || o.Lift != nil || o.Relaxed {
		return nil, broken("divisor, bonus, lift and relaxed: an instance with groups has none")
	}
	tight, possible := tightened(c.rows)
	if !possible || tight.Limits[0].Min.Cmp(tight.Limits[0].Max) > 0 {
		return nil, broken("infeasible: false, but no selection keeps the quotas and the capacity")
	}
	n := len(slices.DeleteFunc(slices.Clone(o.Item), func(item int32) bool { return item == format.TakeNone }))
	rowOf := slices.Repeat([]int64{-1}, n)
	for row, item := range o.Item {
		if item == format.TakeNone && tight.Count[row] == 0 {
			continue
		} else if item < 0 || int(item) >= n || rowOf[item] >= 0 {
			return nil, broken("item[%d]: %d, but the row has copies to choose, and needs one of the %d items to itself", row, item, n)
		}
		rowOf[item] = int64(row)
	}
	return &view.Record{Kind: format.KindSorted, Origin: o, Problem: *over(tight, rowOf)}, nil
}

// Priced is Sorted with prices and a prefix solution. Where the items alone do not give them, it asks the
// built-in sort stage. If that record fails the check, as after a foreign order, it returns Sorted and false.
func (c *Checker) Priced(ctx context.Context) (sorted *view.Record, ok bool) {
	if c.Sorted.Ordered {
		return c.Sorted, true
	}
	if _, proposed, err := sort.Run(ctx, c.origin.Input(), sort.Options{Threads: 1}); err == nil {
		if sorted, err = c.Check(proposed); err == nil {
			return sorted, true
		}
	}
	return c.Sorted, false
}

func broken(message string, args ...any) error {
	return format.Errorf(format.ErrInvalid, message, args...)
}

// is reports whether a sum has the value that a record states.
func is(sum *big.Int, stated int64) bool { return sum.IsInt64() && sum.Int64() == stated }

// plus returns sum + a·b.
func plus(sum *big.Int, a, b int64) *big.Int {
	product := new(big.Int).Mul(big.NewInt(a), big.NewInt(b))
	return product.Add(product, sum)
}
