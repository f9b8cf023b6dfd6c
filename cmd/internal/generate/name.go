// Package generate writes benchmark instances. A name such as
// strong-n10000-r1000-u1-s1 gives the same bytes on every machine and in every
// release, so a published figure needs only the name to be repeated.
package generate

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Pattern is the shape of a name.
const Pattern = "FAMILY-nN-rR-uU-sSEED"

const example = "strong-n10000-r1000-u1-s1"

const maxItems = 1_000_000_000

// A recipe is a parsed name whose numbers are in range.
type recipe struct {
	name                      string
	family                    family
	items, span, copies, seed int64 // N, R, U and SEED
}

func parse(name string) (recipe, error) {
	words := strings.Split(name, "-")
	if len(words) != 5 {
		return recipe{}, fmt.Errorf("a name reads %s, as in %s", Pattern, example)
	}
	kind, err := find(words[0])
	if err != nil {
		return recipe{}, err
	}
	r := recipe{name: name, family: kind}
	for i, f := range []field{
		{"n", "the number of items", 0, maxItems, &r.items},
		{"r", "the range of " + kind.name, kind.ranges.least, kind.ranges.most, &r.span},
		{"u", "the largest count", 1, math.MaxInt64, &r.copies},
		{"s", "the seed", 0, math.MaxInt64, &r.seed},
	} {
		if err := f.read(words[i+1]); err != nil {
			return recipe{}, err
		}
	}
	return r, nil
}

func find(name string) (family, error) {
	var names []string
	for _, f := range families() {
		if f.name == name {
			return f, nil
		}
		names = append(names, f.name)
	}
	return family{}, fmt.Errorf("no family is called %q; choose from %s", name, strings.Join(names, ", "))
}

// A field is one letter of a name with the number that follows it.
type field struct {
	letter, meaning string
	least, most     int64
	value           *int64
}

func (f field) read(word string) error {
	digits, ok := strings.CutPrefix(word, f.letter)
	if !ok || digits == "" || strings.Trim(digits, "0123456789") != "" {
		return fmt.Errorf("found %q in place of the letter %s and %s, in digits", word, f.letter, f.meaning)
	}
	value, err := strconv.ParseInt(digits, 10, 64)
	if err != nil || value < f.least || value > f.most {
		return fmt.Errorf("%s must be from %d to %d, not %s", f.meaning, f.least, f.most, digits)
	}
	*f.value = value
	return nil
}
