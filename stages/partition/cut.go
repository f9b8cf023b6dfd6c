package partition

import (
	"knapipe/format"
	"knapipe/format/pages"
)

// cut makes a part of each draft, and a run of each of their pieces.
func cut(r *format.Reduced, drafts []draft) *format.Partitioned {
	// The pieces of run i become the runs from first[i] up to first[i+1].
	first := pages.Make[int](r.Len() + 1)
	for _, g := range drafts {
		for _, side := range [][]piece{g.inside, g.outside} {
			for _, piece := range side {
				first[piece.run+1]++
			}
		}
	}
	for i := range r.Len() {
		first[i+1] += first[i]
	}
	repeat := func(column []int64) []int64 {
		longer := pages.Make[int64](first[r.Len()])
		for i, v := range column {
			for j := first[i]; j < first[i+1]; j++ {
				longer[j] = v
			}
		}
		return longer
	}
	p := &format.Partitioned{Reduced: *r, Parts: make([]format.Part, len(drafts))}
	p.Item, p.Profit, p.Weight, p.Count = repeat(r.Item), repeat(r.Profit), repeat(r.Weight), repeat(r.Count)
	p.Break = first[r.Break]

	placed := make([]int32, r.Len()) // pieces so far, from the far end of the run
	runs := pages.Make[int64](p.Len())
	for k, g := range drafts {
		size := len(g.inside) + len(g.outside)
		part := runs[:size:size]
		for i, piece := range g.inside {
			run := first[piece.run] + int(placed[piece.run])
			placed[piece.run]++
			part[len(g.inside)-1-i], p.Count[run] = int64(run), piece.count
		}
		for i, piece := range g.outside {
			placed[piece.run]++
			run := first[piece.run+1] - int(placed[piece.run])
			part[len(g.inside)+i], p.Count[run] = int64(run), piece.count
		}
		p.Parts[k].Runs, runs = part, runs[size:]
	}
	return p
}
