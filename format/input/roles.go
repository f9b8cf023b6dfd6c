package input

// A role is what a column, or a number, stands for.
type role int

const (
	spare role = iota // not read
	profit
	weight
	count
	required // the fewest copies
	name
	capacity // never a column
	roleCount
)

func (r role) String() string {
	return [...]string{"spare column", "profit", "weight", "count", "required number", "name", "capacity"}[r]
}

func (r role) numeric() bool { return r == profit || r == weight || r == count }

// key is the word for the role in Options.Columns.
func (r role) key() string {
	if r == required {
		return "min"
	}
	return r.String()
}
