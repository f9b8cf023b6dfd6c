//go:build unix

package tests

import (
	"path/filepath"
	"strings"
	"testing"
)

// upTo lists the pipes that make each kind of record from instance text.
var upTo = []string{
	"kn-sort",
	"kn-sort | kn-reduce",
	"kn-sort | kn-reduce | kn-partition",
	"kn-sort --axis profit | kn-reduce --paper | kn-partition",
	"kn-sort | kn-reduce | kn-partition | kn-combine --output msgpack",
}

// CBC shares nothing with us, so this also confirms the solver's optima.
func TestCBCConfirmsTheOptimumOfEveryRecord(t *testing.T) {
	need(t, "cbc")
	folder := t.TempDir()
	for _, source := range []string{
		`cat "$ITEMS"`, "echo 1 1 $'\\n' 5 2", "echo 1 9 $'\\n' 5 2",
		"kn-gen uncorr-n100-r1000-u1-s1", "kn-gen weak-n40-r100-u5-s2", "kn-gen strong-n15-r100-u1-s3",
	} {
		optimum := strings.TrimSpace(expect(t, pipeline(folder, source+" | kn-solve --output value"), 0))
		for _, stages := range upTo {
			expect(t, pipeline(folder, source+" | "+stages+" | kn-inspect --lp > model.lp && cbc model.lp solve solu out >/dev/null && head -1 out"), 0,
				"Optimal - objective value "+optimum+".0")
		}
	}
}

func TestCBCConfirmsEveryRecordWithGroups(t *testing.T) {
	need(t, "cbc")
	folder := t.TempDir()
	for _, name := range []string{"squad-k3-n9-r100-s1", "weak-k8-n4-r100-s2", "discounted-k9-n3-r100-s1"} {
		source := "kn-gen " + name + " | kn-sort $(kn-gen --flags " + name + ")"
		optimum := strings.TrimSpace(expect(t, pipeline(folder, source+" | kn-reduce | kn-partition | kn-combine --output value"), 0))
		for _, stages := range []string{"cat", "kn-reduce", "kn-reduce --incumbent greedy | kn-partition", "kn-reduce | kn-partition | kn-combine --output msgpack"} {
			expect(t, pipeline(folder, source+" | "+stages+" | kn-check --deep | kn-inspect --lp > model.lp && cbc model.lp solve solu out >/dev/null && head -1 out"), 0,
				"Optimal - objective value "+optimum+".0")
		}
	}
}

func TestCheckRefusesAFalseReason(t *testing.T) {
	need(t, "jq")
	expect(t, pipeline("", `kn-gen strong-n100-r1000-u1-s1 | kn-sort | kn-reduce | kn-partition | kn-combine --output msgpack | kn-inspect --json |
		jq -c 'if .kind == "solved" then .reason = "the fractional bound" else . end' | kn-check >/dev/null`), 1, "reason: the fractional bound is")
}

// Saved streams have no account, or one that must still hold.
func TestSavedStreamsAreShown(t *testing.T) {
	streams, err := filepath.Glob(filepath.Join(root, "format/testdata/v*/*ed.*"))
	if err != nil || len(streams) == 0 {
		t.Fatalf("no saved streams: %v", err)
	}
	for _, stream := range streams {
		said, _ := pipeline(t.TempDir(), "kn-check --deep "+stream+" | kn-inspect --html page.html").CombinedOutput()
		if !strings.Contains(string(said), "  stage  ") || strings.Contains(string(said), "record \"") {
			t.Errorf("%s:\n%s", stream, said)
		}
	}
}

func TestProgramKeepsToTheDeltas(t *testing.T) {
	need(t, "cbc", "jq")
	expect(t, pipeline(t.TempDir(), `kn-sort "$ITEMS" | kn-reduce --paper | kn-partition | kn-inspect --json |
		jq -c 'if .parts then .parts[].delta = 0 else . end' |
		kn-inspect --lp > model.lp && cbc model.lp solve solu out >/dev/null && head -1 out`), 0, "objective value 160.0")
}

func TestTapsLeaveTheStreamAlone(t *testing.T) {
	folder := t.TempDir()
	for _, stages := range upTo {
		expect(t, pipeline(folder, "kn-gen weak-n200-r100-u3-s1 strong-n50-r100-u1-s1 | "+stages+` > saved.kn &&
			kn-check --deep saved.kn | cmp - saved.kn &&
			kn-inspect --pipe saved.kn 2> report | cmp - saved.kn &&
			kn-inspect saved.kn | cmp - report &&
			kn-inspect --json saved.kn | kn-check | cmp - saved.kn`), 0)
	}
}

