package verify

import (
	"math"
	"math/big"
	"slices"
)

// The forms that every case has. Those of the groups follow, then the further limits, and then those of set steps.
const (
	Cost   = iota // minus the profit, or the profit if the goal is at-least
	Weight        // the weight, or minus the weight if the goal is at-least
	Copies        // of all rows
)

// Endless is the High of a row that has no limit: its count of −1, without the sign bit.
const Endless = math.MaxInt64

// A Form is a sum over a selection's copies, which must lie from Min to Max. Nil is no limit.
// Cost and Weight have a Max, and Cost has no Min. Cases share the numbers.
type Form struct {
	Min, Max *big.Int
	HasUses  bool    // from Copies on, any other form is a set: it counts the copies of some rows
	dropped  big.Int // what the rows that have left the case add to it
}

// A Row gives a selection from Low to High copies. It is open if those differ.
type Row struct {
	Number    int // in the instance
	Low, High int64
	Size      [2]int64 // what a copy adds to Cost and to Weight
	Terms     []Term   // what it adds to the other forms that have it
}

// A Term is what a copy adds to a form.
type Term struct {
	Form int
	Use  int64
}

// Uses yields what a copy adds to each form that has the row.
func (r *Row) Uses(yield func(form int, use int64) bool) {
	more := yield(Cost, r.Size[Cost]) && yield(Weight, r.Size[Weight])
	for _, t := range r.Terms {
		more = more && yield(t.Form, t.Use)
	}
}

// A Case is a set of selections, each of which would refute the claim. A proof shows
// that it is empty: a rule either closes the case, or narrows it and loses none of them.
type Case struct {
	Rows  []Row
	Forms []Form
	*Budget
	past [][]Row // that DropFixed has taken out
	held int64   // the bytes of the cases and tables that wait for this one
}

// NewCase checks the certificate's selection, and returns the case of all better ones. If
// the claim is that there is no selection, that is the case of all, and nothing has a cost.
func NewCase(claim *Certificate, budget *Budget) (c *Case, err error) {
	defer catch(&err, "the claim")
	n, optimal := len(claim.Profit), claim.Status == "optimal"
	require(claim.Version >= 1 && claim.Version <= Version, "its version is %d, not 1 to %d", claim.Version, Version)
	require(optimal && claim.Optimum != nil && len(claim.Selection) == n || claim.Status == "infeasible" && claim.Optimum == nil && len(claim.Selection) == 0,
		"it must be optimal, with an optimum and a count for each row, or infeasible, with neither")
	sign := map[string]int64{"": 1, "at-most": 1, "exact": 1, "at-least": -1}[claim.Goal]
	require(sign != 0, "the goal %.40q is unknown", claim.Goal)
	c = &Case{Rows: make([]Row, n), Forms: []Form{{Max: zero}, {Max: mul(big.NewInt(int64(claim.Capacity)), sign)}}, Budget: budget}
	if claim.Goal == "exact" {
		c.Forms[Weight].Min = c.Forms[Weight].Max
	}
	column := func(name string, values []Int, n int, least Int, usual ...Int) []Int {
		if len(values) == 0 {
			values = slices.Repeat(usual, n/max(len(usual), 1))
		}
		require(len(values) == n && (n == 0 || slices.Min(values) >= least), "%s must have %d entries, and none below %d", name, n, least)
		return values
	}
	var sets [][]Term // by group + 1
	for i, limits := range append([][]Int{column("chosen", claim.Chosen, 2, -1, 0, -1)}, claim.Quota...) {
		require(len(limits) == 2 && limits[0] >= 0 && limits[1] >= -1, "the range of form %d is not a least and a most", Copies+i)
		form := Form{Min: big.NewInt(int64(limits[0]))}
		if limits[1] >= 0 {
			form.Max = big.NewInt(int64(limits[1]))
		}
		c.Forms, sets = append(c.Forms, form), append(sets, slices.Compact([]Term{{Copies, 1}, {Copies + i, 1}}))
	}
	profit, weight := column("profit", claim.Profit, n, -Endless), column("weight", claim.Weight, n, -Endless)
	low, high, group := column("required", claim.Required, n, 0, 0), column("count", claim.Count, n, -1, 1), column("group", claim.Group, n, -1, -1)
	require(n == 0 || slices.Max(group) < Int(len(claim.Quota)), "a row's group has no quota")
	for i := range c.Rows {
		c.Rows[i] = Row{Number: i, Low: int64(low[i]), High: int64(high[i]) & Endless, Size: [2]int64{Weight: sign * int64(weight[i])}, Terms: sets[group[i]+1]}
		require(c.Rows[i].High != Endless || low[i] < 1<<62, "row %d has no limit, and requires 2^62 copies or more", i)
		if optimal {
			c.Rows[i].Size[Cost] = -sign * int64(profit[i])
			require(low[i] <= claim.Selection[i] && int64(claim.Selection[i]) <= c.Rows[i].High, "the selection takes too many or too few copies of row %d", i)
		}
	}
	for _, limit := range claim.Limits {
		form := c.set(limit.Rows, limit.Uses)
		if limit.Min != nil {
			form.Min = &limit.Min.Int
		}
		if limit.Max != nil {
			form.Max = &limit.Max.Int
		}
	}
	if optimal {
		c.demandBetter(claim, sign)
	}
	return c, nil
}

