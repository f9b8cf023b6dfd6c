package trial

import (
	"context"
	"fmt"
	"io"

	"knapipe/format"
	"knapipe/stages/combine"
	"knapipe/stages/partition"
	"knapipe/stages/reduce"
	"knapipe/stages/sort"
)

// neighbours holds the options of the built-in stages around the command.
type neighbours struct {
	sort      sort.Options
	reduce    reduce.Options
	partition partition.Options
	combine   combine.Options
}

// alike returns neighbours that are all default or all --paper.
func alike(axis format.Axis, paper bool) neighbours {
	return neighbours{
		sort.Options{Axis: axis, Threads: 1}, reduce.Options{Paper: paper},
		partition.Options{Paper: paper}, combine.Options{Paper: paper, Threads: 1},
	}
}

// A testCase is an instance among neighbours.
type testCase struct {
	instance *format.Instance
	neighbours

	origin *format.Origin // from the built-in sort stage
	input  any            // the record that the command gets; nil if it sorts
}

// mixes is the number of ways in which casesOf varies the later neighbours.
const mixes = 7

// casesOf returns an instance's cases: on each axis, one after a default reduce
// stage and one after a --paper one. The default may find the optimum by
// itself. It is the other, whose incumbent is only g, that shows a false bound.
// In mix 0 the later neighbours are like the reduce stage.
func (t Trial) casesOf(instance *format.Instance, mix int) (cases []*testCase) {
	axes := []format.Axis{format.WeightAxis, format.ProfitAxis}
	if t.Stage == Sort {
		axes = []format.Axis{""}
	}
	for _, axis := range axes {
		for _, paper := range []bool{false, true} {
			around := alike(axis, paper)
			if mix > 0 {
				strategies := partition.Strategies()
				around.reduce.Expand = mix == 1
				around.partition = partition.Options{Paper: mix%2 == 0, Strategy: strategies[mix%len(strategies)]}
				around.combine.Paper = mix > mixes/2
			}
			cases = append(cases, &testCase{instance: instance, neighbours: around})
		}
	}
	return cases
}

// prepare runs the built-in stages that come before the given one.
func (c *testCase) prepare(ctx context.Context, stage Stage) error {
	if c.origin != nil {
		return nil
	}
	origin, sorted, err := sort.Run(ctx, c.instance, c.sort)
	var record any = sorted
	for _, next := range []Stage{Reduce, Partition, Combine} {
		if err != nil || stage == Sort {
			break
		}
		if c.input = record; next == stage {
			break
		}
		record, err = c.advance(ctx, record)
	}
	c.origin = origin
	return err
}

// advance runs the built-in stage that takes the record.
func (n neighbours) advance(ctx context.Context, record any) (any, error) {
	switch r := record.(type) {
	case *format.Sorted:
		return reduce.Run(ctx, r, n.reduce)
	case *format.Reduced:
		return partition.Run(ctx, r, n.partition)
	case *format.Partitioned:
		return combine.Run(ctx, r, n.combine)
	}
	return nil, fmt.Errorf("no stage takes a %T", record)
}

// writeInput writes what the command reads.
func (t Trial) writeInput(w io.Writer, cases []*testCase) error {
	if t.Stage == Sort {
		_, err := w.Write(instanceText(cases))
		return err
	}
	out := format.NewEncoder(w)
	if t.JSON {
		out = format.NewJSONEncoder(w)
	}
	for _, c := range cases {
		if err := out.Encode(c.origin); err != nil {
			return err
		}
		if err := out.Encode(c.input); err != nil {
			return err
		}
	}
	return out.Encode(&format.End{})
}

// instanceText spells each instance as a line "n capacity" and n lines
// "profit weight count".
func instanceText(cases []*testCase) (text []byte) {
	for _, c := range cases {
		in := c.instance
		text = fmt.Appendln(text, in.Len(), in.Capacity)
		for i := range in.Len() {
			text = fmt.Appendln(text, in.Profit[i], in.Weight[i], in.Count[i])
		}
	}
	return text
}
