package questions

import (
	"slices"

	"knapipe/format"
	"knapipe/stages/internal/exact"
)

// checkShape returns an error unless the instance's columns can be read row by row.
// The sort stage checks the rest.
func checkShape(instance *format.Instance) error {
	if instance == nil {
		return format.Errorf(format.ErrInvalid, "there is no instance")
	}
	if n := instance.Len(); len(instance.Profit) != n || instance.Count != nil && len(instance.Count) != n || instance.Required != nil && len(instance.Required) != n {
		return format.Errorf(format.ErrInvalid, "the columns of the instance differ in length")
	}
	return instance.ValidateLimits()
}

// answered returns the instance that an Optimal answer is the optimum of: a list may
// have changed the capacity, or have come to a weight near it.
func answered(instance *format.Instance, optimum *format.Answer) (*format.Instance, error) {
	if err := checkShape(instance); err != nil {
		return nil, err
	}
	if optimum == nil || optimum.Status != format.Optimal || len(optimum.Count) != instance.Len() {
		return nil, format.Errorf(format.ErrInvalid, "the question takes an optimal answer to the instance")
	}
	profit, weight, isAllowed := exact.Of(optimum.Profit), exact.Of(optimum.Weight), true
	for i, count := range optimum.Count {
		profit, weight = profit.Sub(exact.Mul(instance.Profit[i], count)), weight.Sub(exact.Mul(instance.Weight[i], count))
		isAllowed = isAllowed && spanOf(instance, i).holds(count)
	}
	isAllowed = isAllowed && !slices.ContainsFunc(instance.Limits, func(l format.Limit) bool { return !l.IsKept(optimum.Count) })
	if !isAllowed || profit != exact.Of(0) || weight != exact.Of(0) {
		return nil, format.Errorf(format.ErrInvalid, "the answer's counts and totals are not those of the instance")
	}
	at := *instance
	if at.Capacity = optimum.Capacity; at.Goal == format.Exact {
		at.Capacity = optimum.Weight
	}
	return &at, nil
}
