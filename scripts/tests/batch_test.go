//go:build unix

package tests

import (
	"encoding/csv"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

// A batch is a folder of instances, with the row that each file should get.
type batch struct {
	t               *testing.T
	folder, results string
	want            map[string]string // file → "status profit"
}

var awkwardNames = []string{
	"plain.txt", "two words.txt", "it's", `say "when".txt`, "-n", "$(false) `x`;&*.txt", "{} {#}", "a:b,c",
	"back\\slash", "line\nbreak", "Węgrzycki", "sub folder/plain.txt",
}

func newBatch(t *testing.T, names ...string) *batch {
	need(t, "python3", "parallel")
	t.Parallel()
	b := &batch{t, filepath.Join(t.TempDir(), "my instances"), filepath.Join(t.TempDir(), "my results"), map[string]string{}}
	for _, name := range names {
		b.add(name)
	}
	return b
}

// add writes an instance with an optimum of its own, too large for a float.
func (b *batch) add(name string) {
	optimum := 1<<60 + int64(len(b.want))
	writeFile(b.t, filepath.Join(b.folder, name), fmt.Sprintf("2 5\n%d 4\n7 3\n", optimum))
	b.want[name] = fmt.Sprint("optimal ", optimum)
}

func (b *batch) command(args ...string) *exec.Cmd {
	return script("kn-batch", append([]string{b.folder, b.results}, args...)...)
}

func (b *batch) table() [][]string {
	rows, err := csv.NewReader(strings.NewReader(readFile(b.t, filepath.Join(b.results, "results.csv")))).ReadAll()
	check(b.t, err)
	return rows
}

// expectColumn matches the cells of a column, joined by |, with a pattern.
func (b *batch) expectColumn(name, pattern string) {
	b.t.Helper()
	rows, cells := b.table(), []string(nil)
	for _, row := range rows[1:] {
		cells = append(cells, row[slices.Index(rows[0], name)])
	}
	if got := strings.Join(cells, "|"); !regexp.MustCompile("^" + strings.ReplaceAll(pattern, "|", `\|`) + "$").MatchString(got) {
		b.t.Errorf("the column %s has %q, want %q", name, got, pattern)
	}
}

// run expects a table with exactly the wanted rows.
func (b *batch) run(status int, phrase string, args ...string) {
	b.t.Helper()
	expect(b.t, b.command(args...), status, phrase)
	got := map[string]string{}
	for _, row := range b.table()[1:] {
		got[strings.TrimPrefix(row[0], "'")] += row[2] + " " + row[3]
	}
	if !maps.Equal(got, b.want) {
		b.t.Errorf("the table has\n%q, want\n%q", got, b.want)
	}
}

// solver returns a stand-in for kn-solve that runs some shell first, with the file in $file.
func (b *batch) solver(prelude string) string {
	path := filepath.Join(b.t.TempDir(), "solver")
	writeFile(b.t, path, "#!/bin/sh\nfor file; do :; done\n"+prelude+"\nexec kn-solve \"$@\"\n")
	return path
}

func TestBatchTakesAwkwardNames(t *testing.T) {
	b := newBatch(t, awkwardNames...)
	writeFile(t, filepath.Join(b.folder, ".hidden"), "no instance")
	b.run(0, "12 of 12 files to solve")
	b.run(0, "0 of 12 files to solve")
}

func TestBatchWritesNoFormulas(t *testing.T) {
	b := newBatch(t, "=1+1", "a;=2")
	writeFile(t, filepath.Join(b.folder, "debt"), `{"name":"@x","capacity":1,"items":[{"profit":-5,"weight":1}]}`)
	b.want = map[string]string{"=1+1": "infeasible ", "a;=2": "infeasible ", "debt": "optimal -5"}
	b.run(0, "3 of 3", "--", "--exact")
	table := readFile(t, filepath.Join(b.results, "results.csv"))
	for _, start := range []string{"'=1+1,'=1+1,", `"a;=2","a;=2",`, "debt,'@x,optimal,-5,"} {
		if !strings.Contains(table, "\n"+start) {
			t.Errorf("no row starts with %s in\n%s", start, table)
		}
	}
}

func TestBatchIgnoresTheUsersSettingsForParallel(t *testing.T) {
	b := newBatch(t, "a", "b")
	home := t.TempDir()
	writeFile(t, filepath.Join(home, ".parallel/config"), "--tag\n")
	command := b.command()
	command.Env = append(os.Environ(), "HOME="+home, "PARALLEL=--dry-run")
	expect(t, command, 0, "2 optimal")
}

func TestBatchSpellsOutControlCharacters(t *testing.T) {
	b := newBatch(t, "a\x1b[2J")
	expect(t, b.command("--command", b.solver(`printf '\007' >&2; exit 9`)), 1, `a\x1b[2J stays pending`, `\x07`)
}

func TestBatchLeavesIgnoredSignalsIgnored(t *testing.T) {
	b := newBatch(t, "a", "b")
	// Each job signals the batch's process group, as a terminal would.
	solver := b.solver(`kill -s INT -- -$GROUP; kill -s HUP -- -$GROUP`)
	command := exec.Command("sh", append([]string{"-c", `trap '' INT HUP; export GROUP=$$; exec "$@"`, "sh"},
		b.command("--jobs", "1", "--command", solver).Args...)...)
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	expect(t, command, 0, "2 optimal")
}

func TestBatchSolvesAgainOnlyWhatChanged(t *testing.T) {
	b := newBatch(t, "b", "c")
	b.results = filepath.Join(b.folder, "results")
	writeFile(t, filepath.Join(b.folder, "d"), "2 5\n1 x\n3 4\n")
	b.want["d"] = "error "
	b.run(1, "1 error, 2 optimal")
	b.add("a")
	b.add("d")
	b.run(0, "2 of 4 files to solve")
	b.run(0, "0 of 4 files to solve", "--time-limit", "5")
	for file := range b.want {
		b.want[file] = "optimal 7"
	}
	b.run(0, "4 of 4 files to solve", "--", "--capacity", "3")
}

func TestBatchRetriesStoppedFilesUnderANewLimit(t *testing.T) {
	b := newBatch(t, "easy", "hard")
	solved := b.want["hard"]
	solver := b.solver(`case "$*" in *"--time-limit 2 "*hard) echo '{"status":"feasible","profit":7}'
		echo 'kn-solve: interrupted.txt: stopped without a proof: time limit of 2s' >&2; exit 3;; esac`)
	b.want["hard"] = "feasible 7"
	b.run(3, "1 feasible, 1 optimal", "--command", solver, "-t", "2")
	b.run(3, "0 of 2 files", "--command", solver, "-t", "2")
	b.want["hard"] = solved
	b.run(0, "1 of 2 files", "--command", solver, "-t", "9")
}

func TestBatchKeepsTheBetterAnswer(t *testing.T) {
	b := newBatch(t, "a")
	stopsAt := func(profit int) string {
		return b.solver(fmt.Sprintf(`echo '{"status":"feasible","profit":%d,"bound":9}'; exit 3`, profit))
	}
	b.want["a"] = "feasible 7"
	b.run(3, "1 of 1", "--command", stopsAt(7), "-t", "2")
	b.run(3, "1 of 1", "--command", stopsAt(5), "-t", "1")
	b.run(3, "0 of 1", "-t", "1")
	b.want["a"] = "feasible 8"
	b.run(3, "1 of 1", "--command", stopsAt(8), "-t", "3")
}

func TestBatchLosesNoAnswerToAWrongFlag(t *testing.T) {
	b := newBatch(t, "a")
	solved, answer := b.want["a"], filepath.Join(b.results, "answers/a.json")
	b.run(0, "1 of 1")
	first := readFile(t, answer)
	b.want["a"] = "error "
	b.run(1, "keeps its answer", "--", "--format", "json")
	b.want["a"] = solved
	b.run(0, "0 of 1")
	b.want["a"] = "optimal 7"
	b.run(0, "1 of 1", "--", "--capacity", "3")
	second := readFile(t, answer)
	b.run(0, "1 of 1", "--", "--capacity", "3.5", "--threads=2", "--output", "json", "--time-limit", "9")
	for name, want := range map[string]string{"a.json.1": first, "a.json": second} {
		if kept := readFile(t, filepath.Join(b.results, "replaced", name)); kept != want {
			t.Errorf("the answer was %s, and its copy is %s", want, kept)
		}
	}
}

func TestBatchOverwritesOnlyItsOwnFiles(t *testing.T) {
	b := newBatch(t, "a")
	const mine = "file,name,status,profit,weight,capacity,bound,seconds,host,message,my remarks\n"
	for _, name := range []string{"results.csv", "jobs.log", "answers/a.json", "outcomes/a.json", "certificates/a.proof", "a.json"} {
		path, command := filepath.Join(b.results, name), b.command()
		if name == "a.json" {
			command = b.task(0, 1)
		}
		writeFile(t, path, mine)
		if expect(t, command, 2, name+" is not as kn-batch writes it"); readFile(t, path) != mine {
			t.Errorf("%s has changed", name)
		}
		check(t, os.Remove(path))
	}
}

func TestBatchFollowsLinks(t *testing.T) {
	b := newBatch(t, "a", "../outside/b")
	for link, target := range map[string]string{"linked": "../outside", "linked-twice": "../outside", "../outside/back": b.folder, "broken": "none"} {
		check(t, os.Symlink(target, filepath.Join(b.folder, link)))
	}
	b.want = map[string]string{"a": b.want["a"], "linked/b": b.want["../outside/b"], "linked-twice/b": b.want["../outside/b"]}
	b.run(0, "back is left out")
	b.run(0, "broken is left out")
}

func TestBatchAddsNoFlagThatIsGiven(t *testing.T) {
	b := newBatch(t, "a")
	solver := b.solver(`[ "$*" = "--time-limit 5 --threads 2 --stats --output json ./a" ] || exit 9`)
	b.run(0, "1 of 1", "--command", solver, "--", "--threads", "2", "--time-limit=5", "--output", "json")
	expect(t, b.command("-t", "4", "--", "--time-limit", "5"), 2, "different values")
	expect(t, b.command("--", "--output", "csv"), 2, "no other --output")
}

func TestBatchPassesNotesOn(t *testing.T) {
	b := newBatch(t, "a", "b")
	b.want["a"] = "optimal 1"
	solver := b.solver(`case $file in ./a) echo '{"status":"optimal","profit":1,"notes":["=one","two"]}'; echo kn-solve: a: two >&2; exit;; esac
		echo 'kn-solve: b: there are more' >&2`)
	b.run(0, "a: =one; two", "--command", solver)
	b.expectColumn("notes", "'=one; two|b: there are more")
	b.run(0, "b: there are more")
}

func TestBatchCertifies(t *testing.T) {
	b := newBatch(t)
	writeFile(t, filepath.Join(b.folder, "two"), "2 5\n3.5 4\n2 3\n1 5\n1 2\n")
	expect(t, exec.Command("kn-gen", "--to", b.folder, "weak-n300-r1000-u1-s1"), 0)
	flags := []string{"--", "--incumbent", "greedy", "--min-items", "2", "--memory-limit=1G"}
	expect(t, b.command(flags...), 0)
	b.expectColumn("work", `\d+|\d+|[1-9]\d*`)
	b.expectColumn("core", `0|0|[1-9]\d*`)
	b.expectColumn("verdict", "||")
	if answer := readFile(t, filepath.Join(b.results, "answers/two.json")); strings.Contains(answer, "stats") {
		t.Errorf("the answer differs from run to run: %s", answer)
	}

	// These stand in for a prover that meets its limit, and for one that proves another claim.
	tools := t.TempDir()
	for _, name := range []string{"kn-solve", "kn-verify"} {
		check(t, os.Symlink(filepath.Join(bin, name), filepath.Join(tools, name)))
	}
	certify := func(prover string, status int, verdicts, phrase string, options ...string) {
		t.Helper()
		writeFile(t, filepath.Join(tools, "kn-prove"), "#!/bin/sh\n"+prover+"\n")
		expect(t, b.command(slices.Concat([]string{"--certify", "--command", filepath.Join(tools, "kn-solve")}, options, flags)...), status,
			"0 of 2 files to solve", phrase)
		b.expectColumn("verdict", verdicts)
	}
	certify(`kn-prove | sed 's/"chosen":.2/"chosen":[3/'`, 1, "failed|failed|failed", "2 of 2 files to certify")
	certify("kn-prove | sed 2d; echo kn-prove: time limit >&2; exit 3", 3, "verified|stopped|verified", "2 of 2 files to certify")
	b.expectColumn("message", "|kn-prove: time limit.*|")
	certify("kn-prove", 3, "verified|stopped|verified", "0 of 2 files to certify")
	certify("cat > /dev/null; exit 3", 3, "verified|stopped|verified", "1 of 2 files to certify", "-t", "1")
	certify("kn-prove", 0, "verified|verified|verified", "1 of 2 files to certify", "-t", "99")
	expect(t, exec.Command("kn-verify", filepath.Join(b.results, "certificates/two.proof")), 0, "two#2: verified: infeasible")
	expect(t, b.command("--certify", "--", "--best", "2"), 2, "a stream holds one answer")
}

// The folders in testdata were written by releases, and are never made again.
func TestSavedBatchesOpenWhole(t *testing.T) {
	b, saved := newBatch(t), t.TempDir()
	check(t, os.CopyFS(saved, os.DirFS("testdata/v1")))
	b.folder, b.results = filepath.Join(saved, "instances"), filepath.Join(saved, "batch")
	flags, before := []string{"--time-limit", "0.1", "--threads", "1"}, b.table()
	expect(t, b.command(append([]string{"--"}, flags...)...), 1, "0 of 5 files", "1 error, 1 feasible, 4 optimal", `"Initial cost" is read as`)
	if after := b.table(); !slices.EqualFunc(before, after, func(old, now []string) bool { return slices.Equal(old, now[:len(old)]) }) {
		t.Errorf("the table was\n%q, and is\n%q", before, after)
	}
	b.results = filepath.Join(saved, "array")
	expect(t, b.task(0, 2, flags...), 1, "1 of 3 files", "status 1: ./bad.txt")
	expect(t, b.task(1, 2, flags...), 3, "0 of 2 files")
	expectUnchanged(t, saved, "testdata/v1")
}

func TestSavedCertifiedBatchesOpenWhole(t *testing.T) {
	b, saved := newBatch(t), t.TempDir()
	check(t, os.CopyFS(saved, os.DirFS("testdata/v2")))
	b.folder, b.results = filepath.Join(saved, "instances"), filepath.Join(saved, "batch")
	expect(t, b.command("--certify"), 0, "0 of 2 files to solve", "2 optimal; certificates: 2 verified")
	b.expectColumn("core", "3|6")
	b.results = filepath.Join(saved, "array")
	expect(t, b.task(0, 1, "--certify"), 0, "0 of 2 files to solve")
	expectUnchanged(t, saved, "testdata/v2")
}

// expectUnchanged compares a copy of a folder with it, but for the table, which may gain columns.
func expectUnchanged(t *testing.T, copied, folder string) {
	check(t, fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && name != "batch/results.csv" &&
			readFile(t, filepath.Join(copied, name)) != readFile(t, filepath.Join(folder, name)) {
			t.Errorf("%s has changed", name)
		}
		return err
	}))
}

