package trial

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"knapipe/format"
)

func planted(t *testing.T, name string) Trial {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	return Trial{
		Stage: faults[name].stage, Command: []string{self, "plant", name},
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
			err := trial.Test(t.Context(), io.Discard, 500, 1)
			expectFailure(t, err, f.want)
			t.Log(err)
			text, err := os.ReadFile(trial.Save)
			if err != nil {
				t.Fatal(err)
			}
			saved, err := Load(bytes.NewReader(text), "saved")
			if err != nil || saved[0].Len() > 6 {
				t.Fatalf("want at most six items, got %v:\n%s", err, text)
			}
			if name != "hang" {
				expectFailure(t, trial.Replay(t.Context(), io.Discard, saved), f.want)
			}
		})
	}
}

func TestSoundStagePassesAndMatchesTheBuiltIn(t *testing.T) {
	trial := planted(t, "none")
	var report strings.Builder
	samples, err := Samples()
	if err == nil {
		err = trial.Test(t.Context(), &report, 500, 2)
	}
	if err != nil || report.String() != "passed: 500 instances, in 2,000 cases with default and --paper neighbours\n" {
		t.Fatalf("got %q, %v", &report, err)
	}
	if err := trial.Compare(t.Context(), &report, samples); err != nil {
		t.Fatal(err)
	}
	figures := map[string]string{}
	for line := range strings.Lines(report.String()) {
		if fields := strings.Fields(line); len(fields) >= 7 {
			fields = fields[len(fields)-7 : len(fields)-2] // the stage, and all but the times
			figures[fields[0]] += strings.Join(fields[1:], " ") + "\n"
		}
	}
	if strings.Count(figures["yours"], "\n") != 2*len(samples) || figures["yours"] != figures["built-in"] {
		t.Errorf("the same stage gives different figures:\n%s", &report)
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
		instances, err := Load(strings.NewReader(text), "-")
		if err != nil {
			t.Fatal(err)
		}
		if got, ok := bruteForce(instances[0]); !ok || got != want {
			t.Errorf("%q: got %d, %v; want %d", text, got, ok, want)
		}
	}
}

func TestEveryDrawnInstanceIsWithinBruteForce(t *testing.T) {
	for _, in := range draw(Sort, 5000, 3) {
		if _, ok := bruteForce(in); !ok {
			t.Fatalf("too large: %+v", in)
		}
	}
}

func TestSeedChoosesTheInstances(t *testing.T) {
	text := func(seed uint64) string {
		var cases []*testCase
		for _, in := range draw(Reduce, 50, seed) {
			cases = append(cases, &testCase{instance: in})
		}
		return string(instanceText(cases))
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
