//go:build !unix

package trial

import (
	"os/exec"
	"strconv"
)

// killAsGroup makes cancelling the command kill its children too, where Windows'
// taskkill is there to find them.
func killAsGroup(cmd *exec.Cmd) {
	cmd.Cancel = func() error {
		if exec.Command("taskkill", "/T", "/F", "/PID", strconv.Itoa(cmd.Process.Pid)).Run() == nil {
			return nil
		}
		return cmd.Process.Kill()
	}
}
