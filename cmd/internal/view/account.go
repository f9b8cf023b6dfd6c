package view

import (
	"cmp"
	"math"
	"slices"

	"knapipe/format"
)

// An Account is what a record says that the stages did. No stage relies on it or checks it,
// so it may hold any numbers.
type Account struct {
	History     []format.Step
	Pieces      []format.Piece
	Trace       []format.Event
	Work, Cells int64
	Reason      string // what has closed the proof or stopped the search, if anything
	Release     string // of knapipe, if that made a solved record
	// Partial says that the record is a solved one that tells of the combine stage alone.
	Partial bool
}

func newAccount(history []format.Step, pieces []format.Piece, trace []format.Event, reason string) Account {
	a := Account{History: history, Pieces: pieces, Trace: trace, Reason: reason}
	for _, piece := range pieces {
		a.Work, a.Cells = Add(a.Work, piece.Work), Add(a.Cells, piece.Cells)
	}
	return a
}

// solvedAccount takes the record's own word for the work, and for the cells of the last stage.
func solvedAccount(s *format.Solved) Account {
	a := Account{History: s.History, Pieces: slices.Clone(s.Pieces), Trace: s.Trace, Work: s.Work, Cells: s.Cells, Reason: s.Reason, Release: s.Release}
	a.Partial = s.Release == "" && !slices.ContainsFunc(s.Pieces, func(p format.Piece) bool { return p.Stage != "" })
	for i, piece := range a.Pieces {
		if a.Pieces[i].Stage = cmp.Or(piece.Stage, "combine"); a.Pieces[i].Stage != "combine" {
			a.Cells = Add(a.Cells, piece.Cells)
		}
	}
	return a
}

// ByStage returns a piece for each stage in turn, with the work of all its pieces.
func (a Account) ByStage() (stages []format.Piece) {
	for _, piece := range a.Pieces {
		if len(stages) == 0 || stages[len(stages)-1].Stage != piece.Stage {
			stages = append(stages, format.Piece{Stage: piece.Stage})
		}
		last := &stages[len(stages)-1]
		last.Work = Add(last.Work, piece.Work)
	}
	return stages
}

// Add adds up amounts. It saturates, and counts a negative one as 0.
func Add(amounts ...int64) (sum int64) {
	for _, amount := range amounts {
		sum += min(max(amount, 0), math.MaxInt64-sum)
	}
	return sum
}
