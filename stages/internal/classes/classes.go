// Package classes numbers the weight classes of an instance.
package classes

import "math/bits"

// A Table gives each distinct positive size a number, from 0 in order of first
// appearance, and a value of type T. The zero Table is empty.
//
// It is an open-addressed hash table: a stage looks up every item, and Go's map
// would cost more than the rest of the stage.
type Table[T any] struct {
	Values []T // by number
	slots  []slot
	shift  int
}

type slot struct {
	size   int64
	number int
}

// Number returns the number of the class, and whether it is new.
func (t *Table[T]) Number(size int64) (number int, isNew bool) {
	if 2*len(t.Values) >= len(t.slots) {
		t.grow()
	}
	s := t.find(size)
	if isNew = s.size == 0; isNew {
		*s = slot{size, len(t.Values)}
		t.Values = append(t.Values, *new(T))
	}
	return s.number, isNew
}

// At returns the value of the class. The pointer is good until the next call.
func (t *Table[T]) At(size int64) *T {
	number, _ := t.Number(size)
	return &t.Values[number]
}

func (t *Table[T]) find(size int64) *slot {
	const golden = 0x9e3779b97f4a7c15
	i := int(uint64(size) * golden >> t.shift)
	for t.slots[i].size != size && t.slots[i].size != 0 {
		i = (i + 1) & (len(t.slots) - 1)
	}
	return &t.slots[i]
}

func (t *Table[T]) grow() {
	old := t.slots
	t.slots = make([]slot, max(64, 4*len(old)))
	t.shift = 64 - bits.TrailingZeros(uint(len(t.slots)))
	for _, s := range old {
		if s.size != 0 {
			*t.find(s.size) = s
		}
	}
}
