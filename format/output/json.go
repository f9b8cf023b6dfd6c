package output

import (
	"fmt"
	"strconv"
	"unicode/utf8"

	"knapipe/format"
)

// json writes one object on one line. A number that the status leaves
// undefined is null.
func (w *Writer) json(instance *format.Instance, answer *format.Answer) {
	b := appendJSONString(append(w.buf, `{"name":`...), answer.Name)
	b = appendJSONString(append(b, `,"status":`...), string(answer.Status))
	b = appendJSONNumber(append(b, `,"profit":`...), answer.Profit, answer.ProfitDecimals, hasSolution(answer))
	b = appendJSONNumber(append(b, `,"weight":`...), answer.Weight, answer.WeightDecimals, hasSolution(answer))
	b = appendDecimal(append(b, `,"capacity":`...), answer.Capacity, answer.WeightDecimals)
	b = appendJSONNumber(append(b, `,"bound":`...), answer.Bound, answer.ProfitDecimals, answer.Status != format.Infeasible)
	if answer.Rank > 0 {
		b = strconv.AppendInt(append(b, `,"rank":`...), int64(answer.Rank), 10)
	}
	if answer.Rounded {
		b = append(b, `,"rounded":true`...)
	}
	b = append(b, `,"items":[`...)
	opening := `{"index":`
	for i, count := range answer.Count {
		if count == 0 {
			continue
		}
		b = strconv.AppendInt(append(b, opening...), int64(i+1), 10)
		if name := itemName(instance, i); name != "" {
			b = appendJSONString(append(b, `,"name":`...), name)
		}
		b = strconv.AppendInt(append(b, `,"count":`...), count, 10)
		b = w.spill(append(b, '}'))
		opening = `,{"index":`
	}
	b = append(b, "]}\n"...)
	w.buf = b
}

func appendJSONNumber(b []byte, value int64, decimals int, defined bool) []byte {
	if !defined {
		return append(b, "null"...)
	}
	return appendDecimal(b, value, decimals)
}

// appendJSONString also escapes what a terminal or a line splitter would act on.
func appendJSONString(b []byte, s string) []byte {
	b = append(b, '"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			b = append(b, '\\', byte(r))
		case r == '\n':
			b = append(b, `\n`...)
		case isControl(r):
			b = fmt.Appendf(b, `\u%04x`, r)
		default:
			b = utf8.AppendRune(b, r)
		}
	}
	return append(b, '"')
}
