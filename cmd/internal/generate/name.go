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

// These limits keep every family's formula within 63 bits.
const (
	maxItems        = 1_000_000_000
	maxRange        = 1_000_000_000
	maxMinplusRange = 90_000_000
)

// A Recipe is a parsed name whose numbers are in range.
type Recipe struct {
	name                      string
	family                    Family
	items, span, copies, seed int64 // N, R, U and SEED
}

// Parse reads a name.
func Parse(name string) (Recipe, error) {
	recipe, err := parse(name)
	if err != nil {
		return Recipe{}, fmt.Errorf("%q: %w", name, err)
	}
	return recipe, nil
}

func parse(name string) (Recipe, error) {
	words := strings.Split(name, "-")
	if len(words) != 5 {
		return Recipe{}, fmt.Errorf("a name reads %s, as in strong-n10000-r1000-u1-s1", Pattern)
	}
	family, err := find(words[0])
	if err != nil {
		return Recipe{}, err
	}
	r := Recipe{name: name, family: family}
	least, most := family.ranges()
	for i, f := range []field{
		{"n", "the number of items", 0, maxItems, &r.items},
		{"r", "the range of " + family.Name, least, most, &r.span},
		{"u", "the largest count", 1, math.MaxInt64, &r.copies},
		{"s", "the seed", 0, math.MaxInt64, &r.seed},
	} {
		if err := f.read(words[i+1]); err != nil {
			return Recipe{}, err
		}
	}
	return r, nil
}

func find(name string) (Family, error) {
	var names []string
	for _, family := range Families() {
		if family.Name == name {
			return family, nil
		}
		names = append(names, family.Name)
	}
	return Family{}, fmt.Errorf("no family is called %q; choose from %s", name, strings.Join(names, ", "))
}

// ranges returns the least and the greatest R that the family can draw from.
func (f Family) ranges() (least, most int64) {
	switch f.Name {
	case residueName:
		return 12, maxRange
	case minplusName:
		return 4, maxMinplusRange
	}
	return 1, maxRange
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
