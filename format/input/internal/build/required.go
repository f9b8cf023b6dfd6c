package build

import (
	"bytes"
	"cmp"
	"slices"

	"knapipe/format"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// A demand is where the input requires copies of an item.
type demand struct {
	row int
	at  source.Place
}

// A claim is a heading.Claim with what its cells have shown.
type claim struct {
	heading.Claim
	at     source.Place
	misfit error // about the first cell that is no number of copies
	ticked bool  // a cell says yes or no, which no other kind of column would
}

// misfit is Fail, unless the cell may only show that its column is about something else.
func (b *Builder) misfit(r heading.Role, err error) {
	if c := b.claims[r]; c != nil && !c.ticked {
		c.misfit = cmp.Or(c.misfit, err)
	} else {
		b.Fail(err)
	}
}

// refuted reports whether the cells of the column with the role show that it is about something else.
func (b *Builder) refuted(r heading.Role) bool {
	c := b.claims[r]
	if c != nil && c.ticked {
		b.Fail(c.misfit)
	}
	return c != nil && c.misfit != nil
}

// noteClaim tells the user what became of a column whose name left a doubt.
func (b *Builder) noteClaim(r heading.Role, as string, matters bool) {
	switch c := b.claims[r]; {
	case c == nil || b.Err != nil || c.ticked:
	case c.misfit != nil:
		b.Note(c.at, "%s is not read as %s, since its cells do not fit that: to see why, give {Columns} %s=HEADER", c.Header, as, r.Key())
	case !c.Sure && matters:
		b.Note(c.at, "%s is read as %s; {Columns} %s=- leaves it unread", c.Header, as, r.Key())
	}
}

// putRequired stores the fewest copies of an item: a number, or a word for one or none.
func (b *Builder) putRequired(f Field) {
	copies, ok := yesOrNo(f.Text)
	if c := b.claims[f.role]; c != nil && !c.ticked {
		// Under a sure name, an unknown word is more likely a tick than anything else.
		c.ticked = copies > 0 || bytes.EqualFold(f.Text, []byte("no")) || c.Sure && !ok && !bytes.ContainsAny(f.Text, "0123456789")
	}
	switch {
	case ok:
	case !number.Read(f.Text).Valid():
		b.misfit(f.role, b.Src.Invalid(f.At, "%s is neither yes, no nor a number of copies: "+
			"if this column is not about what must be taken, give {Columns} min=-", f))
	default:
		value, _ := b.parse(f) // zero if it waits, and then it comes here again
		copies = b.copies(f, value)
	}
	b.Numbers[heading.Required].Values[f.row] = copies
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

// requiredCopies settles the counts, and returns the column for Instance.Required,
// which is nil if nothing is. To require more than there is shows a misread column
// or a slip, and so is not merely infeasible.
func (b *Builder) requiredCopies() []int64 {
	if b.refuted(heading.Count) {
		b.Uses[heading.Count] = false
	}
	fewest := b.Numbers[heading.Required].Values
	for _, d := range b.demands {
		switch {
		case b.Unbounded || b.Err != nil:
		case !b.Uses[heading.Count] && fewest[d.row] > 1:
			b.misfit(heading.Required, b.Src.Invalid(d.at, "%d copies are required, but without a count there is one: add a column max, "+
				"or give {Columns} min=- if this column is not about what must be taken", fewest[d.row]))
		case b.Uses[heading.Count]:
			if most := b.Numbers[heading.Count].Values[d.row]; most != format.Unlimited && most < fewest[d.row] {
				err := b.Src.Invalid(d.at, "the required number %d is above the item's count %d", fewest[d.row], most)
				b.misfit(heading.Required, err)
				if b.claims[heading.Count] != nil { // min and max go together
					b.Fail(err)
				}
			}
		}
	}
	refuted := b.refuted(heading.Required)
	b.noteClaim(heading.Count, "the number of copies", !b.Unbounded)
	b.noteClaim(heading.Required, "what must be taken", len(b.demands) > 0)
	if refuted || len(b.demands) == 0 {
		return nil
	}
	return slices.Clip(fewest[:b.Rows])
}
