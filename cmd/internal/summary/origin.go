package summary

import (
	"fmt"
	"slices"
	"strings"

	"knapipe/format"
	"knapipe/stages/oracle"
)

// addOrigin says how the record's numbers differ from the input's, and names the input's further limits.
func (s *Sheet) addOrigin(o *format.Origin, ordered bool) {
	var notes []string
	note := func(holds bool, text string) {
		if holds {
			notes = append(notes, text)
		}
	}
	note(o.Infeasible, "no selection meets the goal")
	note(o.Divisor != 1 || o.WeightDecimals != 0, "a weight of 1 is "+decimal(o.Divisor, o.WeightDecimals)+" in the input")
	note(o.ProfitDecimals != 0 && !o.Negated, "a profit of 1 is "+decimal(1, o.ProfitDecimals)+" in the input")
	note(o.Negated, "a profit of 1 is a cost of "+decimal(o.Shown(1), o.ProfitDecimals)+" in the input")
	if o.Lift != nil {
		note(true, "every weight and profit is lifted, so that the optimum takes "+Number(o.Lift.Copies)+" copies")
	} else if o.Goal == format.AtLeast {
		note(ordered, "the items are those to leave out")
		note(!ordered, "profits, weights and the capacity are negated")
	}
	note(o.Bonus != 0, "each unit of weight adds a bonus of "+Number(o.Bonus)+" to a profit")
	note(o.Relaxed, "this is a relaxation, whose optimum may miss the goal")
	note(slices.Contains(o.Item, format.TakeAll) || o.HasRequired(), "rows that are taken outright are not counted")
	if notes != nil {
		s.Add("units", "%s", strings.Join(notes, "; "))
	}
	const mostNamed = 3
	var limits []string
	for _, l := range o.Limits[:min(len(o.Limits), mostNamed)] {
		text := Printable(l.Name)
		if !l.Rule {
			text += " " + Range(oracle.Restate(l))
		}
		limits = append(limits, text)
	}
	if more := len(o.Limits) - mostNamed; more > 0 {
		limits = append(limits, "and "+Number(more)+" more")
	}
	if limits != nil {
		s.Add("limits", "in the input, %s", strings.Join(limits, "; "))
	}
}

// Quantity returns what the input calls its profits.
func Quantity(u format.Units) string {
	if u.Negated {
		return "cost"
	}
	return "profit"
}

// Answer states an answer in a line, in the input's units.
func Answer(a *format.Answer) string {
	if a.Status != format.Optimal && a.Status != format.Feasible {
		return Printable(string(a.Status))
	}
	return fmt.Sprintf("%s in the input's units: %s %s, weight %s, capacity %s", a.Status, Quantity(a.Units),
		decimal(a.Shown(a.Profit), a.ProfitDecimals), decimal(a.Weight, a.WeightDecimals), decimal(a.Capacity, a.WeightDecimals))
}
