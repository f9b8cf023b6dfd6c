package build

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// A Field is the text of one cell or value, with where it stands.
type Field struct {
	Text []byte
	At   source.Place
	// Typed is set if the file marks the field as a number, or as null. The
	// file's own decimal mark then has no bearing on it.
	Typed bool
}

// Clone returns a field that stays valid when its source reads on.
func (f Field) Clone() Field { return Field{bytes.Clone(f.Text), f.At, f.Typed} }

// An entry is a field that is a number of a column.
type entry struct {
	Field
	column *Column
	row    int // or asLimit
}

const asLimit = -1

func (e entry) String() string {
	noun, where := e.column.Role.String(), ""
	switch {
	case e.row == asLimit && e.column.Role == heading.Weight:
		noun = "capacity"
	case e.row == asLimit:
		noun = "limit"
	case e.column.Role == heading.Limited:
		noun, where = "number", " under "+source.Quote(e.column.Header)
	}
	if len(bytes.TrimSpace(e.Text)) == 0 {
		return "the " + noun + where
	}
	return "the " + noun + " " + source.Quote(string(e.Text)) + where
}

// A Notation is how one instance writes its numbers.
//
// Alone, 1,200 is either a thousand or a decimal. But a file has one decimal
// mark, and any cell such as 12,5 or 1,200.50 shows which. So an ambiguous cell
// waits for such a witness, and is refused if the file has none.
type Notation struct {
	// Formatted allows grouped digits, decimal commas and currencies.
	Formatted bool
	// PointIsUsual lets the numbers that lean to the point do without a witness.
	PointIsUsual bool

	mark    byte   // '.', ',' or 0 while unknown
	witness string // what showed the mark, unless the options did
	waiting []entry
	// leaning has the numbers that only the usual mark has decided, the first of each column.
	leaning []entry
}

// Put stores a number of an item.
func (b *Builder) Put(c *Column, row int, f *Field) {
	if len(f.Text) > 0 {
		c.filled++
	}
	if value, ok := number.Small(f.Text); ok && c.decimals == 0 && c.wide == nil && c.Role != heading.Required {
		c.values[row] = value // as most are, and these leave nothing to judge
		return
	}
	b.put(entry{*f, c, row})
}

func (b *Builder) put(e entry) {
	switch c := e.column; {
	case b.Err != nil:
	case c.Role == heading.Required:
		b.putRequired(e)
	case c.Role == heading.Count:
		c.values[e.row] = b.count(e)
	default:
		value := b.parse(e)
		if value.Negative && c.Role == heading.Weight && b.Tabular && !b.Settings.Columns.Turned[c.Role] {
			b.NoteOnce(e.At, "this weight is negative, so the item makes room for others")
		}
		b.checkMagnitude(e, value)
		c.set(e.row, value, max(b.Rows, e.row))
	}
}

// checkMagnitude refuses a number that no rounding would make fit.
func (b *Builder) checkMagnitude(e entry, value number.Decimal) {
	if _, fits := value.Round(0, number.Nearest).Scaled(0); !fits {
		b.Fail(b.Src.TooLarge(e.At, "%s is too large: it passes 63 bits", e))
	}
}

// parse returns the entry's value. That is zero if it is faulty, or if it has to wait, and then it is put again.
func (b *Builder) parse(e entry) number.Decimal {
	if e.Typed || !b.Formatted || b.mark == '.' || bytes.IndexByte(e.Text, '.') < 0 {
		if value, ok := number.Parse(e.Text); ok {
			return value
		}
	}
	n := number.Read(e.Text)
	if n.Valid() && b.Formatted {
		b.checkCurrency(e, n.Currency)
		b.observe(e.Field, n)
	}
	switch role := e.column.Role; {
	case !n.Valid() && b.Tabular && number.IsDash(e.Text) && e.row != asLimit && role.Numeric() && role != heading.Count:
		b.NoteOnce(e.At, "a dash is read as zero, here and below")
	case !n.Valid() || !b.Formatted:
		b.misfit(e.column, b.Src.Invalid(e.At, "%s "+whyNoNumber(e, n), e), isMeasure(e.Text))
	case b.mark == 0 && n.Ambiguous():
		e.Field = e.Clone()
		b.waiting = append(b.waiting, e)
	case b.mark == ',' && n.Comma.OK:
		return n.Comma.Value
	case b.mark != ',' && n.Point.OK:
		return n.Point.Value
	default:
		b.Refuse(e.At, "%s does not agree with the decimal mark %q of %s", e, string(b.mark), cmp.Or(b.witness, b.Src.Names.Sprintf("{DecimalMark}")))
	}
	return number.Decimal{}
}

