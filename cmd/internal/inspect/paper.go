package inspect

import (
	"context"
	"slices"

	"knapipe/cmd/internal/summary"
	"knapipe/cmd/internal/view"
	"knapipe/format"
	"knapipe/stages/partition"
	"knapipe/stages/reduce"
)

// paperParts returns the parts that the paper's steps make of a solved record's sorted items, and the solution
// as a count for each of their runs. A solved record keeps no parts, and the default stages often leave none.
func paperParts(ctx context.Context, solved, sorted *view.Record) (parted *view.Record, solution []int64, err error) {
	record := &format.Sorted{Axis: format.WeightAxis, Capacity: sorted.Limits[0].Max.Int64(), Items: sorted.Items, Break: sorted.Break}
	if sorted.Break < sorted.Len() {
		record.Taken = sorted.Prefix[sorted.Break]
	}
	if sorted.Len() > 0 && slices.Max(sorted.Profit) < slices.Max(sorted.Weight) {
		record.Axis = format.ProfitAxis
	}
	reduced, err := reduce.Run(ctx, record, reduce.Options{Paper: true})
	if err != nil {
		return nil, nil, err
	}
	cut, err := partition.Run(ctx, reduced, partition.Options{})
	if err == nil {
		parted, err = view.Of(nil, cut)
	}
	if err != nil {
		return nil, nil, err
	}
	return parted, parted.Entries(sorted, sorted.Counts(*solved.Incumbent)), nil
}

// lemmas returns the table of an ordered record's parts, or an empty one.
func lemmas(parted *view.Record, solution []int64, most int) (table summary.Table) {
	if parted.Ordered && len(parted.Parts) > 0 {
		table = summary.Lemmas(parted, solution, most)
	}
	if len(solution) > 0 {
		table.Title = "What the solution uses of the parts that kn-reduce --paper | kn-partition make of these items:"
	}
	return table
}
