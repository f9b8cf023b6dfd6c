// Package scratch lends a stage the memory that its last call has used.
//
// A small instance makes some hundred short-lived slices. From the heap they cost more than the
// search itself, in collections, cache misses and page faults. An arena hands them out from one
// block, and takes them all back at once.
package scratch

import (
	"sync"
	"sync/atomic"
	"unsafe"

	"knapipe/format/pages"
)

// mostWords limits an arena to a megabyte. A search that needs more does not notice the heap.
const mostWords = 1 << 17

// An Arena is safe for concurrent use, unless it comes from BorrowAlone. A nil Arena takes everything from the heap.
type Arena struct {
	asked, given int64 // words and values, which may be more than it has; first, for their alignment
	words        []uint64
	alone        bool

	// Values with pointers cannot lie among the words. Most solves ask for the same few in the same
	// order, so each place keeps the one that it last gave out.
	values [12]interface{ reset() }
}

// A Home is embedded in a value that lies in an arena. Only this package can name its method, so a
// public type can embed one and show nothing of it.
type Home struct{ in *Arena }

// In returns the Home of a value that lies in the arena.
func In(a *Arena) Home { return Home{a} }

func (h Home) arena() *Arena { return h.in }

// Of returns the arena of a value that embeds a Home.
func Of(v interface{ arena() *Arena }) *Arena { return v.arena() }

type value[T any] struct{ v T }

func (v *value[T]) reset() { *v = value[T]{} }

// New is new(T), for any T.
func New[T any](a *Arena) *T {
	if a == nil {
		return new(T)
	}
	place := a.add(&a.given, 1) - 1
	if place >= int64(len(a.values)) {
		return new(T)
	}
	kept, ok := a.values[place].(*value[T])
	if !ok {
		kept = new(value[T])
		a.values[place] = kept
	}
	return &kept.v
}

var arenas = sync.Pool{New: func() any { return new(Arena) }}

// Borrow returns an arena that nobody else has.
func Borrow() *Arena { return arenas.Get().(*Arena) }

// BorrowAlone is Borrow for one goroutine at a time, which spares the arena its atomic additions.
func BorrowAlone() *Arena {
	a := Borrow()
	a.alone = true
	return a
}

func (a *Arena) add(counter *int64, n int64) int64 {
	if !a.alone {
		return atomic.AddInt64(counter, n)
	}
	*counter += n
	return *counter
}

// Release takes back all that was made in the arena. Nothing may refer to that any longer.
// An arena grows only here, so a program that solves one instance pays nothing for it.
func (a *Arena) Release() {
	if a == nil {
		return
	}
	if asked := min(a.asked, mostWords); asked > int64(len(a.words)) {
		a.words = make([]uint64, min(2*asked, mostWords))
	}
	for _, v := range a.values[:min(a.given, int64(len(a.values)))] {
		v.reset()
	}
	a.asked, a.given, a.alone = 0, 0, false
	arenas.Put(a)
}

// Make is make([]T, n), for a T that holds no pointers.
func Make[T any](a *Arena, n int) []T {
	column := take[T](a, n)
	if column == nil {
		return pages.Make[T](n)
	}
	clear(column)
	return column
}

// Room is make([]T, 0, n) likewise, but what lies beyond the length is arbitrary.
func Room[T any](a *Arena, n int) []T {
	column := take[T](a, n)
	if column == nil {
		column = pages.Make[T](n)
	}
	return column[:0]
}

func take[T any](a *Arena, n int) []T {
	words := (int64(n)*int64(unsafe.Sizeof(*new(T))) + 7) / 8
	if a == nil || words == 0 || words > mostWords/4 {
		return nil
	}
	end := a.add(&a.asked, words)
	if end > int64(len(a.words)) {
		return nil
	}
	return unsafe.Slice((*T)(unsafe.Pointer(&a.words[end-words])), n)
}
