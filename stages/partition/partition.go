// Package partition is the third stage: it divides the runs into parts, and
// bounds how far the optimum is from the prefix solution within each.
package partition

import (
	"cmp"
	"context"
	"slices"

	"knapipe/format"
	"knapipe/format/pages"
	"knapipe/stages/bound"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/inprocess"
	"knapipe/stages/internal/ledger"
	"knapipe/stages/internal/portfolio"
	"knapipe/stages/internal/tuning"
	"knapipe/stages/method"
)

// A Strategy is a way to divide the runs.
type Strategy string

// The strategies. The empty Strategy means SingleStep.
const (
	SingleStep Strategy = "singlestep" // the paper's
	Single     Strategy = "single"     // one part, as in Polak, Rohwedder and Węgrzycki
	ByLoss     Strategy = "loss"       // a part for each side and each doubling of the loss per weight
)

// Strategies lists the strategies, the default first.
func Strategies() []Strategy { return []Strategy{SingleStep, Single, ByLoss} }

// Options changes how Run works. The zero value is the tuned default.
type Options struct {
	// Paper gives each part its published bound, not the least proven one:
	// SingleStep's own, or the classic bound under another strategy.
	Paper    bool
	Strategy Strategy
	// Bounds are the bounds that may prove a Δ, unless Paper is set.
	Bounds bound.Set
}

// Run partitions r. See format.Partitioned for what the result promises. If ctx has ended, the last
// stage has only the incumbent to report, so Run makes a single part, which is quickest.
func Run(ctx context.Context, r *format.Reduced, options Options) (*format.Partitioned, error) {
	shared, ctx := inprocess.Of(ctx)
	pieces, err := portfolio.Choose(options.Bounds, method.Set{}, nil)
	if err = cmp.Or(shared.Validate(r), err); err != nil {
		return nil, err
	}
	account := shared.Ledger("partition", r.Pieces, r.Trace)
	if r.Groups != nil {
		return withLimits(r, options, shared, account)
	} else if ctx.Err() != nil {
		options = Options{Paper: true, Strategy: Single}
	}

	// The paper's Theorem 12: repeat SingleStep until every copy is in a part (Algorithms 1 and 2).
	in, strategy := newInstance(r), cmp.Or(options.Strategy, SingleStep)
	drafts, err := in.draft(strategy)
	if err != nil {
		return nil, err
	}
	p := cut(r, drafts)
	account.Charge(ledger.Step(string(strategy)), tuning.RecordWork+int64(p.Len())*tuning.ListingWork, 0)

	// Each part gets the Δ of Lemma 16. Our addition: the bounds prove a smaller one from the incumbent.
	proven := make([][]format.Bound, len(drafts))
	if !options.Paper {
		proven = provenBounds(ctx, p, shared.Raise(r.Incumbent.Profit), pieces.Bounds, account)
	}
	in.setBounds(p, drafts, proven, options.Paper)
	return finish(p, format.Step{Rule: string(strategy), Items: int64(p.Len()), Copies: exact.SumSat(p.Count)}, account), nil
}

// draft deals the copies to the parts.
func (in *instance) draft(strategy Strategy) ([]draft, error) {
	switch strategy {
	case SingleStep:
		return in.singleSteps(), nil
	case Single:
		return in.single(), nil
	case ByLoss:
		return in.byLoss(), nil
	}
	return nil, format.Errorf(format.ErrInvalid, "no strategy %q: choose from %v", strategy, Strategies())
}

// finish adds the stage's line to the history, and its work to the account.
func finish(p *format.Partitioned, step format.Step, account *ledger.Ledger) *format.Partitioned {
	step.Stage = "partition"
	p.History = append(slices.Clone(p.History), step)
	p.Pieces, p.Trace = account.Entries()
	return p
}

// A portion is some copies of a run.
type portion struct {
	run   int
	count int64
}

// A draft is a part in the making. Each side's portions are in outward order.
// Of two drafts that share a run, the first has the copies further out.
type draft struct {
	inside, outside []portion
	paper           int64 // SingleStep's bound, or 0 if it has none
}

// all returns the draft of all the runs.
func (in *instance) all() (d draft) {
	portions := pages.Make[portion](in.Len())
	d.inside, d.outside = portions[:in.Break:in.Break], portions[in.Break:]
	for i := range d.inside {
		d.inside[i] = portion{in.Break - 1 - i, in.Count[in.Break-1-i]}
	}
	for i := range d.outside {
		d.outside[i] = portion{in.Break + i, in.Count[in.Break+i]}
	}
	return d
}

func (in *instance) single() []draft {
	if in.Len() == 0 {
		return nil
	}
	return []draft{in.all()}
}
