package partition

// A partition by loss. The loss per weight rises outward from the break, and a
// part ends wherever it has doubled. The gap buys half as much weight in each
// part as in the one before, so the loss bound is nearly tight in all of them.

import (
	"math"

	"knapipe/stages/internal/price"
)

func (in *instance) byLoss() (drafts []draft) {
	all := in.all()
	for _, band := range in.bands(all.inside) {
		drafts = append(drafts, draft{inside: band})
	}
	for _, band := range in.bands(all.outside) {
		drafts = append(drafts, draft{outside: band})
	}
	return drafts
}

// bands cuts a side where the loss per weight passes a power of two. Any
// cut is sound, so a float may decide.
func (in *instance) bands(side []portion) (bands [][]portion) {
	line := price.Prices{Value: 1} // if all fit, there is no break item
	if in.Break < in.Len() {
		line = price.Prices{Size: in.Profit[in.Break], Value: in.Weight[in.Break]}
	}
	start, current := 0, 0
	for i, c := range side {
		band := math.Ilogb(line.Loss(in.Weight[c.run], in.Profit[c.run]).Abs().Float() / float64(in.sizes[c.run]))
		if i > 0 && band != current {
			bands, start = append(bands, side[start:i]), i
		}
		current = band
	}
	if start < len(side) {
		bands = append(bands, side[start:])
	}
	return bands
}
