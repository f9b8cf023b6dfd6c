package cmd_test

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

// A terminal is a line of bash running on a pseudo-terminal, as a person would run it.
type terminal struct {
	t      *testing.T
	master *os.File
	screen []byte
}

func openTerminal(t *testing.T, line string) *terminal {
	t.Helper()
	t.Parallel()
	path, folder := commandPath(t), t.TempDir()
	if err := writeInstances(folder); err != nil {
		t.Fatal(err)
	}
	master, slave := openPair(t)
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	// The trap keeps bash alive through a Ctrl-C, to tell how the commands ended.
	shell := exec.CommandContext(ctx, "bash", "-c", "trap : INT; "+line+`; echo "statuses ${PIPESTATUS[*]}."`)
	shell.Dir, shell.Env = folder, append(os.Environ(), "PATH="+path)
	shell.Stdin, shell.Stdout, shell.Stderr = slave, slave, slave
	shell.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	shell.Cancel = func() error { return syscall.Kill(-shell.Process.Pid, syscall.SIGKILL) }
	if err := shell.Start(); err != nil {
		t.Fatal(err)
	}
	_ = slave.Close()
	t.Cleanup(func() {
		cancel()
		_, _ = shell.Wait(), master.Close()
	})
	return &terminal{t: t, master: master}
}

func openPair(t *testing.T) (master, slave *os.File) {
	t.Helper()
	master, err := os.OpenFile("/dev/ptmx", os.O_RDWR, 0)
	if err != nil {
		t.Skipf("no pseudo-terminal: %v", err)
	}
	if err := unix.IoctlSetPointerInt(int(master.Fd()), unix.TIOCSPTLCK, 0); err != nil {
		t.Fatal(err)
	}
	number, err := unix.IoctlGetInt(int(master.Fd()), unix.TIOCGPTN)
	if err != nil {
		t.Fatal(err)
	}
	if slave, err = os.OpenFile(fmt.Sprintf("/dev/pts/%d", number), os.O_RDWR|syscall.O_NOCTTY, 0); err != nil {
		t.Fatal(err)
	}
	return master, slave
}

// expect reads until the screen matches the pattern.
func (term *terminal) expect(pattern string) {
	term.t.Helper()
	for want, chunk := regexp.MustCompile(pattern), make([]byte, 4096); !want.Match(term.screen); {
		n, err := term.master.Read(chunk)
		if term.screen = append(term.screen, chunk[:n]...); err != nil {
			term.t.Fatalf("want %q, but the screen has %q", pattern, term.screen)
		}
	}
}

func (term *terminal) press(keys string) {
	if _, err := term.master.WriteString(keys); err != nil {
		term.t.Fatal(err)
	}
}

const (
	ctrlC = "\x03"
	ctrlD = "\x04"
	// slowSearch takes minutes in little memory: the paper's table, on many weights.
	slowSearch = `awk 'BEGIN { print 6000, 9000001; for (w = 1; w <= 6000; w++) print w + 3000, w }' > slow.txt; `
	liveLine   = `\r\d+\.\ds  incumbent \d+  bound \d+  gap \d+  states \d+`
)

func TestCtrlCLeavesTheBestAnswer(t *testing.T) {
	// The first stage then waits for the terminal, so all four are still there.
	term := openTerminal(t, slowSearch+"kn-sort slow.txt - | kn-reduce --paper | kn-partition --paper | kn-combine --paper --output json")
	term.expect(liveLine)
	term.press(ctrlC)
	term.expect(`\r +\r{"name":"slow.txt","status":"feasible",.*\n.*stopped without a proof: interrupted`)
	term.expect(`statuses 3 3 3 3\.`)
}

func TestCtrlCInOneProcess(t *testing.T) {
	term := openTerminal(t, slowSearch+"kn-solve slow.txt --paper")
	term.expect(liveLine)
	term.press(ctrlC)
	term.expect(`(?s)slow.txt: feasible.*--output csv.*interrupted\r\nstatuses 3\.`)
}

func TestIgnoredCtrlCStaysIgnored(t *testing.T) {
	// This is how a script starts a job in the background.
	term := openTerminal(t, slowSearch+"kn-solve slow.txt --paper --threads 1 & wait; wait")
	term.expect(liveLine)
	term.press(ctrlC)
	term.expect(`\^C(` + liveLine + ` *){4}`)
}

func TestTrapEndsALoopAfterTheAnswer(t *testing.T) {
	term := openTerminal(t, slowSearch+`(trap 'exit 3' INT; for file in slow.txt items.txt; do kn-solve "$file" --paper; done)`)
	term.expect(liveLine)
	term.press(ctrlC)
	term.expect(`(?s)slow.txt: feasible.*interrupted\r\nstatuses 3\.`)
}

func TestStagesShowSummariesOnATerminal(t *testing.T) {
	term := openTerminal(t, "kn-sort items.txt; kn-sort items.txt | kn-reduce; kn-sort items.txt | kn-reduce | kn-partition; "+
		"kn-solve items.txt --output msgpack")
	term.expect(`(?s)sorted.*reduced.*partitioned.*solved.*statuses 0\.`)
	if bytes.Contains(term.screen, []byte("\xa2kn")) {
		t.Errorf("msgpack reached the screen: %q", term.screen)
	}
}

func TestCSVSpellsOutControlCharactersOnATerminal(t *testing.T) {
	openTerminal(t, `printf 'name,value,weight\na\033[2J,1,1\n' | kn-solve --capacity 1 --output csv`).expect(`,a\\x1b\[2J,`)
}

func TestStageDoesNotWaitForATypedStream(t *testing.T) {
	openTerminal(t, "kn-reduce").expect(`(?s)no input: .*statuses 2\.`)
}

func TestInstanceCanBeTyped(t *testing.T) {
	term := openTerminal(t, "kn-solve --output value")
	term.expect("Ctrl-D")
	term.press("1 5\n77 4\n" + ctrlD)
	term.expect(`\n77\r\nstatuses 0\.`)
}
