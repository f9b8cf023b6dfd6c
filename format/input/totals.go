package input

import (
	"bytes"
	"math"
	"slices"
)

// A row of totals has two signs: a label that says so, and numbers that are the
// sums of the rows above. A last row with both is left out. Where the signs
// disagree, the user decides.

// addInner adds a row that is not the last.
func (t *tableLayout) addInner(b *builder, row *record) error {
	if label := t.label(row); isTotalsLabel(label) && b.rows > t.subtotalled {
		if sums, _ := t.countSums(b, row, t.subtotalled); sums > 0 {
			return b.src.invalid(place{line: row.line}, "%s holds the totals of the rows above, but more rows follow: "+
				"remove it, or rename it if it is an item", quote(label))
		}
		t.subtotalled = b.rows + 1
	}
	return t.addItem(b, row)
}

// addLast adds the last row, unless it holds totals.
func (t *tableLayout) addLast(b *builder, row *record) error {
	at := place{line: row.line}
	totals := b.settings.LastRow == "totals"
	if b.settings.LastRow == "" && b.rows > 0 {
		for i, r := range t.roles {
			if r.numeric() {
				b.observe(field{text: row.cell(i), at: row.at(i)}, readNumber(row.cell(i)))
			}
		}
		b.settle()
		label := t.label(row)
		sums, numbers := t.countSums(b, row, 0)
		allSums := sums > 0 && sums == numbers && b.rows >= 2
		switch {
		case isTotalsLabel(label) && sums == 0 && numbers > 0:
			return b.src.invalid(at, "%s does not hold the sums of the rows above: give --last-row totals or --last-row item", quote(label))
		case isTotalsLabel(label), allSums && t.mayBeTotals(b, row):
			totals = true
		case allSums && b.rows >= 3:
			b.note(at, "the last row is read as an item, though it is the sum of the others; --last-row totals leaves it out")
		}
	}
	if totals {
		b.note(at, "left out the last row, which holds totals")
		return nil
	}
	return t.addItem(b, row)
}

// label returns the row's name, unless its first cell in use says totals or the
// table has no names.
func (t *tableLayout) label(row *record) []byte {
	first := row.cell(slices.IndexFunc(row.cells, func(cell []byte) bool { return len(cell) > 0 }))
	if column := slices.Index(t.roles, name); column >= 0 && !isTotalsLabel(first) {
		return row.cell(column)
	}
	return first
}

// mayBeTotals reports whether the row has no name though the one before it has,
// or has a name such as "Total for 2024".
func (t *tableLayout) mayBeTotals(b *builder, row *record) bool {
	label := t.label(row)
	return len(label) == 0 && b.uses[name] && b.names[b.rows-1] != "" ||
		slices.ContainsFunc(headerWords(label), func(word string) bool { return isTotalsLabel([]byte(word)) })
}

func isTotalsLabel(label []byte) bool {
	var lower [12]byte
	label = bytes.TrimRight(label, ":. ")
	if len(label) > len(lower) {
		return false
	}
	for i, c := range label {
		lower[i] = c | 0x20
	}
	switch string(lower[:len(label)]) {
	case "total", "totals", "grand total", "subtotal", "sum", "summe", "gesamt", "somme", "totale", "totaal", "suma", "summa":
		return true
	}
	return false
}

// countSums counts the row's profit and weight where they are numbers, and
// those of them that are the sum of their column from the item first on.
func (t *tableLayout) countSums(b *builder, row *record, first int) (sums, numbers int) {
	for i, r := range t.roles {
		n := readNumber(row.cell(i))
		if r != profit && r != weight || !n.valid() {
			continue
		}
		numbers++
		if isSum(b, r, first, n.point) || isSum(b, r, first, n.comma) {
			sums++
		}
	}
	return sums, numbers
}

// isSum compares with the sum of one copy of each item and with that of all
// copies. A spreadsheet adds before it rounds for display, so each decimal in
// the column may be off by half its last place. Floats will do, as the result
// only classifies the row.
func isSum(b *builder, r role, first int, total reading) bool {
	c := b.numbers[r]
	want := float64(total.value.digits) * math.Pow10(total.value.exponent+c.decimals)
	if total.value.negative {
		want = -want
	}
	var once, all float64
	for i := first; i < b.rows; i++ {
		once += float64(c.values[i])
		if b.uses[count] {
			all += float64(c.values[i]) * float64(b.numbers[count].values[i])
		}
	}
	slack := 1e-12 * math.Abs(once)
	if b.rounded {
		slack += float64(b.rows - first)
	} else if c.decimals > 0 {
		slack += float64(b.rows-first) / 2
	}
	return total.ok && (math.Abs(once-want) <= slack || b.uses[count] && math.Abs(all-want) <= slack)
}
