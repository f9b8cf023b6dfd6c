package summary

import (
	"fmt"
	"strings"

	"knapipe/format"
)

// maxPieces is the number of methods and bounds that a sheet holds.
const maxPieces = 16

func (s *Sheet) addWork(r *format.Solved) {
	s.Work, s.Pieces = r.Work, r.Pieces[:min(len(r.Pieces), maxPieces)]
	if r.Work == 0 {
		s.add("work", "%s filled", Counted(r.Cells, "cell", "cells"))
		return
	}
	s.add("work", "%s filled, and %s of work", Counted(r.Cells, "cell", "cells"), Counted(r.Work, "unit", "units"))
}

// Share spells a piece's part of the work.
func (s *Sheet) Share(piece format.Piece) string {
	return fmt.Sprintf("%.0f%%", 100*float64(piece.Work)/float64(max(s.Work, piece.Work, 1)))
}

func (s *Sheet) writePieces(b *strings.Builder) {
	if len(s.Pieces) == 0 {
		return
	}
	rows := [][]string{{"kind", "name", "work", "share", "copies fixed"}}
	for _, piece := range s.Pieces {
		fixed := ""
		if piece.Fixed != 0 {
			fixed = Number(piece.Fixed)
		}
		rows = append(rows, []string{Printable(piece.Kind), Printable(piece.Name), Number(piece.Work), s.Share(piece), fixed})
	}
	b.WriteString("\n" + Table("llrrr", rows))
}
