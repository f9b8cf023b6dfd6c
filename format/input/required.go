package input

import (
	"bytes"
	"slices"

	"knapipe/format"
)

// A demand is where the input requires copies of an item.
type demand struct {
	row int
	at  place
}

// putRequired stores the fewest copies of an item: a number, or a word for one or none.
func (b *builder) putRequired(f field) {
	copies, ok := yesOrNo(f.text)
	if !ok && !readNumber(f.text).valid() {
		b.fail(b.src.invalid(f.at, "%s is neither yes, no nor a number of copies: "+
			"if this column is not about what must be taken, give --columns min=-", f))
	} else if !ok {
		value, _ := b.parse(f) // zero if it waits, and then it comes here again
		copies = b.copies(f, value)
	}
	b.numbers[required].values[f.row] = copies
	if copies > 0 {
		b.demands = append(b.demands, demand{f.row, f.at})
	}
}

// yesOrNo reads a tick as 1 and the lack of one as 0. Spreadsheets translate TRUE and FALSE.
func yesOrNo(text []byte) (copies int64, ok bool) {
	switch string(bytes.ToLower(bytes.TrimSpace(text))) {
	case "yes", "y", "x", "true", "t", "required", "mandatory", "must", "✓", "✔", "✔️", "☑", "✅",
		"ja", "oui", "si", "sí", "wahr", "vrai", "verdadero":
		return 1, true
	case "", "no", "n", "false", "f", "optional", "none", "null", "-", "–", "—", "☐",
		"nein", "non", "falsch", "faux", "falso":
		return 0, true
	}
	return 0, false
}

// requiredCopies returns the column for Instance.Required, which is nil if
// nothing is. To require more than there is shows a misread column or a slip,
// so it is an error and not merely infeasible.
func (b *builder) requiredCopies() []int64 {
	if len(b.demands) == 0 {
		return nil
	}
	fewest := slices.Clip(b.numbers[required].values[:b.rows])
	for _, d := range b.demands {
		switch {
		case b.unbounded:
		case !b.uses[count] && fewest[d.row] > 1:
			b.fail(b.src.invalid(d.at, "%d copies are required, but without a count there is one: add a column max, "+
				"or give --columns min=- if this column is not about what must be taken", fewest[d.row]))
		case b.uses[count]:
			if most := b.numbers[count].values[d.row]; most != format.Unlimited && most < fewest[d.row] {
				b.fail(b.src.invalid(d.at, "the required number %d is above the item's count %d", fewest[d.row], most))
			}
		}
	}
	return fewest
}
