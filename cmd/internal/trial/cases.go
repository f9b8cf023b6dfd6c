package trial

import (
	"context"
	"fmt"
	"io"
	"slices"

	"knapipe/cmd/internal/view"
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
	tight     bool // the records before the command are tightened
}

// alike returns neighbours that are all default or all --paper.
func alike(axis format.Axis, paper bool) neighbours {
	return neighbours{
		sort: sort.Options{Axis: axis, Threads: 1}, reduce: reduce.Options{Paper: paper},
		partition: partition.Options{Paper: paper}, combine: combine.Options{Paper: paper, Threads: 1},
	}
}

// A testCase is an instance among neighbours.
type testCase struct {
	*subject
	neighbours
	large bool // too much so to spend long on its promise about x*

	origin *format.Origin // from the built-in sort stage
	input  any            // the record that the command gets; nil if it sorts
	given  *view.Record   // its view
}

// variant returns a case of another instance among the same neighbours.
func (c *testCase) variant(instance *format.Instance) *testCase {
	return &testCase{subject: &subject{instance: instance}, neighbours: c.neighbours}
}

// mixes is the number of ways in which casesOf varies the neighbours.
const mixes = 14

// casesOf returns an instance's cases. On each axis, one has default or --paper
// neighbours and, if a reduce stage comes before the command, one has tight ones.
// In the first two mixes, the later neighbours are like the reduce stage.
func (t Trial) casesOf(sub *subject, mix int) (cases []*testCase) {
	add := func(around neighbours) { cases = append(cases, &testCase{subject: sub, neighbours: around}) }
	if !sub.instance.IsPlain() { // no --paper stage takes it, and it has no axis
		greedy := alike("", false)
		greedy.reduce.Incumbent = reduce.Greedy
		if add(greedy); t.Stage != Reduce {
			greedy.tight = true
			add(greedy)
			add(alike("", false))
		}
		return cases
	}
	for i, axis := range t.axesFor(sub.instance) {
		around := alike(axis, (mix+i)%2 == 0)
		if later := mix / 2; later > 0 {
			strategies := partition.Strategies()
			around.reduce.Expand = later == 1
			if later%2 == 1 && !around.reduce.Paper {
				around.reduce.Incumbent = reduce.Greedy
			}
			around.partition = partition.Options{Paper: later%2 == 0, Strategy: strategies[later%len(strategies)]}
			around.combine.Paper = later > mixes/4
		}
		if add(around); t.Stage == Partition || t.Stage == Combine {
			around.reduce.Paper, around.tight = true, true
			add(around)
		}
	}
	return cases
}

// axesFor returns two axes to try. It never forces a table along numbers that
// are both large and the larger, which would only take long.
func (t Trial) axesFor(in *format.Instance) [2]format.Axis {
	const large = 200
	if t.Stage == Sort || in.Len() == 0 {
		return [2]format.Axis{}
	}
	switch wmax, pmax := slices.Max(in.Weight), slices.Max(in.Profit); {
	case pmax > max(wmax, large):
		return [2]format.Axis{format.WeightAxis, format.WeightAxis}
	case wmax > max(pmax, large):
		return [2]format.Axis{format.ProfitAxis, format.ProfitAxis}
	}
	return [2]format.Axis{format.WeightAxis, format.ProfitAxis}
}

// prepare runs the built-in stages that come before the given one.
func (c *testCase) prepare(ctx context.Context, stage Stage) error {
	if c.origin != nil {
		return nil
	}
	if stage == Sort && !c.instance.IsPlain() {
		return format.Errorf(format.ErrInvalid, "%q has groups or limits, which the text that a sort stage reads cannot state", c.instance.Name)
	}
	origin, sorted, err := sort.Run(ctx, c.instance, c.sort)
	if err != nil || stage == Sort {
		c.origin = origin
		return err
	}
	var record any = sorted
	for range stage.position() - Reduce.position() {
		record, err = c.advance(ctx, record)
		if err != nil {
			return err
		}
		if c.tight && c.study(ctx) {
			c.tighten(ctx, sorted, record)
		}
	}
	c.origin, c.input = origin, record
	c.given, err = view.Of(nil, record)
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
