package table

import (
	"bytes"
	"slices"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// A start is a row where a table could begin.
type start struct {
	rows     rows
	line     int
	score    int            // perRole for each column that it fills, and less to break ties
	order    []heading.Role // if the row is the first item, and not a header
	rival    int            // the line of another header, as good, with the columns in another order
	hasItems bool           // there is a weight, and a row of numbers
}

const (
	perRole  = 4
	perGuess = 3 // so that the title "Budget" loses to the header "Cost"
)

// A finder looks for a start among some rows.
type finder func(rows) start

// findStart finds the row where a table starts: its header, or its first item if
// the user has given the places of the columns. It leaves to try which rows to search.
func findStart(s *build.Settings, try func(finder) start) (best start) {
	if s.Columns.Order == nil {
		best = try(func(rows rows) start { return findHeader(rows, s) })
	}
	if order, ok := s.Columns.InOrder(); ok && best.score == 0 {
		best = try(func(rows rows) start { return findFirstItem(rows, order) })
	}
	return best
}

func openText(src *source.Source, s *build.Settings) (build.Layout, error) {
	declared := declaredSeparator(src)
	best := findStart(s, func(find finder) start { return trySeparators(src, declared, find) })
	if best.score == 0 {
		return nil, errNoTable(src, s)
	}
	return &layout{start: best}, nil
}

// HasItems reports whether an open table has a row of numbers under a header, or anywhere if headless.
func HasItems(table build.Layout, headless bool) bool {
	t, ok := table.(*layout)
	return ok && t.start.hasItems && (headless || t.start.order == nil)
}

// trySeparators keeps the first of equals. The comma comes late since numbers
// have commas too, and blanks come only as a last resort since titles have them.
func trySeparators(src *source.Source, declared byte, find finder) (best start) {
	if declared != 0 {
		return find(delimited{src, declared})
	}
	for _, separator := range []byte{noSeparator, '\t', ';', '|', ',', ' '} {
		if separator == ' ' && best.score >= 2*perRole {
			break
		}
		found := find(delimited{src, separator})
		if isTitle := separator == ' ' && best.hasItems && found.line < best.line; found.score > best.score && !isTitle {
			best = found
		}
	}
	return best
}

// findHeader returns the best header before the first one that an item follows.
// Of equals the last wins, since titles come first. A title such as "Capital budget"
// may have a year under it, so a header without a sure weight yields to a better
// one with items of its own. So does one with a single row under it, which is a block of settings.
func findHeader(rows rows, s *build.Settings) start {
	best, followed := start{rows: rows}, start{}
	var roles []heading.Role
	sure, items := false, 0
	rows.head(source.HeadRows, func(row *record) bool {
		if !row.comment && row.hasNumber(roles) {
			best.hasItems = slices.Contains(roles, heading.Weight)
			followed = best
			items++
			return !sure || items < 2
		}
		m, score := matchHeader(row, s, rows.separator())
		if score == 0 || score < best.score || score == followed.score {
			return true
		}
		rival := 0
		items = 0
		if score == best.score && disagree(roles, m.Roles) {
			rival = best.line
		}
		best, roles = start{rows: rows, line: row.line, score: score, rival: rival}, m.Roles
		sure = m.Has(heading.Weight) && !m.IsGuessed(slices.Index(roles, heading.Weight))
		return true
	})
	if followed.hasItems && !best.hasItems {
		return followed
	}
	return best
}

// matchHeader returns the roles and the score of a row as the header.
func matchHeader(row *record, s *build.Settings, separator byte) (m *heading.Match, score int) {
	suggestsNumbers := func(cell []byte) bool { return len(cell) > 0 && heading.RoleOf(cell).Numeric() }
	if row.isStatement() || s.Columns.List == "" && s.Limits == nil && !slices.ContainsFunc(row.cells, suggestsNumbers) {
		return nil, 0
	}
	m, err := heading.NewMatch(row.cells, nil, &s.Rules)
	if _, byNumber := s.Columns.InOrder(); err != nil && byNumber {
		return nil, 0
	}
	return m, headerScore(row, m, s, separator)
}

// disagree reports whether two headers both have a profit and a weight, but not in the same places.
func disagree(one, other []heading.Role) bool {
	p, w := slices.Index(one, heading.Profit), slices.Index(one, heading.Weight)
	q, v := slices.Index(other, heading.Profit), slices.Index(other, heading.Weight)
	return min(p, w, q, v) >= 0 && (p != q || w != v)
}

// headerScore is zero for a row that cannot be the header. Of rows that fill as
// many columns, it prefers one that the separator cuts, one that is no comment, and one with a weight.
func headerScore(row *record, m *heading.Match, s *build.Settings, separator byte) (score int) {
	isSetting := bytes.ContainsAny(row.text, ":=") && number.IsPlain(row.cell(len(row.cells)-1)) // as "Max weight: 20" is
	if separator == ' ' && (isSetting || bytes.ContainsAny(row.text, ",;|")) {
		return 0
	}
	for i, r := range m.Roles {
		switch cell := row.cells[i]; {
		case r == heading.Spare || len(cell) == 0:
		case r == heading.Limited:
			score += perRole
		case r.Numeric() && number.Read(cell).Valid() && string(cell) != s.Columns.Headers[r] && s.Limits == nil:
			return 0
		case m.IsGuessed(i):
			score += perGuess
		default:
			score += perRole
		}
	}
	if score == 0 || !slices.ContainsFunc(m.Roles, heading.Role.Numeric) {
		return 0
	}
	if row.nextUsed(row.nextUsed(0)+1) < len(row.cells) && separator != ' ' {
		score += 2
	}
	if !row.comment {
		score++
	}
	if !m.Has(heading.Weight) { // as "Values" over a group of columns
		score--
	}
	return score
}

// findFirstItem returns the first row with a number where the order has one.
func findFirstItem(rows rows, order []heading.Role) start {
	first := start{rows: rows, order: order}
	rows.head(source.HeadRows, func(row *record) bool {
		if row.comment || !row.hasNumber(order) || row.isStatement() && row.statements(0, nil)[0].Certainty == heading.Surely {
			return true
		}
		first.line, first.score, first.hasItems = row.line, min(len(row.cells)-1, 1), true
		for i, r := range order {
			if r.Numeric() && number.Read(row.cell(i)).Valid() {
				first.score += perRole
			}
		}
		return false
	})
	return first
}

// declaredSeparator takes in a first line such as "sep=;", if there is one.
func declaredSeparator(src *source.Source) (separator byte) {
	src.LookAhead(func() {
		line, _ := src.NextLine()
		line = bytes.Trim(line, `"`)
		if len(line) > 4 && bytes.EqualFold(line[:4], []byte("sep=")) {
			separator = line[4]
		}
	})
	if separator != 0 {
		src.NextLine()
	}
	return separator
}

func errNoTable(src *source.Source, s *build.Settings) error {
	var line []byte
	var at source.Place
	src.LookAhead(func() { line, _ = src.NextContent(); at = src.Here() })
	switch {
	case len(line) == 0:
		return src.ErrEmpty()
	case bytes.IndexByte(line, 0) >= 0:
		return src.Invalid(at, "this is not text: it starts %s", source.Quote(line))
	case s.Columns.List != "":
		return src.Invalid(at, "no row from %s on has the columns of {Columns} %s", source.Quote(line), s.Columns.List)
	}
	advice := "name the columns with {Columns}, as in weight=HEADER, or as in name,profit,weight if each row is an item"
	if cells := bytes.FieldsFunc(line, func(r rune) bool { return r == ' ' || r == ';' }); len(cells) > 3 && number.Read(bytes.TrimRight(cells[0], ",")).Valid() {
		advice = "if these are amounts, put each on its own line; if each line is an item, give {Columns}, as in profit,weight"
	} else if number.Read(line).Valid() {
		advice = "a plain file has blanks between its numbers; if each line is one amount, give {Format} list; " +
			"if each is an item, give {Columns}, as in profit,weight"
	}
	return src.Invalid(at, "%s is neither the number of items and the capacity, nor does a header with a weight follow: "+advice, source.Quote(line))
}
