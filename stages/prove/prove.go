// Package prove turns an answer into a certificate, which package verify can check.
//
// It trusts no earlier stage. With the optimum known, it has only to refute that a better
// selection exists, and it does so on the input's own rows. It proposes steps and has the
// checker apply them, so a fault here can cost a proof, but cannot make a false one.
package prove

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"runtime"
	"slices"

	"knapipe/format"
	"knapipe/stages/internal/vipr"
	"knapipe/stages/verify"
)

const (
	defaultMemory = 4 << 30
	// A proof that takes more than elementaryWork has no room in VIPR.
	elementaryWork = 1 << 33
)

// Options are the prover's. The zero value is the default.
type Options struct {
	// MemoryLimit is the most bytes of tables, and 4 GiB if it is 0.
	MemoryLimit int64
	// Elementary keeps to the steps that [WriteVIPR] can write, and to a size that it may bear.
	Elementary bool
	// Rival, unless it is nil, is asked once for a selection if a proof is slow to come.
	// If that is feasible and better, the answer is refuted. It may return nil.
	Rival func(context.Context) []int64
}

// A Refuted is the error for an answer that is not optimal, or not infeasible.
type Refuted struct {
	Better *format.Answer // Feasible; its Bound is only its own profit
}

func (*Refuted) Error() string { return "the answer is wrong: there is a better selection" }

// Run returns a certificate for an Optimal or Infeasible answer, which the checker has accepted.
//
// The error is a [*Refuted] if there is a better selection. It wraps [verify.ErrLimit] if
// the context ends or memory runs out, and [format.ErrInvalid] if the answer has another
// status or does not fit the instance.
func Run(ctx context.Context, instance *format.Instance, answer *format.Answer, options Options) (*verify.Certificate, error) {
	certificate := claim(instance, answer)
	budget := &verify.Budget{Context: ctx, Work: math.MaxInt64, Memory: cmp.Or(options.MemoryLimit, defaultMemory)}
	c, err := verify.NewCase(certificate, budget)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", format.ErrInvalid, err)
	}
	d := &draft{Case: c, search: &search{claimed: certificate.Selection, given: len(c.Forms), limited: instance.Chosen != nil,
		further: len(instance.Limits) > 0, threads: runtime.GOMAXPROCS(0)}}
	if d.elementary = options.Elementary; d.elementary {
		budget.Work = elementaryWork + 16*d.reading()
	}
	if options.Rival != nil {
		d.rival = func() []int64 {
			if selection := options.Rival(ctx); refutation(instance, answer, selection) != nil {
				return selection
			}
			return nil
		}
	}
	d.closeIfContrary()
	d.prove()
	if refuted := refutation(instance, answer, d.better); refuted != nil {
		return nil, refuted
	}
	switch {
	case d.closed:
	case ctx.Err() != nil:
		return nil, fmt.Errorf("%w: %w", verify.ErrLimit, context.Cause(ctx))
	case d.cramped:
		return nil, fmt.Errorf("%w: the proof needs more memory", verify.ErrLimit)
	case d.elementary:
		return nil, fmt.Errorf("%w: a proof by elementary steps would be too long", format.ErrTooLarge)
	default:
		return nil, fmt.Errorf("%w: the rules give no proof", verify.ErrLimit)
	}
	if certificate.Proof = d.steps; !d.further && !certificate.Negated && isFirstVersion(d.steps) { // so that older checkers read it too
		certificate.Version = 1
	}
	if err := verify.Check(ctx, certificate, budget.Memory); errors.Is(err, verify.ErrLimit) {
		return nil, fmt.Errorf("%w, in the last check of the proof: %w", verify.ErrLimit, cmp.Or(context.Cause(ctx), errors.New("it needs more memory")))
	} else if err != nil {
		return nil, fmt.Errorf("the prover made a proof that the checker rejects: %w", err)
	}
	return certificate, nil
}

// WriteVIPR writes a certificate in VIPR, the format of exact SCIP. It must have been made with the option
// Elementary. The error wraps [format.ErrTooLarge] if VIPR cannot bear it, and nothing is written then.
func WriteVIPR(ctx context.Context, w io.Writer, certificate *verify.Certificate) error {
	return vipr.Write(ctx, w, certificate)
}

