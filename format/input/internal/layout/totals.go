package layout

// A row of totals has two signs: a label that says so, and numbers that are the sums of the
// rows above. A row with both is left out. Where the signs disagree, the user decides.

import (
	"bytes"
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

const totalsNote = "left out this row, which holds totals"

// addInner adds a row that is not the last, unless it holds totals.
func (t *table) addInner(row *record) {
	b, label := t.b, t.label(row)
	if !heading.SpeaksOfTotals(label) {
		t.addItem(row)
		return
	}
	sums, numbers := t.countSums(row)
	isInDoubt := sums > 0 || heading.IsTotals(label) && !bytes.EqualFold(label, []byte("total")) // Total is also a company
	switch {
	case holdsTotals(label, sums, numbers):
		t.leaveOut(row, totalsNote)
	case isInDoubt && !b.Settings.IsAsIs("sums"):
		b.Refuse(row.place(), "%q does not hold the sums of the rows above: give {Ignore} %[1]q to leave such rows out, or {AsIs} sums if they are items", label)
	default:
		t.addItem(row)
	}
}

// holdsTotals judges a row by its label, and by how many of its numbers are sums. Beside
// a label that could be an item's name, as "Total Recall" is, one sum of two may be chance.
func holdsTotals(label []byte, sums, numbers int) bool {
	return sums > 0 && (heading.IsTotals(label) || heading.SpeaksOfTotals(label) && sums == numbers)
}

// addLast adds the last row, unless it holds totals.
func (t *table) addLast(row *record) {
	b, label := t.b, t.label(row)
	isTotals := b.Settings.LastRow == "totals"
	if b.Settings.LastRow == "" && b.Rows > 0 {
		sums, numbers := t.countSums(row)
		allSums, word := sums > 0 && sums == numbers, strings.ToLower(strings.TrimRight(string(label), ":."))
		isUnnamed := len(label) == 0 && b.Main[heading.Name] != nil && b.Main[heading.Name].Texts[b.Rows-1] != ""
		switch {
		case holdsTotals(label, sums, numbers), heading.IsTotals(label) && numbers == 0, allSums && isUnnamed && b.Rows >= 2:
			isTotals = true
		case heading.IsTotals(label), heading.SpeaksOfTotals(label) && sums > 0:
			b.Refuse(row.place(), "%q does not hold the sums of the rows above: give {LastRow} totals or {LastRow} item", label)
		case heading.NamesCapacity(string(label)) != heading.No, slices.Contains([]string{"limit", "limits", "average", "avg", "mean", "median"}, word):
			b.Refuse(row.place(), "is %q an item? Give {LastRow} item, or leave it out with {LastRow} totals and state a limit with {Capacity} or {Limit}", label)
		case allSums && (b.Rows >= fewestSummed || slices.Contains([]string{"all", "overall", "combined"}, word)) && !b.Settings.IsAsIs("sums"):
			b.Refuse(row.place(), "the last row is the sum of those above: give {LastRow} totals or {LastRow} item")
		}
	}
	if isTotals {
		t.leaveOut(row, "left out the last row, which holds totals")
	} else if b.Err == nil {
		t.addItem(row)
	}
}

func (t *table) leaveOut(row *record, note string) {
	t.b.Note(row.place(), note)
	t.block = sums{first: t.b.Rows}
}

// isLeftOut takes a row that its workbook or the user has marked as no item.
func (t *table) isLeftOut(row *record) bool {
	s := t.b.Settings
	if row.totals {
		t.b.Note(row.place(), totalsNote)
	} else if row.hidden && s.HiddenRows == "" {
		t.b.Refuse(row.place(), "this row is hidden or filtered out: give {HiddenRows} skip or {HiddenRows} read")
	}
	return row.totals || row.hidden && s.HiddenRows == "skip" || s.Ignore != nil && s.Ignores(string(t.label(row)))
}

// label returns the row's name, unless its first cell in use says totals or the table has no names.
func (t *table) label(row *record) []byte {
	first, name := row.nextUsed(0), slices.Index(t.roles, heading.Name)
	if name >= 0 && name != first && !heading.SpeaksOfTotals(row.cell(first)) {
		return row.cell(name)
	}
	return row.cell(first)
}

// countSums counts the row's profit and weight where they are numbers, and those of them that
// are the sum of their column: over all the items so far, or over those since the last totals.
func (t *table) countSums(row *record) (matching, numbers int) {
	for i, r := range t.roles {
		if r.Numeric() {
			t.b.Observe(row.field(i))
		}
	}
	t.b.Settle()
	// Each sum goes on from the last call, so that many labelled rows cost no more than one.
	t.all.add(t.b, t.all.rows, t.b.Rows)
	if t.block.first > 0 {
		t.block.add(t.b, t.block.first+t.block.rows, t.b.Rows)
	}
	for _, r := range summed {
		n := number.Read(row.cell(slices.Index(t.roles, r)))
		isSum := func(total number.Reading) bool {
			return total.OK && (t.all.matches(r, total.Value.Float()) || t.block.matches(r, total.Value.Float()))
		}
		if n.Valid() {
			numbers++
		}
		if isSum(n.Point) || isSum(n.Comma) {
			matching++
		}
	}
	return matching, numbers
}

// summed are the roles whose sums show a row of totals.
var summed = [...]heading.Role{heading.Profit, heading.Weight}

// sums are those of some rows, with one copy of each and with all their copies. Floats will do, as they only classify a row.
type sums struct {
	first, rows int
	of          [heading.Weight + 1]struct{ once, all, slack float64 } // by role
}

// add takes in the rows from one up to another.
func (s *sums) add(b *build.Builder, from, to int) {
	for _, r := range summed {
		if c, sum := b.Main[r], &s.of[r]; c != nil {
			once, slack := c.Sum(from, to, nil)
			all := once
			if counts := b.Main[heading.Count]; counts != nil {
				all, _ = c.Sum(from, to, counts)
			}
			sum.once, sum.all, sum.slack = sum.once+once, sum.all+all, sum.slack+slack
		}
	}
	s.rows += to - from
}

func (s *sums) matches(r heading.Role, total float64) bool {
	sum := s.of[r]
	return s.rows > 0 && (math.Abs(sum.once-total) <= sum.slack || math.Abs(sum.all-total) <= sum.slack)
}

// checkSubtotals refuses a table that falls into blocks, each with a row of its sums below it or
// each with one above it, whatever those rows are called.
func (t *table) checkSubtotals() {
	b, weights, profits := t.b, t.b.Main[heading.Weight], t.b.Main[heading.Profit]
	if b.Settings.IsAsIs("sums") || b.Settings.LastRow == "item" {
		return
	}
	least, most := weights.Span(b.Rows)
	for _, walk := range [...]struct{ from, step int }{{0, 1}, {b.Rows - 1, -1}} {
		var block sums
		var totals []int
		inBlocks := 0
		// Without negative weights, no row is the sum of a block that outweighs them all. So most tables end this early.
		for row := walk.from; 0 <= row && row < b.Rows && (least < 0 || block.of[heading.Weight].once <= 2*most); row += walk.step {
			if !block.matches(heading.Weight, weights.Float(row)) || profits != nil && !block.matches(heading.Profit, profits.Float(row)) {
				block.add(b, row, row+1)
				continue
			} else if block.rows > 1 {
				inBlocks += block.rows
			}
			totals, block = append(totals, row), sums{}
		}
		// The last block lacks its row if that has been left out.
		if inBlocks >= fewestSummed && (block.rows == 0 || t.block.first == b.Rows && walk.step > 0 && profits != nil) {
			b.Refuse(source.Place{}, "%s is the sum of the rows next to it: leave each row of totals out with {Ignore} NAME, or give {AsIs} sums if it is an item",
				b.Describe(slices.Min(totals)))
		}
	}
}
