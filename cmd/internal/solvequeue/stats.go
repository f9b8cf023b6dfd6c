package solvequeue

import (
	"fmt"
	"strconv"
	"time"

	"knapipe/cmd/internal/machine"
	"knapipe/format"
)

// stats prints what --stats asks for: a line on the search, its work, and each piece's share.
func (r *report) stats(j *job) {
	r.stream.Note("%s: %s (%s); %d cells in %v; peak memory %.1f MiB", label(j.solved.Name), j.status(),
		j.reason, j.solved.Cells, j.spent.Round(time.Microsecond), float64(machine.PeakMemory())/(1<<20))
	r.stream.Note("  work %d", j.solved.Work)
	for _, line := range pieceLines(j.solved) {
		r.stream.Note("  %s", line)
	}
}

// pieceLines gives each method's and bound's share of the work, in aligned columns.
func pieceLines(solved *format.Solved) (lines []string) {
	nameWidth, workWidth := 0, len(strconv.FormatInt(solved.Work, 10))
	for _, piece := range solved.Pieces {
		nameWidth = max(nameWidth, len(piece.Name))
	}
	for _, piece := range solved.Pieces {
		line := fmt.Sprintf("%-6s %-*s  work %*d %3.0f%%", piece.Kind, nameWidth, piece.Name,
			workWidth, piece.Work, 100*float64(piece.Work)/float64(max(1, solved.Work)))
		if piece.Kind == "bound" {
			line += fmt.Sprintf("  copies fixed %d", piece.Fixed)
		}
		lines = append(lines, line)
	}
	return lines
}
