package table

import (
	"math"
	"slices"
	"strings"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// A row of totals has two signs: a label that says so, and numbers that are the
// sums of the rows above. A last row with both is left out. Where the signs
// disagree, the user decides.

// addInner adds a row that is not the last.
func (t *layout) addInner(b *build.Builder, row *record) error {
	if label := t.label(row); isTotalsLabel(label) && b.Rows > t.subtotalled {
		if sums, _ := t.countSums(b, row, t.subtotalled); sums > 0 {
			return b.Src.Invalid(source.Place{Line: row.line}, "%s holds the totals of the rows above, but more rows follow: "+
				"remove it, or rename it if it is an item", source.Quote(label))
		}
		t.subtotalled = b.Rows + 1
	}
	return t.addItem(b, row)
}

// addLast adds the last row, unless it holds totals.
func (t *layout) addLast(b *build.Builder, row *record) error {
	at := source.Place{Line: row.line}
	totals := b.Settings.LastRow == "totals"
	if b.Settings.LastRow == "" && b.Rows > 0 {
		for i, r := range t.roles {
			if r.Numeric() {
				b.Observe(row.field(i), number.Read(row.cell(i)))
			}
		}
		b.Settle()
		label := t.label(row)
		sums, numbers := t.countSums(b, row, 0)
		allSums := sums > 0 && sums == numbers && b.Rows >= 2
		switch {
		case isTotalsLabel(label) && sums == 0 && numbers > 0:
			return b.Src.Invalid(at, "%s does not hold the sums of the rows above: give {LastRow} totals or {LastRow} item", source.Quote(label))
		case isTotalsLabel(label), allSums && t.mayBeTotals(b, row):
			totals = true
		case heading.NamesCapacity(label) != heading.No:
			b.Note(at, "%s is read as an item; if it is the capacity, {LastRow} totals leaves it out", source.Quote(label))
		case allSums && b.Rows >= 3:
			b.Note(at, "the last row is read as an item, though it is the sum of the others; {LastRow} totals leaves it out")
		}
	}
	if totals {
		b.Note(at, "left out the last row, which holds totals")
		return nil
	}
	return t.addItem(b, row)
}

// label returns the row's name, unless its first cell in use says totals or the
// table has no names.
func (t *layout) label(row *record) []byte {
	first := row.cell(row.nextUsed(0))
	if column := slices.Index(t.roles, heading.Name); column >= 0 && !isTotalsLabel(first) {
		return row.cell(column)
	}
	return first
}

// mayBeTotals reports whether the row has no name though the one before it has,
// or has a name such as "Total for 2024".
func (t *layout) mayBeTotals(b *build.Builder, row *record) bool {
	label := t.label(row)
	return len(label) == 0 && b.Uses[heading.Name] && b.Names[b.Rows-1] != "" ||
		slices.ContainsFunc(heading.Words(label), func(word string) bool { return isTotalsLabel([]byte(word)) })
}

func isTotalsLabel(label []byte) bool {
	var lower [12]byte
	for len(label) > 0 && strings.IndexByte(":. ", label[len(label)-1]) >= 0 {
		label = label[:len(label)-1]
	}
	if len(label) == 0 || len(label) > len(lower) || source.IsDigit(label[len(label)-1]) {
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
func (t *layout) countSums(b *build.Builder, row *record, first int) (sums, numbers int) {
	for i, r := range t.roles {
		n := number.Read(row.cell(i))
		if r != heading.Profit && r != heading.Weight || !n.Valid() {
			continue
		}
		numbers++
		if isSum(b, r, first, n.Point) || n.Comma != n.Point && isSum(b, r, first, n.Comma) {
			sums++
		} else if !isTotalsLabel(t.label(row)) {
			break // without the label, only a row of nothing but sums is of interest
		}
	}
	return sums, numbers
}

// isSum compares with the sum of one copy of each item and with that of all
// copies. A spreadsheet adds before it rounds for display, so each decimal in
// the column may be off by half its last place. Floats will do, as the result
// only classifies the row.
func isSum(b *build.Builder, r heading.Role, first int, total number.Reading) bool {
	c := b.Numbers[r]
	want := float64(total.Value.Digits) * math.Pow10(total.Value.Exponent+c.Decimals)
	if total.Value.Negative {
		want = -want
	}
	var once, all float64
	for _, value := range c.Values[first:b.Rows] {
		once += float64(value)
	}
	for i := first; i < b.Rows && b.Uses[heading.Count]; i++ {
		all += float64(c.Values[i]) * float64(b.Numbers[heading.Count].Values[i])
	}
	slack := 1e-12 * math.Abs(once)
	if b.Rounded {
		slack += float64(b.Rows - first)
	} else if c.Decimals > 0 {
		slack += float64(b.Rows-first) / 2
	}
	return total.OK && (math.Abs(once-want) <= slack || b.Uses[heading.Count] && math.Abs(all-want) <= slack)
}
