package output

import (
	"strconv"
	"strings"

	"knapipe/format"
)

const csvHeader = "instance,status,index,name,count,profit,weight,rounded"

// extras says which of the optional columns follow, in this order.
type extras struct{ rank, capacity, difference, group, margin bool }

// csv writes a row for each chosen item, with the profit and weight of one
// copy. An answer without items gets one row, so that its status shows.
func (w *Writer) csv(instance *format.Instance, answer *format.Answer) {
	b := w.buf
	if !w.started {
		w.extras = extras{answer.Rank > 0, w.options.Capacities, answer.Tolerance != nil, instance.Groups != nil, answer.Margins != nil}
		b = w.extras.appendHeader(b)
	}
	opening := append(w.appendCell(nil, answer.Name), ',')
	opening = append(w.appendCell(opening, string(answer.Status)), ',')
	closing := w.extras.closing(answer)
	empty := true
	for i, count := range answer.Count {
		if !isShown(answer, i) {
			continue
		}
		b = strconv.AppendInt(append(b, opening...), int64(i+1), 10)
		b = w.appendCell(append(b, ','), itemName(instance, i))
		b = strconv.AppendInt(append(b, ','), count, 10)
		b = format.AppendDecimal(append(b, ','), answer.Shown(instance.Profit[i]), answer.ProfitDecimals)
		b = format.AppendDecimal(append(b, ','), instance.Weight[i], answer.WeightDecimals)
		b = w.spill(w.endRow(append(b, closing...), groupName(instance, i), answer, i))
		empty = false
	}
	if empty {
		b = w.endRow(append(append(append(b, opening...), ",,,,"...), closing...), "", answer, 0)
	}
	w.buf = b
}

func (e extras) appendHeader(b []byte) []byte {
	b = append(b, csvHeader...)
	titles := []string{",rank", ",capacity", ",difference", ",group", ",margin"}
	for k, isThere := range []bool{e.rank, e.capacity, e.difference, e.group, e.margin} {
		if isThere {
			b = append(b, titles[k]...)
		}
	}
	return append(b, '\n')
}

// closing returns the cells after the weight that all the rows of an answer share.
func (e extras) closing(answer *format.Answer) []byte {
	b := strconv.AppendBool([]byte{','}, answer.Rounded)
	if e.rank {
		b = strconv.AppendInt(append(b, ','), int64(answer.Rank), 10)
	}
	if e.capacity {
		b = format.AppendDecimal(append(b, ','), answer.Capacity, answer.WeightDecimals)
	}
	if e.difference {
		if b = append(b, ','); hasSolution(answer) {
			b = format.AppendDecimal(b, answer.Weight-answer.Capacity, answer.WeightDecimals)
		}
	}
	return b
}

// endRow appends the optional cells of item i. The margin is empty if there is no other way.
func (w *Writer) endRow(b []byte, group string, answer *format.Answer, i int) []byte {
	if w.extras.group {
		b = w.appendCell(append(b, ','), group)
	}
	if w.extras.margin {
		if b = append(b, ','); i < len(answer.Margins) && answer.Margins[i].Status != format.Infeasible {
			b = format.AppendDecimal(append(b, boundMark(answer.Margins[i])...), answer.Margins[i].Loss, answer.ProfitDecimals)
		}
	}
	return append(b, '\n')
}

// boundMark stands before a margin that is only a lower bound.
func boundMark(margin format.Margin) string {
	if margin.Status == format.Unknown {
		return ">="
	}
	return ""
}

// appendCell appends a cell of text. encoding/csv would quote it only for its own separator, but a
// spreadsheet in another locale starts a new cell at a semicolon or a tab too, and some trim spaces.
func (w *Writer) appendCell(b []byte, text string) []byte {
	if w.options.Terminal {
		text = string(appendPrintable(nil, text))
	}
	if looksLikeFormula(text) {
		text = "'" + text
	}
	if strings.ContainsAny(text, "\",;\t\r\n") || strings.Trim(text, " ") != text {
		text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return append(b, text...)
}

// looksLikeFormula reports whether a spreadsheet might evaluate the text. A
// leading apostrophe keeps it from doing so.
func looksLikeFormula(text string) bool {
	text = strings.TrimLeft(text, " \n")
	return text != "" && strings.IndexByte("=+-@\t\r", text[0]) >= 0
}