func TestBatchKeepsNoResultOfACutOffJob(t *testing.T) {
	b := newBatch(t, "a", "b")
	solved := b.want["b"]
	b.want["b"] = "pending "
	b.run(1, "b stays pending", "--command", b.solver(`[ "$file" = ./b ] && kill -KILL $$`))
	b.run(1, "b stays pending", "--command", b.solver(`echo connection lost >&2; exit 1`))
	b.run(1, "b stays pending", "--command", b.solver(`echo kn-solve: interrupted >&2; exit 3`))
	b.want["b"] = solved
	b.run(0, "1 of 2 files")
}

func TestBatchResumesAfterAKill(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGKILL} {
		t.Run(signal.String(), func(t *testing.T) {
			b := newBatch(t, "a", "b", "c", "d", "e")
			// The job for c waits at a gate, for a minute at most, which holds the batch half way.
			gate := filepath.Join(t.TempDir(), "gate")
			t.Cleanup(func() { _ = os.Remove(gate) })
			first := b.command("--jobs", "1", "--command", b.solver(fmt.Sprintf(
				`if [ "$file" = ./c ]; then : >%[1]q; for i in $(seq 600); do [ -e %[1]q ] && sleep 0.1; done; fi`, gate)))
			first.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
			check(t, first.Start())
			await(t, func() error { _, err := os.Stat(gate); return err })
			await(t, func() error { _, err := os.Stat(filepath.Join(b.results, "outcomes/b.json")); return err })
			expect(t, b.command(), 1, "another batch is writing")
			check(t, syscall.Kill(-first.Process.Pid, signal))
			if first.Wait() == nil {
				t.Error("the killed batch claims success")
			}

			calls := filepath.Join(t.TempDir(), "calls")
			b.run(0, "3 of 5 files", "--jobs", "1", "--command", b.solver(fmt.Sprintf(`printf %%s "$file" >>%q`, calls)))
			if got := readFile(t, calls); got != "./c./d./e" {
				t.Errorf("the resumed batch solved %s, want c, d and e", got)
			}
		})
	}
}

func await(t *testing.T, ready func() error) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); ready() != nil; time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting: %v", ready())
		}
	}
}

func TestBatchRefusesWrongUsage(t *testing.T) {
	b := newBatch(t, "a")
	expect(t, b.command("--", "--no-such-flag"), 2, "no-such-flag")
	expect(t, b.command("--jobs", "many"), 2, "--jobs takes a positive number")
	expect(t, b.command("--command", "no-such-solver"), 1, "cannot find no-such-solver")
	expect(t, script("kn-batch", filepath.Join(b.folder, "a"), b.results), 2, "is not a folder")
	expect(t, script("kn-batch", b.folder, b.folder), 2, "must not be FOLDER")
	expect(t, script("kn-batch", t.TempDir(), b.results), 1, "there are no files")
}
