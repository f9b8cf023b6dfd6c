package output

import (
	"cmp"
	"fmt"
	"strconv"
	"unicode/utf8"

	"knapipe/format"
	"knapipe/format/internal/wire"
)

// text writes the result, then a table of the chosen items.
func (w *Writer) text(instance *format.Instance, answer *format.Answer) {
	if w.started {
		w.buf = append(w.buf, '\n')
	}
	if answer.Name != "" {
		w.buf = append(appendPrintable(w.buf, answer.Name), ": "...)
	}
	chosen, rows := 0, make([]int, 0, len(answer.Count))
	for item, count := range answer.Count {
		chosen += int(min(count, 1))
		if isShown(answer, item) {
			rows = append(rows, item)
		}
	}
	w.buf = fmt.Appendln(w.buf, result(instance, answer))
	if hasSolution(answer) {
		w.buf = fmt.Appendf(appendPrintable(w.buf, weightName(instance)), " %s %s, with %d of %s\n",
			format.Decimal(answer.Weight, answer.WeightDecimals), target(answer), chosen, plural(int64(instance.Len()), "item"))
	}
	w.buf = appendUses(w.buf, uses(instance, answer), w.options.MaxRows)
	if answer.Rounded {
		w.buf = append(w.buf, "This answers the rounded data, not the exact data.\n"...)
	}
	shown := min(len(rows), cmp.Or(max(w.options.MaxRows, 0), len(rows)))
	if shown > 0 {
		w.table(instance, answer, rows[:shown])
	}
	if shown < len(rows) {
		w.buf = fmt.Appendf(w.buf, "... and %d more. For all, use --output csv or redirect the output.\n", len(rows)-shown)
	}
}

// quantityOf returns what the input calls its profit, and on which side a bound holds it.
func quantityOf(answer *format.Answer) (quantity, side string) {
	if answer.IsCost(answer.Goal) {
		return "cost", "at least"
	}
	return "profit", "at most"
}

// result says in one line what is known.
func result(instance *format.Instance, answer *format.Answer) string {
	quantity, side := quantityOf(answer)
	profit := quantity + " " + format.Decimal(answer.Shown(answer.Profit), answer.ProfitDecimals)
	bound := format.Decimal(answer.Shown(answer.Bound), answer.ProfitDecimals)
	switch {
	case answer.Rank > 1 && answer.Status == format.Optimal:
		return fmt.Sprintf("rank %d, optimal %s", answer.Rank, profit)
	case answer.Rank > 1 && answer.Tolerance != nil:
		return fmt.Sprintf("rank %d, %s", answer.Rank, profit)
	case answer.Status == format.Infeasible && answer.Reason != "":
		return fmt.Sprintf("infeasible (%s)", appendPrintable(nil, answer.Reason))
	case answer.Rank > 1:
		return fmt.Sprintf("rank %d, %s (the optimum is %s)", answer.Rank, profit, bound)
	case answer.Status == format.Optimal:
		return "optimal " + profit
	case answer.Status == format.Feasible:
		return fmt.Sprintf("feasible %s (stopped early; the optimum is %s %s)", profit, side, bound)
	case answer.Status != format.Infeasible:
		return fmt.Sprintf("unknown (stopped before any solution; the %s is %s %s)", quantity, side, bound)
	}
	relation := cmp.Or(map[format.Goal]string{format.AtLeast: "at least", format.Exact: "exactly"}[answer.Goal], "at most")
	if answer.Goal == format.Exact && answer.Tolerance != nil {
		relation = "within " + format.Decimal(*answer.Tolerance, answer.WeightDecimals) + " of"
	}
	return fmt.Sprintf("infeasible (no selection%s weighs %s %s)", conditions(instance), relation, format.Decimal(answer.Capacity, answer.WeightDecimals))
}

// conditions words the instance's conditions, to follow "selection".
func conditions(instance *format.Instance) (words string) {
	switch chosen := instance.Chosen; {
	case chosen == nil:
	case chosen.Min == chosen.Max:
		words = " of " + plural(chosen.Min, "item")
	case chosen.Max == format.Unlimited:
		words = " of at least " + plural(chosen.Min, "item")
	case chosen.Min == 0:
		words = " of at most " + plural(chosen.Max, "item")
	default:
		words = fmt.Sprintf(" of %d to %d items", chosen.Min, chosen.Max)
	}
	if instance.HasRequired() {
		words += " with the required items"
	}
	if instance.Groups != nil {
		words += " that keeps the quotas"
	}
	if len(instance.Limits) > 0 {
		words += " within the limits"
	}
	return words
}

// target sets the capacity beside the weight.
func target(answer *format.Answer) string {
	capacity := format.Decimal(answer.Capacity, answer.WeightDecimals)
	switch difference := answer.Weight - answer.Capacity; {
	case answer.Goal == format.AtLeast:
		return "for at least " + capacity
	case answer.Tolerance != nil && difference > 0:
		return "for " + capacity + " (difference +" + format.Decimal(difference, answer.WeightDecimals) + ")"
	case answer.Tolerance != nil:
		return "for " + capacity + " (difference " + format.Decimal(difference, answer.WeightDecimals) + ")"
	}
	return "of " + capacity
}

func plural(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.FormatInt(n, 10) + " " + noun
}

// appendPrintable appends a name with its control characters spelled out.
func appendPrintable(b []byte, name string) []byte {
	for _, r := range name {
		if wire.IsControl(r) {
			quoted := strconv.QuoteRuneToASCII(r)
			b = append(b, quoted[1:len(quoted)-1]...)
		} else {
			b = utf8.AppendRune(b, r)
		}
	}
	return b
}
