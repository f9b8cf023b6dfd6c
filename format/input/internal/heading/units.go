package heading

import (
	"slices"
	"strings"
	"unicode"
)

// units lists the spellings of each unit and each scale. The first stands for them all.
var units = [...]string{
	" kg kgs kilo kilos kilogram kilograms ", " g gr gram grams ", " mg ", " t ton tons tonne tonnes ", " lb lbs pounds ", " oz ounces ",
	" l litre litres liter liters ", " ml ", " m3 m³ cbm ", " cm3 cm³ ", " ft3 ft³ ", " m2 m² ", " mm ", " cm ", " km ", " ft feet ",
	" b byte bytes ", " kb ", " mb ", " gb ", " tb ", " kib ", " mib ", " gib ", " tib ",
	" ms ", " s sec secs seconds ", " min mins minutes ", " h hr hrs hours ", " days ", " weeks ", " months ", " w ", " kw ", " mw ", " kwh ", " mwh ",
	" $ usd dollars ", " € eur euro euros ", " £ gbp ", " ¥ jpy ", " chf ", " cad ", " aud ", " cny ", " inr ₹ ", " cents ",
	" k 000 000s thousand thousands ", " m mn mio million millions ", " bn billion billions ",
}

// UnitOf returns the unit that a label gives in brackets or as its last word, in one
// spelling. It is "" if the label has none that is known.
func UnitOf(label string) string {
	var spaced strings.Builder
	for _, r := range strings.ToLower(label) {
		switch {
		case unicode.Is(unicode.Sc, r) || strings.ContainsRune("([", r):
			spaced.WriteString(" " + string(r) + " ")
		case unicode.IsLetter(r) || unicode.IsNumber(r):
			spaced.WriteRune(r)
		default:
			spaced.WriteByte(' ')
		}
	}
	words := strings.Fields(spaced.String())
	from := slices.IndexFunc(words, func(word string) bool { return word == "(" || word == "[" })
	if from < 0 {
		from = max(len(words)-1, 0)
	}
	var found []string
	for _, word := range words[from:] {
		if i := slices.IndexFunc(units[:], func(spellings string) bool { return among(spellings, word) }); i >= 0 {
			found = append(found, strings.Fields(units[i])[0])
		}
	}
	slices.Sort(found)
	return strings.Join(slices.Compact(found), " ")
}

// IsUnit recognises a cell that has no word but a unit, such as "kg", "m3" or "$". An empty one will do.
func IsUnit(cell string) bool {
	return !slices.ContainsFunc(Words(cell), func(word string) bool {
		return !among(qualifiers, word) && (UnitOf(word) == "" || unicode.IsDigit(rune(word[0])))
	})
}
