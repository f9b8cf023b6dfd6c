package input

// A role is what a column, or a number, stands for.
type role int

const (
	spare role = iota // not read
	profit
	weight
	count
	name
	capacity // never a column
	roleCount
)

func (r role) String() string {
	return [...]string{"spare column", "profit", "weight", "count", "name", "capacity"}[r]
}

func (r role) numeric() bool { return r == profit || r == weight || r == count }
