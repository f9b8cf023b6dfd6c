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

// findTable finds the separator and the row where a table starts, by trying
// each separator on the first rows. The best row wins, and the first of equals.
// Blanks separate only if nothing else does, since titles have them too.
func findTable(src *source, s *settings) (*tableLayout, error) {
	separators, declared := []byte{',', ';', '\t', '|', ' '}, declaredSeparator(src)
	if declared != 0 {
		separators = []byte{declared}
	}
	best, bestScore := &tableLayout{}, 0
	for _, separator := range separators {
		if separator == ' ' && bestScore >= 2*perRole {
			break
		}
		eachHeadRow(src, separator, func(row *record) bool {
			score := startScore(row, s)
			if score > bestScore {
				best, bestScore = &tableLayout{separator: separator, start: row.line}, score
				if len(row.cells) == 1 && declared == 0 {
					best.separator = noSeparator
				}
			}
			return score == 0 || s.columns.order == nil
		})
	}
	if bestScore == 0 {
		return nil, errNoTable(src, s)
	}
	return best, nil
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

// perRole outweighs the point that a row gains by not being a comment.
const perRole = 2

// startScore says how much a row looks like the start of the table: like its
// header, or like its first item if the user has given the order of the columns.
func startScore(row *record, s *settings) (score int) {
	if order := s.columns.order; order != nil {
		if _, _, isCapacity := capacityIn(row); isCapacity || row.comment || len(row.cells) < len(order) || !row.hasNumber(order) {
			return 0
		}
		for _, cell := range row.cells {
			if readNumber(cell).valid() {
				score++
			}
		}
		return score + 2*perRole
	}
	m, _ := matchHeaders(row.cells, s)
	for i, r := range m.roles {
		if r != spare && !readNumber(row.cells[i]).valid() {
			score += perRole
		}
	}
	hasNumbers := slices.ContainsFunc(m.roles, role.numeric)
	if score == 0 || !hasNumbers && score < 2*perRole && s.Columns == "" {
		return 0
	}
	if !row.comment {
		score++
	}
	return score
}

func errNoTable(src *source, s *settings) error {
	line, ok := src.nextContent()
	switch {
	case !ok:
		return errEmpty(src)
	case bytes.IndexByte(line, 0) >= 0:
		return src.invalid(src.here(), "this is not text: it starts %s", quote(line))
	case s.Columns != "":
		return src.invalid(src.here(), "no row from %s on has the columns of --columns %s", quote(line), s.Columns)
	}
	return src.invalid(src.here(), "%s is neither the number of items and the capacity, nor does a header with a weight follow: "+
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
