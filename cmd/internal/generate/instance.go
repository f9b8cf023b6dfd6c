package generate

import (
	"bufio"
	"fmt"
	"io"
	"iter"
	"math"
	"strconv"
)

type item struct{ profit, weight, count int64 }

// An Instance draws its items anew as it is written, so it needs no memory for them.
type Instance struct {
	size, capacity int64
	counted        bool
	items          iter.Seq[item]
}

// Instance follows the recipe. It fails if the total weight passes 63 bits.
func (r Recipe) Instance() (Instance, error) {
	if r.family.Name == minplusName {
		return Instance{2 * (r.span/2 - 1), r.span - 1, r.copies > 1, r.minplus}, nil
	}
	var total int64
	for it := range r.sample {
		if it.count > (math.MaxInt64-total)/it.weight {
			return Instance{}, fmt.Errorf("%q: the total weight passes 63 bits; lower N, R or U", r.name)
		}
		total += it.weight * it.count
	}
	_, percent := r.open()
	return Instance{r.items, total/100*percent | 1, r.copies > 1, r.sample}, nil
}

// open starts the source. Its first number is the capacity's share of the total weight.
func (r Recipe) open() (s *source, percent int64) {
	s = new(source(r.seed))
	return s, s.between(25, 75)
}

func (r Recipe) sample(yield func(item) bool) {
	s, _ := r.open()
	next := r.family.start(s, r.span)
	for range r.items {
		profit, weight := next()
		if !yield(item{profit, weight, s.between(1, r.copies)}) {
			return
		}
	}
}

// minplus is the reduction of Cygan, Mucha, Węgrzycki and Włodarczyk. It asks
// whether a sequence of length R/2 is superadditive, and one planted entry
// makes the answer no.
func (r Recipe) minplus(yield func(item) bool) {
	s := source(r.seed)
	capacity, heavy := r.span-1, 1000*r.span*r.span
	planted := s.between(r.span/4, r.span/2-1)
	for weight := int64(1); weight < r.span/2; weight++ {
		profit := 3000*weight - s.between(1000, 2000)
		if weight == planted {
			profit = 3000*weight - 2100
		}
		if !yield(item{profit, weight, r.copies}) || !yield(item{heavy - profit, capacity - weight, r.copies}) {
			return
		}
	}
}

// Write writes a line "n capacity", then a line "profit weight" for each item,
// or "profit weight count" if U is above 1.
func (in Instance) Write(w io.Writer) error {
	out := bufio.NewWriterSize(w, 1<<16)
	if err := writeRow(out, in.size, in.capacity); err != nil {
		return err
	}
	for it := range in.items {
		row := []int64{it.profit, it.weight, it.count}
		if !in.counted {
			row = row[:2]
		}
		if err := writeRow(out, row...); err != nil {
			return err
		}
	}
	return out.Flush()
}

func writeRow(out *bufio.Writer, numbers ...int64) error {
	line := out.AvailableBuffer()
	for _, number := range numbers {
		line = append(strconv.AppendInt(line, number, 10), ' ')
	}
	line[len(line)-1] = '\n'
	_, err := out.Write(line)
	return err
}
