package output

import (
	"cmp"
	"strconv"

	"knapipe/format"
	"knapipe/format/internal/wire"
)

// json writes one object on one line. A number that the status leaves
// undefined is null.
func (w *Writer) json(instance *format.Instance, answer *format.Answer, stats []byte) {
	b := wire.AppendString(append(w.buf, `{"name":`...), answer.Name)
	b = wire.AppendString(append(b, `,"status":`...), string(answer.Status))
	b = appendJSONNumber(append(b, `,"profit":`...), answer.Shown(answer.Profit), answer.ProfitDecimals, hasSolution(answer))
	b = appendJSONNumber(append(b, `,"weight":`...), answer.Weight, answer.WeightDecimals, hasSolution(answer))
	b = format.AppendDecimal(append(b, `,"capacity":`...), answer.Capacity, answer.WeightDecimals)
	b = appendJSONNumber(append(b, `,"bound":`...), answer.Shown(answer.Bound), answer.ProfitDecimals, answer.Status != format.Infeasible)
	if answer.Rank > 0 {
		b = strconv.AppendInt(append(b, `,"rank":`...), int64(answer.Rank), 10)
	}
	if answer.Rounded {
		b = append(b, `,"rounded":true`...)
	}
	if answer.Tolerance != nil {
		b = appendJSONNumber(append(b, `,"difference":`...), answer.Weight-answer.Capacity, answer.WeightDecimals, hasSolution(answer))
	}
	if answer.Reason != "" {
		b = wire.AppendString(append(b, `,"reason":`...), answer.Reason)
	}
	if len(answer.Notes) > 0 {
		b = wire.AppendString(append(b, `,"notes":[`...), answer.Notes[0])
		for _, note := range answer.Notes[1:] {
			b = wire.AppendString(append(b, ','), note)
		}
		b = append(b, ']')
	}
	b = appendJSONUses(b, uses(instance, answer))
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
		if group := groupName(instance, i); group != "" {
			b = wire.AppendString(append(b, `,"group":`...), group)
		}
		b = strconv.AppendInt(append(b, `,"count":`...), count, 10)
		b = w.spill(append(b, '}'))
		opening = `,{"index":`
	}
	if answer.Margins != nil {
		b = w.appendJSONMargins(append(b, `],"margins":[`...), answer)
	}
	if b = append(b, ']'); stats != nil {
		b = append(append(b, `,"stats":`...), stats...)
	}
	w.buf = append(b, "}\n"...)
}

func appendJSONUses(b []byte, uses []use) []byte {
	opening := `,"limits":[{"name":`
	for _, u := range uses {
		b = wire.AppendString(append(b, opening...), u.Name)
		b = format.AppendDecimal(append(b, `,"used":`...), u.sum, u.Decimals)
		b = appendJSONNumber(append(b, `,"min":`...), *cmp.Or(u.Min, &u.sum), u.Decimals, u.Min != nil)
		b = appendJSONNumber(append(b, `,"max":`...), *cmp.Or(u.Max, &u.sum), u.Decimals, u.Max != nil)
		b = append(strconv.AppendBool(append(b, `,"binds":`...), u.binds), '}')
		opening = `,{"name":`
	}
	if len(uses) > 0 {
		b = append(b, ']')
	}
	return b
}

func (w *Writer) appendJSONMargins(b []byte, answer *format.Answer) []byte {
	opening := `{"index":`
	for i, margin := range answer.Margins {
		b = strconv.AppendInt(append(b, opening...), int64(i+1), 10)
		b = appendJSONNumber(append(b, `,"margin":`...), margin.Loss, answer.ProfitDecimals, margin.Status != format.Infeasible)
		if margin.Status == format.Unknown {
			b = append(b, `,"proven":false`...)
		}
		b = w.spill(append(b, '}'))
		opening = `,{"index":`
	}
	return b
}

func (w *Writer) jsonError(name, message string) {
	b := wire.AppendString(append(w.buf, `{"name":`...), name)
	b = wire.AppendString(append(b, `,"status":"error","message":`...), message)
	w.buf = append(b, "}\n"...)
}

func appendJSONNumber(b []byte, value int64, decimals int, defined bool) []byte {
	if !defined {
		return append(b, "null"...)
	}
	return format.AppendDecimal(b, value, decimals)
}
