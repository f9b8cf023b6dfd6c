package build

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// A Field is the text of one number, with where it stands and what it is.
type Field struct {
	Text []byte
	At   source.Place
	// Typed is set if the file marks the field as a number, or as null. The
	// file's own decimal mark then has no bearing on it.
	Typed  bool
	column *Column
	row    int // −1 for a limit on the column
}

func (f Field) String() string { return fmt.Sprintf("the %s %s", f.noun(), source.Quote(f.Text)) }

// noun says what the field is.
func (f Field) noun() string {
	switch {
	case f.row < 0 && f.column.Role == heading.Weight:
		return "capacity"
	case f.row < 0:
		return "limit"
	case f.column.Role == heading.Limited:
		return "number under " + source.Quote(f.column.Header)
	}
	return f.column.Role.String()
}

// A notation is how one instance writes its numbers.
//
// Alone, 1,200 is either a thousand or a decimal. But a file has one decimal
// mark, and any cell such as 12,5 or 1,200.50 shows which. So an ambiguous cell
// waits for such a witness, and is refused if the file has none.
type notation struct {
	// Formatted allows grouped digits, decimal commas and currencies.
	Formatted bool
	// PointIsUsual lets the numbers that lean to the point do without a witness.
	PointIsUsual bool

	mark    byte   // '.', ',' or 0 while unknown
	witness string // what showed the mark, unless the options did
	waiting []Field
	// leaning has the numbers that only the usual mark has decided, the first of each column.
	leaning []Field
}

// Mark returns the decimal mark, or 0 while it is unknown.
func (n *notation) Mark() byte { return n.mark }

// parse returns the field's value, unless it is faulty or has to wait.
func (b *Builder) parse(f Field) (value number.Decimal, ok bool) {
	if f.Typed || !b.Formatted || bytes.IndexByte(f.Text, '.') < 0 || b.mark == '.' {
		value, ok = number.Parse(f.Text)
		if ok {
			return value, true
		}
	}
	n := number.Read(f.Text)
	if !n.Valid() && b.Tabular && number.IsDash(f.Text) && f.row >= 0 && f.column.Role != heading.Count && f.column.Role.Numeric() {
		b.NoteOnce(f.At, "a dash is read as zero, here and below")
		return number.Decimal{}, true
	}
	if !n.Valid() || !b.Formatted {
		b.misfit(f.column, b.notANumber(f, n), hasDigit(f.Text))
		return number.Decimal{}, false
	}
	b.checkCurrency(f, n.Currency)
	b.Observe(f, n)
	switch {
	case b.mark == 0 && n.Ambiguous():
		f.Text = bytes.Clone(f.Text)
		b.waiting = append(b.waiting, f)
		return number.Decimal{}, false
	case b.mark == ',' && n.Comma.OK:
		return n.Comma.Value, true
	case b.mark != ',' && n.Point.OK:
		return n.Point.Value, true
	}
	b.Fail(b.Src.Invalid(f.At, "%s does not agree with the decimal mark %q of %s", f, string(b.mark),
		cmp.Or(b.witness, b.Settings.Names.Sprintf("{DecimalMark}"))))
	return number.Decimal{}, false
}

// Observe learns the decimal mark from a number that only one mark can read.
func (b *Builder) Observe(f Field, n number.Formatted) {
	if b.mark != 0 || f.Typed || n.Point.OK == n.Comma.OK {
		return
	}
	b.mark, b.witness = ',', fmt.Sprintf("%s in line %d", source.Quote(f.Text), f.At.Line)
	if n.Point.OK {
		b.mark = '.'
	}
}

// Settle stores the fields that waited for the decimal mark. The limits are
// the last witnesses that there may be.
func (b *Builder) Settle() {
	if b.FileCapacity != nil && b.Formatted {
		b.Observe(*b.FileCapacity, number.Read(b.FileCapacity.Text))
	}
	for _, s := range b.statements {
		if s.Side != heading.NoLimit && b.Formatted {
			b.Observe(s.Value, number.Read(s.Value.Text))
		}
	}
	for _, f := range b.takeWaiting() {
		b.put(f)
	}
}

// parseLast is parse for a field that cannot wait.
func (b *Builder) parseLast(f Field) (number.Decimal, bool) {
	value, ok := b.parse(f)
	if len(b.takeWaiting()) > 0 {
		return b.parse(f)
	}
	return value, ok
}