func (c *Case) demandBetter(claim *Certificate, sign int64) {
	values := c.values(func(i int) int64 { return int64(claim.Selection[i]) })
	for i := Weight; i < len(values); i++ {
		require(c.Forms[i].allows(&values[i]), "the selection does not meet %s (form %d)", [...]string{"the capacity", "chosen", "a quota or a limit"}[min(i-1, 2)], i)
	}
	profit := mul(&values[Cost], -sign)
	require(profit.Cmp(&claim.Optimum.Int) == 0, "the optimum is said to be %v, and the selection's profit is %v", claim.Optimum, profit)
	c.Forms[Cost].Max = sub(&values[Cost], big.NewInt(1))
}

// values returns the value of each form, given the copies of each row.
func (c *Case) values(copies func(row int) int64) []big.Int {
	var number, size, product big.Int
	values := make([]big.Int, len(c.Forms))
	for i := range c.Forms {
		values[i].Set(&c.Forms[i].dropped)
	}
	for i := range c.Rows {
		if number.SetInt64(copies(i)).Sign() != 0 {
			for form, use := range c.Rows[i].Uses {
				values[form].Add(&values[form], product.Mul(&number, size.SetInt64(use)))
			}
		}
	}
	return values
}

// DropFixed takes the rows that are not open out of Rows, and keeps what they add to each form. That changes no
// verdict, but the steps deep in a tree then cost only what is left. It waits until they are a quarter of the rows.
func (c *Case) DropFixed() {
	isFixed := func(row Row) bool { return row.Low == row.High }
	open := slices.DeleteFunc(slices.Clone(c.Rows), isFixed)
	if 4*len(open) >= 3*len(c.Rows) {
		return
	}
	c.Rows = slices.DeleteFunc(c.Rows, func(row Row) bool { return !isFixed(row) })
	for i, value := range c.values(func(i int) int64 { return c.Rows[i].Low }) {
		c.Forms[i].dropped = value
	}
	c.Rows, c.past = open, append(slices.Clip(c.past), c.Rows)
}

// Find returns the row of a number, which must exist, and whether it is still in Rows.
func (c *Case) Find(number int) (_ *Row, isIn bool) {
	for k, rows := 0, c.Rows; ; k, rows = k+1, c.past[k] {
		if i, found := slices.BinarySearchFunc(rows, number, func(row Row, number int) int { return row.Number - number }); found {
			return &rows[i], k == 0
		}
		require(k < len(c.past), "there is no row %d", number)
	}
}

func (f *Form) allows(value *big.Int) bool {
	return (f.Min == nil || value.Cmp(f.Min) >= 0) && (f.Max == nil || value.Cmp(f.Max) <= 0)
}

var zero = new(big.Int)

func sub(a, b *big.Int) *big.Int       { return new(big.Int).Sub(a, b) }
func mul(a *big.Int, b int64) *big.Int { return new(big.Int).Mul(a, big.NewInt(b)) }
func abs(a int64) int64                { return max(a, -a) }
