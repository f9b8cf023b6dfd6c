package xlsx

import "strings"

// A style is what a cell's number format makes of its value (§18.8.30 and 31).
// A date is stored as a count of days, and only its style tells it from a
// number. A weight that a spreadsheet took for a date must not be read as 45,000.
type style byte

const (
	asNumber    style = iota // perhaps with fewer digits
	asDate                   // or a time of day
	asElapsed                // hours, minutes or seconds, stored as days
	asPercent                // a hundred times the value
	asThousands              // or millions: a small part of the value
)

func (w *Workbook) readStyles(part string) error {
	if part == "" {
		return nil
	}
	// Formats have a number below 2¹⁶. Those for conditions and named styles stand in other lists.
	s, custom, list := w.open(part), map[uint16]style{}, ""
	for s.child(0, nil) {
		switch {
		case s.depth == 2:
			list = string(s.name)
		case list == "numFmts" && s.is("numFmt"):
			custom[uint16(whole(s.attribute("numFmtId")))] = styleOf(s.text("formatCode"))
		case list == "cellXfs" && s.is("xf"):
			id := max(whole(s.attribute("numFmtId")), 0)
			style, isCustom := custom[uint16(id)]
			if !isCustom {
				style = builtInStyle(id)
			}
			w.styles = append(w.styles, style)
		}
	}
	return s.err
}

// builtInStyle knows the standard's numbers, East Asian and Thai ones included.
func builtInStyle(id int) style {
	switch {
	case id == 9 || id == 10 || id == 67 || id == 68:
		return asPercent
	case id == 46 || id == 79:
		return asElapsed
	case 14 <= id && id <= 22, 27 <= id && id <= 36, 45 <= id && id <= 47, 50 <= id && id <= 58, 71 <= id && id <= 81:
		return asDate
	}
	return asNumber
}

// styleOf reads a format code, outside its literal text, as far as its first
// section that shows the value. No date has a placeholder for digits before its
// first letter, and a comma after the last placeholder divides by a thousand.
func styleOf(code string) (found style) {
	hasDigits := false
	for i := 0; i < len(code); i++ {
		switch c := code[i]; {
		case c == '"':
			literal, _, _ := strings.Cut(code[i+1:], `"`)
			i += len(literal) + 1
		case c == '[':
			inner, _, _ := strings.Cut(code[i+1:], "]")
			if inner != "" && strings.Trim(inner, "hmsHMS") == "" {
				return asElapsed
			}
			i += len(inner) + 1
		case c == '\\' || c == '_' || c == '*':
			i++
		case c == '%':
			return asPercent
		case c == ';' && hasDigits:
			return found
		case strings.IndexByte("0#?G", c) >= 0:
			hasDigits, found = true, asNumber
		case c == ',' && hasDigits:
			found = asThousands
		case !hasDigits && strings.IndexByte("ymdhsYMDHS", c) >= 0:
			return asDate
		}
	}
	return found
}
