package output

import (
	"iter"
	"strings"

	"knapipe/format"
)

// A column of the text table holds numbers, aligned on the right.
type column struct {
	title    string
	value    func(item int) int64
	decimals int
	width    int
}

// table writes the first rows of the chosen items. Names come last, where
// neither their length nor their script can disturb the alignment.
func (w *Writer) table(instance *format.Instance, answer *format.Answer, rows int) {
	columns := tableColumns(instance, answer)
	b := append(w.buf, '\n')
	for k := range columns {
		columns[k].measure(chosenItems(answer, rows))
		b = columns[k].appendPadded(b, []byte(columns[k].title))
	}
	if len(instance.Names) > 0 {
		b = append(b, "  name"...)
	}
	b = append(b, '\n')
	var cell []byte
	for item := range chosenItems(answer, rows) {
		for k := range columns {
			cell = appendFixed(cell[:0], columns[k].value(item), columns[k].decimals)
			b = columns[k].appendPadded(b, cell)
		}
		if name := itemName(instance, item); name != "" {
			b = appendPrintable(append(b, "  "...), name)
		}
		b = w.spill(append(b, '\n'))
	}
	w.buf = b
}

// tableColumns leaves the counts out if no item is taken twice.
func tableColumns(instance *format.Instance, answer *format.Answer) []column {
	index := column{title: "item", value: func(i int) int64 { return int64(i + 1) }}
	count := column{title: "count", value: func(i int) int64 { return answer.Count[i] }}
	profit := column{title: "profit", value: func(i int) int64 { return instance.Profit[i] }, decimals: answer.ProfitDecimals}
	weight := column{title: "weight", value: func(i int) int64 { return instance.Weight[i] }, decimals: answer.WeightDecimals}
	if answer.Goal == format.AtLeast {
		profit.title = "cost"
	}
	for _, copies := range answer.Count {
		if copies > 1 {
			profit.title += " each"
			weight.title += " each"
			return []column{index, count, profit, weight}
		}
	}
	return []column{index, profit, weight}
}

// measure sets the width, with two spaces before the longest cell.
func (c *column) measure(items iter.Seq[int]) {
	var least, most int64
	for item := range items {
		value := c.value(item)
		least, most = min(least, value), max(most, value)
	}
	c.width = 2 + max(len(c.title), len(appendFixed(nil, least, c.decimals)), len(appendFixed(nil, most, c.decimals)))
}

func (c *column) appendPadded(b, cell []byte) []byte {
	return append(append(b, strings.Repeat(" ", c.width-len(cell))...), cell...)
}

// chosenItems yields the first items that the answer takes, up to limit.
func chosenItems(answer *format.Answer, limit int) iter.Seq[int] {
	return func(yield func(int) bool) {
		left := limit
		for item, count := range answer.Count {
			if count == 0 {
				continue
			}
			if left == 0 || !yield(item) {
				return
			}
			left--
		}
	}
}
