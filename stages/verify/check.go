package verify

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
)

// A Budget limits a check. Work is what is left, in units of a few nanoseconds.
type Budget struct {
	Context      context.Context
	Work, Memory int64
}

// ErrLimit is wrapped by the error of a check that ends without a verdict.
var ErrLimit = errors.New("stopped at a limit")

// A fault is the panic by which require ends a check. Every exported function catches it.
type fault struct{ error }

func require(holds bool, format string, args ...any) {
	if !holds {
		panic(fault{fmt.Errorf(format, args...)})
	}
}

func catch(err *error, place string) {
	if caught := recover(); caught != nil {
		*err = fmt.Errorf("%s: %w", place, caught.(fault).error)
	}
}

// spend counts work that is about to be done, with so many more bytes in use.
func (c *Case) spend(work, bytes int) {
	c.Work -= int64(work)
	require(c.Context.Err() == nil, "%w: %w", ErrLimit, context.Cause(c.Context))
	require(c.Work >= 0 && int64(bytes) <= c.Memory-c.held, "%w of memory or work", ErrLimit)
}

// Check returns nil if the certificate proves its claim, and else an error that names the
// step at fault. It stops if the context ends, or its tables would pass so many bytes.
func Check(ctx context.Context, certificate *Certificate, memory int64) error {
	c, err := NewCase(certificate, &Budget{ctx, Endless, memory})
	if err != nil {
		return err
	}
	return c.refute(certificate.Proof)
}

// refute checks that the last step, and no other, closes the case.
func (c *Case) refute(proof []Step) error {
	for i, step := range proof {
		c.DropFixed()
		closed, err := c.Apply(&step, func(part *Case, counts []Int) {
			k := slices.IndexFunc(step.Cases, func(branch Branch) bool { return slices.Equal(branch.Counts, counts) })
			require(k >= 0, "a case is missing, with the counts %v", counts)
			err := part.refute(step.Cases[k].Proof)
			require(err == nil, "case %d: %w", k+1, err)
		})
		if err != nil {
			return fmt.Errorf("step %d, %w", i+1, err)
		} else if closed && i+1 < len(proof) {
			return fmt.Errorf("step %d, %s: it closes its case, yet more steps follow", i+1, step.Rule)
		} else if closed {
			return nil
		}
	}
	return fmt.Errorf("step %d is missing: the case is still open", len(proof)+1)
}

// Apply checks one step, and narrows the case by it. It does not read the step's Cases: it calls
// refute with each part of the case that the caller must close, so a prover can learn what is left.
func (c *Case) Apply(step *Step, refute func(part *Case, counts []Int)) (closed bool, err error) {
	defer catch(&err, fmt.Sprintf("%.20s", step.Rule))
	c.spend(32*(len(c.Rows)+len(c.Forms)), 0)
	require(step.Form >= 0 && step.Form < len(c.Forms), "there is no form %d", step.Form)
	if slices.ContainsFunc(c.Rows, func(row Row) bool { return row.Low > row.High }) {
		return true, nil // a row requires more copies than it has
	}
	switch step.Rule {
	case "set":
		c.set(step.Rows, step.Uses)
	case "split":
		refute(c.split(step.Form, step.At), nil)
	case "branch":
		refute(c.branch(step.Row, step.At), nil)
	case "round":
		closed = c.round(step.Form)
	case "layers":
		c.layers(step, refute)
		closed = true
	default:
		rule := map[string]func(*priced, *Step) bool{"price": (*priced).narrow, "residue": (*priced).residue, "sweep": (*priced).sweep, "halves": (*priced).sweep}[step.Rule]
		require(rule != nil, "there is no such rule")
		p := c.price(step.Prices, step.On)
		closed = p.gap < 0 || rule(p, step)
	}
	return closed, nil
}

// Clone returns a case that can be narrowed apart from c, on the same budget.
func (c *Case) Clone() *Case {
	return &Case{slices.Clone(c.Rows), slices.Clone(c.Forms), c.Budget, c.past, c.held + 96*int64(len(c.Rows)+len(c.Forms))}
}

// set adds a form over some rows, which has no limits yet. Without uses, it counts their copies.
func (c *Case) set(rows []int, uses []Int) *Form {
	require(len(uses) == 0 || len(uses) == len(rows), "form %d has not a use for each row", len(c.Forms))
	form := Form{HasUses: len(uses) > 0}
	for k, number := range rows {
		require(k == 0 || number > rows[k-1], "row %d is out of order", number)
		term := Term{len(c.Forms), 1}
		if form.HasUses {
			term.Use = int64(uses[k])
		}
		if row, isIn := c.Find(number); isIn {
			row.Terms, c.held = slices.Concat(row.Terms, []Term{term}), c.held+16*int64(len(row.Terms)+1)
		} else {
			form.dropped.Add(&form.dropped, mul(big.NewInt(term.Use), row.Low))
		}
	}
	c.Forms = append(c.Forms, form)
	return &c.Forms[len(c.Forms)-1]
}

// split returns the part of the case in which a form is at most some number, and keeps that in which it is more.
func (c *Case) split(form int, at *Big) *Case {
	require(form != Cost && at != nil, "it needs a form other than the cost, and a place")
	below := c.Clone()
	below.Forms[form].Max, c.Forms[form].Min = &at.Int, sub(&at.Int, big.NewInt(-1))
	return below
}

// branch is split for the copies of a row.
func (c *Case) branch(number int, at *Big) *Case {
	require(at != nil && at.BitLen() < 63, "it needs a place of at most 62 bits")
	below := c.Clone()
	row, _ := c.Find(number)
	twin, _ := below.Find(number)
	require(row.Low <= at.Int64() && at.Int64() < row.High, "row %d cannot have both %v copies and more", number, at)
	twin.High, row.Low = at.Int64(), at.Int64()+1
	return below
}

// round moves a form's limits to values that it can have: its value at the fewest copies,
// plus a multiple of the greatest common divisor of what the open rows add to it.
func (c *Case) round(index int) (closed bool) {
	divisor, form, low := new(big.Int), &c.Forms[index], &c.values(func(i int) int64 { return c.Rows[i].Low })[index]
	for i := 0; i < len(c.Rows) && divisor.BitLen() != 1; i++ {
		for of, use := range c.Rows[i].Uses {
			if of == index && c.Rows[i].Low < c.Rows[i].High {
				divisor.GCD(nil, nil, divisor, big.NewInt(use))
			}
		}
	}
	if divisor.Sign() == 0 {
		return !form.allows(low)
	} else if form.Max != nil {
		form.Max = sub(form.Max, divisor.Mod(sub(form.Max, low), divisor))
	}
	return form.Max != nil && !form.allows(form.Max)
}
