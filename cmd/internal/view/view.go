// Package view shows every main record in one form, for all code that only reads records.
//
// A record leaves some copies open, under limits with prices. The capacity is one limit, and so
// are the limit on the copies and each quota. Only the constructor, in this file and in
// grouped.go, knows how each shape of record spells them.
package view

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"

	"knapipe/format"
	"knapipe/stages/oracle"
)

// A Record is a valid main record. It shares its columns, so nothing may change it.
type Record struct {
	Kind   format.Kind
	Name   string
	Origin *format.Origin // or nil
	Account

	// Problem is what the fixed copies leave to decide. Its entries are the sorted items or, in a later
	// record, runs of their copies. A solved record has no entries and no limits.
	oracle.Problem
	Item []int64 // each entry's sorted item; never decreasing
	// Prefix is the prefix solution g, as a count for each entry. It takes the copies whose margin
	// at the prices is positive, and leaves those whose margin is negative. It need not keep the limits.
	Prefix []int64
	Fixed  format.Selection
	Parts  []Part

	Incumbent *format.Selection // the best solution known, or nil
	Bound     int64             // nothing that beats the incumbent has more profit; math.MaxInt64 if none is stated
	BoundBy   string            // the name of the bound that proved it, if that is known
	Status    format.Status     // of a solved record

	// If the problem is Ordered, the capacity is its only limit, and the promises are about x* alone.
	// Otherwise they are about every solution that beats the incumbent, and the fields below are zero.
	Axis   format.Axis
	Break  int         // the first entry that g does not take whole
	Proven *format.Gap // what the reduce stage says of the gap, or nil
}

// A Part is a sum over some entries, with a promise of how far it moves from its value in g.
type Part struct {
	oracle.Limit       // that promise
	Up, Down     int64 // math.MaxInt64 is no bound
	// In an ordered record the sum is the distance from g, and Up is the part's Δ.
	Bound  string         // the name of the bound that gave Up, if that is known
	Bounds []format.Bound // all that were tried
	Quota  *oracle.Limit  // that of the group which makes up the part, or nil
}

// Of returns the view of a *format.Sorted, Reduced, Partitioned or Solved. The origin may be nil.
// The figures of a record mean nothing unless it is valid, so Of refuses one that is not.
func Of(origin *format.Origin, record any) (*Record, error) {
	r := &Record{Origin: origin, Bound: math.MaxInt64}
	var err error
	switch v := record.(type) {
	case *format.Sorted:
		r.Kind, r.Name, r.Account = format.KindSorted, v.Name, newAccount(v.History, v.Pieces, v.Trace, "")
		if err = v.Validate(); err == nil {
			r.setSorted(v)
		}
	case *format.Reduced:
		r.Kind, r.Name = format.KindReduced, v.Name
		if err = v.Validate(); err == nil {
			r.setReduced(v)
		}
	case *format.Partitioned:
		r.Kind, r.Name = format.KindPartitioned, v.Name
		if err = v.Validate(); err == nil {
			r.setReduced(&v.Reduced)
			r.setParts(v)
		}
	case *format.Solved:
		r.Kind, r.Name, r.Account, r.Ordered = format.KindSolved, v.Name, solvedAccount(v), !v.Grouped
		if r.Status, r.Bound, err = v.Status, v.Bound, v.Validate(); v.Status == format.Optimal || v.Status == format.Feasible {
			r.Incumbent = &v.Solution
		}
	default:
		return nil, fmt.Errorf("a %T is no main record", record)
	}
	if origin != nil {
		r.Name = cmp.Or(r.Name, origin.Name)
	}
	if err = cmp.Or(err, r.suitsOrigin()); err != nil {
		return nil, r.Place(err)
	}
	return r, nil
}

// Place names the record in an error about one of its fields. It leaves nil alone.
func (r *Record) Place(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s record %q: %w", r.Kind, r.Name, err)
}

// suitsOrigin finds the record of a stage that has dropped the limits which it does not know.
func (r *Record) suitsOrigin() error {
	switch o := r.Origin; {
	case o == nil || r.Ordered == (o.Infeasible || o.IsPlain()):
		return nil
	case r.Ordered:
		return format.Errorf(format.ErrInvalid, "groups: it has none, but its origin has: a stage before this one does not know groups")
	}
	return format.Errorf(format.ErrInvalid, "groups: it has some, but its origin has none to choose from")
}

func (r *Record) setSorted(s *format.Sorted) {
	items := s.Items
	if s.Groups != nil {
		items = s.Groups.Items
	}
	r.Item = make([]int64, items.Len())
	for i := range r.Item {
		r.Item[i] = int64(i)
	}
	if s.Groups != nil {
		r.setGrouped(s.Groups)
	} else {
		r.setOrdered(items, s.Capacity, s.Axis)
	}
}

func (r *Record) setReduced(v *format.Reduced) {
	r.Account = newAccount(v.History, v.Pieces, v.Trace, v.Reason)
	if g := v.Groups; g != nil {
		r.Item, r.Fixed, r.Incumbent, r.Bound, r.BoundBy = g.Item, g.Fixed, g.Incumbent, g.Bound, g.BoundBy
		r.setGrouped(&g.Grouped)
		return
	}
	r.Item, r.Fixed, r.Incumbent, r.Proven = v.Item, v.Fixed, &v.Incumbent, v.Gap
	r.setOrdered(v.Items, v.Capacity, v.Axis)
}

func (r *Record) setOrdered(items format.Items, capacity int64, axis format.Axis) {
	p, prefix, breakItem := oracle.Knapsack(items, capacity)
	r.Problem, r.Prefix, r.Break, r.Axis = *p, prefix, breakItem, axis
}

func (r *Record) setParts(p *format.Partitioned) {
	if p.Groups != nil {
		r.setGroupParts(p.GroupParts)
		return
	}
	for _, part := range p.Parts {
		// A copy that is dropped from g adds to the distance as one that is added does.
		var distance oracle.Limit
		for _, run := range slices.Sorted(slices.Values(part.Runs)) {
			size := r.Sizes(r.Axis)[run]
			if int(run) < r.Break {
				size = -size
			}
			distance.Item, distance.Use = append(distance.Item, int32(run)), append(distance.Use, size)
		}
		r.addPart(Part{Limit: distance, Up: part.Delta, Down: math.MaxInt64, Bound: part.Bound, Bounds: part.Bounds})
	}
}

// addPart turns the part's Up and Down into the ends of its limit.
func (r *Record) addPart(part Part) {
	inPrefix := part.Sum(r.Prefix)
	if part.Up < math.MaxInt64 {
		part.Max = new(big.Int).Add(inPrefix, big.NewInt(part.Up))
	}
	if part.Down < math.MaxInt64 {
		part.Min = new(big.Int).Sub(inPrefix, big.NewInt(part.Down))
	}
	r.Parts = append(r.Parts, part)
}
