package verify

import (
	"math"
	"math/big"
	"slices"
)

// The forms that every case has. Those of the groups follow, and then those of set steps.
const (
	Cost   = iota // minus the profit, or the profit if the goal is at-least
	Weight        // the weight, or minus the weight if the goal is at-least
	Copies        // of all rows
)

// Endless is the High of a row that has no limit.
const Endless = math.MaxInt64

// A Form is a sum over a selection's copies, which must lie from Min to Max. Nil is no limit.
// Cost and Weight have a Max, and only an exact Weight has a Min. Cases share the numbers.
type Form struct{ Min, Max *big.Int }

// A Row gives a selection from Low to High copies. It is open if those differ.
type Row struct {
	Low, High int64
	Size      [2]int64 // what a copy adds to Cost and to Weight
	Sets      []int    // the forms that count its copies
}

// A Case is a set of selections, each of which would refute the claim. A proof shows
// that it is empty: a rule either closes the case, or narrows it and loses none of them.
type Case struct {
	Rows  []Row
	Forms []Form
	*Budget
	held int64 // the bytes of the cases and tables that wait for this one
}

// NewCase checks the certificate's selection, and returns the case of all better ones. If
// the claim is that there is no selection, that is the case of all, and nothing has a cost.
func NewCase(claim *Certificate, budget *Budget) (c *Case, err error) {
	defer catch(&err, "the claim")
	n, optimal := len(claim.Profit), claim.Status == "optimal"
	require(claim.Version == Version, "its version is %d, not %d", claim.Version, Version)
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
	var sets [][]int // by group + 1
	for i, limits := range append([][]Int{column("chosen", claim.Chosen, 2, -1, 0, -1)}, claim.Quota...) {
		require(len(limits) == 2 && limits[0] >= 0 && limits[1] >= -1, "the range of form %d is not a least and a most", Copies+i)
		form := Form{Min: big.NewInt(int64(limits[0]))}
		if limits[1] >= 0 {
			form.Max = big.NewInt(int64(limits[1]))
		}
		c.Forms, sets = append(c.Forms, form), append(sets, slices.Compact([]int{Copies, Copies + i}))
	}
	profit, weight := column("profit", claim.Profit, n, -Endless), column("weight", claim.Weight, n, -Endless)
	low, high, group := column("required", claim.Required, n, 0, 0), column("count", claim.Count, n, -1, 1), column("group", claim.Group, n, -1, -1)
	require(n == 0 || slices.Max(group) < Int(len(claim.Quota)), "a row's group has no quota")
	for i := range c.Rows {
		c.Rows[i] = Row{int64(low[i]), int64(high[i]) & Endless, [2]int64{Weight: sign * int64(weight[i])}, sets[group[i]+1]} // −1 becomes Endless
		require(c.Rows[i].High != Endless || low[i] < 1<<62, "row %d has no limit, and requires 2^62 copies or more", i)
		if optimal {
			c.Rows[i].Size[Cost] = -sign * int64(profit[i])
			require(low[i] <= claim.Selection[i] && int64(claim.Selection[i]) <= c.Rows[i].High, "the selection takes too many or too few copies of row %d", i)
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
		require(c.Forms[i].allows(&values[i]), "the selection does not meet %s (form %d)", [...]string{"the capacity", "chosen", "a quota"}[min(i-1, 2)], i)
	}
	profit := mul(&values[Cost], -sign)
	require(profit.Cmp(&claim.Optimum.Int) == 0, "the optimum is said to be %v, and the selection's profit is %v", claim.Optimum, profit)
	c.Forms[Cost].Max = sub(&values[Cost], big.NewInt(1))
}

// values returns the value of each form, given the copies of each row.
func (c *Case) values(copies func(row int) int64) []big.Int {
	var number, size, product big.Int
	values := make([]big.Int, len(c.Forms))
	for i, row := range c.Rows {
		number.SetInt64(copies(i))
		for form, each := range row.Size {
			values[form].Add(&values[form], product.Mul(&number, size.SetInt64(each)))
		}
		for _, form := range row.Sets {
			values[form].Add(&values[form], &number)
		}
	}
	return values
}

func (f Form) allows(value *big.Int) bool {
	return (f.Min == nil || value.Cmp(f.Min) >= 0) && (f.Max == nil || value.Cmp(f.Max) <= 0)
}

var zero = new(big.Int)

func sub(a, b *big.Int) *big.Int       { return new(big.Int).Sub(a, b) }
func mul(a *big.Int, b int64) *big.Int { return new(big.Int).Mul(a, big.NewInt(b)) }
func abs(a int64) int64                { return max(a, -a) }
