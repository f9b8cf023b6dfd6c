// Package ledger keeps the account that runs through the pipe: the work of each piece, and the
// trace of the incumbent and the bound. Each stage goes on from the record that it was given.
package ledger

import (
	"slices"

	"knapipe/format"
	"knapipe/stages/internal/exact"
)

// A Piece is something that does work.
type Piece struct{ Kind, Name string }

// Bound returns the piece that is the bound of this name.
func Bound(name string) Piece { return Piece{"bound", name} }

// Method returns the piece that is the method of this name.
func Method(name string) Piece { return Piece{"method", name} }

// Step returns the piece that is a stage's own passes over its record.
func Step(name string) Piece { return Piece{"step", name} }

func (p Piece) String() string { return "the " + p.Name + " " + p.Kind }

// Left is the line of a history for a rule that has left these items.
func Left(stage, rule string, items format.Items) format.Step {
	return format.Step{Stage: stage, Rule: rule, Items: int64(items.Len()), Copies: Copies(items)}
}

// Copies returns the number of copies of some items. It saturates.
func Copies(items format.Items) int64 {
	if items.Count == nil {
		return int64(items.Len())
	}
	return exact.SumSat(items.Count)
}

// A Ledger is the account so far. A nil Ledger keeps none, for a caller who would not read it.
type Ledger struct {
	stage  string
	pieces []format.Piece
	trace  []format.Event
	given  int   // the pieces before this one are of earlier stages
	work   int64 // of all the pieces
}

// Open returns the ledger of a stage whose record has these pieces and this trace.
func Open(stage string, pieces []format.Piece, trace []format.Event) *Ledger {
	l := &Ledger{stage: stage, pieces: slices.Clone(pieces), trace: slices.Clone(trace), given: len(pieces)}
	l.work, _ = Totals(pieces)
	return l
}

// Totals adds up the pieces.
func Totals(pieces []format.Piece) (work, cells int64) {
	for _, p := range pieces {
		work, cells = exact.AddSat(work, max(p.Work, 0)), exact.AddSat(cells, max(p.Cells, 0))
	}
	return work, cells
}

// Work returns that of all the pieces.
func (l *Ledger) Work() int64 { return l.work }

// Entries returns the pieces and the trace, which later entries leave alone.
func (l *Ledger) Entries() ([]format.Piece, []format.Event) {
	if l == nil {
		return nil, nil
	}
	return slices.Clone(l.pieces), slices.Clone(l.trace)
}

// Charge books work and cells to a piece.
func (l *Ledger) Charge(by Piece, work, cells int64) {
	if l != nil {
		entry := l.entry(by)
		entry.Work, entry.Cells, l.work = exact.AddSat(entry.Work, work), exact.AddSat(entry.Cells, cells), exact.AddSat(l.work, work)
	}
}

// Credit books fixed copies to a piece.
func (l *Ledger) Credit(by Piece, copies int64) {
	if l != nil && copies > 0 {
		entry := l.entry(by)
		entry.Fixed = exact.AddSat(entry.Fixed, copies)
	}
}

func (l *Ledger) entry(by Piece) *format.Piece {
	i := slices.IndexFunc(l.pieces[l.given:], func(p format.Piece) bool { return Piece{p.Kind, p.Name} == by })
	if i < 0 {
		i, l.pieces = len(l.pieces)-l.given, append(l.pieces, format.Piece{Stage: l.stage, Kind: by.Kind, Name: by.Name})
	}
	return &l.pieces[l.given+i]
}

// Branch returns an empty ledger for work that goes on beside this one's.
func (l *Ledger) Branch() *Ledger {
	if l == nil {
		return nil
	}
	return &Ledger{stage: l.stage}
}

// Merge moves a branch's work into the ledger, and returns how much that is.
func (l *Ledger) Merge(branch *Ledger) int64 {
	if branch == nil {
		return 0
	}
	for _, p := range branch.pieces { // a nil ledger books nothing
		l.Charge(Piece{p.Kind, p.Name}, p.Work, p.Cells)
	}
	work := branch.work
	*branch = Ledger{stage: branch.stage}
	return work
}

// mostEvents keeps the trace in a record small.
const mostEvents = 256

// Note adds an event to the trace, if the incumbent or the bound is the best so far. A stage does
// not trust an earlier one's bound, so its own may lie higher for a while. A full trace loses
// every second event.
func (l *Ledger) Note(incumbent, bound int64, by Piece) {
	if l == nil {
		return
	}
	if n := len(l.trace); n == 0 {
		by = Piece{}
	} else if last := l.trace[n-1]; incumbent <= last.Incumbent && bound >= last.Bound {
		return
	} else {
		incumbent = max(incumbent, last.Incumbent)
		bound = max(incumbent, min(bound, last.Bound))
	}
	if len(l.trace) >= mostEvents {
		for i := range len(l.trace) / 2 {
			l.trace[i] = l.trace[2*i]
		}
		l.trace = l.trace[:len(l.trace)/2]
	}
	l.trace = append(l.trace, format.Event{Work: l.work, Incumbent: incumbent, Bound: bound, Piece: by.Name, Stage: l.stage})
}
