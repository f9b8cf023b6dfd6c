package heading

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"knapipe/format/input/internal/source"
)

// A Choice is Options.Columns, in one of its two forms.
type Choice struct {
	List    string        // as it was given
	Order   []Role        // of each column
	Headers [Roles]string // of each role: a header, a column's number, noColumn or "" for the usual words
	Turned  [Roles]bool   // the column's numbers count with the other sign
}

const noColumn = "-"

// ParseChoice reads Options.Columns.
func ParseChoice(list string, names source.Names) (c Choice, err error) {
	c.List = list
	switch {
	case list == "":
	case strings.Contains(list, "="):
		err = c.parseHeaders(list, names)
	default:
		err = c.parseOrder(list, names)
	}
	return c, err
}

func (c *Choice) parseOrder(list string, names source.Names) error {
	for word := range strings.SplitSeq(list, ",") {
		r := Spare
		word = strings.ToLower(strings.TrimSpace(word))
		if !slices.Contains([]string{"", noColumn, "_", "id", "index", "skip"}, word) {
			r = columnRole(word)
			if r == Spare {
				return errUnknownRole(word, names)
			}
			if slices.Contains(c.Order, r) {
				return names.Usage("{Columns} names the %s twice", r)
			}
		}
		c.Order = append(c.Order, r)
	}
	if !slices.Contains(c.Order, Weight) {
		return names.Usage("{Columns} %s has no weight", source.Quote(list))
	}
	return nil
}

// parseHeaders lets a header hold commas: only a role and = start the next pair.
func (c *Choice) parseHeaders(list string, names source.Names) error {
	last := Spare
	for part := range strings.SplitSeq(list, ",") {
		word, header, paired := strings.Cut(part, "=")
		if !paired && last != Spare {
			c.Headers[last] += "," + part
			continue
		}
		switch last = columnRole(word); {
		case last == Spare || !paired:
			return errUnknownRole(word, names)
		case c.Headers[last] != "" && c.Headers[last] != header:
			return names.Usage("{Columns} names the %s twice", last)
		case header == "" || last == Weight && header == noColumn:
			return names.Usage("{Columns} gives no column for the %s", last)
		}
		if (last == Profit || last == Weight) && len(header) > 1 && header[0] == '-' {
			header, c.Turned[last] = header[1:], true
		}
		c.Headers[last] = header
	}
	return nil
}

func columnRole(word string) Role {
	word = strings.ToLower(strings.TrimSpace(word))
	if m, ok := conditionOf(nil, []string{word}); ok {
		return m.role
	}
	if r := linkOf([]string{word}); r != Spare {
		return r
	}
	if m := meaningOfWord(word); m.role != Capacity && m.kind != price {
		return m.role
	}
	return Spare
}

func errUnknownRole(word string, names source.Names) error {
	return names.Usage("{Columns} does not know %s: list profit, weight, count, min, name, group, requires, excludes or - in the order of the columns, "+
		"or pair them with headers, as in profit=Benefit,weight=Cost", source.Quote(word))
}

// find returns the column that the user chose for a role by its header or else by its number, or -1.
func (c *Choice) find(r Role, headers [][]byte) int {
	found := Find(c.Headers[r], headers)
	if n, err := strconv.Atoi(strings.TrimSpace(c.Headers[r])); found < 0 && err == nil && 1 <= n && n <= len(headers) {
		return n - 1
	}
	return found
}

// Find returns the one column that a user means by a name, or -1. A header matches in
// full and in any case, or else by its words alone, in the singular or the plural.
func Find(name string, headers [][]byte) int {
	want := bytes.TrimSpace([]byte(name))
	if i := slices.IndexFunc(headers, func(header []byte) bool { return bytes.EqualFold(bytes.TrimSpace(header), want) }); i >= 0 {
		return i
	}
	words, found := Words(want), -1
	isSame := func(a, b string) bool { return a == b || a == b+"s" || b == a+"s" }
	for i, header := range headers {
		if len(words) > 0 && !bytes.ContainsAny(want, "([{") && slices.EqualFunc(Words(header), words, isSame) {
			if found >= 0 {
				return -1
			}
			found = i
		}
	}
	return found
}

// InOrder returns the role of each column if the user has placed them all, in
// order or by their numbers, so that no header is needed.
func (c *Choice) InOrder() (roles []Role, ok bool) {
	if c.Order != nil {
		return c.Order, true
	}
	for r, header := range c.Headers {
		if header == "" || header == noColumn {
			continue
		}
		number, err := strconv.Atoi(header)
		if err != nil || number < 1 || number > source.MaxColumns {
			return nil, false
		}
		roles = PadRoles(roles, number)
		if roles[number-1] != Spare {
			return nil, false
		}
		roles[number-1] = Role(r)
	}
	if !slices.Contains(roles, Weight) {
		return nil, false
	}
	return roles, true
}

// PadRoles adds spare columns up to a width.
func PadRoles(roles []Role, width int) []Role {
	return append(slices.Clip(roles), make([]Role, max(width-len(roles), 0))...)
}
