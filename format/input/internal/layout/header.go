package layout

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

// findInText tries each separator, unless a first line such as "sep=;" declares one. The comma comes late
// since numbers have commas too, and blanks come only as a last resort since titles have them.
func findInText(src *source.Source, s *build.Settings) start {
	var isUsed [256]bool
	src.LookAhead(func() {
		for rows := 0; rows < source.HeadRows && src.Ahead() <= source.HeadBytes; {
			line, ok := src.NextLine()
			if !ok {
				break
			}
			for _, c := range line {
				isUsed[c] = true
			}
			rows += min(len(bytes.TrimSpace(line)), 1)
		}
	})
	// A separator that no row has would only read the rows as noSeparator does.
	separators := slices.DeleteFunc([]byte{noSeparator, '\t', ';', '|', ',', ' '}, func(c byte) bool { return c != noSeparator && !isUsed[c] })
	src.LookAhead(func() {
		line, _ := src.NextLine()
		if line = bytes.Trim(line, `"`); len(line) > 4 && bytes.EqualFold(line[:4], []byte("sep=")) {
			separators = []byte{line[4]}
		}
	})
	var candidates []rows
	for _, separator := range separators {
		candidates = append(candidates, delimited{src: src, by: separator})
	}
	return findStart(s, candidates...)
}

// findStart finds the row where a table starts: its header, or else its first item if the user
// has given the places of the columns. Of several ways to read the rows, the first of equals wins.
func findStart(s *build.Settings, candidates ...rows) (best start) {
	for _, find := range [...]func(rows, *build.Settings) start{findHeader, findFirstItem} {
		for _, rows := range candidates {
			isLastResort := rows.separator() == ' '
			if isLastResort && best.score >= 2*perRole {
				break
			}
			found := find(rows, s)
			if isTitle := isLastResort && best.hasItems && found.line < best.line; found.score > best.score && !isTitle {
				best = found
			}
		}
		if best.score > 0 {
			break
		}
	}
	return best
}

// findHeader returns the best header before the first one that an item follows.
// Of equals the last wins, since titles come first. A title such as "Capital budget"
// may have a year under it, so a header without a sure weight yields to a better
// one with items of its own. So does one with a single row under it, which is a block of settings.
func findHeader(rows rows, s *build.Settings) (best start) {
	if s.Columns.Order != nil {
		return best
	}
	var followed start // the last header that had an item under it
	var roles []heading.Role
	isSure, items := false, 0 // of the best header so far: whether its weight is no guess, and the rows of numbers under it
	for row := range rows.ahead(source.HeadRows) {
		if !row.comment && row.numbers(roles) > 0 {
			best.hasItems = slices.Contains(roles, heading.Weight)
			if followed, items = best, items+1; isSure && items == 2 {
				break
			}
		} else if m, score := scoreHeader(row, s, rows.separator()); score > 0 && score >= best.score && score != followed.score {
			found, weight := start{rows: rows, line: row.line, score: score}, m.Index(heading.Weight)
			if score == best.score && disagree(roles, m.Roles()) {
				found.rival = best.line
			}
			best, roles, items, isSure = found, m.Roles(), 0, weight >= 0 && !m.Columns[weight].IsGuessed()
		}
	}
	if followed.hasItems && !best.hasItems {
		return followed
	}
	return best
}

// disagree reports whether two headers both have a profit and a weight, but not in the same places.
func disagree(one, other []heading.Role) bool {
	p, w := slices.Index(one, heading.Profit), slices.Index(one, heading.Weight)
	q, v := slices.Index(other, heading.Profit), slices.Index(other, heading.Weight)
	return min(p, w, q, v) >= 0 && (p != q || w != v)
}

// scoreHeader returns the roles and the score of a row as the header, which is zero if it cannot be. Of rows that
// fill as many columns, it prefers one that the separator cuts, one that is no comment, and one with a weight.
func scoreHeader(row *record, s *build.Settings, separator byte) (m *heading.Match, score int) {
	headers := row.texts()
	isSetting := bytes.ContainsAny(row.text, ":=") && number.IsPlain(row.cell(len(row.cells)-1)) // as "Max weight: 20" is
	if separator == ' ' && (isSetting || bytes.ContainsAny(row.text, ",;|")) || row.isStatement() || !mayBeHeader(headers, s) {
		return nil, 0
	}
	m = heading.NewMatch(headers, nil, s.Rules)
	if m.Err != nil && s.Columns.InOrder() != nil || !slices.ContainsFunc(m.Roles(), heading.Role.Numeric) {
		return nil, 0
	}
	for _, c := range m.Columns {
		switch {
		case c.Role == heading.Spare || c.Header == "":
		case c.Role.Numeric() && s.Limits == nil && number.Is(c.Header) && c.Role != heading.Limited && c.Header != s.Columns.Headers[c.Role]:
			return nil, 0
		case c.IsGuessed():
			score += perGuess
		default:
			score += perRole
		}
	}
	if score > 0 && row.hasSeveral() && separator != ' ' {
		score += 2
	}
	if score > 0 && !row.comment {
		score++
	}
	if !m.Has(heading.Weight) { // as "Values" over a group of columns
		score--
	}
	return m, score
}

// mayBeHeader spares most rows the matching: it takes a known word for a number's role, or a header that the user has named.
func mayBeHeader(headers []string, s *build.Settings) bool {
	return s.Columns.List != "" || slices.ContainsFunc(headers, func(header string) bool { return heading.RoleOf(header).Numeric() }) ||
		s.Limits != nil && heading.Find(s.Limits[0].Header, headers) >= 0
}

// findFirstItem returns the first row with a number where the user's order has one.
func findFirstItem(rows rows, s *build.Settings) start {
	order := s.Columns.InOrder()
	if order == nil {
		return start{}
	}
	for row := range rows.ahead(source.HeadRows) {
		if n := row.numbers(order); n > 0 && !row.comment && (!row.isStatement() || row.statements(0, nil)[0].Certainty != heading.Surely) {
			return start{rows: rows, line: row.line, score: n*perRole + min(len(row.cells)-1, 1), order: order, hasItems: true}
		}
	}
	return start{}
}

// refuseText says why a text has no table, and reports whether it has anything at all.
func refuseText(b *build.Builder) bool {
	line, at := b.Src.NextContent(), b.Src.Here()
	const neither = "%q is neither the number of items and the capacity, nor does a header with a weight follow: "
	switch first, _, _ := source.Cut(line, ' '); {
	case line == nil:
	case bytes.IndexByte(line, 0) >= 0:
		b.Abort(at, "this is not text: it starts %q", line)
	case b.Settings.Columns.List != "":
		b.Abort(at, "no row from %q on has the columns of {Columns} %s", line, b.Settings.Columns.List)
	case len(first) > 0 && number.Is(first[:1]):
		b.Abort(at, neither+"a plain file has blanks between its numbers; if these are amounts, put each on its own line and give {Format} list; "+
			"if each line is an item, give {Columns}, as in profit,weight", line)
	default:
		b.Abort(at, neither+"name the columns with {Columns}, as in weight=HEADER, or as in name,profit,weight if each row is an item", line)
	}
	return line != nil
}