// takeWaiting returns the waiting fields, if the mark for them is beyond doubt.
func (b *Builder) takeWaiting() []Field {
	waiting := b.waiting
	b.waiting = nil
	if b.mark != 0 || len(waiting) == 0 {
		return waiting
	}
	for _, f := range waiting {
		n := number.Read(f.Text)
		isFirst := !slices.ContainsFunc(b.leaning, func(other Field) bool { return other.column == f.column })
		hasPoint := bytes.IndexByte(f.Text, '.') >= 0
		// The cells that wait are still zero, and all others are whole: 1.200 beside 950 is a thousand as well.
		// So is money, which seldom has three decimals.
		if !b.PointIsUsual || !n.LeansToPoint || hasPoint && isFirst && (n.Currency != "" || f.column.magnitude(b.Rows) > 0) {
			b.refuseThousands(f)
			return nil
		} else if hasPoint && isFirst {
			b.leaning = append(b.leaning, f)
		}
	}
	b.mark, b.witness = '.', fmt.Sprintf("%s in line %d", source.Quote(waiting[0].Text), waiting[0].At.Line)
	return waiting
}

func (b *Builder) refuseThousands(f Field) {
	b.Refuse(f.At, "%s may have thousands or decimals: give {DecimalMark} point or {DecimalMark} comma", f)
}

// checkThousands refuses weights such as 1.200 if the capacity would hold one as a thousand too.
func (b *Builder) checkThousands(capacity number.Decimal) {
	for _, f := range b.leaning {
		if f.column.Role == heading.Weight && f.row >= 0 && 1000*math.Abs(f.column.Float(f.row)) <= capacity.Float() {
			b.refuseThousands(f)
		}
	}
}

// checkCurrency refuses to add dollars to euros.
func (b *Builder) checkCurrency(f Field, currency string) {
	if known := f.column.currency; known == "" {
		f.column.currency = currency
	} else if currency != "" && currency != known && (heading.UnitOf(currency) != heading.UnitOf(known) || heading.UnitOf(known) == "") {
		b.Refuse(f.At, "%s is in another currency than the %s of its column", f, known)
	}
}

// flagValue reads the number of an option, which has been checked, as a limit on a column.
// It has a decimal point, unless the user or the file shows that it cannot.
func (b *Builder) flagValue(option, text string, on *Column) number.Decimal {
	n := number.Read([]byte(text))
	f, isOpen := Field{Text: []byte(text), column: on, row: -1}, b.Settings.Mark == 0
	b.checkCurrency(f, n.Currency)
	b.checkMagnitude(f, cmp.Or(n.Point.Value, n.Comma.Value))
	switch {
	case n.Ambiguous() && isOpen && (b.mark == ',' || b.mark == 0 && b.Tabular && strings.Contains(text, ".")):
		b.Refuse(source.Place{}, "beside this file's numbers, "+option+" %s may have thousands or decimals: "+
			"write it in another way, or give {DecimalMark}", text)
	case isList(text) && isOpen && (n.Point.OK || b.mark != ','):
		b.Refuse(source.Place{}, option+" %s may be several numbers: write one without a comma or a space, or give {DecimalMark}; "+
			"a second limit takes {Limit} HEADER=N", text)
	case !n.Point.OK, n.Ambiguous() && b.Settings.Mark == ',':
		return n.Comma.Value
	}
	return n.Point.Value
}

// isList recognises 30,50 and 100 200, but not 1,000,000: no number of a list starts with a zero.
func isList(text string) bool {
	parts := strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ' ' })
	return len(parts) > 1 && !slices.ContainsFunc(parts, func(part string) bool { return part[0] == '0' || !number.IsPlain([]byte(part)) })
}

func (b *Builder) notANumber(f Field, n number.Formatted) error {
	switch text := bytes.TrimSpace(f.Text); {
	case len(text) == 0 && f.column.Role == heading.Count:
		return b.Src.Invalid(f.At, "the count is empty: write a number, or inf for no limit")
	case len(text) == 0:
		return b.Src.Invalid(f.At, "the %s is empty", f.noun())
	case n.Valid():
		return b.Src.Invalid(f.At, "%s is not a plain number: to have separators and currencies read, "+
			"give {DecimalMark} point or {DecimalMark} comma", f)
	case hasUnit(text):
		return b.Src.Invalid(f.At, "%s is not a number: write the whole column in one unit, and leave the unit out", f)
	}
	return b.Src.Invalid(f.At, "%s is not a number", f)
}

// hasUnit recognises a number with a word after it, such as "2.5 kg".
func hasUnit(text []byte) bool {
	body := bytes.TrimRight(bytes.ToLower(text), "abcdefghijklmnopqrstuvwxyz%")
	return number.Read(body).Valid()
}
