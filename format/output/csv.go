package output

import (
	"strconv"
	"strings"

	"knapipe/format"
)

const csvHeader = "instance,status,index,name,count,profit,weight,rounded\n"

// csv writes a row for each chosen item, with the profit and weight of one
// copy. An answer without items gets one row, so that its status shows.
func (w *Writer) csv(instance *format.Instance, answer *format.Answer) {
	b := w.buf
	if !w.started {
		b = append(b, csvHeader...)
	}
	opening := append(appendCell(nil, answer.Name), ',')
	opening = append(appendCell(opening, string(answer.Status)), ',')
	closing := "," + strconv.FormatBool(answer.Rounded) + "\n"
	empty := true
	for i, count := range answer.Count {
		if count == 0 {
			continue
		}
		b = strconv.AppendInt(append(b, opening...), int64(i+1), 10)
		b = appendCell(append(b, ','), itemName(instance, i))
		b = strconv.AppendInt(append(b, ','), count, 10)
		b = appendDecimal(append(b, ','), instance.Profit[i], answer.ProfitDecimals)
		b = appendDecimal(append(b, ','), instance.Weight[i], answer.WeightDecimals)
		b = w.spill(append(b, closing...))
		empty = false
	}
	if empty {
		b = append(append(b, opening...), ",,,,"+closing...)
	}
	w.buf = b
}

// appendCell appends a text cell. It quotes semicolons and tabs too, at which
// a spreadsheet in another locale would start a new cell.
func appendCell(b []byte, text string) []byte {
	if text == "" {
		return b
	}
	if looksLikeFormula(text) {
		text = "'" + text
	}
	if !strings.ContainsAny(text, "\",;\t\r\n") && text[0] != ' ' && text[len(text)-1] != ' ' {
		return append(b, text...)
	}
	b = append(b, '"')
	b = append(b, strings.ReplaceAll(text, `"`, `""`)...)
	return append(b, '"')
}

// looksLikeFormula reports whether a spreadsheet might evaluate the text. A
// leading apostrophe keeps it from doing so.
func looksLikeFormula(text string) bool {
	text = strings.TrimLeft(text, " \n")
	return text != "" && strings.IndexByte("=+-@\t\r", text[0]) >= 0
}
