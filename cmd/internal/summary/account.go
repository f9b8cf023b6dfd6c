package summary

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"knapipe/cmd/internal/view"
	"knapipe/format"
)

// The most steps of the history, pieces and stages that a sheet shows.
const mostSteps, mostPieces, mostStages = 10, 20, 8

// Share spells a piece's part of the work.
func Share(r *view.Record, piece format.Piece) string {
	return fmt.Sprintf("%.0f%%", 100*float64(piece.Work)/float64(max(r.Work, piece.Work, 1)))
}

// Busiest returns the pieces that a sheet has room for, in their order: those that
// fixed copies, and then those with most work.
func Busiest(r *view.Record) (pieces []format.Piece) {
	for _, i := range greatest(len(r.Pieces), mostPieces, func(a, b int) int {
		p, q := r.Pieces[a], r.Pieces[b]
		return cmp.Or(cmp.Compare(min(p.Fixed, 1), min(q.Fixed, 1)), cmp.Compare(p.Work, q.Work))
	}) {
		pieces = append(pieces, r.Pieces[i])
	}
	return pieces
}

// reason spells a record's reason, with the stage in which the bound met the incumbent.
func reason(r *view.Record) string {
	i := slices.IndexFunc(r.Trace, func(e format.Event) bool { return e.Incumbent >= e.Bound })
	if r.Partial {
		return Printable(r.Reason + ", on what reached combine")
	} else if i < 0 || r.Trace[i].Stage == "" {
		return Printable(r.Reason)
	}
	return Printable(r.Reason + ", in " + r.Trace[i].Stage)
}

func (s *Sheet) addWork(r *view.Record) {
	if r.Work == 0 && r.Cells == 0 && r.Kind != format.KindSolved {
		return
	}
	text := Counted(r.Work, "unit")
	if r.Cells != 0 {
		text += ", with " + Counted(r.Cells, "cell") + " filled"
	}
	if r.Partial {
		text += ", in combine alone: the record has no account of the other stages"
	}
	s.Add("work", "%s", text)
	var shares []string
	for _, stage := range r.ByStage() {
		shares = append(shares, cmp.Or(Printable(stage.Stage), "unnamed")+" "+Share(r, stage))
	}
	if len(shares) > 1 {
		s.Add("by stage", "%s", strings.Join(shares[:min(len(shares), mostStages)], ", "))
	}
}

func (s *Sheet) addHistory(history []format.Step) {
	t := NewTable("llrrr", "stage", "rule", "items", "copies", "copies removed")
	for i := max(0, len(history)-mostSteps); i < len(history); i++ {
		step, removed := history[i], ""
		if i > 0 && step.Copies >= 0 && history[i-1].Copies > step.Copies {
			removed = Number(history[i-1].Copies - step.Copies)
		}
		t.Add(Printable(step.Stage), Printable(step.Rule), Number(step.Items), Number(step.Copies), removed)
	}
	s.addTable(t, len(history), "earlier step")
}

func (s *Sheet) addPieces(r *view.Record) {
	if len(r.Pieces) < 2 && r.Kind != format.KindSolved {
		return
	}
	t := NewTable("lllrrr", "stage", "kind", "name", "work", "share", "copies fixed")
	for _, piece := range Busiest(r) {
		fixed := ""
		if piece.Fixed != 0 {
			fixed = Number(piece.Fixed)
		}
		t.Add(Printable(piece.Stage), Printable(piece.Kind), Printable(piece.Name), Number(piece.Work), Share(r, piece), fixed)
	}
	s.addTable(t, len(r.Pieces), "cheaper piece")
}
