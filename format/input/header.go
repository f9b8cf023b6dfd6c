package input

import (
	"bytes"
	"slices"
)

// The header is sought among the first rows, as far as either of these allows.
const (
	headRows  = 100
	headBytes = 1 << 20
)

// A start is a row where a table could begin, when cut at some separator.
type start struct {
	separator byte
	line      int
	score     int // perRole for each column that it fills, and less to break ties
}

const perRole = 4

// findTable finds the separator and the row where a table starts: its header,
// or its first item if the user has given the places of the columns.
func findTable(src *source, s *settings) (*tableLayout, error) {
	declared, order := declaredSeparator(src), s.columns.order
	var best start
	if order == nil {
		best = bestStart(declared, func(separator byte) start { return findHeader(src, separator, s) })
	}
	if best.score == 0 {
		order, _ = s.columns.inOrder()
		best = bestStart(declared, func(separator byte) start { return findFirstItem(src, separator, order) })
	}
	if best.score == 0 {
		return nil, errNoTable(src, s)
	}
	return &tableLayout{separator: best.separator, start: best.line, roles: order}, nil
}

// bestStart tries each separator, and keeps the first of equals. The comma
// comes late since numbers have commas too, and blanks come only as a last
// resort since titles have them.
func bestStart(declared byte, find func(separator byte) start) (best start) {
	if declared != 0 {
		return find(declared)
	}
	for _, separator := range []byte{noSeparator, '\t', ';', '|', ',', ' '} {
		if separator == ' ' && best.score >= 2*perRole {
			break
		}
		if found := find(separator); found.score > best.score {
			best = found
		}
	}
	return best
}

// findHeader returns the best header before the first one that an item follows.
func findHeader(src *source, separator byte, s *settings) start {
	best := start{separator: separator}
	_, byNumber := s.columns.inOrder()
	var roles []role
	eachHeadRow(src, separator, func(row *record) bool {
		if !row.comment && row.hasNumber(roles) {
			return false
		}
		m, err := matchHeaders(row.cells, s)
		if score := headerScore(row, m, separator); score > best.score && (err == nil || !byNumber) {
			best.line, best.score, roles = row.line, score, m.roles
		}
		return true
	})
	return best
}

// headerScore is zero for a row that cannot be the header. Of rows that fill as
// many columns, it prefers one that the separator cuts, and then one that is no comment.
func headerScore(row *record, m *match, separator byte) (score int) {
	if separator == ' ' && bytes.ContainsAny(row.text, ",;|") {
		return 0
	}
	for i, r := range m.roles {
		switch cell := row.cells[i]; {
		case r == spare || len(cell) == 0:
		case readNumber(cell).valid() && string(cell) != m.settings.columns.headers[r] && r.numeric():
			return 0
		default:
			score += perRole
		}
	}
	if score == 0 || !slices.ContainsFunc(m.roles, role.numeric) {
		return 0
	}
	if len(row.cells) > 1 && separator != ' ' {
		score += 2
	}
	if !row.comment {
		score++
	}
	return score
}

// findFirstItem returns the first row with a number where the order has one.
func findFirstItem(src *source, separator byte, order []role) start {
	first := start{separator: separator}
	eachHeadRow(src, separator, func(row *record) bool {
		if _, _, isCapacity := capacityIn(row); isCapacity || row.comment || !row.hasNumber(order) {
			return true
		}
		first.line, first.score = row.line, min(len(row.cells)-1, 1)
		for i, r := range order {
			if r.numeric() && readNumber(row.cell(i)).valid() {
				first.score += perRole
			}
		}
		return false
	})
	return first
}

// declaredSeparator takes in a first line such as "sep=;", if there is one.
func declaredSeparator(src *source) (separator byte) {
	src.lookAhead(func() {
		line, _ := src.nextLine()
		if line = bytes.Trim(line, `"`); len(line) > 4 && bytes.EqualFold(line[:4], []byte("sep=")) {
			separator = line[4]
		}
	})
	if separator != 0 {
		src.nextLine()
	}
	return separator
}

// eachHeadRow shows the first rows to visit, while it returns true, and puts them back.
func eachHeadRow(src *source, separator byte, visit func(*record) bool) {
	src.lookAhead(func() {
		var row record
		for range headRows {
			ok, err := row.read(src, separator)
			if err == nil && (!ok || !visit(&row)) || src.pos-src.held > headBytes {
				return
			}
		}
	})
}

func errNoTable(src *source, s *settings) error {
	var line []byte
	var at place
	src.lookAhead(func() { line, _ = src.nextContent(); at = src.here() })
	switch {
	case len(line) == 0:
		return errEmpty(src)
	case bytes.IndexByte(line, 0) >= 0:
		return src.invalid(at, "this is not text: it starts %s", quote(line))
	case s.Columns != "":
		return src.invalid(at, "no row from %s on has the columns of --columns %s", quote(line), s.Columns)
	}
	return src.invalid(at, "%s is neither the number of items and the capacity, nor does a header with a weight follow: "+
		"name the columns with --columns, as in name,profit,weight", quote(line))
}

// capacityIn recognises a row "Capacity, 50" or "Capacity: 50" above a table.
func capacityIn(row *record) (text []byte, column int, ok bool) {
	first := slices.IndexFunc(row.cells, func(cell []byte) bool { return len(cell) > 0 })
	label, text, joined := bytes.Cut(row.cell(first), []byte(":"))
	column = first
	if text = trimBlanks(text); !joined || len(text) == 0 {
		column++
		text = row.cell(column)
	}
	rest := row.cells[min(column+1, len(row.cells)):]
	alone := !slices.ContainsFunc(rest, func(cell []byte) bool { return len(cell) > 0 })
	return text, column, alone && meaningOf(label).role == capacity && readNumber(text).valid()
}
