//go:build unix

package trial

import (
	"os/exec"
	"syscall"
)

// killAsGroup makes cancelling the command kill its children too: it is often a
// shell with a pipe inside.
func killAsGroup(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}
