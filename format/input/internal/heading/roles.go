package heading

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
		"requirement", "exclusion", "id", "limited number", "group"}[r]
}

// Numeric reports whether every item has a number in such a column.
func (r Role) Numeric() bool { return r == Profit || r == Weight || r == Count || r == Limited }

// Key is the word for the role in Options.Columns.
func (r Role) Key() string {
	switch r {
	case Required:
		return "min"
	case Requires:
		return "requires"
	case Excludes:
		return "excludes"
	}
	return r.String()
}
