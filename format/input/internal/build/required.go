package build

import (
	"bytes"
	"slices"

	"knapipe/format"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/role"
	"knapipe/format/input/internal/source"
)

// A demand is where the input requires copies of an item.
type demand struct {
	row int
	at  source.Place
}

// putRequired stores the fewest copies of an item: a number, or a word for one or none.
func (b *Builder) putRequired(f Field) {
	copies, ok := yesOrNo(f.Text)
	if !ok && !number.Read(f.Text).Valid() {
		b.Fail(b.Src.Invalid(f.At, "%s is neither yes, no nor a number of copies: "+
			"if this column is not about what must be taken, give {Columns} min=-", f))
	} else if !ok {
		value, _ := b.parse(f) // zero if it waits, and then it comes here again
		copies = b.copies(f, value)
	}
	b.Numbers[role.Required].Values[f.row] = copies
	if copies > 0 {
		b.demands = append(b.demands, demand{f.row, f.At})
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
func (b *Builder) requiredCopies() []int64 {
	if len(b.demands) == 0 {
		return nil
	}
	fewest := slices.Clip(b.Numbers[role.Required].Values[:b.Rows])
	for _, d := range b.demands {
		switch {
		case b.Unbounded:
		case !b.Uses[role.Count] && fewest[d.row] > 1:
			b.Fail(b.Src.Invalid(d.at, "%d copies are required, but without a count there is one: add a column max, "+
				"or give {Columns} min=- if this column is not about what must be taken", fewest[d.row]))
		case b.Uses[role.Count]:
			if most := b.Numbers[role.Count].Values[d.row]; most != format.Unlimited && most < fewest[d.row] {
				b.Fail(b.Src.Invalid(d.at, "the required number %d is above the item's count %d", fewest[d.row], most))
			}
		}
	}
	return fewest
}
