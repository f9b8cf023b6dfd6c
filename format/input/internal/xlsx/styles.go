package xlsx

import "strings"

// A date is stored as a count of days, and only its style tells it from a
// number. A weight that a spreadsheet took for a date must not be read as 45,000.

func (w *Workbook) readStyles(part string) error {
	if part == "" {
		return nil
	}
	type style struct {
		Format int    `xml:"numFmtId,attr"`
		Code   string `xml:"formatCode,attr"`
	}
	var styles struct {
		Custom []style `xml:"numFmts>numFmt"`
		Cells  []style `xml:"cellXfs>xf"`
	}
	err := w.unmarshal(part, &styles)
	custom := map[int]bool{}
	for _, format := range styles.Custom {
		custom[format.Format] = showsDate(format.Code)
	}
	for _, cell := range styles.Cells {
		isDate, isCustom := custom[cell.Format]
		w.isDate = append(w.isDate, isDate || !isCustom && isBuiltInDate(cell.Format))
	}
	return err
}

// isBuiltInDate knows the standard's numbers for dates and times, East Asian ones included.
func isBuiltInDate(format int) bool {
	return 14 <= format && format <= 22 || 27 <= format && format <= 36 || 45 <= format && format <= 47 || 50 <= format && format <= 58
}

// showsDate looks for the letters of a date or time in a format code, outside
// its literal text. No date has a placeholder for digits, but for split seconds.
func showsDate(code string) bool {
	var closing byte
	for i := 0; i < len(code); i++ {
		switch c := code[i]; {
		case closing != 0:
			if c == closing {
				closing = 0
			}
		case c == '"':
			closing = '"'
		case c == '[':
			closing = ']'
		case c == '\\' || c == '_' || c == '*':
			i++
		case c == '0' || c == '#' || c == 'G':
			return false
		case strings.IndexByte("ymdhsYMDHS", c) >= 0:
			return true
		}
	}
	return false
}
