package heading

// A Role is what a column, or a number, stands for.
type Role int

// The roles, and their number.
const (
	Spare Role = iota // not read
	Profit
	Weight
	Count
	Required // the fewest copies
	Name
	Group
	Capacity
	Roles
)

func (r Role) String() string {
	return [...]string{"spare column", "profit", "weight", "count", "required number", "name", "group", "capacity"}[r]
}

// Numeric reports whether every item has a number in such a column.
func (r Role) Numeric() bool { return r == Profit || r == Weight || r == Count }

// Key is the word for the role in Options.Columns.
func (r Role) Key() string {
	if r == Required {
		return "min"
	}
	return r.String()
}
