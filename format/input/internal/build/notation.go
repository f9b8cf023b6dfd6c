package build

import (
	"bytes"
	"cmp"
	"fmt"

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
	Typed bool
	role  heading.Role
	row   int
}

func (f Field) String() string { return fmt.Sprintf("the %s %s", f.role, source.Quote(f.Text)) }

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

	mark     byte   // '.', ',' or 0 while unknown
	witness  string // what showed the mark, unless the options did
	waiting  []Field
	currency [heading.Roles]string // of each column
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
	if !n.Valid() && b.Tabular && number.IsDash(f.Text) && (f.role == heading.Profit || f.role == heading.Weight) {
		b.NoteOnce(f.At, "a dash is read as zero, here and below")
		return number.Decimal{}, true
	}
	if !n.Valid() || !b.Formatted {
		b.misfit(f.role, b.notANumber(f, n))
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

// Settle stores the fields that waited for the decimal mark. The capacity is
// the last witness that there may be.
func (b *Builder) Settle() {
	if b.FileCapacity != nil && b.Formatted {
		b.Observe(*b.FileCapacity, number.Read(b.FileCapacity.Text))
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
		if !b.PointIsUsual || !number.Read(f.Text).LeansToPoint {
			b.Fail(b.Src.Invalid(f.At, "%s may have thousands or decimals: "+
				"give {DecimalMark} point or {DecimalMark} comma", f))
			return nil
		}
	}
	b.mark, b.witness = '.', fmt.Sprintf("%s in line %d", source.Quote(waiting[0].Text), waiting[0].At.Line)
	return waiting
}

// checkCurrency refuses to add dollars to euros.
func (b *Builder) checkCurrency(f Field, currency string) {
	if known := b.currency[f.role]; known == "" {
		b.currency[f.role] = currency
	} else if currency != "" && currency != known {
		b.Fail(b.Src.Invalid(f.At, "%s is in another currency than the %s above it", f, known))
	}
}

func (b *Builder) notANumber(f Field, n number.Formatted) error {
	switch text := bytes.TrimSpace(f.Text); {
	case len(text) == 0 && f.role == heading.Count:
		return b.Src.Invalid(f.At, "the count is empty: write a number, or inf for no limit")
	case len(text) == 0:
		return b.Src.Invalid(f.At, "the %s is empty", f.role)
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
