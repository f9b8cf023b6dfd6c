package modular

import (
	"slices"

	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/kernel"
	"knapipe/stages/internal/scratch"
	"knapipe/stages/internal/tuning"
)

// A Move adds so much to a residue, from 0 to the modulus less 1, at a loss of at most kernel.Inf.
type Move struct{ Shift, Loss int64 }

// A Table holds the least loss of reaching each residue. A move rotates it and adds its loss,
// which is one pass of a vector kernel.
type Table[T kernel.Cell] struct {
	size int
	// The cells, followed by the first of them again, so that a block may be read from any residue on.
	now, spare []T
}

// NewTable returns a table in which every residue has this loss.
func NewTable[T kernel.Cell](arena *scratch.Arena, modulus int64, loss T) *Table[T] {
	size := int(modulus)
	t := &Table[T]{size: size, now: scratch.Make[T](arena, size+kernel.Block), spare: scratch.Make[T](arena, size+kernel.Block)}
	for i := range t.now {
		t.now[i] = loss
	}
	return t
}

// Cells returns the losses by residue. They are good until the next move.
func (t *Table[T]) Cells() []T { return t.now[:t.size] }

func (t *Table[T]) blocks() int { return (t.size + kernel.Block - 1) / kernel.Block }

// RotationWork returns the work of a move in a table of so many blocks. Apart from its cells, that is mostly divisions.
func RotationWork(blocks, perBlock int64) int64 {
	return 2*tuning.LookupWork + 2*tuning.BlocksWork(blocks, perBlock)
}

// Rotate lowers each cell to the one that lies the move's shift before it, plus its loss. Unless
// won is nil, it gets a bit for each cell that fell.
func (t *Table[T]) Rotate(m Move, won []uint64) {
	for at := t.size; at < len(t.now); {
		at += copy(t.now[at:], t.now[:at])
	}
	// The pass is one stretch, or two if its source wraps around.
	for at, end := 0, t.blocks()*kernel.Block; at < end; {
		from := t.now[(at+t.size-int(m.Shift))%t.size:]
		to := t.spare[at : at+min(end-at, len(from)/kernel.Block*kernel.Block)]
		if won == nil {
			kernel.Lesser(to, t.now[at:], from, T(m.Loss))
		} else {
			copy(to, t.now[at:])
			kernel.Relax(to, from, T(m.Loss), won[at/kernel.Block:], kernel.Rising)
		}
		at += len(to)
	}
	t.now, t.spare = t.spare, t.now
}

// Choose returns the indexes of the moves that it is best to make, and its work. Cost says how bad
// it is to lose so much, and to leave so much of the room modulo the modulus.
func Choose(moves []Move, modulus, room int64, cost func(loss, left int64) float64) (chosen []int, work int64) {
	t := NewTable(nil, modulus, kernel.Inf[int64]())
	t.now[0] = 0
	blocks := t.blocks()
	won := make([]uint64, len(moves)*blocks)
	for i, m := range moves {
		t.Rotate(m, won[i*blocks:])
	}
	room = exact.Mod(room, modulus)
	best, least := int64(0), cost(0, room)
	for reached, loss := range t.Cells() {
		if loss == kernel.Inf[int64]() {
			continue
		}
		if c := cost(loss, exact.Mod(room-int64(reached), modulus)); c < least {
			best, least = int64(reached), c
		}
	}
	for i, m := range slices.Backward(moves) {
		if won[i*blocks+int(best/kernel.Block)]>>(best%kernel.Block)&1 == 1 {
			chosen, best = append(chosen, i), exact.Mod(best-m.Shift, modulus)
		}
	}
	return chosen, int64(len(moves))*RotationWork(int64(blocks), tuning.Table64Work) + modulus*tuning.StateWork
}
