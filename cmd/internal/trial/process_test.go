//go:build unix

package trial

import (
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

func shell(t *testing.T, stage Stage, script string) Trial {
	t.Helper()
	return Trial{Stage: stage, Command: []string{"sh", "-c", script}, Timeout: time.Minute, Save: filepath.Join(t.TempDir(), "failure.txt")}
}

func TestUnrulyCommandsFail(t *testing.T) {
	for _, c := range []struct {
		stage        Stage
		script, want string
	}{
		{Reduce, "cat", "a sorted record, but a reduce stage writes reduced ones"},
		{Reduce, "true", "bad output"},
		{Reduce, "yes", "bad output"},
		{Reduce, "echo oops >&2; exit 4", "crash: exit status 4\n\nIts standard error ends with:\n\n  oops"},
		{Reduce, `echo '{"kn":1,"kind":"end"}'`, "without a result"},
		{Reduce, `echo '{"kn":1,"kind":"error","message":"no luck"}'`, "no luck"},
		{Combine, "yes 99", "wrong answer: 99, but brute force finds"},
	} {
		_, err := shell(t, c.stage, c.script).Test(t.Context(), 20, 1)
		expectFailure(t, err, c.want)
	}
}

// The shell's child holds a FIFO open, which ends only when the child does.
func TestHangKillsTheWholeGroup(t *testing.T) {
	fifo := filepath.Join(t.TempDir(), "fifo")
	if err := syscall.Mkfifo(fifo, 0o600); err != nil {
		t.Skipf("no FIFO: %v", err)
	}
	trial := shell(t, Reduce, "sleep 3600 3>"+shellLine([]string{fifo})+" & wait")
	p, err := trial.start(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}
	held, err := os.Open(fifo)
	if err != nil {
		t.Fatal(err)
	}
	defer held.Close()
	p.watchdog.Reset(0)
	_, _ = io.Copy(io.Discard, p)
	if err := p.wait(); err == nil {
		t.Error("the hang is not reported")
	}
	_ = held.SetReadDeadline(time.Now().Add(time.Minute)) // not every system can
	if _, err := io.ReadAll(held); err != nil {
		t.Errorf("the child lives on: %v", err)
	}
}
