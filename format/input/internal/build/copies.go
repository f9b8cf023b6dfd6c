package build

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"knapipe/format"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
)

// The evidence is what the cells of a column have shown about its heading.Claim.
type evidence struct {
	misfit  error // about the first cell that is no number of copies
	filled  int   // the cells that are not empty
	foreign int   // those that measure something else, as dates, times and decimals do
}

// misfit is Fail, unless the cell may only show that its column is about something else.
func (b *Builder) misfit(c *Column, err error, isForeign bool) {
	if c.Claim == heading.Settled {
		b.Fail(err)
	} else if c.misfit = cmp.Or(c.misfit, err); isForeign {
		c.foreign++
	}
}

// isMeasure recognises a cell such as "2027-03-01" or "45 min", which is no number of copies. With
// a tick or a word for pieces, as in "yes (2027)" and "3 pcs", it is one that is only written oddly.
func isMeasure(cell []byte) bool {
	words := strings.FieldsFunc(strings.ToLower(string(cell)), func(r rune) bool { return !unicode.IsLetter(r) })
	isOfCopies := func(word string) bool {
		return isYes(word) && word != "t" || // a T stands within a timestamp
			slices.Contains([]string{"pc", "pcs", "piece", "pieces", "unit", "units", "item", "items", "copy", "copies", "ea", "each"}, word)
	}
	return bytes.ContainsAny(cell, "0123456789") && !slices.ContainsFunc(words, isOfCopies)
}

// count reads the most copies of an item.
func (b *Builder) count(e entry) int64 {
	switch {
	case isUnlimited(string(e.Text)):
		return format.Unlimited
	case e.Typed && len(e.Text) == 0 || bytes.EqualFold(e.Text, []byte("null")):
		b.NoteOnce(e.At, "a count of null is read as one copy; write inf for no limit")
		return 1
	}
	return b.copies(e, "; write inf for no limit")
}

func isUnlimited(text string) bool {
	return slices.Contains([]string{"inf", "infinity", "infinite", "unlimited", "unbounded", "∞"}, strings.ToLower(strings.TrimSpace(text)))
}

func (b *Builder) copies(e entry, advice string) int64 {
	value := b.parse(e)
	copies, fits := value.Scaled(0)
	if value.Negative || value.Decimals() > 0 {
		b.misfit(e.column, b.Src.Invalid(e.At, "%s is not a whole number of copies%s", e, advice), copies != -1) // many programs write −1 for no limit
	} else if !fits {
		b.misfit(e.column, b.Src.TooLarge(e.At, "%s is too large: it passes 63 bits%s", e, advice), false)
	}
	return max(copies, 0)
}

// putRequired stores the fewest copies of an item: a number, or a word for one or none.
func (b *Builder) putRequired(e entry) {
	var copies int64
	switch {
	case isYes(string(e.Text)):
		copies = 1
	case number.Is(e.Text):
		copies = b.copies(e, "")
	case !isNo(string(e.Text)):
		b.misfit(e.column, b.Src.Invalid(e.At, "%s is neither yes, no nor a number of copies", e), isMeasure(e.Text))
	}
	e.column.values[e.row] = copies
	if copies > 0 {
		b.demands = append(b.demands, e)
	}
}

// isYes recognises a tick. Spreadsheets translate TRUE.
func isYes(cell string) bool {
	return slices.Contains([]string{"yes", "y", "x", "true", "t", "required", "mandatory", "must", "✓", "✔", "✔️", "☑", "✅",
		"ja", "oui", "si", "sí", "wahr", "vrai", "verdadero"}, strings.ToLower(strings.TrimSpace(cell)))
}

// isNo recognises the lack of one.
func isNo(cell string) bool {
	return slices.Contains([]string{"", "no", "n", "false", "f", "optional", "none", "null", "-", "–", "—", "☐",
		"nein", "non", "falsch", "faux", "falso"}, strings.ToLower(strings.TrimSpace(cell)))
}

// setCopies gives the instance its counts and its required copies. To require more than there
// is shows a misread column or a slip, and so is not merely infeasible.
func (b *Builder) setCopies() {
	in, isUnbounded := b.in, b.Unbounded || b.Settings.Unbounded
	b.judgeClaim(heading.Count, "the number of copies", !isUnbounded)
	if isUnbounded {
		fill(b.Use(heading.Count).values[:b.Rows], format.Unlimited)
	}
	if c := b.Main[heading.Count]; c != nil {
		in.Count = c.values[:b.Rows:b.Rows]
	}
	for _, e := range b.demands {
		const fewMinutes = 10 // nobody requires so many copies of an item that has fewer
		fewest := e.column.values[e.row]
		isMinutes := e.column.Claim == heading.MayBeMin && fewest >= fewMinutes
		switch _, most := in.Span(e.row); {
		case fewest <= most:
		case in.Count == nil:
			b.misfit(e.column, b.Src.Invalid(e.At, "%d copies are required, but without a count there is one: add a column max", fewest), isMinutes)
		default:
			b.misfit(e.column, b.Src.Invalid(e.At, "the required number %d is above the item's count %d", fewest, most),
				isMinutes && b.Main[heading.Count].Claim == heading.Settled) // min and max go together
		}
	}
	b.judgeClaim(heading.Required, "what must be taken", len(b.demands) > 0)
	if len(b.demands) > 0 && b.Main[heading.Required] != nil {
		in.Required = b.Main[heading.Required].values[:b.Rows:b.Rows]
	}
}

// judgeClaim settles a column whose name left a doubt, and tells the user what became of it. It is about something
// else if most of its cells show that, and more than one if it has others. Anything less is a slip in a column that counts.
func (b *Builder) judgeClaim(r heading.Role, as string, matters bool) {
	switch c := b.Main[r]; {
	case c == nil || c.Claim == heading.Settled || b.Err != nil:
	case c.foreign == c.filled || c.foreign > 1 && 2*c.foreign > c.filled:
		b.Main[r] = nil
		if c.filled > 0 {
			b.Note(c.at, "%q is a spare column, since its cells measure something else than %s", c.Header, as)
		}
	case c.misfit != nil:
		b.Fail(fmt.Errorf("%w%s", c.misfit, b.Src.Names.Sprintf("; if %q is not %s, give {Columns} %s=-", c.Header, as, r.Key())))
	case c.Claim != heading.Sure && matters:
		b.Note(c.at, "%q is read as %s; {Columns} %s=- leaves it unread", c.Header, as, r.Key())
	}
}
