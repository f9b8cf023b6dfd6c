package sort

import (
	"fmt"
	"math"
	"slices"

	"knapipe/format"
	"knapipe/stages/internal/ledger"
)

// validate checks the instance's shape and the axis, and counts the copies.
func validate(instance *format.Instance, axis format.Axis) (copies int64, err error) {
	if instance == nil {
		return 0, invalid("there is no instance")
	}
	rows := instance.Len()
	switch {
	case !slices.Contains([]format.Axis{"", format.WeightAxis, format.ProfitAxis}, axis):
		return 0, invalid("axis: %q is neither weight nor profit", axis)
	case !slices.Contains([]format.Goal{"", format.AtMost, format.Exact, format.AtLeast}, instance.Goal):
		return 0, invalid("goal: %q is not at-most, exact or at-least", instance.Goal)
	case len(instance.Profit) != rows:
		return 0, invalid("%d profits for %d weights", len(instance.Profit), rows)
	case instance.Count != nil && len(instance.Count) != rows:
		return 0, invalid("%d counts for %d weights", len(instance.Count), rows)
	case instance.Names != nil && len(instance.Names) != rows:
		return 0, invalid("%d names for %d weights", len(instance.Names), rows)
	case instance.Required != nil && len(instance.Required) != rows:
		return 0, invalid("%d required counts for %d weights", len(instance.Required), rows)
	case instance.Chosen != nil && (instance.Chosen.Min < 0 || instance.Chosen.Max != format.Unlimited && instance.Chosen.Max < instance.Chosen.Min):
		return 0, invalid("the limit on the number of items, from %d to %d, is negative or empty; for no most, give format.Unlimited", instance.Chosen.Min, instance.Chosen.Max)
	case rows > math.MaxInt32:
		return 0, tooLarge("%d items are too many: the limit is %d", rows, math.MaxInt32)
	}
	for row, count := range instance.Count {
		if count < format.Unlimited {
			return 0, invalid("%s: the count %d is negative", describe(instance, row), count)
		}
	}
	for row, required := range instance.Required {
		if required < 0 {
			return 0, invalid("%s: the required count %d is negative", describe(instance, row), required)
		} else if count := countAt(instance.Count, row); required > count {
			return 0, invalid("%s: %d copies are required, but its count is %d", describe(instance, row), required, count)
		}
	}
	return ledger.Copies(instance.Items), nil
}

// isPlain reports whether the instance is a problem as it stands, which most are.
func (s sorter) isPlain(instance *format.Instance) bool {
	if instance.Goal == format.Exact || instance.Goal == format.AtLeast || instance.Capacity < 0 {
		return false
	}
	return fold(s.workers(instance.Len()), instance.Items, instance.Capacity, signOf, func(a, b int64) int64 { return a | b }) >= 0
}

// signOf is negative unless all the numbers are positive and each weight fits.
func signOf(rows format.Items, capacity int64) (sign int64) {
	profits := rows.Profit[:len(rows.Weight)]
	for row, weight := range rows.Weight {
		sign |= profits[row] | (profits[row] - 1) | weight | (weight - 1) | (capacity - weight)
	}
	for _, count := range rows.Count {
		sign |= count - 1
	}
	return sign
}

// describe names a row as its author knows it.
func describe(instance *format.Instance, row int) string {
	if instance.Names != nil && instance.Names[row] != "" {
		return fmt.Sprintf("item %d (%q)", row+1, instance.Names[row])
	}
	return fmt.Sprintf("item %d", row+1)
}

func invalid(message string, args ...any) error {
	return format.Errorf(format.ErrInvalid, message, args...)
}

func tooLarge(message string, args ...any) error {
	return format.Errorf(format.ErrTooLarge, message, args...)
}
