package number

import (
	"bytes"
	"unicode"
	"unicode/utf8"

	"knapipe/format/input/internal/source"
)

// A Formatted number is a cell as people and spreadsheets write it, such as
// "-1.234,5 €", read with each of the two decimal marks.
type Formatted struct {
	Point, Comma Reading
	Currency     string
	// LeansToPoint is set if, failing any other sign, nobody would doubt the
	// point: in 1.250 and in $1,250, but not in 1,250.
	LeansToPoint bool
}

// A Reading is a number's value with one of the marks, if it has one.
type Reading struct {
	Value Decimal
	OK    bool
}

// Ambiguous reports whether the decimal mark decides between two values.
func (n Formatted) Ambiguous() bool { return n.Point.OK && n.Comma.OK && n.Point != n.Comma }

// Valid reports whether either mark gives a number.
func (n Formatted) Valid() bool { return n.Point.OK || n.Comma.OK }

// MayEqual reports whether one of the marks makes the two the same number.
func (n Formatted) MayEqual(other Formatted) bool {
	return n.Point.OK && n.Point == other.Point || n.Comma.OK && n.Comma == other.Comma
}

// Read reads a cell.
func Read[T string | []byte](cell T) Formatted {
	var scratch [64]byte
	text := source.TrimBlanks(AppendFolded(scratch[:0], []byte(cell)))
	body, currency, negative := stripAffixes(text)
	if body == nil && bytes.ContainsAny(text, "-—") {
		// An accountant's zero is a dash beside a currency, as in "$ -" and "- €".
		if rest, currency := cutCurrency(text); currency != "" && IsDash(rest) {
			return Formatted{Point: Reading{OK: true}, Comma: Reading{OK: true}, Currency: currency}
		}
	}
	return Formatted{
		Point:        readBody(body, '.', ',', negative),
		Comma:        readBody(body, ',', '.', negative),
		Currency:     currency,
		LeansToPoint: bytes.IndexByte(body, ',') < 0 || currency == "$" || currency == "£",
	}
}

// Is reports whether Read finds a number in a cell, with either mark.
func Is[T string | []byte](cell T) bool { return IsPlain([]byte(cell)) || Read(cell).Valid() }

// IsDash recognises a lone dash, which is zero to an accountant but may also stand for a gap.
func IsDash(text []byte) bool {
	switch string(bytes.TrimSpace(text)) {
	case "-", "–", "—", "−":
		return true
	}
	return false
}

// AppendFolded appends text with the typographic forms of digits, signs and
// spaces turned into ASCII.
func AppendFolded(b, text []byte) []byte {
	for len(text) > 0 {
		if text[0] < utf8.RuneSelf {
			b, text = append(b, text[0]), text[1:]
			continue
		}
		r, size := utf8.DecodeRune(text)
		switch {
		case '！' <= r && r <= '～':
			r -= '！' - '!'
		case r == '−' || r == '–':
			r = '-'
		case r == '’':
			r = '\''
		case unicode.IsSpace(r):
			r = ' '
		}
		b, text = utf8.AppendRune(b, r), text[size:]
	}
	return b
}

// stripAffixes takes off, in any order, one currency and one sign: a plus, a
// minus on either side, or an accountant's brackets. The body is nil if that leaves no digits at its ends.
func stripAffixes(text []byte) (body []byte, currency string, negative bool) {
	for signs := 0; signs <= 1; {
		text = source.TrimBlanks(text)
		if len(text) == 0 {
			break
		}
		switch first, last := text[0], text[len(text)-1]; {
		case (source.IsDigit(first) || first == '.' || first == ',') && (source.IsDigit(last) || last == '.'):
			return text, currency, negative
		case first == '-' || first == '+':
			text, negative, signs = text[1:], first == '-', signs+1
		case last == '-' && source.IsDigit(first) && source.IsDigit(text[len(text)-2]):
			text, negative, signs = text[:len(text)-1], true, signs+1
		case first == '(' && last == ')':
			text, negative, signs = text[1:len(text)-1], true, signs+1
		case currency != "":
			return nil, "", false
		default:
			if text, currency = cutCurrency(text); currency == "" {
				return nil, "", false
			}
		}
	}
	return nil, "", false
}

// currencies are the common signs, and the currencies that are spelled in letters.
var currencies = [...]string{
	"US$", "R$", "CA$", "A$", "$", "€", "£", "¥", "USD", "EUR", "GBP", "JPY", "CHF", "CAD", "AUD", "CNY", "INR",
	"SEK", "NOK", "DKK", "kr", "zł", "Kč", "Ft",
}

// IsCurrency recognises a currency's sign or code alone.
func IsCurrency(text []byte) bool {
	rest, currency := cutCurrency(text)
	return currency != "" && len(rest) == 0
}

func cutCurrency(text []byte) (rest []byte, currency string) {
	for _, currency := range currencies {
		switch n := len(currency); {
		case n > len(text):
		case text[0] == currency[0] && string(text[:n]) == currency: // the first byte spares most of the calls
			return text[n:], currency
		case text[len(text)-n] == currency[0] && string(text[len(text)-n:]) == currency:
			return text[:len(text)-n], currency
		}
	}
	if r, size := utf8.DecodeRune(text); unicode.Is(unicode.Sc, r) {
		return text[size:], string(r)
	}
	if r, size := utf8.DecodeLastRune(text); unicode.Is(unicode.Sc, r) {
		return text[:len(text)-size], string(r)
	}
	return text, ""
}

// readBody reads an unsigned number in which mark is the decimal mark. The
// other mark, a space or an apostrophe may group the digits before it.
func readBody(body []byte, mark, other byte, negative bool) Reading {
	var scratch [64]byte
	plain, groups, end := scratch[:0], byte(0), 0
	for ; end < len(body); end++ {
		if c := body[end]; source.IsDigit(c) {
			plain = append(plain, c)
		} else if c == groups && c != 0 || groups == 0 && (c == other || c == ' ' || c == '\'') {
			groups = c
		} else {
			break
		}
	}
	rest := body[end:]
	if groups != 0 && (!wellGrouped(body[:end], groups) || bytes.ContainsAny(rest, "eE")) {
		return Reading{}
	}
	if len(rest) > 0 && rest[0] == mark {
		plain, rest = append(plain, '.'), rest[1:]
	} else if len(rest) > 0 && rest[0] == other {
		return Reading{}
	}
	value, ok := Parse(append(plain, rest...))
	value.Negative = negative && value.Digits != 0
	return Reading{value, ok}
}

// wellGrouped accepts threes, as in 1,234,567, and the Indian 12,34,567.
func wellGrouped(digits []byte, separator byte) bool {
	first := bytes.IndexByte(digits, separator)
	last := bytes.LastIndexByte(digits, separator)
	if first < 1 || first > 3 || digits[0] == '0' || len(digits)-last != 4 {
		return false
	}
	stride := bytes.IndexByte(digits[first+1:], separator) + 1
	if first == last {
		return true
	}
	if stride != 4 && (stride != 3 || separator != ',' || first > 2) {
		return false
	}
	for i := first; i <= last; i++ {
		if (digits[i] == separator) != ((i-first)%stride == 0) {
			return false
		}
	}
	return true
}
