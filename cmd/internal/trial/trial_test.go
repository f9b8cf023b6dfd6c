package trial

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"knapipe/cmd/internal/view"
	"knapipe/format"
	"knapipe/format/input"
)

func planted(t *testing.T, name string) Trial {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	return Trial{
		Stage: faults[name].stage, Command: []string{self, "plant", name}, Groups: strings.HasPrefix(name, "groups"),
		Timeout: time.Minute, Save: filepath.Join(t.TempDir(), "failure.txt"),
	}
}

func expectFailure(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Fatalf("want a failure that says %q, got %v", want, err)
	}
}

func TestPlantedFaultsAreCaughtAndShrunk(t *testing.T) {
	for name, f := range faults {
		if f.want == "" {
			continue
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			trial := planted(t, name)
			if name == "hang" {
				trial.Timeout = time.Second
			}
			_, err := trial.Test(t.Context(), 500, 1)
			expectFailure(t, err, f.want)
			t.Log(err)
			text, err := os.ReadFile(trial.Save)
			if err := errors.Join(err, trial.CheckSave()); err != nil { // the next trial may replace what this one has saved
				t.Fatal(err)
			}
			saved, err := Load(bytes.NewReader(text), "saved", input.Options{})
			if err != nil || saved[0].Len() > 6 {
				t.Fatalf("want at most six items, got %v:\n%s", err, text)
			}
			if name != "hang" {
				_, err := trial.Replay(t.Context(), saved)
				expectFailure(t, err, f.want)
			}
		})
	}
}

func TestSoundStagePasses(t *testing.T) {
	pass, err := planted(t, "none").Test(t.Context(), 300, 2)
	if err != nil || !strings.HasPrefix(pass.String(), "passed: 300 instances, in 1,200 cases\n  x*          beat") {
		t.Fatalf("got %v, %v", pass, err)
	}
}

func TestBruteForce(t *testing.T) {
	for text, want := range map[string]int64{
		"3 50\n60 10\n100 20\n120 30\n":  220,
		"2 7\n5 3 9\n3 2 9\n":            11,
		"2 1\n10 4 2\n-1 -3 3\n":         17, // three of the second make room for two of the first
		"2 -4\n-2 -3 5\n7 0 2\n":         10,
		"2 3\n0 1 1\n4 1 0\n":            0,
		"1 -1\n5 2 1\n":                  none,
		"1 3\n1152921504606846976 1 3\n": 3 << 60,
	} {
		instances, err := Load(strings.NewReader(text), "-", input.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got, source, err := (&subject{instance: instances[0]}).optimum(t.Context()); err != nil || source != "brute force finds" || got != want {
			t.Errorf("%q: got %d, %v; want %d", text, got, err, want)
		}
	}
}

// The verdict on a drawn instance must not rest on the built-in stages.
func TestDrawnInstancesHaveAnIndependentOptimum(t *testing.T) {
	d := dice{rand.NewPCG(3, 0)}
	for range 2000 {
		in := d.fresh(Sort, 12)
		if _, source, err := (&subject{instance: in}).optimum(t.Context()); err != nil || strings.Contains(source, "built-in") {
			t.Fatalf("%s, %v: %+v", source, err, in)
		}
	}
}

// everySolution lists the feasible counts of the sorted items, in falling lexicographic order.
func everySolution(sorted *view.Record, start []int64) (all [][]int64) {
	if len(start) < sorted.Len() {
		for copies := sorted.Count[len(start)]; copies >= 0; copies-- {
			all = append(all, everySolution(sorted, append(start, copies))...)
		}
	} else if sorted.Limits[0].Holds(start) {
		all = [][]int64{slices.Clone(start)}
	}
	return all
}

func TestSolutionsMatchAnEnumeration(t *testing.T) {
	d := dice{rand.NewPCG(4, 0)}
	for range 500 {
		s := &subject{instance: d.scattered(d.between(1, 5), 3)}
		s.study(t.Context())
		all := everySolution(s.sorted, nil)
		profit := func(counts []int64) int64 { return s.sorted.Selection(counts).Profit }
		slices.SortStableFunc(all, func(a, b []int64) int { return int(profit(b) - profit(a)) })
		if !slices.Equal(s.best.Count, all[0]) || s.best.Profit != profit(all[0]) {
			t.Fatalf("%+v: x* is %v, want %v", s.instance, s.best, all[0])
		}
		worse := slices.IndexFunc(all, func(counts []int64) bool { return profit(counts) < s.best.Profit })
		if second := s.runnerUp(t.Context()); (second == nil) != (worse < 0) || worse >= 0 && second.Profit != profit(all[worse]) {
			t.Fatalf("%+v: the runner-up is %v, want the one at %d of %v", s.instance, second, worse, all)
		}
	}
}

func TestFurtherLimitsBindAndFollowTheirRows(t *testing.T) {
	in := &format.Instance{Capacity: 9, Items: format.Items{Profit: []int64{1, 5, 4, 3}, Weight: []int64{1, 1, 1, 1}}, Limits: []format.Limit{
		{Name: "volume", Use: []int64{0, 3, 2, 2}, Max: new(int64(4))}, {Name: "rule", Item: []int32{0, 3}, Use: []int64{1, -1}, Min: new(int64(0))}}}
	smaller := clone(in)
	dropItems(smaller, 0, 1)
	for instance, want := range map[*format.Instance]int64{in: 8, smaller: 5} {
		if got, _, err := (&subject{instance: instance}).optimum(t.Context()); err != nil || got != want {
			t.Errorf("%+v: got %d, %v; want %d", instance, got, err, want)
		}
	}
	if text := limitsTable(smaller).String(); !strings.Contains(text, "volume  3·x1 + 2·x2 + 2·x3  at most 4") || !strings.Contains(text, "rule    -1·x3") {
		t.Errorf("got:%s", text)
	}
}

func TestTightRecordsKeepTheirPromises(t *testing.T) {
	trial := Trial{Stage: Combine}
	_, err := trial.steer(t.Context(), 300, 5, func(ctx context.Context, cases []*testCase, _ func(*testCase, outcome)) error {
		for _, c := range cases {
			if err := c.prepare(ctx, Combine); err != nil {
				return err
			}
			if _, err := trial.judge(ctx, c, reply{origin: c.origin, record: c.input}); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		t.Error(err)
	}
}

func TestSeedChoosesTheInstances(t *testing.T) {
	text := func(seed uint64) (all string) {
		trial := Trial{Stage: Reduce}
		_, err := trial.steer(t.Context(), 2*smallestRound, seed, func(ctx context.Context, cases []*testCase, note func(*testCase, outcome)) error {
			all += string(instanceText(cases))
			return sound.inProcess(trial)(ctx, cases, note)
		})
		if err != nil {
			t.Fatal(err)
		}
		return all
	}
	if first := text(1); first != text(1) || first == text(2) {
		t.Error("the instances do not follow the seed")
	}
}

func FuzzParseAnswer(f *testing.F) {
	for _, line := range []string{"220", "a: optimal profit -3", `{"status":"optimal","profit":7}`} {
		f.Add(line)
	}
	f.Fuzz(func(t *testing.T, line string) {
		if answer, ok := parseAnswer(line); ok && answer.Status == format.Optimal && answer.Profit != 0 &&
			!strings.Contains(line, strings.TrimPrefix(spellOptimum(answer.Profit), "-")) && answer.Profit != none {
			t.Errorf("%q gives %d", line, answer.Profit)
		}
	})
}
