package build

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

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
	misfit  error // about the first cell that is no number of copies
	filled  int   // the cells that are not empty
	foreign int   // those that measure something else, as dates, times and decimals do
}

// isRefuted reports whether the column is plainly about something else: most of its cells show that,
// and more than one if it has others. Anything less is a slip in a column that counts.
func (c *claim) isRefuted() bool {
	return c != nil && (c.foreign == c.filled || c.foreign > 1 && 2*c.foreign > c.filled)
}

// misfit is Fail, unless the cell may only show that its column is about something else.
func (b *Builder) misfit(c *Column, err error, isForeign bool) {
	if c.claim == nil {
		b.Fail(err)
	} else if c.claim.misfit = cmp.Or(c.claim.misfit, err); isForeign {
		c.claim.foreign++
	}
}

func hasDigit(text []byte) bool { return bytes.ContainsAny(text, "0123456789") }

// putCount stores the most copies of an item.
func (b *Builder) putCount(f Field) {
	slot := &f.column.Values[f.row]
	switch {
	case isUnlimited(f.Text):
		*slot = format.Unlimited
	case f.Typed && len(f.Text) == 0 || bytes.EqualFold(f.Text, []byte("null")):
		b.NoteOnce(f.At, "a count of null is read as one copy; write inf for no limit")
	default:
		value, _ := b.parse(f) // zero if it waits, and then it comes here again
		*slot = b.copies(f, value, "; write inf for no limit")
	}
}

func isUnlimited(text []byte) bool {
	text = source.TrimBlanks(text)
	return len(text) > 0 && !source.IsDigit(text[0]) &&
		slices.Contains([]string{"inf", "infinity", "infinite", "unlimited", "unbounded", "∞"}, string(bytes.ToLower(text)))
}

func (b *Builder) copies(f Field, value number.Decimal, advice string) int64 {
	copies, ok := value.Scaled(0)
	if value.Negative || value.Decimals() > 0 {
		b.misfit(f.column, b.Src.Invalid(f.At, "%s is not a whole number of copies%s", f, advice), true)
		return 0
	} else if !ok {
		b.misfit(f.column, b.Src.TooLarge(f.At, "%s is too large: it passes 63 bits%s", f, advice), true)
	}
	return copies
}

// putRequired stores the fewest copies of an item: a number, or a word for one or none.
func (b *Builder) putRequired(f Field) {
	copies, ok := yesOrNo(string(f.Text))
	switch {
	case ok:
	case !number.Read(f.Text).Valid():
		b.misfit(f.column, b.Src.Invalid(f.At, "%s is neither yes, no nor a number of copies", f), hasDigit(f.Text))
	default:
		value, _ := b.parse(f)
		copies = b.copies(f, value, "")
	}
	if f.column.Values[f.row] = copies; copies > 0 {
		b.demands = append(b.demands, demand{f.row, f.At})
	}
}

// yesOrNo reads a tick as 1 and the lack of one as 0. Spreadsheets translate TRUE and FALSE.
func yesOrNo(text string) (copies int64, ok bool) {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "yes", "y", "x", "true", "t", "required", "mandatory", "must", "✓", "✔", "✔️", "☑", "✅",
		"ja", "oui", "si", "sí", "wahr", "vrai", "verdadero":
		return 1, true
	case "", "no", "n", "false", "f", "optional", "none", "null", "-", "–", "—", "☐",
		"nein", "non", "falsch", "faux", "falso":
		return 0, true
	}
	return 0, false
}

// setCopies gives the instance its counts and its required copies. To require more than there
// is shows a misread column or a slip, and so is not merely infeasible.
func (b *Builder) setCopies(in *format.Instance) {
	if b.judgeClaim(heading.Count, "the number of copies", !b.Unbounded); b.Unbounded {
		fill(b.use(heading.Count).Values[:b.Rows], format.Unlimited)
	}
	if c := b.Main[heading.Count]; c != nil {
		in.Count = c.Values[:b.Rows:b.Rows]
	}
	required := b.Main[heading.Required]
	for _, d := range b.demands {
		const fewMinutes = 10 // nobody requires so many copies of an item that has fewer
		fewest := required.Values[d.row]
		isMinutes := required.claim != nil && required.claim.MayBeMinutes && fewest >= fewMinutes
		switch {
		case in.Count == nil && fewest > 1:
			b.misfit(required, b.Src.Invalid(d.at, "%d copies are required, but without a count there is one: add a column max", fewest), isMinutes)
		case in.Count != nil && in.Count[d.row] != format.Unlimited && in.Count[d.row] < fewest:
			b.misfit(required, b.Src.Invalid(d.at, "the required number %d is above the item's count %d", fewest, in.Count[d.row]),
				isMinutes && b.Main[heading.Count].claim == nil) // min and max go together
		}
	}
	if b.judgeClaim(heading.Required, "what must be taken", len(b.demands) > 0); len(b.demands) > 0 && b.Main[heading.Required] != nil {
		in.Required = required.Values[:b.Rows:b.Rows]
	}
}

// judgeClaim settles a column whose name left a doubt, and tells the user what became of it.
func (b *Builder) judgeClaim(r heading.Role, as string, matters bool) {
	c := b.Main[r]
	switch {
	case c == nil || c.claim == nil || b.Err != nil:
	case c.claim.isRefuted():
		if b.Main[r] = nil; c.claim.filled > 0 {
			b.Note(c.at, "%s is a spare column, since its cells measure something else than %s", c.claim.Header, as)
		}
	case c.claim.misfit != nil:
		b.Fail(fmt.Errorf("%w%s", c.claim.misfit, b.Settings.Names.Sprintf("; if %s is not %s, give {Columns} %s=-", c.claim.Header, as, r.Key())))
	case !c.claim.Sure && matters:
		b.Note(c.at, "%s is read as %s; {Columns} %s=- leaves it unread", c.claim.Header, as, r.Key())
	}
}
