package output

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"knapipe/format"
)

// A column of the text table holds numbers, aligned on the right.
type column struct {
	title    string
	decimals int
	value    func(item int) int64
	margins  []format.Margin // in the place of value
	width    int
}

// table has a row for each of some items. Groups and names come last, where
// neither their length nor their script can disturb the alignment of the numbers.
func (w *Writer) table(instance *format.Instance, answer *format.Answer, items []int) {
	columns := tableColumns(instance, answer)
	b := append(w.buf, '\n')
	for k := range columns {
		columns[k].measure(items)
		b = columns[k].appendPadded(b, []byte(columns[k].title))
	}
	group, name, groupWidth := "", "", 0
	if instance.Groups != nil {
		group, groupWidth = "group", len("group")
		for _, item := range items {
			groupWidth = max(groupWidth, utf8.RuneCount(appendPrintable(nil, groupName(instance, item))))
		}
	}
	if len(instance.Names) > 0 {
		name = "name"
	}
	b = appendWords(b, group, groupWidth, name)
	var cell []byte
	for _, item := range items {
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

// tableColumns leaves the counts out if they are all 1, and no margins need them.
func tableColumns(instance *format.Instance, answer *format.Answer) []column {
	quantity, _ := quantityOf(answer)
	columns := []column{
		{title: "item", value: func(i int) int64 { return int64(i + 1) }},
		{title: "count", value: func(i int) int64 { return answer.Count[i] }},
		{title: quantity, decimals: answer.ProfitDecimals, value: func(i int) int64 { return answer.Shown(instance.Profit[i]) }},
		{title: "weight", decimals: answer.WeightDecimals, value: func(i int) int64 { return instance.Weight[i] }},
	}
	if slices.Max(answer.Count) > 1 {
		columns[2].title, columns[3].title = quantity+" each", "weight each"
	} else if len(answer.Margins) == 0 {
		return slices.Delete(columns, 1, 2)
	}
	if len(answer.Margins) > 0 {
		columns = append(columns, column{title: "margin", decimals: answer.ProfitDecimals, margins: answer.Margins})
	}
	return columns
}

func (c *column) appendCell(b []byte, item int) []byte {
	switch {
	case c.margins == nil:
		return format.AppendFixed(b, c.value(item), c.decimals)
	case c.margins[item].Status == format.Infeasible:
		return append(b, format.Infeasible...)
	}
	return format.AppendFixed(append(b, boundMark(c.margins[item])...), c.margins[item].Loss, c.decimals)
}

// measure sets the width, with two spaces before the longest cell. Of plain numbers, that is the least or the greatest.
func (c *column) measure(items []int) {
	if c.margins == nil {
		byValue := func(i, j int) int { return cmp.Compare(c.value(i), c.value(j)) }
		items = []int{slices.MinFunc(items, byValue), slices.MaxFunc(items, byValue)}
	}
	c.width = 2 + len(c.title)
	for _, item := range items {
		c.width = max(c.width, 2+len(c.appendCell(nil, item)))
	}
}

func (c *column) appendPadded(b, cell []byte) []byte {
	return append(append(b, strings.Repeat(" ", c.width-len(cell))...), cell...)
}
