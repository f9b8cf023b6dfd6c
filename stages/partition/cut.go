package partition

import (
	"knapipe/format"
	"knapipe/format/pages"
)

// cut makes a part of each draft, and a run of each of their portions.
func cut(r *format.Reduced, drafts []draft) *format.Partitioned {
	// The portions of run i become the runs from first[i] up to first[i+1].
	first := pages.Make[int](r.Len() + 1)
	for _, d := range drafts {
		for _, side := range [][]portion{d.inside, d.outside} {
			for _, portion := range side {
				first[portion.run+1]++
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

	placed := make([]int32, r.Len()) // portions so far, from the far end of the run
	runs := pages.Make[int64](p.Len())
	for k, d := range drafts {
		size := len(d.inside) + len(d.outside)
		part := runs[:size:size]
		for i, portion := range d.inside {
			run := first[portion.run] + int(placed[portion.run])
			placed[portion.run]++
			part[len(d.inside)-1-i], p.Count[run] = int64(run), portion.count
		}
		for i, portion := range d.outside {
			placed[portion.run]++
			run := first[portion.run+1] - int(placed[portion.run])
			part[len(d.inside)+i], p.Count[run] = int64(run), portion.count
		}
		p.Parts[k].Runs, runs = part, runs[size:]
	}
	return p
}
