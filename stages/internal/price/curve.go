package price

import (
	"sort"

	"knapipe/stages/internal/exact"
)

// A Curve is the least loss of covering each distance with some copies, if a copy may
// be taken in part. The cheapest way takes them by rising loss per unit of size, so
// the curve is convex and has a segment for each. The last one goes on for ever.
//
// Scaling may put the rates out of order. But each is at most its true rate, and those
// are in order, so the curve stays a lower bound.
type Curve []Segment

// A Segment is a stretch of distance that is paid for at one rate.
type Segment struct {
	From, Base int64 // where it starts, and the loss of getting there
	Size, Loss int64 // its rate is Loss/Size
}

// At returns the segment that holds the distance.
func (c Curve) At(distance int64) int {
	return sort.Search(len(c), func(i int) bool { return c[i].From > distance }) - 1
}

// Cost returns the loss of a distance, rounded down. None at or below 0 has a loss.
func (c Curve) Cost(distance int64) int64 {
	if distance <= 0 {
		return 0
	}
	s := &c[c.At(distance-1)] // which ends there at the latest: those beyond may have saturated
	return min(exact.AddSat(s.Base, exact.Mul(distance-s.From, s.Loss).Div(exact.Of(s.Size))), MostLoss)
}

// Furthest returns the greatest distance that a budget of 0 or more pays for.
func (c Curve) Furthest(budget int64) int64 {
	s := &c[sort.Search(len(c), func(i int) bool { return c[i].Base > budget })-1]
	return exact.AddSat(s.From, exact.Mul(budget-s.Base, s.Size).Div(exact.Of(s.Loss)))
}
