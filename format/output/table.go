package output

import (
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"knapipe/format"
)

// A column of the text table holds numbers, aligned on the right.
type column struct {
	title    string
	value    func(item int) int64
	margins  []format.Margin // in the place of value
	decimals int
	width    int
}

// table writes the first rows of the shown items. Groups and names come last, where
// neither their length nor their script can disturb the alignment of the numbers.
func (w *Writer) table(instance *format.Instance, answer *format.Answer, rows int) {
	columns, items := tableColumns(instance, answer), shownItems(answer, rows)
	b := append(w.buf, '\n')
	for k := range columns {
		columns[k].measure(items)
		b = columns[k].appendPadded(b, []byte(columns[k].title))
	}
	group, name, groupWidth := "", "", 0
	if instance.Groups != nil {
		group, groupWidth = "group", len("group")
		for item := range items {
			groupWidth = max(groupWidth, utf8.RuneCount(appendPrintable(nil, groupName(instance, item))))
		}
	}
	if len(instance.Names) > 0 {
		name = "name"
	}
	b = appendWords(b, group, groupWidth, name)
	var cell []byte
	for item := range items {
		for k := range columns {
			cell = columns[k].appendCell(cell[:0], item)
			b = columns[k].appendPadded(b, cell)
		}
		b = w.spill(appendWords(b, groupName(instance, item), groupWidth, itemName(instance, item)))
	}
	w.buf = b
}

// appendWords ends a row with a group and a name. Without groups the width is 0.
func appendWords(b []byte, group string, width int, name string) []byte {
	start := len(b)
	if group != "" {
		b = appendPrintable(append(b, "  "...), group)
	}
	if name != "" {
		if width > 0 {
			b = append(b, strings.Repeat(" ", 2+width-utf8.RuneCount(b[start:]))...)
		}
		b = appendPrintable(append(b, "  "...), name)
	}
	return append(b, '\n')
}

// tableColumns leaves the counts out if they are all 1.
func tableColumns(instance *format.Instance, answer *format.Answer) []column {
	index := column{title: "item", value: func(i int) int64 { return int64(i + 1) }}
	count := column{title: "count", value: func(i int) int64 { return answer.Count[i] }}
	profit := column{title: "profit", value: func(i int) int64 { return answer.Shown(instance.Profit[i]) }, decimals: answer.ProfitDecimals}
	weight := column{title: "weight", value: func(i int) int64 { return instance.Weight[i] }, decimals: answer.WeightDecimals}
	if answer.IsCost(answer.Goal) {
		profit.title = "cost"
	}
	hasCopies := slices.Max(answer.Count) > 1
	if hasCopies {
		profit.title += " each"
		weight.title += " each"
	}
	switch {
	case len(answer.Margins) > 0:
		return []column{index, count, profit, weight, {title: "margin", margins: answer.Margins, decimals: answer.ProfitDecimals}}
	case hasCopies:
		return []column{index, count, profit, weight}
	}
	return []column{index, profit, weight}
}

func (c *column) appendCell(b []byte, item int) []byte {
	switch {
	case c.margins == nil:
		return appendFixed(b, c.value(item), c.decimals)
	case c.margins[item].Status == format.Infeasible:
		return append(b, format.Infeasible...)
	}
	return appendFixed(append(b, boundMark(c.margins[item])...), c.margins[item].Loss, c.decimals)
}

// measure sets the width, with two spaces before the longest cell.
func (c *column) measure(items iter.Seq[int]) {
	var least, most int64
	var cell []byte
	longest := len(c.title)
	for item := range items {
		if c.margins != nil {
			cell = c.appendCell(cell[:0], item)
			longest = max(longest, len(cell))
			continue
		}
		value := c.value(item)
		least, most = min(least, value), max(most, value)
	}
	c.width = 2 + max(longest, len(appendFixed(nil, least, c.decimals)), len(appendFixed(nil, most, c.decimals)))
}

func (c *column) appendPadded(b, cell []byte) []byte {
	return append(append(b, strings.Repeat(" ", c.width-len(cell))...), cell...)
}

// shownItems yields the first items that have a row, up to limit.
func shownItems(answer *format.Answer, limit int) iter.Seq[int] {
	return func(yield func(int) bool) {
		left := limit
		for item := range answer.Count {
			if !isShown(answer, item) {
				continue
			}
			if left == 0 || !yield(item) {
				return
			}
			left--
		}
	}
}
