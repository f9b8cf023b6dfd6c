package bound

// The table of the residue bound: a knapsack table that wraps around modulo M.
//
// It starts with the price of slack in each cell, and takes the moves in turn. A run needs
// at most M − 1 copies, since M of them wrap to nothing.

import (
	"context"
	"iter"
	"math"
	"slices"

	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/kernel"
	"knapipe/stages/internal/modular"
	"knapipe/stages/internal/price"
	"knapipe/stages/internal/scratch"
	"knapipe/stages/internal/tuning"
)

const (
	// mostExactResidues is the largest table that takes 64 bits to keep its losses exact.
	// Divisors need that, as their corrected gap may be a millionth of the gap.
	mostExactResidues = 1 << 14
	// Looking up the dearest cell costs as much as rotationsPerScan rotations, so it first waits for so many.
	rotationsPerScan = 16
)

// A residueTable holds a lower bound on the loss of reaching each residue.
type residueTable struct {
	modulus int64
	gap     core.Gap // that it was made for
	loss    func(residue int64) int64
	dearest int64 // of those
	divides bool  // the modulus is an almost divisor
}

// toReach returns the least loss that changes the size by so much, slack included.
func (t *residueTable) toReach(size int64) int64 { return t.loss(exact.Mod(size, t.modulus)) }

// isNarrow reports whether the table takes 32 bits a cell. A large one does in any
// case, for speed, and drops the low bits of its losses.
func isNarrow(gap *core.Gap, modulus int64) bool {
	return gap.Limit < int64(kernel.Inf[int32]())/2 || modulus > mostExactResidues
}

// tableCost returns the work and the memory of a table, at most.
func tableCost(c *core.Core, gap *core.Gap, modulus int64) (work, bytes int64) {
	if modulus > math.MaxInt32 { // products of two residues must fit
		return math.MaxInt64, math.MaxInt64
	}
	return exact.MulSat(int64(c.Moves()), rotationWork(gap, modulus)), 2 * 8 * (modulus + kernel.Block)
}

func rotationWork(gap *core.Gap, modulus int64) int64 {
	perBlock := int64(tuning.Table64Work)
	if isNarrow(gap, modulus) {
		perBlock = tuning.Table32Work
	}
	return modular.RotationWork(modulus/kernel.Block+1, perBlock)
}

// fillTable returns the table, or nil once the target's cell has sunk to useless or the
// context has ended. It adds what it spends to the proof.
func fillTable(ctx context.Context, r Request, gap *core.Gap, modulus, useless int64, spent *Proof) *residueTable {
	if isNarrow(gap, modulus) {
		return fill[int32](ctx, r, gap, modulus, useless, spent)
	}
	return fill[int64](ctx, r, gap, modulus, useless, spent)
}

func fill[T kernel.Cell](ctx context.Context, r Request, gap *core.Gap, modulus, useless int64, spent *Proof) *residueTable {
	// Cells above the gap do not matter, so they start just above it.
	shift := max(0, exact.Of(gap.Limit+1).BitLen()-exact.Of(int64(kernel.Inf[T]())).BitLen()+1)
	ceiling, target := T(gap.Limit>>shift+1), exact.Mod(r.Target.Size, modulus)
	if gap.SlackLoss(target) <= useless {
		return nil
	}
	table := modular.NewTable(scratch.Of(r.Core), modulus, ceiling)
	for slack := range min(modulus-1, gap.MostSlack()) + 1 {
		table.Cells()[slack] = T(min(gap.SlackLoss(slack)>>shift, int64(ceiling)))
	}
	work := rotationWork(gap, modulus)
	spent.Work += modulus * tuning.StateWork / 2
	made := 0
	for move := range rotations(r.Core, gap, modulus, spent) {
		// A move that loses as much as the dearest cell changes none. That cell is
		// looked up ever more rarely, as it settles.
		if move.Loss>>shift >= int64(ceiling) {
			continue
		}
		table.Rotate(modular.Move{Shift: move.Shift, Loss: move.Loss >> shift}, nil)
		spent.Work, spent.Cells, made = spent.Work+work, spent.Cells+modulus, made+1
		if int64(table.Cells()[target])<<shift <= useless || ctx.Err() != nil {
			return nil
		}
		if made&(made-1) == 0 && made >= rotationsPerScan {
			ceiling = slices.Max(table.Cells())
		}
	}
	least := table.Cells()
	return &residueTable{
		modulus: modulus, gap: *gap, dearest: int64(slices.Max(least)) << shift,
		loss: func(residue int64) int64 { return int64(least[residue]) << shift },
	}
}

// rotations yields the moves that the gap pays for and that do not wrap to nothing. It goes outward
// on both sides at once, so the cheap ones come first, and a useless table shows early.
func rotations(c *core.Core, gap *core.Gap, modulus int64, spent *Proof) iter.Seq[modular.Move] {
	return func(yield func(modular.Move) bool) {
		sides := [2][]core.Run{c.Rising(), c.Falling()}
		for i := range 2 * max(len(sides[0]), len(sides[1])) {
			if i/2 >= len(sides[i%2]) {
				continue
			}
			r := sides[i%2][i/2]
			spent.Work += tuning.ScanWork
			step := exact.Mod(r.Size, modulus)
			if step == 0 {
				continue
			}
			for copies := range price.Chunks(min(r.Count, modulus-1)) {
				move := modular.Move{Shift: step * copies % modulus, Loss: price.Times(gap.Loss(r), copies)}
				if move.Shift != 0 && move.Loss <= gap.Limit && !yield(move) {
					return
				}
			}
		}
	}
}
