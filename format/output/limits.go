package output

import (
	"cmp"
	"fmt"

	"knapipe/format"
)

// A use is how much of a limit a selection takes.
type use struct {
	*format.Limit
	sum int64
	// binds says that the limit stands in the way of a better selection: it is used up, or it
	// forbids one more copy of an item that would pay, or one less of an item that does not.
	binds bool
}

// uses returns those of the capacity and of each further limit but the rules, if the instance has any such limit.
func uses(instance *format.Instance, answer *format.Answer) (all []use) {
	if len(instance.Limits) == 0 || !hasSolution(answer) {
		return nil
	}
	capacity := &format.Limit{Name: weightName(instance), Use: instance.Weight, Decimals: answer.WeightDecimals}
	if answer.Goal != format.AtLeast {
		capacity.Max = &answer.Capacity
	}
	if answer.Goal == format.AtLeast || answer.Goal == format.Exact {
		capacity.Min = &answer.Capacity
	}
	all = append(all, useOf(capacity, instance, answer))
	for k := range instance.Limits {
		if limit := &instance.Limits[k]; !limit.Rule {
			all = append(all, useOf(limit, instance, answer))
		}
	}
	return all
}

func useOf(limit *format.Limit, instance *format.Instance, answer *format.Answer) use {
	u := use{Limit: limit}
	for i, each := range limit.Terms() {
		u.sum += each * answer.Count[i]
	}
	u.binds = limit.Min != nil && u.sum == *limit.Min || limit.Max != nil && u.sum == *limit.Max
	for i, each := range limit.Terms() {
		least, most := instance.Span(i)
		switch gain := instance.Goal.Sign() * instance.Profit[i]; {
		case gain > 0 && answer.Count[i] < most:
			u.binds = u.binds || !limit.Allows(u.sum+each)
		case gain < 0 && answer.Count[i] > least:
			u.binds = u.binds || !limit.Allows(u.sum-each)
		}
	}
	return u
}

// appendUses gives a line to each limit but the capacity, which has had one, and names those that bind.
// If most is not 0, only so many are shown.
func appendUses(b []byte, uses []use, most int) []byte {
	var binding []byte
	for k, u := range uses {
		if most > 0 && k > most {
			b = fmt.Appendf(b, "... and %s. For all, use --output json.\n", plural(int64(len(uses)-k), "more limit"))
			break
		}
		if u.binds {
			binding = appendPrintable(append(binding, ", "...), u.Name)
		}
		if k == 0 {
			continue
		}
		b = fmt.Appendf(appendPrintable(b, u.Name), " %s ", format.Decimal(u.sum, u.Decimals))
		switch {
		case u.Min == nil && u.Max == nil:
			b = append(b, "with no limit\n"...)
		case u.Min == nil:
			b = fmt.Appendf(b, "of %s\n", format.Decimal(*u.Max, u.Decimals))
		case u.Max == nil:
			b = fmt.Appendf(b, "for at least %s\n", format.Decimal(*u.Min, u.Decimals))
		default:
			b = fmt.Appendf(b, "within %s to %s\n", format.Decimal(*u.Min, u.Decimals), format.Decimal(*u.Max, u.Decimals))
		}
	}
	if len(binding) > 0 {
		b = fmt.Appendf(b, "binding:%s\n", binding[1:])
	}
	return b
}

func weightName(instance *format.Instance) string { return cmp.Or(instance.WeightName, "weight") }
