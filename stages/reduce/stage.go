package reduce

// What surrounds the reduction: the options, the account of the work, and the memory.

import (
	"context"
	"slices"

	"knapipe/format"
	"knapipe/stages/internal/inprocess"
	"knapipe/stages/internal/ledger"
	"knapipe/stages/internal/portfolio"
	"knapipe/stages/internal/tuning"
)

var fractional, cardinality = ledger.Bound("fractional"), ledger.Bound("cardinality")

// A stage is one call of Run.
type stage struct {
	portfolio.Early
	Paper, Expand bool
	shared        *inprocess.Solve
}

// begin checks the record and the options. It also returns the context to hand on.
func begin(ctx context.Context, s *format.Sorted, o Options) (stage, context.Context, error) {
	shared, ctx := inprocess.Of(ctx)
	if err := shared.Validate(s); err != nil {
		return stage{}, nil, err
	}
	if o.Incumbent != "" && o.Incumbent != Search && o.Incumbent != Greedy {
		return stage{}, nil, format.Errorf(format.ErrInvalid, "incumbent: %q is neither search nor greedy", o.Incumbent)
	}
	pieces, err := portfolio.Choose(o.Bounds, o.Methods, nil)
	return stage{portfolio.Early{
		Pieces: pieces, Greedy: o.Incumbent == Greedy || ctx.Err() != nil, MayEnd: shared != nil && shared.MayEnd,
		Memory: o.MemoryLimit, Ledger: shared.Ledger("reduce", s.Pieces, s.Trace),
	}, o.Paper, o.Expand, shared}, ctx, err
}

// open works out the prefix solution of a plain record, and starts the account.
func (st stage) open(s *format.Sorted) *instance {
	in := &instance{Sorted: s, stage: st, sizes: s.Sizes(s.Axis), arena: st.shared.Memory()}
	if in.arena == nil || !st.IsBuiltIn() { // a caller's own piece might keep a core beyond the stage's end
		in.arena = st.Borrow()
	}
	if in.profit, in.weight = s.PrefixTotals(); s.Break < s.Len() {
		in.room = s.Capacity - in.weight
	}
	in.Greedy, in.Early.Prefix = in.Greedy || s.Len() <= fewItems, in.profit
	in.Ledger.Charge(ledger.Step("scan"), tuning.RecordWork+int64(s.Len())*tuning.SieveWork, 0)
	in.Ledger.Note(in.profit, in.fractional(), fractional)
	return in
}

func (in *instance) close() {
	if in.arena != in.shared.Memory() {
		in.arena.Release()
	}
}

// finish returns the record. If nothing is left open and only the answer is wanted, it ends the solve, and returns nil.
func (in *instance) finish(f fixing) (*format.Reduced, error) {
	if in.MayEnd && f.open.len() == 0 {
		in.shared.End(in.selection(f.incumbent))
		return nil, nil
	}
	r := in.record(f.open, f.incumbent)
	r.Gap, r.Reason = f.gap, f.reason
	if in.Ledger != nil {
		r.History = slices.Concat(in.History, f.history.steps, []format.Step{f.open.tally().step("copies")})
		r.Pieces, r.Trace = in.Ledger.Entries()
	}
	if in.Expand {
		return r, expand(r)
	}
	return r, nil
}
