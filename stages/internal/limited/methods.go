package limited

import (
	"context"

	"knapipe/format"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/ledger"
	"knapipe/stages/internal/quota"
	"knapipe/stages/internal/relax"
	"knapipe/stages/internal/tree"
	"knapipe/stages/internal/tuning"
)

// The shares of a method that is about to finish, of one that is likely to finish first, of one
// that may, and of one that seldom does.
const Ahead, Lead, Follow, Trail = 128, 32, 16, 1

// SetUpWork is what an item costs a method that starts with prices and a copy of the record.
const SetUpWork = 4 * tuning.ListingWork

// The names of the methods.
const ListsName, TreeName = "lists", "tree"

// IsOwn reports whether a method's name is one of those two.
func IsOwn(name string) bool { return name == ListsName || name == TreeName }

// Methods returns those of lists and tree that are wanted and can search the instance, but no more than most. Lists lead
// where they can, since they merge the selections of one weight, which a tree tries one by one. But only the
// tree sees what a lattice rules out.
func Methods(r *quota.Relaxation, parts *format.GroupParts, wanted func(name string) bool, most int) (methods []Method) {
	if wanted(ListsName) && r.Further == nil {
		methods = append(methods, Method{Search: lists(r, parts), Share: Lead})
	}
	if len(methods) < most && wanted(TreeName) && tree.Fits(r.Items) {
		m := Method{Search: branches(r.Grouped), Share: Lead}
		if len(methods) > 0 {
			m.SetUp = int64(r.Len()) * SetUpWork
			if step, _ := tree.Lattice(r.Len(), func(i int) int64 { return r.Weight[i] }); step == 1 {
				m.Share = Follow
			}
		}
		methods = append(methods, m)
	}
	return methods
}

func lists(r *quota.Relaxation, parts *format.GroupParts) func(context.Context, Turn) Report {
	var s *quota.Search
	return func(ctx context.Context, turn Turn) Report {
		var work, cells int64
		if s == nil {
			s = r.NewSearch(turn.Best, turn.Bound)
		} else {
			work, cells = s.Work, s.Cells
		}
		s.Best, s.Bound, s.Parts, s.Memory, s.Limit = max(s.Best, turn.Best), min(s.Bound, turn.Bound), parts, turn.Memory, turn.Limit
		s.Run(ctx, exact.AddSat(work, turn.Allowance))
		turn.Ledger.Charge(ledger.Method(ListsName), s.Work-work, s.Cells-cells)
		return Report{Solution: s.Solution(), Best: s.Best, Bound: s.Bound, By: ledger.Method(ListsName), States: s.States, Needs: s.Needs}
	}
}

func branches(g *format.Grouped) func(context.Context, Turn) Report {
	var s *tree.Search
	return func(ctx context.Context, turn Turn) Report {
		var work, nodes int64
		if s == nil {
			s = &tree.Search{Best: turn.Best, Bound: turn.Bound}
			s.Start(ctx, relax.ProgramOf(g))
		} else {
			work, nodes = s.Work, s.Nodes
		}
		s.Best, s.Bound, s.Solution, s.Memory, s.Parallel = max(s.Best, turn.Best), min(s.Bound, turn.Bound), nil, turn.Memory, turn.Parallel
		s.Run(ctx, exact.AddSat(work, turn.Allowance))
		turn.Ledger.Charge(ledger.Method(TreeName), s.Work-work, s.Nodes-nodes)
		report := Report{Best: s.Best, Bound: s.Bound, By: ledger.Method(TreeName), States: s.States, Needs: s.Needs}
		if s.Solution != nil {
			report.Solution = g.Select(s.Solution)
		}
		return report
	}
}

// Refuse is the error for options that only plain instances have.
func Refuse(flags string) error {
	return format.Errorf(format.ErrInvalid, "the instance has groups or several limits, to which %s do not apply", flags)
}
