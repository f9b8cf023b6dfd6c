package core

import (
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/price"
)

// A Gap measures how far a change falls below the fractional optimum.
//
// Price size and value so that the break run breaks even. The loss of a copy is the
// price of its size less that of its value. No loss is negative, because g takes the
// copies that are better than the break run and none that is worse. The losses of a
// change that meets the target, with the price of its slack (the size that it leaves
// unused), sum to at most Limit.
//
// Where 61 bits are too few, losses are rounded down and Limit up.
type Gap struct {
	Limit int64 // −1 if even the fractional optimum fails the target

	prices price.Prices
	scale  price.Scale
	slack  int64
}

// Gap returns the gap of a target.
func (c *Core) Gap(t Target) Gap {
	prices := price.Through(c.Break().Size, c.Break().Value)
	return Gap{prices: prices, scale: price.ScaleFor(prices.Gap(t.Size, t.Value))}.For(t)
}

// For returns the gap of a harder target, under which every copy has the same loss.
func (g Gap) For(t Target) Gap {
	gap := g.prices.Gap(t.Size, t.Value)
	g.Limit, g.slack = g.scale.Gap(gap), gap.Abs().Div(exact.Of(g.prices.Size))
	return g
}

// Loss returns the loss of one copy. It saturates above Limit, at less than 2⁶².
func (g *Gap) Loss(r Run) int64 {
	// Most numbers are small, and bounds spend much of their time here.
	if g.scale == 0 && g.prices.Size|g.prices.Value|r.Magnitude()|max(r.Value, -r.Value) < 1<<31 {
		return g.prices.Size*r.Size - g.prices.Value*r.Value
	}
	return g.scale.Loss(g.prices.Loss(r.Size, r.Value))
}

// MostSlack returns the most size that a change within the gap leaves unused.
func (g *Gap) MostSlack() int64 { return g.slack }

// SlackLoss returns the price of leaving so much size unused. It saturates as Loss does.
func (g *Gap) SlackLoss(size int64) int64 { return g.scale.Loss(exact.Mul(g.prices.Size, size)) }
