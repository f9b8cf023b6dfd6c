package output

import (
	"strconv"

	"knapipe/format"
	"knapipe/format/internal/wire"
)

// json writes one object on one line. A number that the status leaves
// undefined is null.
func (w *Writer) json(instance *format.Instance, answer *format.Answer) {
	b := wire.AppendString(append(w.buf, `{"name":`...), answer.Name)
	b = wire.AppendString(append(b, `,"status":`...), string(answer.Status))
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
			b = wire.AppendString(append(b, `,"name":`...), name)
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
