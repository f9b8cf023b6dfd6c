package check_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"knapipe/cmd/internal/check"
	"knapipe/cmd/internal/generate"
	"knapipe/format"
	"knapipe/format/input"
	"knapipe/stages/combine"
	"knapipe/stages/partition"
	"knapipe/stages/reduce"
	"knapipe/stages/sort"
)

// A pipe is what the stages made of an instance.
type pipe struct {
	*check.Checker
	reduced *format.Reduced
	solved  *format.Solved
}

func runPipe(t *testing.T, in *format.Instance, options reduce.Options) (p pipe) {
	t.Helper()
	must := func(err error) {
		if err != nil {
			t.Fatalf("%s: %v", in.Name, err)
		}
	}
	origin, sorted, err := sort.Run(t.Context(), in, sort.Options{})
	must(err)
	p.Checker, err = check.New(t.Context(), origin)
	must(err)
	p.reduced, err = reduce.Run(t.Context(), sorted, options)
	must(err)
	parted, err := partition.Run(t.Context(), p.reduced, partition.Options{})
	must(err)
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Second) // a stopped search has an account too
	defer cancel()
	p.solved, err = combine.Run(ctx, parted, combine.Options{Threads: 1})
	must(err)
	return p
}

// confirm tests the accounts of an instance, and counts its reason.
func confirm(t *testing.T, in *format.Instance, options reduce.Options, reasons map[string]int) {
	t.Helper()
	p := runPipe(t, in, options)
	reasons[p.solved.Reason]++
	for _, record := range []any{p.reduced, p.solved} {
		if err := p.Account(t.Context(), must(p.Check(record))); err != nil {
			t.Error(err)
			return
		}
	}
	// The word of a method, or of a bound on the core, is tested by the oracle, if that can.
	if err := p.Prove(t.Context(), must(p.Check(p.solved)), 1e5); err != nil && !errors.Is(err, format.ErrTooLarge) {
		t.Error(err)
	}
	if in.Groups == nil && p.reduced.Len() == 0 && p.reduced.Reason == "" {
		t.Errorf("%s: no runs are left, and no reason is given", in.Name)
	}
	// The checker allows a foreign stage any rule. Each of ours must be a bound with a piece, or the cap.
	for _, step := range p.reduced.History {
		named := step.Stage != "reduce" || step.Rule == "copies"
		for _, piece := range p.reduced.Pieces {
			named = named || piece.Kind == "bound" && piece.Name == step.Rule
		}
		if !named {
			t.Errorf("%s: the rule %q is no bound", in.Name, step.Rule)
		}
	}
}

func TestAccountsOfEveryFamily(t *testing.T) {
	reasons := map[string]int{}
	for _, family := range generate.Families() {
		for seed, shape := range []string{"n40-r100-u1", "n300-r300-u1", "n200-r200-u9"} {
			in, err := generate.Make(fmt.Sprintf("%s-%s-s%d", family.Name, shape, seed))
			if err != nil {
				t.Fatal(err)
			}
			confirm(t, in, reduce.Options{}, reasons)
			confirm(t, in, reduce.Options{Incumbent: reduce.Greedy}, reasons)
		}
	}
	for _, family := range strings.Fields("uncorr weak strong subset zigzag layers discounted squad squadstrong") {
		in, err := generate.Make(family + "-k12-n6-r100-s1")
		if err != nil {
			t.Fatal(err)
		}
		confirm(t, in, reduce.Options{}, reasons)
	}
	t.Log(reasons)
	for _, bound := range []string{"fractional", "residue", "cardinality"} {
		if reasons["the "+bound+" bound on the core"] == 0 {
			t.Errorf("the %s bound closes no core: %v", bound, reasons)
		}
	}
}

// Public instances are not ours to ship. This reads any that lie beside the checkout.
func TestAccountsOfPublicInstances(t *testing.T) {
	files, _ := filepath.Glob("../../../../shared/data/*/*")
	if len(files) == 0 || testing.Short() {
		t.Skip("there are no public instances in ../shared/data, or no time for them")
	}
	reasons := map[string]int{}
	for _, name := range files {
		if filepath.Base(name) == "cases.json" {
			continue
		}
		// The discounted instances take at most one item of each group, within a capacity that is listed apart.
		var options input.Options
		listed, _ := os.ReadFile(filepath.Join(filepath.Dir(name), "cases.json"))
		if _, flags, ok := strings.Cut(string(listed), filepath.Base(name)+`", "flags": "--capacity `); ok {
			options = input.Options{Groups: true, Capacity: strings.Fields(flags)[0]}
		}
		text, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		for reader := input.NewReader(strings.NewReader(string(text)), name, options); ; {
			in, err := reader.Next()
			if err != nil || len(in.Limits) > 0 { // the end, or a file of another kind
				break
			}
			if in.Groups != nil {
				in.Groups.Quota = slices.Repeat([]format.Range{{Max: 1}}, len(in.Groups.Names))
			}
			confirm(t, in, reduce.Options{}, reasons)
		}
	}
	if t.Log(reasons); len(reasons) == 0 {
		t.Error("no file could be read")
	}
}

func TestFalseAccountsAreCaught(t *testing.T) {
	in, err := generate.Make("circle-n300-r30000-u1-s2")
	if err != nil {
		t.Fatal(err)
	}
	for want, falsify := range map[string]func(pipe) any{
		"reason: the fractional bound is": func(p pipe) any { p.solved.Reason = "the fractional bound"; return p.solved },
		"runs are left":                   func(p pipe) any { p.reduced.Reason = "the residue bound on the core"; return p.reduced },
		"the pieces add up to":            func(p pipe) any { p.solved.Work /= 1000; return p.solved },
		"were left before":                func(p pipe) any { p.reduced.History[len(p.reduced.History)-1].Copies = 999; return p.reduced },
		"in the history":                  func(p pipe) any { p.reduced.History[2].Rule = "bounds"; return p.reduced },
		"history: not confirmed": func(p pipe) any {
			p.reduced.History = append(p.reduced.History, format.Step{Copies: 999})
			return p.reduced
		},
	} {
		p := runPipe(t, in, reduce.Options{})
		err := p.Account(t.Context(), must(p.Check(falsify(p))))
		if err == nil || !strings.Contains(err.Error(), want) || errors.Is(err, check.ErrUnconfirmed) != strings.Contains(want, "not confirmed") {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
