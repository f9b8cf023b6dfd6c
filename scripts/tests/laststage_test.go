//go:build unix

package tests

import (
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"
)

func TestTrialPassesTheExampleLastStages(t *testing.T) {
	needMsgpack(t)
	for name, args := range map[string]string{
		"lists":           `--runs 200 -- "$EXAMPLES/combine.py"`,
		"cbc":             `--runs 10 -- "$EXAMPLES/mip.py"`,
		"cbc with groups": `--runs 10 --groups -- "$EXAMPLES/mip.py"`,
		"cbc with limits": `--runs 10 --limits -- "$EXAMPLES/mip.py"`,
	} {
		t.Run(name, func(t *testing.T) {
			if name != "lists" {
				need(t, "cbc")
			}
			expect(t, pipeline(t.TempDir(), `kn-trial --stage combine --timeout 1m --compare "$ITEMS" `+args), 0, "passed: ")
		})
	}
}

func TestALastStageAnswersEveryKindOfInstance(t *testing.T) {
	needMsgpack(t)
	need(t, "cbc")
	folder, random := t.TempDir(), rand.New(rand.NewPCG(3, 4))
	for i, k := range everyKind {
		drawTable(random, k, i%2 == 1).write(t, folder+"/in.csv")
		expect(t, pipeline(folder, "kn-sort in.csv --capacity 6.4 "+k.flags+" >> sorted.kn"), 0)
	}
	const ours, theirs = "kn-reduce --incumbent greedy sorted.kn | kn-partition | ", `"$EXAMPLES/mip.py" | kn-check --deep | `
	want, _ := pipeline(folder, ours+"kn-combine --output value").Output()
	got, _ := pipeline(folder, ours+theirs+"tee solved.kn | kn-combine --output value").Output()
	if string(got) != string(want) || strings.Count(string(want), "\n") != len(everyKind) {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	if said := expect(t, pipeline(folder, "kn-prove solved.kn | kn-verify"), 0); strings.Count(said, "verified") != len(everyKind) {
		t.Errorf("want a certificate for each instance:\n%s", said)
	}
}

func TestCombinePrintsSavedSolvedStreams(t *testing.T) {
	streams, err := filepath.Glob(filepath.Join(root, "format/testdata/v*/solved.*"))
	if err != nil || len(streams) == 0 {
		t.Fatalf("no saved streams: %v", err)
	}
	for _, solved := range streams {
		for _, style := range []string{"text", "json", "csv", "value", "msgpack | kn-check | kn-inspect --json | grep '\"answer\"'"} {
			answer := func(stream string) string {
				return expect(t, pipeline("", "kn-combine 2>/dev/null "+stream+" --output "+style+` | sed 's/,"notes":[^]]*]//'`), 0)
			}
			if got, want := answer(solved), answer(strings.Replace(solved, "solved.", "partitioned.", 1)); got != want || got == "" {
				t.Errorf("%s as %s:\n%s\nwant\n%s", solved, style, got, want)
			}
		}
	}
}

func TestCombineChecksAndCreditsAForeignRecord(t *testing.T) {
	need(t, "jq")
	const (
		short = `kn-sort "$ITEMS" | kn-reduce | kn-partition | kn-inspect --json | jq -c 'if .parts then .kind = "solved" | `
		whole = `kn-solve "$ITEMS" --output msgpack | kn-inspect --json | jq -c 'if .solution then `
		claim = "optimal by an earlier stage's claim (mine)"
	)
	for _, c := range []struct {
		stage  string
		status int
		says   []string
	}{
		{short + `. + {status: "optimal", taken: [0, 1, 1], reason: "mine"}`, 0, []string{"items.txt: " + claim, `"notes":["` + claim, `"core":null`}},
		{short + `. + {status: "feasible", taken: [1, 0, 1], reason: "tired"}`, 3, []string{"stopped without a proof: tired", `"profit":180`, `"bound":240`}},
		{short + `. + {status: "unknown", bound: 230}`, 3, []string{`"status":"feasible","profit":160`, `"bound":230`}},
		{short + `. + {status: "optimal", taken: [1, 1, 1]}`, 1, []string{`solved record "items.txt": taken: these copies do not keep the capacity 5`}},
		{whole + `del(.release) | .reason = "mine"`, 0, []string{claim, `"profit":220`}},
		{whole + `.solution.weight = 4`, 1, []string{"its counts do not give its weight 4"}},
		{whole + `.bound = 7`, 1, []string{"bound: 7 does not suit"}},
	} {
		expect(t, pipeline("", c.stage+" else . end' | kn-combine --output json --stats"), c.status, c.says...)
	}
	if said := expect(t, pipeline("", `kn-solve "$ITEMS" --output msgpack | kn-combine --output value`), 0); said != "220\n" {
		t.Errorf("our own proof needs no credit, but got %q", said)
	}
}
