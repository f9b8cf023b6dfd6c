package table

// A row of totals has two signs: a label that says so, and numbers that are the sums of the
// rows above. A row with both is left out. Where the signs disagree, the user decides.

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// fewestSummed rows must add up to others before the numbers alone are a sign. Two often do by chance.
const fewestSummed = 3

// addInner adds a row that is not the last, unless it holds totals.
func (t *layout) addInner(b *build.Builder, row *record) error {
	label := t.label(row)
	if !speaksOfTotals(label) {
		return t.addItem(b, row)
	}
	if sums, _ := t.countSums(b, row); sums > 0 {
		b.Note(source.Place{Line: row.line}, totalsNote)
		t.block = b.Rows
		return nil
	} else if isTotalsLabel(label) && !strings.EqualFold(string(label), "total") && !b.Settings.IsAsIs("sums") { // Total is also a company
		return b.Src.Invalid(source.Place{Line: row.line}, "%s does not hold the sums of the rows above: "+
			"give {Ignore} %[1]s to leave such rows out, or {AsIs} sums if they are items", source.Quote(label))
	}
	return t.addItem(b, row)
}

// addLast adds the last row, unless it holds totals.
func (t *layout) addLast(b *build.Builder, row *record) error {
	at, label := source.Place{Line: row.line}, t.label(row)
	totals := b.Settings.LastRow == "totals"
	if b.Settings.LastRow == "" && b.Rows > 0 {
		sums, numbers := t.countSums(b, row)
		allSums := sums > 0 && sums == numbers
		isUnnamed := len(label) == 0 && b.Main[heading.Name] != nil && b.Main[heading.Name].Texts[b.Rows-1] != ""
		switch {
		case isTotalsLabel(label) && sums == 0 && numbers > 0:
			return b.Src.Invalid(at, "%s does not hold the sums of the rows above: give {LastRow} totals or {LastRow} item", source.Quote(label))
		case isTotalsLabel(label), sums > 0 && speaksOfTotals(label), allSums && isUnnamed && b.Rows >= 2:
			totals = true
		case heading.NamesCapacity(label) != heading.No, among(" limit limits average avg mean median ", label):
			return b.Src.Invalid(at, "is %s an item? Give {LastRow} item, or leave it out with {LastRow} totals and state a limit with {Capacity} or {Limit}",
				source.Quote(label))
		case allSums && (b.Rows >= fewestSummed || among(" all overall combined ", label)) && !b.Settings.IsAsIs("sums"):
			return b.Src.Invalid(at, "the last row is the sum of those above: give {LastRow} totals or {LastRow} item")
		}
	}
	if totals {
		b.Note(at, "left out the last row, which holds totals")
		t.block = b.Rows
		return nil
	}
	return t.addItem(b, row)
}

const totalsNote = "left out this row, which holds totals"

// isLeftOut takes a row that its workbook or the user has marked as no item.
func (t *layout) isLeftOut(b *build.Builder, row *record) bool {
	switch {
	case row.totals:
		b.Note(source.Place{Line: row.line}, totalsNote)
		return true
	case row.hidden && b.Settings.HiddenRows == "":
		b.Refuse(source.Place{Line: row.line}, "this row is hidden or filtered out: give {HiddenRows} skip or {HiddenRows} read")
	}
	return row.hidden && b.Settings.HiddenRows == "skip" || b.Settings.Ignores(t.label(row))
}

// label returns the row's name, unless its first cell in use says totals or the
// table has no names.
func (t *layout) label(row *record) []byte {
	first := row.cell(row.nextUsed(0))
	if column := slices.Index(t.roles, heading.Name); column >= 0 && !speaksOfTotals(first) {
		return row.cell(column)
	}
	return first
}

const totalsWords = " total totals subtotal subtotals sum summe gesamt gesamtsumme zwischensumme ergebnis gesamtergebnis somme totale totaal suma summa "

func among(words string, label []byte) bool {
	return len(label) < len(words) && !slices.Contains(label, ' ') &&
		strings.Contains(words, " "+strings.ToLower(strings.TrimRight(string(label), ":."))+" ")
}

// isTotalsLabel recognises a label that says nothing else.
func isTotalsLabel(label []byte) bool {
	return speaksOfTotals(label) && !slices.ContainsFunc(heading.Words(label), func(word string) bool {
		return word != "grand" && word != "sub" && !among(totalsWords, []byte(word))
	})
}

