// Package generate writes benchmark instances. A name such as
// strong-n10000-r1000-u1-s1 gives the same bytes on every machine and in every
// release, so a published figure needs only the name to be repeated.
package generate

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// The shapes of a name, for an instance without groups and for one with them.
const (
	Pattern      = "FAMILY-nN-rR-uU-sSEED"
	GroupPattern = "FAMILY-kK-nN-rR-sSEED"
)

const example, maxItems = "strong-n10000-r1000-u1-s1", 1_000_000_000

// A recipe is a parsed name whose numbers are in range.
type recipe struct {
	name                              string
	groups, items, span, copies, seed int64 // K or 0, N, R, U and SEED
}

// Instances checks all the names, so that a typo in the last leaves no partial output.
func Instances(names []string) (instances []Instance, err error) {
	if len(names) == 0 {
		return nil, errors.New("name an instance, such as " + example)
	}
	for _, name := range names {
		r, f, err := parse(name)
		if err != nil {
			return nil, fmt.Errorf("%q: %w", name, err)
		}
		in := f.build(r)
		in.recipe = r
		if in.capacity == tooHeavy {
			return nil, fmt.Errorf("%q: the total weight passes 63 bits; lower N, R or U", name)
		}
		instances = append(instances, in)
	}
	return instances, nil
}

// A field is one letter of a name with the number that follows it.
type field struct {
	letter, meaning string
	interval
	value *int64
}

// parse keeps K·N within maxItems and R within its family's range, so that all sums of groups fit in 63 bits.
func parse(name string) (r recipe, f family, err error) {
	words := strings.Split(name, "-")
	if len(words) != 5 {
		return r, f, fmt.Errorf("a name reads %s, as in %s, or with groups %s", Pattern, example, GroupPattern)
	}
	hasGroups := strings.HasPrefix(words[1], "k")
	if f, err = findFamily(words[0], hasGroups); err != nil {
		return r, f, err
	}
	r = recipe{name: name, copies: 1}
	span := field{"r", "the range of " + f.name, f.ranges, &r.span}
	fields := []field{{"n", "the number of items", interval{0, maxItems}, &r.items}, span,
		{"u", "the largest count", interval{1, math.MaxInt64}, &r.copies}, {"s", "the seed", interval{0, math.MaxInt64}, &r.seed}}
	if hasGroups {
		fields = []field{{"k", "the number of groups", interval{1, maxItems / 3}, &r.groups},
			{"n", "the number of items in a group", interval{1, 1_000_000}, &r.items}, span, {"s", "the seed", interval{0, math.MaxUint32}, &r.seed}}
	}
	for i, field := range fields {
		err = cmp.Or(err, field.read(words[i+1]))
	}
	if err == nil && r.groups*r.items > maxItems {
		err = fmt.Errorf("the number of items, K times N, must be at most %d", maxItems)
	}
	return r, f, err
}

func findFamily(name string, hasGroups bool) (family, error) {
	var names []string
	for _, f := range families(hasGroups) {
		names = append(names, f.name)
		if f.name == name {
			return f, nil
		}
	}
	err := fmt.Errorf("no family is called %q; choose from %s", name, strings.Join(names, ", "))
	if hasGroups {
		err = fmt.Errorf("with groups, %w", err)
	}
	return family{}, err
}

func (f field) read(word string) (err error) {
	digits, ok := strings.CutPrefix(word, f.letter)
	if !ok || digits == "" || strings.Trim(digits, "0123456789") != "" {
		return fmt.Errorf("found %q in place of the letter %s and %s, in digits", word, f.letter, f.meaning)
	}
	if *f.value, err = strconv.ParseInt(digits, 10, 64); err != nil || *f.value < f.least || *f.value > f.most {
		return fmt.Errorf("%s must be from %d to %d, not %s", f.meaning, f.least, f.most, digits)
	}
	return nil
}
