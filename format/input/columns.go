package input

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
)

// A columnChoice is Options.Columns, in one of its two forms.
type columnChoice struct {
	order   []role            // of each column
	headers [roleCount]string // of each role: a header, a column's number, noColumn or "" for the usual words
}

const noColumn = "-"

func parseColumns(list string) (c columnChoice, err error) {
	switch {
	case list == "":
	case strings.Contains(list, "="):
		err = c.parseHeaders(list)
	default:
		err = c.parseOrder(list)
	}
	return c, err
}

func (c *columnChoice) parseOrder(list string) error {
	for word := range strings.SplitSeq(list, ",") {
		r := spare
		if word = strings.ToLower(strings.TrimSpace(word)); !slices.Contains([]string{"", noColumn, "_", "id", "index", "skip"}, word) {
			if r = columnRole(word); r == spare {
				return errUnknownRole(word)
			}
			if slices.Contains(c.order, r) {
				return usage("--columns names the %s twice", r)
			}
		}
		c.order = append(c.order, r)
	}
	if !slices.Contains(c.order, weight) {
		return usage("--columns %s has no weight", quote(list))
	}
	return nil
}

// parseHeaders lets a header hold commas: only a role and = start the next pair.
func (c *columnChoice) parseHeaders(list string) error {
	last := spare
	for part := range strings.SplitSeq(list, ",") {
		word, header, paired := strings.Cut(part, "=")
		if !paired && last != spare {
			c.headers[last] += "," + part
			continue
		}
		switch last = columnRole(word); {
		case last == spare || !paired:
			return errUnknownRole(word)
		case c.headers[last] != "":
			return usage("--columns names the %s twice", last)
		case header == "" || last == weight && header == noColumn:
			return usage("--columns gives no column for the %s", last)
		}
		c.headers[last] = header
	}
	return nil
}

func columnRole(word string) role {
	word = strings.ToLower(strings.TrimSpace(word))
	if limit, ok := limitOnCopies([]string{word}); ok {
		return limit.role
	}
	if m := meaningOfWord(word); m.role != capacity && m.kind != price {
		return m.role
	}
	return spare
}

func errUnknownRole(word string) error {
	return usage("--columns does not know %s: list profit, weight, count, min, name or - in the order of the columns, "+
		"or pair them with headers, as in profit=Benefit,weight=Cost", quote(word))
}

// find returns the column that the user chose for a role, or -1. A header
// matches in full, or else by its words alone, or else by its number.
func (c *columnChoice) find(r role, headers [][]byte) int {
	want := bytes.TrimSpace([]byte(c.headers[r]))
	if i := slices.IndexFunc(headers, func(header []byte) bool {
		return bytes.EqualFold(bytes.TrimSpace(appendUTF8(nil, header)), want)
	}); i >= 0 {
		return i
	}
	if number, err := strconv.Atoi(string(want)); err == nil && 1 <= number && number <= len(headers) {
		return number - 1
	}
	words, found := headerWords(want), -1
	for i, header := range headers {
		if len(words) > 0 && !bytes.ContainsAny(want, "([{") && slices.Equal(headerWords(header), words) {
			if found >= 0 {
				return -1
			}
			found = i
		}
	}
	return found
}

// inOrder returns the role of each column if the user has placed them all, in
// order or by their numbers, so that no header is needed.
func (c *columnChoice) inOrder() (roles []role, ok bool) {
	if c.order != nil {
		return c.order, true
	}
	for r, header := range c.headers {
		if header == "" || header == noColumn {
			continue
		}
		number, err := strconv.Atoi(header)
		if err != nil || number < 1 || number > maxColumns {
			return nil, false
		}
		if roles = padRoles(roles, number); roles[number-1] != spare {
			return nil, false
		}
		roles[number-1] = role(r)
	}
	if !slices.Contains(roles, weight) {
		return nil, false
	}
	return roles, true
}

// padRoles adds spare columns up to a width.
func padRoles(roles []role, width int) []role {
	return append(slices.Clip(roles), make([]role, max(width-len(roles), 0))...)
}
