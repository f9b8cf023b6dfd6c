package piecetest_test

import (
	"context"
	"strings"
	"testing"

	"knapipe/stages/bound"
	"knapipe/stages/core"
	"knapipe/stages/internal/method/dp"
	"knapipe/stages/maxplus"
	"knapipe/stages/method"
	"knapipe/stages/piecetest"
)

// A bound that is right for a target one harder is false by the least possible amount. If the
// cases catch each part of each built-in bound so shifted, they meet it with nothing to spare.
func TestABoundThatIsOffByOneIsCaught(t *testing.T) {
	harder := func(t core.Target) core.Target { return core.Target{Size: t.Size, Value: t.Value + 1} }
	faults := map[string]func(bound.Proof) bound.Proof{
		"refutes": func(p bound.Proof) (only bound.Proof) {
			if p.Refutes != nil {
				only.Refutes = func(t core.Target) bool { return p.Refutes(harder(t)) }
			}
			return only
		},
		"leaves": func(p bound.Proof) (only bound.Proof) {
			if p.Narrow != nil {
				only.Narrow = func(c *core.Core, t core.Target) *core.Core { return p.Narrow(c, harder(t)) }
			}
			return only
		},
		"reach": func(p bound.Proof) (only bound.Proof) {
			if p.Reach != nil {
				only.Reach = func(c *core.Core, t core.Target) func([]core.Run) int64 {
					return func(runs []core.Run) int64 { return max(p.Reach(c, t)(runs)-1, 0) }
				}
			}
			return only
		},
	}
	claims := map[string]string{
		"fractional": "refutes leaves reach", "residue": "refutes leaves reach", "cardinality": "refutes leaves",
		"dominance": "leaves", "parts": "reach",
	}
	for _, b := range (bound.Set{}).All() {
		for claim := range strings.FieldsSeq(claims[b.Name]) {
			err := piecetest.Bound(bound.Bound{Name: b.Name, Prove: func(ctx context.Context, r bound.Request) bound.Proof {
				if claim != "reach" {
					r.Target = harder(r.Target)
				}
				return faults[claim](b.Prove(ctx, r))
			}})
			if err == nil || !strings.Contains(err.Error(), claim) {
				t.Errorf("%s, false in what it %s: got %v", b.Name, claim, err)
			}
		}
	}
}

func TestAFalseMethodIsCaught(t *testing.T) {
	for want, fault := range map[string]func(method.Search) method.Search{
		"but x* gains": func(search method.Search) method.Search {
			return func(ctx context.Context, turn method.Turn) method.Report {
				turn.Gain++
				return search(ctx, turn)
			}
		},
		"to a room of": func(search method.Search) method.Search {
			return func(ctx context.Context, turn method.Turn) method.Report {
				turn.Core = turn.Core.WithRoom(1 << 20)
				return search(ctx, turn)
			}
		},
		"does not end": func(method.Search) method.Search {
			return func(context.Context, method.Turn) method.Report { return method.Report{} }
		},
	} {
		err := piecetest.Method(method.Method{Start: func() method.Search { return fault(dp.ByLoss().Start()) }})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAConvolutionThatDropsItsLastTermIsCaught(t *testing.T) {
	short := func(table, concave []int64, stride int) {
		maxplus.SMAWK(table, concave[:min(len(concave), 50)], stride)
	}
	if piecetest.Convolution(short) == nil {
		t.Error("it passed")
	}
}
