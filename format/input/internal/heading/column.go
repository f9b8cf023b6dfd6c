// Package heading decides what each column holds, from its header and the user's choice,
// and what the label of a number outside the items says.
package heading

import (
	"slices"

	"knapipe/format/input/internal/number"
)

// A Role is what a column, or a number, stands for.
type Role int

// The roles that at most one column has, and the number of those.
const (
	Spare Role = iota // not read
	Profit
	Weight
	Count
	Required // the fewest copies
	Name
	Group
	Capacity
	Requires // the names of other items
	Excludes
	Serial // a number or a code, by which those two may name an item
	Roles
)

// The roles that several columns may have.
const (
	Limited  = Roles + iota // numbers whose sum has a limit
	Grouping                // groups, beside those of Group
)

func (r Role) String() string {
	return [...]string{"spare column", "profit", "weight", "count", "required number", "name", "group", "capacity",
		"requires", "excludes", "id", "limited number", "group"}[r]
}

// Numeric reports whether every item has a number in such a column.
func (r Role) Numeric() bool { return r == Profit || r == Weight || r == Count || r == Limited }

// IsGroup reports whether such a column names groups.
func (r Role) IsGroup() bool { return r == Group || r == Grouping }

// Key is the word for the role in Options.Columns.
func (r Role) Key() string {
	if r == Required {
		return "min"
	}
	return r.String()
}

// A Content is what the first item shows a column to hold.
type Content int

// The contents.
const (
	Unseen Content = iota // there is no first item yet
	Nothing
	Numbers
	Currency // its sign or code alone
	Text
	Lists // as only JSON has them
)

// ContentOf judges a cell.
func ContentOf(cell []byte) Content {
	switch {
	case len(cell) == 0:
		return Nothing
	case number.Is(cell) || number.IsDash(cell):
		return Numbers
	case number.IsCurrency(cell):
		return Currency
	}
	return Text
}

// A Column is a header or a key, with all that is known of it before its cells are read.
type Column struct {
	Header  string
	Content Content
	Role    Role
	// IsIgnored says that the user has named the column, or has said that none has the role that its header suggests.
	IsIgnored bool
	Claim     Claim     // to its role
	Suspicion Suspicion // against it, if it is spare
	// IfNumbers, unless nil, refuses the column if it proves to hold numbers, for it could then be the profit or the weight.
	IfNumbers error

	words    []string
	meaning  meaning
	isChosen bool // an option names it
	isStated bool // a label of the file limits it
}

// IsGuessed reports whether the column has its role only for want of a better.
func (c *Column) IsGuessed() bool {
	return c.meaning.kind >= money && c.Role < Roles && !c.isChosen && !c.isStated
}

// MayHoldNumbers goes by the first item, if there is one.
func (c *Column) MayHoldNumbers() bool { return c.Content == Unseen || c.Content == Numbers }

func (c *Column) namesCapacity() bool { return NamesCapacity(c.Header) != No }

// has reports whether the header has any word of a list.
func (c *Column) has(list string) bool { return hasAmong(list, c.words) }

// Columns are some columns in their order.
type Columns []*Column

// Where returns those that pass a test.
func (all Columns) Where(test func(*Column) bool) Columns {
	return slices.DeleteFunc(slices.Clone(all), func(c *Column) bool { return !test(c) })
}

// butNot drops those that pass a test, unless that would leave none.
func (all Columns) butNot(test func(*Column) bool) Columns {
	if others := slices.DeleteFunc(slices.Clone(all), test); len(others) > 0 {
		return others
	}
	return all
}

// Index returns the place of the first with a role, or −1.
func (all Columns) Index(r Role) int {
	return slices.IndexFunc(all, func(c *Column) bool { return c.Role == r })
}

// Has reports whether a column has the role.
func (all Columns) Has(r Role) bool { return all.Index(r) >= 0 }

// Headers returns that of each.
func (all Columns) Headers() (headers []string) {
	for _, c := range all {
		headers = append(headers, c.Header)
	}
	return headers
}

// Roles returns that of each.
func (all Columns) Roles() (roles []Role) {
	for _, c := range all {
		roles = append(roles, c.Role)
	}
	return roles
}
