package trial

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
)

// Shell returns the command that runs a line in the system's shell.
func Shell(line string) []string {
	if runtime.GOOS == "windows" {
		return []string{"cmd", "/C", line}
	}
	return []string{"sh", "-c", line}
}

// BuiltIn returns the name and the command of the built-in stage. As a baseline
// it runs in a process of its own, so that its time is comparable. The one beside
// this program is of the same release, and so comes before the one on the PATH.
func (s Stage) BuiltIn() (name string, command []string, err error) {
	name = "kn-" + string(s)
	self, _ := os.Executable() // without it, there is still the PATH
	path, err := exec.LookPath(filepath.Join(filepath.Dir(self), name))
	if err != nil {
		path, err = exec.LookPath(name)
	}
	if s == Combine {
		return name, []string{path, "--output", "msgpack"}, err
	}
	return name, []string{path}, err
}
