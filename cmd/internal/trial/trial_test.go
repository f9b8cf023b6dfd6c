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
	if err != nil || !strings.HasPrefix(pass.String(), "passed: 300 instances, in 1,200 cases\nx* beat") {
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
		if got, ok := bruteForce(instances[0]); !ok || got != want {
			t.Errorf("%q: got %d, %v; want %d", text, got, ok, want)
		}
	}
}

// The verdict on a drawn instance must not rest on the built-in stages.
func TestDrawnInstancesHaveAnIndependentOptimum(t *testing.T) {
	d := dice{rand.NewPCG(3, 0)}
	for range 2000 {
		in := d.fresh(Sort, 12)
		if _, source, err := newSubject(in).optimum(t.Context()); err != nil || strings.Contains(source, "built-in") {
			t.Fatalf("%s, %v: %+v", source, err, in)
		}
	}
}

// everySolution lists the feasible counts of the items from the given one on, in
// falling lexicographic order.
func everySolution(s *solutions, start []int64) (all [][]int64) {
	if s.totals(start).weight > s.Capacity {
		return nil
	}
	if len(start) == s.Len() {
		return [][]int64{slices.Clone(start)}
	}
	for copies := s.Count[len(start)]; copies >= 0; copies-- {
		all = append(all, everySolution(s, append(start, copies))...)
	}
	return all
}

func TestSolutionsMatchAnEnumeration(t *testing.T) {
	d := dice{rand.NewPCG(4, 0)}
	for range 500 {
		s := newSubject(d.scattered(d.between(1, 5), 3)).solutions(t.Context())
		all := everySolution(s, nil)
		profit := func(counts []int64) int64 { return s.totals(counts).profit }
		slices.SortStableFunc(all, func(a, b []int64) int { return int(profit(b) - profit(a)) })
		if !slices.Equal(s.best, all[0]) || s.optimum != profit(all[0]) {
			t.Fatalf("%+v: x* is %v, want %v", s.Sorted, s.best, all[0])
		}
		if second := s.runnerUp(); len(all) > 1 && profit(all[1]) < s.optimum && profit(second) != profit(all[1]) {
			t.Fatalf("%+v: the runner-up is %v, want %v", s.Sorted, second, all[1])
		}
		for item := range s.Len() {
			want := all[slices.IndexFunc(all, func(counts []int64) bool { return counts[item] == 1 })]
			if got := s.bestWith(item, 1); got != profit(want) {
				t.Fatalf("%+v: the best with one of item %d has %d, want %v", s.Sorted, item, got, want)
			}
		}
	}
}

func TestTightRecordsKeepTheirPromises(t *testing.T) {
	trial := Trial{Stage: Combine}
	_, err := trial.hunt(t.Context(), 300, 5, func(ctx context.Context, cases []*testCase, _ func(*testCase, outcome)) error {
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
		_, err := trial.hunt(t.Context(), 2*smallestRound, seed, func(ctx context.Context, cases []*testCase, note func(*testCase, outcome)) error {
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