func TestDeepCheckPassesNothingThatItCannotProve(t *testing.T) {
	said := expect(t, pipeline(t.TempDir(), `{ kn-gen strong-n200-r1000-u1-s1; cat "$ITEMS"; } | kn-sort | kn-reduce --paper |
		kn-check --deep --states 100 | kn-partition | kn-combine --output value`), 1, "not checked: too large", "220\n")
	if strings.Count(said, "\n") != 2 {
		t.Errorf("want the cause and the second instance's optimum, got:\n%s", said)
	}
}

func TestInspectPicksAnInstance(t *testing.T) {
	folder := t.TempDir()
	expect(t, pipeline(folder, `{ kn-sort "$ITEMS"; printf '1 9\n777 2\n' | kn-sort; } > two.kn`), 0)
	expect(t, pipeline(folder, "kn-inspect --lp two.kn"), 0, "+ 60 x1", "the first of the 2 instances")
	expect(t, pipeline(folder, "kn-inspect --instance 3 two.kn"), 1, "no instance 3")
	if said := expect(t, pipeline(folder, "kn-inspect --instance 2 --html page.html two.kn"), 0, "pmax 777"); strings.Contains(said, "items.txt") {
		t.Errorf("the first instance is shown too:\n%s", said)
	}
	if page := readFile(t, filepath.Join(folder, "page.html")); !strings.Contains(page, "pmax 777") {
		t.Errorf("the page is not of the second instance:\n%s", page)
	}
}

func TestInspectShowsWhatTheStagesProved(t *testing.T) {
	const reduced = "kn-gen decoy-n2000-r1000-u1000-s2 | kn-sort | kn-reduce | "
	expect(t, pipeline("", reduced+"kn-inspect"), 0, "divisor     3", "  corrected   ")
	expect(t, pipeline("", reduced+"kn-inspect --json | kn-partition | kn-inspect --html -"), 0, "divisor 3", "The corrected gap")
	expect(t, pipeline("", "kn-gen weak-n200-r100-u1-s1 | kn-sort | kn-reduce --paper | kn-partition | kn-combine --output msgpack | kn-inspect --html -"), 0,
		"closing in", "by stage", "copies fixed")
}

func TestInspectShowsThePaper(t *testing.T) {
	const sorted = "kn-gen weak-n300-r30-u100-s1 | kn-sort | "
	expect(t, pipeline("", sorted+"kn-reduce | kn-inspect"), 0, "runs        none", "closed by the ", "kn-reduce --paper keeps the runs")
	parted := sorted + "kn-reduce --paper | kn-partition | "
	expect(t, pipeline("", parted+"kn-inspect"), 0, "parts       38,", "and 26 cheaper parts")
	if said := expect(t, pipeline("", parted+"kn-inspect --parts"), 0, "|J|"); strings.Count(said, "\n    37  ") != 2 || strings.Contains(said, "cheaper part") {
		t.Errorf("want the last part in both tables:\n%s", said)
	}
	expect(t, pipeline("", parted+"kn-inspect --html -"), 0, "The reduction to 0/1 knapsack", "\n    37  ", "item 0, from row ")
	expect(t, pipeline("", sorted+"kn-reduce | kn-partition | kn-combine --output msgpack | kn-inspect --html -"), 0, "How much of each Δ the solution uses", "of Δ\n")
	expect(t, pipeline("", "kn-inspect --parts --lp"), 2, "--parts adds to the summary")
}

func TestToolsReportBadInput(t *testing.T) {
	folder := t.TempDir()
	for _, tool := range []string{"kn-check", "kn-inspect", "kn-inspect --json", "kn-inspect --pipe"} {
		expect(t, pipeline(folder, tool+` "$ITEMS"`), 1, "run kn-sort")
		expect(t, pipeline(folder, tool+" missing.kn"), 1, "missing.kn")
		expect(t, pipeline(folder, `kn-sort "$ITEMS" > whole.kn; head -c 200 whole.kn | `+tool), 1, "cut off")
		expect(t, pipeline(folder, "set +o pipefail; echo nonsense | kn-sort | "+tool), 1)
	}
	expect(t, pipeline(folder, `kn-sort "$ITEMS" | kn-inspect --html missing/page.html`), 1, "missing/page.html")
	expect(t, pipeline(folder, "kn-inspect --json --lp"), 2, "choose one")
}
