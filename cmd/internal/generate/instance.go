package generate

import (
	"errors"
	"fmt"
	"iter"
	"math"
)

type item struct{ profit, weight, count int64 }

// An Instance draws its items anew as it is written, so it needs no memory for them.
type Instance struct {
	name           string
	size, capacity int64
	counted        bool
	items          iter.Seq[item]
}

// Instances checks all the names, so that a typo in the last leaves no partial output.
func Instances(names []string) ([]Instance, error) {
	if len(names) == 0 {
		return nil, errors.New("name an instance, such as " + example)
	}
	instances := make([]Instance, len(names))
	for i, name := range names {
		r, err := parse(name)
		if err == nil {
			instances[i], err = r.instance()
		}
		if err != nil {
			return nil, fmt.Errorf("%q: %w", name, err)
		}
	}
	return instances, nil
}

func (r recipe) instance() (Instance, error) {
	if r.family.name == minplusName {
		return Instance{r.name, 2 * (r.span/2 - 1), r.span - 1, r.copies > 1, r.minplus}, nil
	}
	var total int64
	for it := range r.sample {
		if it.count > (math.MaxInt64-total)/it.weight {
			return Instance{}, errors.New("the total weight passes 63 bits; lower N, R or U")
		}
		total += it.weight * it.count
	}
	_, percent := r.open()
	return Instance{r.name, r.items, total/100*percent | 1, r.copies > 1, r.sample}, nil
}

// open starts the source. Its first number is the capacity's share of the total weight.
func (r recipe) open() (s *source, percent int64) {
	s = new(source(r.seed))
	return s, s.between(25, 75)
}

func (r recipe) sample(yield func(item) bool) {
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
func (r recipe) minplus(yield func(item) bool) {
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
