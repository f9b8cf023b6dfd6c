package output

import (
	"bytes"
	"encoding/csv"
	"strconv"
	"strings"

	"knapipe/format"
)

const csvHeader = "instance,status,index,name,count,profit,weight,rounded"

// csv writes a row for each chosen item, with the profit and weight of one
// copy. An answer without items gets one row, so that its status shows. A list
// of selections has a last column that tells them apart.
func (w *Writer) csv(instance *format.Instance, answer *format.Answer) {
	b := w.buf
	header, closing := csvHeader, ","+strconv.FormatBool(answer.Rounded)
	if answer.Rank > 0 {
		header, closing = header+",rank", closing+","+strconv.Itoa(answer.Rank)
	}
	closing += "\n"
	if !w.started {
		b = append(b, header+"\n"...)
	}
	opening := append(w.cells.append(nil, answer.Name), ',')
	opening = append(w.cells.append(opening, string(answer.Status)), ',')
	empty := true
	for i, count := range answer.Count {
		if count == 0 {
			continue
		}
		b = strconv.AppendInt(append(b, opening...), int64(i+1), 10)
		b = w.cells.append(append(b, ','), itemName(instance, i))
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

// cells quotes text cells, one at a time. Whole rows would not do: encoding/csv
// quotes only for its own separator, but a spreadsheet in another locale starts a
// new cell at a semicolon or a tab too, and some trim spaces.
type cells struct {
	terminal bool
	quoter   *csv.Writer
	quoted   bytes.Buffer
}

func (c *cells) append(b []byte, text string) []byte {
	if c.terminal {
		text = string(appendPrintable(nil, text))
	}
	if looksLikeFormula(text) {
		text = "'" + text
	}
	separator := ','
	switch at := strings.IndexAny(text, ";\t"); {
	case at >= 0:
		separator = rune(text[at])
	case strings.Trim(text, " ") != text:
		separator = ' '
	case !strings.ContainsAny(text, "\",\r\n"):
		return append(b, text...)
	}
	if c.quoter == nil {
		c.quoter = csv.NewWriter(&c.quoted)
	}
	c.quoted.Reset()
	c.quoter.Comma = separator
	_ = c.quoter.WriteAll([][]string{{text}}) // a buffer takes anything
	return append(b, bytes.TrimSuffix(c.quoted.Bytes(), []byte("\n"))...)
}

// looksLikeFormula reports whether a spreadsheet might evaluate the text. A
// leading apostrophe keeps it from doing so.
func looksLikeFormula(text string) bool {
	text = strings.TrimLeft(text, " \n")
	return text != "" && strings.IndexByte("=+-@\t\r", text[0]) >= 0
}
