// Package kernel holds the inner loops of the dense table, and of the simplex tableau (tableau.go). Each
// has a plain Go twin that defines it. The table's have AVX2, AVX-512 and NEON forms, chosen at start-up.
// The build tag purego leaves the assembly out.
package kernel

import "unsafe"

// Block is the number of cells that one word of a mask covers. Every slice of
// cells given to this package has a whole number of blocks.
const Block = 64

// A Cell holds a loss, from 0 to Inf.
type Cell interface{ int32 | int64 }

// Inf returns the loss of a cell that nothing reaches. Twice that still fits.
func Inf[T Cell]() T { return 1<<(8*unsafe.Sizeof(T(0))-2) - 1 }

// A Direction is the order in which Relax visits the cells.
type Direction int

// The directions.
const (
	Rising  Direction = 1
	Falling Direction = -1
)

// Relax lowers each dst[i] to src[i]+loss if that is less, and sets bit i of
// the masks to whether it did. The slices may overlap if the direction reads
// each cell before writing it: Falling if dst lies above src, Rising if below.
func Relax[T Cell](dst, src []T, loss T, masks []uint64, direction Direction) {
	if len(dst) > 0 {
		relax(dst, src[:len(dst)], loss, masks[:len(dst)/Block], direction)
	}
}

// Lesser sets each dst[i] to the lesser of kept[i] and moved[i]+loss. It is Relax into a
// buffer of its own, for a table that needs no masks.
func Lesser[T Cell](dst, kept, moved []T, loss T) {
	if len(dst) > 0 {
		lesser(dst, kept[:len(dst)], moved[:len(dst)], loss)
	}
}

// Least returns the least of the cells, which must not be empty.
func Least[T Cell](cells []T) T { return least(cells) }

// Fill sets every cell to Inf.
func Fill[T Cell](cells []T) {
	const seed, stride = 16, 2048 // the copies stay in the first-level cache
	for i := range cells[:min(seed, len(cells))] {
		cells[i] = Inf[T]()
	}
	for done := seed; done < len(cells); {
		done += copy(cells[done:], cells[:min(done, stride)])
	}
}

func relaxGo[T Cell](dst, src []T, loss T, masks []uint64, direction Direction) {
	block := 0
	if direction == Falling {
		block = len(masks) - 1
	}
	for range masks {
		from := [Block]T(src[block*Block:]) // a copy, as the block may overlap it
		to := (*[Block]T)(dst[block*Block:])
		var mask uint64
		for i := Block - 1; i >= 0; i-- {
			change := int64(from[i] + loss - to[i])
			mask = mask<<1 | uint64(change)>>63
			to[i] += T(change & (change >> 63))
		}
		masks[block] = mask
		block += int(direction)
	}
}

func lesserGo[T Cell](dst, kept, moved []T, loss T) {
	for i := range dst {
		dst[i] = min(kept[i], moved[i]+loss)
	}
}

func leastGo[T Cell](cells []T) T {
	least := cells[0]
	for _, c := range cells {
		least = min(least, c)
	}
	return least
}
