package heading

import (
	"fmt"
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

// Parse reads Options.Columns. A header may hold commas, so only a role and = start the next pair.
func (c *Choice) Parse(list string) error {
	c.List = list
	if list == "" {
		return nil
	} else if !strings.Contains(list, "=") {
		return c.parseOrder()
	}
	last := Spare
	for part := range strings.SplitSeq(list, ",") {
		word, header, paired := strings.Cut(part, "=")
		if !paired && last != Spare {
			c.Headers[last] += "," + part
			continue
		}
		last = columnRole(word)
		switch {
		case last == Spare || !paired:
			return errUnknownRole(word)
		case c.Headers[last] != "" && c.Headers[last] != header:
			return fmt.Errorf("names the %s twice", last)
		case header == "" || last == Weight && header == noColumn:
			return fmt.Errorf("gives no column for the %s", last)
		}
		if (last == Profit || last == Weight) && len(header) > 1 && header[0] == '-' {
			header, c.Turned[last] = header[1:], true
		}
		c.Headers[last] = header
	}
	return nil
}

func (c *Choice) parseOrder() error {
	for word := range strings.SplitSeq(c.List, ",") {
		r := columnRole(word)
		switch {
		case r == Spare && !slices.Contains([]string{"", noColumn, "_", "id", "index", "skip"}, strings.ToLower(strings.TrimSpace(word))):
			return errUnknownRole(word)
		case r != Spare && slices.Contains(c.Order, r):
			return fmt.Errorf("names the %s twice", r)
		}
		c.Order = append(c.Order, r)
	}
	if !slices.Contains(c.Order, Weight) {
		return fmt.Errorf("%s has no weight", source.Quote(c.List))
	}
	return nil
}

func columnRole(word string) Role {
	word = strings.ToLower(strings.TrimSpace(word))
	if m, ok := conditionOf("", []string{word}); ok {
		return m.role
	}
	if m := meaningOfWord(word); m.role != Capacity && m.kind != price {
		return m.role
	}
	return Spare
}

func errUnknownRole(word string) error {
	return fmt.Errorf("does not know %s: list profit, weight, count, min, name, group, requires, excludes or - in the order of the columns, "+
		"or pair them with headers, as in profit=Benefit,weight=Cost", source.Quote(word))
}

// InOrder returns the role of each column if the user has placed them all, in
// order or by their numbers, so that no header is needed. Otherwise it returns nil.
func (c *Choice) InOrder() (roles []Role) {
	for r, header := range c.Headers {
		if header == "" || header == noColumn {
			continue
		}
		number, err := strconv.Atoi(header)
		if err != nil || number < 1 || number > source.MaxColumns || number <= len(roles) && roles[number-1] != Spare {
			return nil
		}
		roles = append(roles, make([]Role, max(number-len(roles), 0))...)
		roles[number-1] = Role(r)
	}
	if !slices.Contains(roles, Weight) {
		return c.Order
	}
	return roles
}

// Find returns the one column that a user means by a name, or −1. A header matches in
// full and in any case, or else by its words alone, in the singular or the plural.
func Find(name string, headers []string) int {
	name = strings.TrimSpace(name)
	if i := slices.IndexFunc(headers, func(header string) bool { return strings.EqualFold(strings.TrimSpace(header), name) }); i >= 0 {
		return i
	}
	words := Words(name)
	isAlike := func(header string) bool {
		return slices.EqualFunc(Words(header), words, func(a, b string) bool { return a == b || a == b+"s" || b == a+"s" })
	}
	i := slices.IndexFunc(headers, isAlike)
	if len(words) == 0 || strings.ContainsAny(name, "([{") || slices.ContainsFunc(headers[i+1:], isAlike) {
		return -1
	}
	return i
}