// speaksOfTotals recognises "North Total" too. It is asked of every row, so it first looks for a syllable.
func speaksOfTotals(label []byte) bool {
	for i := 0; i+3 <= len(label); i++ {
		switch lower := [...]byte{label[i] | 0x20, label[i+1] | 0x20, label[i+2] | 0x20}; string(lower[:]) {
		case "tot", "sum", "som", "ges", "erg":
			return slices.ContainsFunc(heading.Words(label), func(word string) bool { return among(totalsWords, []byte(word)) })
		}
	}
	return false
}

// countSums counts the row's profit and weight where they are numbers, and those of them that
// are the sum of their column: over all the items so far, or over those since the last totals.
func (t *layout) countSums(b *build.Builder, row *record) (sums, numbers int) {
	for i, r := range t.roles {
		if r.Numeric() {
			b.Observe(row.field(i), number.Read(row.cell(i)))
		}
	}
	for i, r := range t.roles {
		n := number.Read(row.cell(i))
		if r != heading.Profit && r != heading.Weight || !n.Valid() {
			continue
		}
		numbers++
		for _, total := range [...]number.Reading{n.Point, n.Comma} {
			if total.OK && (t.sumOf(b, r, 0).matches(total.Value.Float()) || t.sumOf(b, r, t.block).matches(total.Value.Float())) {
				sums++
				break
			}
		}
	}
	return sums, numbers
}

// A sum is that of some rows of a column, with one copy of each and with all their copies.
// Floats will do, as it only classifies a row.
type sum struct {
	once, all, slack float64
	rows             int
}

// add takes in a row. A spreadsheet adds before it rounds for display, so each
// decimal in the column may be off by half its last place.
func (s *sum) add(b *build.Builder, c *build.Column, row int) {
	value, copies := c.Float(row), 1.0
	if counts := b.Main[heading.Count]; counts != nil {
		copies = counts.Float(row)
	}
	s.once, s.all, s.slack, s.rows = s.once+value, s.all+value*copies, s.slack+1e-12*math.Abs(value), s.rows+1
	if c.Decimals > 0 {
		s.slack += 0.5 / float64(number.PowersOfTen[c.Decimals])
	}
}

func (s *sum) matches(total float64) bool {
	return s.rows > 0 && (math.Abs(s.once-total) <= s.slack || math.Abs(s.all-total) <= s.slack)
}

// sumOf returns the sum of a column from an item on. It goes on from the last call, so that many labelled rows cost no more than one.
func (t *layout) sumOf(b *build.Builder, r heading.Role, first int) *sum {
	if t.sums == nil {
		t.sums = map[[2]int]*sum{}
	}
	s := t.sums[[2]int{int(r), first}]
	if s == nil {
		s = new(sum)
		t.sums[[2]int{int(r), first}] = s
	}
	for b.Settle(); first+s.rows < b.Rows; {
		s.add(b, b.Main[r], first+s.rows)
	}
	return s
}

// checkSubtotals refuses a table that falls into blocks, each with a row of its sums below it or
// each with one above it, whatever those rows are called.
func (t *layout) checkSubtotals(b *build.Builder) {
	weights := b.Main[heading.Weight]
	if weights == nil || b.Err != nil || b.Settings.IsAsIs("sums") || b.Settings.LastRow == "item" {
		return
	}
	profits := cmp.Or(b.Main[heading.Profit], weights)
	for _, rowAt := range [...]func(k int) int{func(k int) int { return k }, func(k int) int { return b.Rows - 1 - k }} {
		var weight, profit sum
		var totals []int
		summed := 0
		for k := range b.Rows {
			row := rowAt(k)
			if !weight.matches(weights.Float(row)) || !profit.matches(profits.Float(row)) {
				weight.add(b, weights, row)
				profit.add(b, profits, row)
				continue
			}
			if weight.rows > 1 {
				summed += weight.rows
			}
			totals, weight, profit = append(totals, row), sum{}, sum{}
		}
		// The last block lacks its row if that has been left out.
		if summed >= fewestSummed && (weight.rows == 0 || t.block == b.Rows && rowAt(0) == 0 && profits != weights) {
			b.Refuse(source.Place{}, "%s is the sum of the rows next to it: leave each row of totals out with {Ignore} NAME, or give {AsIs} sums if it is an item",
				b.Describe(slices.Min(totals)))
		}
	}
}
