package input

import (
	"bytes"
	"fmt"
)

// A field is the text of one number, with where it stands and what it is.
type field struct {
	text []byte
	at   place
	role role
	row  int
}

func (f field) String() string { return fmt.Sprintf("the %s %s", f.role, quote(f.text)) }

// A notation is how one instance writes its numbers.
//
// Alone, 1,200 is either a thousand or a decimal. But a file has one decimal
// mark, and any cell such as 12,5 or 1,200.50 shows which. So an ambiguous cell
// waits for such a witness, and is refused if the file has none.
type notation struct {
	// formatted allows grouped digits, decimal commas and currencies.
	formatted bool
	// pointIsUsual lets the numbers that lean to the point do without a witness.
	pointIsUsual bool

	mark     byte   // '.', ',' or 0 while unknown
	witness  string // what showed the mark
	waiting  []field
	currency [roleCount]string // of each column
}

// parse returns the field's value, unless it is faulty or has to wait.
func (b *builder) parse(f field) (value decimal, ok bool) {
	if !b.formatted || bytes.IndexByte(f.text, '.') < 0 || b.mark == '.' {
		if value, ok = parseDecimal(f.text); ok {
			return value, true
		}
	}
	n := readNumber(f.text)
	if !n.valid() || !b.formatted {
		b.fail(b.notANumber(f, n))
		return decimal{}, false
	}
	b.checkCurrency(f, n.currency)
	b.observe(f, n)
	switch {
	case b.mark == 0 && n.ambiguous():
		f.text = bytes.Clone(f.text)
		b.waiting = append(b.waiting, f)
		return decimal{}, false
	case b.mark == ',' && n.comma.ok:
		return n.comma.value, true
	case b.mark != ',' && n.point.ok:
		return n.point.value, true
	}
	b.fail(b.src.invalid(f.at, "%s does not agree with the decimal mark %q of %s", f, string(b.mark), b.witness))
	return decimal{}, false
}

// observe learns the decimal mark from a number that only one mark can read.
func (b *builder) observe(f field, n number) {
	if b.mark != 0 || n.point.ok == n.comma.ok {
		return
	}
	b.mark, b.witness = ',', fmt.Sprintf("%s in line %d", quote(f.text), f.at.line)
	if n.point.ok {
		b.mark = '.'
	}
}

// settle stores the fields that waited for the decimal mark. The capacity is
// the last witness that there may be.
func (b *builder) settle() {
	if b.capacity != nil && b.formatted {
		b.observe(*b.capacity, readNumber(b.capacity.text))
	}
	for _, f := range b.takeWaiting() {
		b.put(f)
	}
}

// parseLast is parse for a field that cannot wait.
func (b *builder) parseLast(f field) (decimal, bool) {
	value, ok := b.parse(f)
	if len(b.takeWaiting()) > 0 {
		return b.parse(f)
	}
	return value, ok
}

// takeWaiting returns the waiting fields, if the mark for them is beyond doubt.
func (b *builder) takeWaiting() []field {
	waiting := b.waiting
	b.waiting = nil
	if b.mark != 0 || len(waiting) == 0 {
		return waiting
	}
	for _, f := range waiting {
		if !b.pointIsUsual || !readNumber(f.text).leansToPoint {
			b.fail(b.src.invalid(f.at, "%s may have thousands or decimals: "+
				"give --decimal-mark point or --decimal-mark comma", f))
			return nil
		}
	}
	b.mark, b.witness = '.', fmt.Sprintf("%s in line %d", quote(waiting[0].text), waiting[0].at.line)
	return waiting
}

// checkCurrency refuses to add dollars to euros.
func (b *builder) checkCurrency(f field, currency string) {
	if known := b.currency[f.role]; known == "" {
		b.currency[f.role] = currency
	} else if currency != "" && currency != known {
		b.fail(b.src.invalid(f.at, "%s is in another currency than the %s above it", f, known))
	}
}

func (b *builder) notANumber(f field, n number) error {
	switch text := bytes.TrimSpace(f.text); {
	case len(text) == 0:
		return b.src.invalid(f.at, "the %s is empty", f.role)
	case n.valid():
		return b.src.invalid(f.at, "%s is not a plain number: to have separators and currencies read, "+
			"give --decimal-mark point or --decimal-mark comma", f)
	case hasUnit(text):
		return b.src.invalid(f.at, "%s is not a number: write the whole column in one unit, and leave the unit out", f)
	}
	return b.src.invalid(f.at, "%s is not a number", f)
}

// hasUnit recognises a number with a word after it, such as "2.5 kg".
func hasUnit(text []byte) bool {
	body := bytes.TrimRight(bytes.ToLower(text), "abcdefghijklmnopqrstuvwxyz%")
	return readNumber(body).valid()
}
