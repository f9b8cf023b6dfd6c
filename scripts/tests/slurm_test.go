//go:build unix

package tests

import (
	"bytes"
	"crypto/rand"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"
)

// task returns one task of an array, with the variables that Slurm would set.
func (b *batch) task(id, count int, flags ...string) *exec.Cmd {
	command := script("slurm-array", append([]string{b.folder, b.results}, flags...)...)
	command.Env = append(os.Environ(), fmt.Sprint("SLURM_ARRAY_TASK_ID=", id), fmt.Sprint("SLURM_ARRAY_TASK_COUNT=", count))
	return command
}

// answer returns the saved answer of a file, or "none".
func (b *batch) answer(name string) string {
	text, err := os.ReadFile(filepath.Join(b.results, name+".json"))
	if err != nil {
		return "none"
	}
	return string(text)
}

func (b *batch) expectAnswer(name, phrase string) {
	b.t.Helper()
	if answer := b.answer(name); !strings.Contains(answer, phrase) {
		b.t.Errorf("%q has the answer %s, want %s", name, answer, phrase)
	}
}

// withTool puts a shell script of that name first on the command's PATH.
func withTool(t *testing.T, command *exec.Cmd, name, text string) *exec.Cmd {
	folder := t.TempDir()
	writeFile(t, filepath.Join(folder, name), "#!/bin/sh\n"+text+"\n")
	command.Env = append(command.Env, "PATH="+folder+":"+os.Getenv("PATH"))
	return command
}

func TestSlurmArrayCoversEachFileOnce(t *testing.T) {
	b := newBatch(t, awkwardNames...)
	for round, want := range []int{len(awkwardNames), 0} {
		solved := 0
		for id := range 3 {
			task := b.task(round+id, 3) // an array need not start at 0
			task.Env = append(task.Env, fmt.Sprint("SLURM_ARRAY_TASK_MIN=", round))
			solved += strings.Count(expect(t, task, 0), "status 0: ")
		}
		if solved != want {
			t.Errorf("round %d solved %d files, want %d", round, solved, want)
		}
	}
	for name, row := range b.want {
		b.expectAnswer(name, `"profit":`+strings.TrimPrefix(row, "optimal "))
	}
}

func TestSlurmArrayShowsFailures(t *testing.T) {
	b := newBatch(t, "bad", "good")
	expect(t, b.task(0, 1), 0)
	writeFile(t, filepath.Join(b.folder, "bad"), "2 5\n1 x\n3 4\n")
	expect(t, b.task(0, 1), 1, "status 1: ./bad", "is not a number", "bad keeps its answer")
	b.expectAnswer("bad", "optimal")
	expect(t, b.task(0, 1, "--no-such-flag"), 2, "no-such-flag")
	b.expectAnswer("good", "optimal")
}

func TestSlurmArraySolvesAgainUnderOtherFlags(t *testing.T) {
	b := newBatch(t, "a")
	expect(t, b.task(0, 1), 0)
	expect(t, b.task(0, 1, "--time-limit", "5"), 0, "0 of 1 files")
	expect(t, b.task(0, 1, "--capacity", "3"), 0)
	b.expectAnswer("a", `"profit":7,`)
}

func TestSlurmArrayKeepsNoInterruptedAnswer(t *testing.T) {
	b := newBatch(t, "a")
	stopped := `echo '{"status":"feasible"}'; echo "kn-solve: a: stopped without a proof: %s" >&2; exit 3`
	expect(t, withTool(t, b.task(0, 1), "kn-solve", fmt.Sprintf(stopped, "interrupted")), 1, "a stays pending")
	b.expectAnswer("a", "none")
	// At the end of a job's time, Slurm sends SIGTERM to all its processes.
	expect(t, withTool(t, b.task(0, 1), "kn-solve", "kill $PPID; "+fmt.Sprintf(stopped, "interrupted")), 3)
	b.expectAnswer("a", "none")
	expect(t, withTool(t, b.task(0, 1), "kn-solve", fmt.Sprintf(stopped, "time limit of 1m0s")), 3, "time limit")
	b.expectAnswer("a", "feasible")
	expect(t, b.task(0, 1, "--time-limit=2m"), 0)
	b.expectAnswer("a", "optimal")
}

func TestSlurmArrayLosesNoAnswer(t *testing.T) {
	b := newBatch(t, "a", "b")
	expect(t, b.task(0, 1), 0)
	before := b.answer("a") + b.answer("b")
	expect(t, b.task(0, 1, "--format", "json"), 1)
	expect(t, withTool(t, b.task(0, 1, "--exact"), "kn-solve", "kill $PPID; sleep 1"), 3)
	if after := b.answer("a") + b.answer("b"); after != before {
		t.Errorf("the answers were\n%s\nand are\n%s", before, after)
	}
	expect(t, b.task(0, 1), 0, "0 of 2 files")
}

