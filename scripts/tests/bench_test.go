//go:build unix

package tests

import (
	"os/exec"
	"regexp"
	"testing"
)

func bench(t *testing.T, args ...string) *exec.Cmd {
	need(t, "python3", "bash")
	return script("bench", append(args, "--bin", bin)...)
}

func TestBenchComparesPeers(t *testing.T) {
	out := expect(t, bench(t, "small", "--only", "^subset", "--no-cbc",
		"--peer", "kn-solve --output value", "--peer", "cat {} | kn-solve --output value"), 0)
	for _, row := range []string{
		`instance +\| +knapipe \| +kn-solve --output value \| +cat .* best peer`,
		`subset-n1000-r1000-u1-s6 +\| +[\d.]+ s( \| +[\d.]+ s +[\d.]+x){3}`,
		`geometric mean +\| +(\| +[\d.]+x ){3}`,
	} {
		if !regexp.MustCompile(row).MatchString(out) {
			t.Errorf("no row matches %s:\n%s", row, out)
		}
	}
}

func TestBenchReportsFaults(t *testing.T) {
	items := root + "/docs/examples/items.txt"
	expect(t, bench(t, items, "--no-cbc", "--peer", "echo 221; : {}"), 1, "differs", "gives 221, knapipe 220")
	expect(t, bench(t, items, "--no-cbc", "--peer", "echo 100; : {}", "--sort=--capacity 20"), 0)
	expect(t, bench(t, items, "--no-cbc", "--peer", "false"), 0, "failed", "false gave no optimum")
	expect(t, bench(t, items, "--no-cbc", "--reduce=$(sleep 60)", "--limit", "0.1"), 1, "knapipe: timeout")
	expect(t, bench(t, "medium"), 1, "medium is no group, no file and no name")
}

func TestBenchAgreesWithCBC(t *testing.T) {
	need(t, "cbc")
	decimals, several := t.TempDir()+"/scaled", t.TempDir()+"/several" // CBC would see only the first of several, so it must not be asked
	writeFile(t, decimals, "2 5\n1.5 3\n2.25 4\n")
	writeFile(t, several, "1 5\n1 3\n1 5\n2 4\n")
	out := expect(t, bench(t, "uncorr-n30-r1000-u5-s1", "pceil-n12-r100-u1-s1", decimals, several, "--paper"), 0, "cbc", "--paper", " - |")
	if rows := regexp.MustCompile(`x \| +[\d.]+ s `).FindAllString(out, -1); len(rows) != 3 {
		t.Errorf("CBC did not solve three instances:\n%s", out)
	}
}
