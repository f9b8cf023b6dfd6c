package reduce

import (
	"knapipe/format"
	"knapipe/stages/bound"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/ledger"
	"knapipe/stages/internal/portfolio"
)

// A tally is how much is still open. The copies may pass 63 bits.
type tally struct {
	items  int64
	copies exact.Int
}

func (t tally) step(rule string) format.Step {
	return format.Step{Stage: "reduce", Rule: rule, Items: t.items, Copies: t.copies.Clamp()}
}

func (s sides) tally() tally {
	t := tally{items: int64(s.len())}
	if len(s.inside) > 0 && len(s.outside) > 0 && s.inside[0].item == s.outside[0].item {
		t.items--
	}
	for _, runs := range [][]run{s.inside, s.outside} {
		for _, r := range runs {
			t.copies = t.copies.Add(exact.Of(r.count))
		}
	}
	return t
}

// A history has a line for each bound that has fixed copies. The bounds take turns, and each goes
// on from what the others leave, so a line sums up all that its bound has done.
type history struct {
	steps   []format.Step
	left    tally
	account *ledger.Ledger
}

// openHistory starts with all the copies open. Without an account, it keeps nothing.
func (in *instance) openHistory() history {
	h := history{account: in.Ledger, left: tally{items: int64(in.Len())}}
	for i := 0; i < in.Len() && h.account != nil; i++ {
		h.left.copies = h.left.copies.Add(exact.Of(in.Count[i]))
	}
	return h
}

// leave credits a bound with all that has been fixed since the last line.
func (h *history) leave(name string, open sides) {
	if h.account == nil {
		return
	}
	left := open.tally()
	h.account.Credit(ledger.Bound(name), h.left.copies.Sub(left.copies).Clamp())
	h.line(name, left)
}

func (h *history) line(name string, left tally) {
	if last := len(h.steps) - 1; last >= 0 && h.steps[last].Rule == name {
		h.steps = h.steps[:last]
	}
	h.steps, h.left = append(h.steps, left.step(name)), left
}

// follow adds the bounds that were applied to the core. One that meets the incumbent fixes all
// that the others leave.
func (h *history) follow(bounds []bound.Bound, found portfolio.Presolved, open sides) {
	if h.account == nil {
		return
	}
	left := open.tally()
	for i, fixed := range found.Fixed {
		if fixed.Copies == (exact.Int{}) {
			continue
		}
		// The break item makes two runs, so the items are exact only in the end.
		after := tally{max(h.left.items-int64(fixed.Runs), left.items, 1), h.left.copies.Sub(fixed.Copies)}
		if after.copies == left.copies {
			after = left
		}
		h.line(bounds[i].Name, after)
	}
	if found.Core == nil {
		h.leave(found.By.Name, open)
	}
}