func whyNoNumber(e entry, n number.Formatted) string {
	switch text := bytes.TrimSpace(e.Text); {
	case len(text) == 0 && e.column.Role == heading.Count:
		return "is empty: write a number, or inf for no limit"
	case len(text) == 0:
		return "is empty"
	case n.Valid():
		return "is not a plain number: to have separators and currencies read, give {DecimalMark} point or {DecimalMark} comma"
	case number.Is(bytes.TrimRight(bytes.ToLower(text), "abcdefghijklmnopqrstuvwxyz%")): // as in "2.5 kg"
		return "is not a number: write the whole column in one unit, and leave the unit out"
	}
	return "is not a number"
}

// Observe learns the decimal mark from a field, if it is a number that only one mark can read.
func (b *Builder) Observe(f Field) {
	if b.Formatted && b.mark == 0 {
		b.observe(f, number.Read(f.Text))
	}
}

func (b *Builder) observe(f Field, n number.Formatted) {
	switch {
	case b.mark != 0 || f.Typed || n.Point.OK == n.Comma.OK:
	case n.Point.OK:
		b.setMark('.', f)
	default:
		b.setMark(',', f)
	}
}

func (b *Builder) setMark(mark byte, witness Field) {
	b.mark, b.witness = mark, fmt.Sprintf("%s in line %d", source.Quote(string(witness.Text)), witness.At.Line)
}

// Settle stores the entries that waited for the decimal mark. The limits are the last witnesses that there may be.
func (b *Builder) Settle() {
	b.Observe(b.FileCapacity)
	for _, s := range b.statements {
		if s.Side != heading.NoLimit {
			b.Observe(s.Value)
		}
	}
	for _, e := range b.takeWaiting() {
		b.put(e)
	}
}

// takeWaiting returns the waiting entries, if the mark for them is beyond doubt.
func (b *Builder) takeWaiting() []entry {
	waiting := b.waiting
	b.waiting = nil
	if b.mark != 0 || len(waiting) == 0 {
		return waiting
	}
	for _, e := range waiting {
		n := number.Read(e.Text)
		isFirstPoint := bytes.IndexByte(e.Text, '.') >= 0 && !slices.ContainsFunc(b.leaning, func(other entry) bool { return other.column == e.column })
		// The cells that wait are still zero, and all others are whole: 1.200 beside 950 is a thousand as well.
		// So is money, which seldom has three decimals.
		if !b.PointIsUsual || !n.LeansToPoint || isFirstPoint && (n.Currency != "" || !e.column.isZero(b.Rows)) {
			b.refuseThousands(e)
			return nil
		} else if isFirstPoint {
			b.leaning = append(b.leaning, e)
		}
	}
	b.setMark('.', waiting[0].Field)
	return waiting
}

func (b *Builder) refuseThousands(e entry) {
	b.Refuse(e.At, "%s may have thousands or decimals: give {DecimalMark} point or {DecimalMark} comma", e)
}

// checkCurrency refuses to add dollars to euros.
func (b *Builder) checkCurrency(e entry, currency string) {
	if known := e.column.currency; known == "" {
		e.column.currency = currency
	} else if currency != "" && currency != known && (heading.UnitOf(currency) != heading.UnitOf(known) || heading.UnitOf(known) == "") {
		b.Refuse(e.At, "%s is in another currency than the %s of its column", e, known)
	}
}

// limitValue reads a limit on a column. It comes after all the items, and so cannot wait.
func (b *Builder) limitValue(f Field, on *Column) *number.Decimal {
	e := entry{f, on, asLimit}
	value := b.parse(e)
	if len(b.takeWaiting()) > 0 {
		value = b.parse(e)
	}
	b.checkMagnitude(e, value)
	return &value
}

// flagValue is limitValue for the number of an option, which has been checked.
// It has a decimal point, unless the user or the file shows that it cannot.
func (b *Builder) flagValue(option, text string, on *Column) *number.Decimal {
	n, e, isOpen := number.Read(text), entry{Field{Text: []byte(text)}, on, asLimit}, b.Settings.Mark == 0
	b.checkCurrency(e, n.Currency)
	b.checkMagnitude(e, cmp.Or(n.Point.Value, n.Comma.Value))
	switch {
	case n.Ambiguous() && isOpen && (b.mark == ',' || b.mark == 0 && b.Tabular && strings.Contains(text, ".")):
		b.Refuse(source.Place{}, "beside this file's numbers, "+option+" %s may have thousands or decimals: "+
			"write it in another way, or give {DecimalMark}", text)
	case isList(text) && isOpen && (n.Point.OK || b.mark != ','):
		b.Refuse(source.Place{}, option+" %s may be several numbers: write one without a comma or a space, or give {DecimalMark}; "+
			"a second limit takes {Limit} HEADER=N", text)
	case !n.Point.OK, n.Ambiguous() && b.Settings.Mark == ',':
		return &n.Comma.Value
	}
	return &n.Point.Value
}

// isList recognises 30,50 and 100 200, but not 1,000,000: no number of a list starts with a zero.
func isList(text string) bool {
	parts := strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ' ' })
	return len(parts) > 1 && !slices.ContainsFunc(parts, func(part string) bool { return part[0] == '0' || !number.IsPlain([]byte(part)) })
}