func TestSlurmArraySolvesAgainWithoutARecordOfTheFlags(t *testing.T) {
	b := newBatch(t, "a", "b")
	const earlier = `{"name":"a","status":"optimal","profit":220,"capacity":50}` + "\n"
	expect(t, b.task(0, 1), 0)
	outcome := filepath.Join(b.results, ".outcomes/b.json")
	writeFile(t, outcome, regexp.MustCompile(`"host": "[^"]*"`).ReplaceAllString(readFile(t, outcome), `"host": ""`))
	check(t, os.Remove(filepath.Join(b.results, ".outcomes/a.json")))
	writeFile(t, filepath.Join(b.results, "a.json"), earlier)
	expect(t, withTool(t, b.task(0, 1), "kn-solve", "exit 9"), 1, "a keeps its answer")
	b.expectAnswer("a", earlier)
	expect(t, b.task(0, 1), 0, "2 of 2 files")
	b.expectAnswer("a", `"capacity":5,`)
	b.expectAnswer(".replaced/a", earlier)
}

func TestSlurmArrayNeedsKnBatch(t *testing.T) {
	b := newBatch(t, "a")
	task, copied := b.task(0, 1), filepath.Join(t.TempDir(), "copy")
	writeFile(t, copied, readFile(t, task.Path))
	alone := exec.Command("bash", copied, b.folder, b.results)
	alone.Env = task.Env
	expect(t, alone, 1, "cannot find kn-batch")
	b.expectAnswer("a", "none")
}

// startSlurm runs a cluster of one node, with ports, a key and a spool of its own, and returns
// the variable that leads its clients to it. Slurm listens where the host's name leads, so the
// daemons get a namespace in which that name is localhost.
func startSlurm(t *testing.T) (variable string) {
	need(t, "/usr/sbin/munged", "/usr/sbin/slurmctld", "/usr/sbin/slurmd", "sbatch", "unshare")
	if os.Geteuid() != 0 || exec.Command("unshare", "--uts", "true").Run() != nil {
		t.Skip("the daemons need root, and a namespace")
	}
	folder := t.TempDir()
	fill := strings.NewReplacer("DIR", folder, "PORT1", fmt.Sprint(freePort(t)), "PORT2", fmt.Sprint(freePort(t))).Replace
	check(t, os.WriteFile(fill("DIR/key"), []byte(rand.Text()+rand.Text()), 0o600))
	writeFile(t, fill("DIR/slurm.conf"), fill(`ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=PORT1
SlurmdPort=PORT2
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=DIR/munge
StateSaveLocation=DIR/state
SlurmdSpoolDir=DIR/spool
SlurmctldPidFile=DIR/slurmctld.pid
SlurmdPidFile=DIR/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=8192
PartitionName=all Nodes=ALL Default=YES
`))
	variable = fill("SLURM_CONF=DIR/slurm.conf")
	start := func(daemon string, ready ...string) {
		server := exec.Command("unshare", "--uts", "sh", "-c", `hostname localhost && exec "$@"`, "sh")
		var log bytes.Buffer
		for _, word := range strings.Fields(daemon) {
			server.Args = append(server.Args, fill(word))
		}
		server.Env, server.Stderr, server.WaitDelay = append(os.Environ(), variable), &log, time.Second
		check(t, server.Start())
		t.Cleanup(func() {
			_ = server.Process.Signal(syscall.SIGTERM)
			t.Log(server.Wait(), &log)
		})
		await(t, func() error { return exec.Command("env", append([]string{variable}, ready...)...).Run() })
	}
	start("/usr/sbin/munged --foreground --force --socket DIR/munge --key-file DIR/key --pid-file DIR/munged.pid --seed-file DIR/seed",
		"test", "-S", fill("DIR/munge"))
	start("/usr/sbin/slurmctld -D", "scontrol", "ping")
	start("/usr/sbin/slurmd -D", "sh", "-c", "sinfo --noheader --format %t | grep -x idle")
	return variable
}

func TestSlurmArrayUnderSlurm(t *testing.T) {
	b := newBatch(t, awkwardNames...)
	variable, scripts, logs := startSlurm(t), filepath.Join(t.TempDir(), "my scripts"), t.TempDir()
	for _, name := range []string{"slurm-array", "kn-batch"} { // only Slurm can tell a task where these are
		writeFile(t, filepath.Join(scripts, name), readFile(t, filepath.Join(root, "scripts", name)))
	}
	submit := func(status int, array string, flags ...string) {
		t.Helper()
		sbatch := exec.Command("sbatch", "--wait", "--array="+array, "--output=log", "--open-mode=append",
			filepath.Join(scripts, "slurm-array"), b.folder, b.results)
		sbatch.Args, sbatch.Dir, sbatch.Env = append(sbatch.Args, flags...), logs, append(os.Environ(), variable)
		defer func() { t.Log(readFile(t, filepath.Join(logs, "log"))) }()
		expect(t, sbatch, status)
	}
	submit(0, "0-2")
	for name, row := range b.want {
		b.expectAnswer(name, `"profit":`+strings.TrimPrefix(row, "optimal "))
	}
	submit(0, "1-4:2", "--capacity", "3", "--certify")
	for name := range b.want {
		b.expectAnswer(name, `"profit":7,`)
		b.expectAnswer(".verdicts/"+name, `"verified"`)
	}
	submit(2, "0,1,5")
}