// isFirstVersion reports whether a proof has only the rules and the keys of version 1.
func isFirstVersion(proof []verify.Step) bool {
	return !slices.ContainsFunc(proof, func(step verify.Step) bool {
		return step.Rule == "branch" || step.Rule == "split" && step.Form < verify.Copies || step.Uses != nil || step.On != nil ||
			slices.ContainsFunc(step.Cases, func(b verify.Branch) bool { return !isFirstVersion(b.Proof) })
	})
}

// closeIfContrary closes a case in which some least passes its most. The relaxation assumes that none does.
func (d *draft) closeIfContrary() {
	for form, limits := range d.Forms {
		if limits.Min != nil && limits.Max != nil && limits.Min.Cmp(limits.Max) > 0 {
			d.narrow(verify.Step{Rule: "round", Form: form})
		}
	}
	for _, row := range d.Rows {
		if row.Low > row.High {
			d.narrow(verify.Step{Rule: "round"})
		}
	}
}

// claim returns the certificate without its proof.
func claim(instance *format.Instance, answer *format.Answer) *verify.Certificate {
	certificate := &verify.Certificate{Version: verify.Version, Name: instance.Name, Instance: state(instance), Status: string(answer.Status)}
	if answer.Status == format.Optimal {
		certificate.Optimum, certificate.Selection = &verify.Big{Int: *big.NewInt(answer.Profit)}, column(answer.Count)
	}
	return certificate
}

// refutation returns nil unless the checker finds the selection feasible, and it beats the answer.
func refutation(instance *format.Instance, answer *format.Answer, selection []int64) *Refuted {
	if selection == nil || len(selection) != instance.Len() {
		return nil
	}
	var profit, weight big.Int
	for i, copies := range selection {
		profit.Add(&profit, new(big.Int).Mul(big.NewInt(copies), big.NewInt(instance.Profit[i])))
		weight.Add(&weight, new(big.Int).Mul(big.NewInt(copies), big.NewInt(instance.Weight[i])))
	}
	rival := &verify.Certificate{Version: verify.Version, Instance: state(instance), Status: string(format.Optimal), Optimum: &verify.Big{Int: profit}, Selection: column(selection)}
	gain := profit.Cmp(big.NewInt(answer.Profit))
	if instance.Goal == format.AtLeast {
		gain = -gain
	}
	if _, err := verify.NewCase(rival, nil); err != nil || answer.Status == format.Optimal && gain <= 0 {
		return nil
	}
	return &Refuted{&format.Answer{
		Name: instance.Name, Goal: instance.Goal, Status: format.Feasible, Capacity: instance.Capacity, Units: instance.Units,
		Profit: saturated(&profit), Weight: saturated(&weight), Bound: saturated(&profit), Count: selection,
	}}
}

// state returns the instance as a certificate states it. What is the default is left out.
func state(instance *format.Instance) verify.Instance {
	stated := verify.Instance{
		Goal: string(cmp.Or(instance.Goal, format.AtMost)), Capacity: verify.Int(instance.Capacity),
		Profit: column(instance.Profit), Weight: column(instance.Weight),
		ProfitDecimals: uint8(instance.ProfitDecimals), WeightDecimals: uint8(instance.WeightDecimals), Rounded: instance.Rounded, Negated: instance.Negated,
	}
	for _, count := range instance.Count {
		if count != 1 {
			stated.Count = column(instance.Count)
			break
		}
	}
	if instance.HasRequired() {
		stated.Required = column(instance.Required)
	}
	if r := instance.Chosen; r != nil {
		stated.Chosen = column([]int64{r.Min, r.Max})
	}
	if groups := instance.Groups; groups != nil {
		stated.Group = column(groups.Of)
		for _, r := range groups.Quota {
			stated.Quota = append(stated.Quota, column([]int64{r.Min, r.Max}))
		}
	}
	for _, l := range instance.Limits {
		limit := verify.Limit{Uses: column(l.Use), Min: end(l.Min), Max: end(l.Max)}
		for row := range l.Terms() {
			limit.Rows = append(limit.Rows, row)
		}
		stated.Limits = append(stated.Limits, limit)
	}
	return stated
}

func end(limit *int64) *verify.Big {
	if limit == nil {
		return nil
	}
	return &verify.Big{Int: *big.NewInt(*limit)}
}

func column[T int32 | int64](values []T) []verify.Int {
	numbers := make([]verify.Int, len(values))
	for i, value := range values {
		numbers[i] = verify.Int(value)
	}
	return numbers
}
