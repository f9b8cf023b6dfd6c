//go:build unix

// Package tests runs the scripts and the manual's examples against freshly built commands.
package tests

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// root is the checkout, and bin holds the commands, first on PATH.
var root, bin string

func TestMain(m *testing.M) {
	status, err := withCommands(m.Run)
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		status = 1
	}
	os.Exit(status)
}

func withCommands(run func() int) (status int, err error) {
	if root, err = filepath.Abs("../.."); err != nil {
		return 0, err
	}
	if bin, err = os.MkdirTemp("", "knapipe-bin"); err != nil {
		return 0, err
	}
	defer os.RemoveAll(bin)
	if out, err := exec.Command("go", "-C", root, "build", "-buildvcs=false", "-o", bin, "./cmd/...").CombinedOutput(); err != nil {
		return 0, fmt.Errorf("building the commands: %w\n%s", err, out)
	}
	if err := os.Setenv("PATH", bin+":"+pythonFolder()+os.Getenv("PATH")); err != nil {
		return 0, err
	}
	return run(), nil
}

// pythonFolder returns the start of a PATH that leads straight to python3. A
// version manager's stand-in takes several times as long as our scripts do.
func pythonFolder() string {
	found, _ := exec.LookPath("python3")
	out, err := exec.Command("python3", "-c", "import sys; print(sys.executable, end='')").Output()
	if err != nil || filepath.Dir(string(out)) == filepath.Dir(found) {
		return ""
	}
	return filepath.Dir(string(out)) + ":"
}

func need(t *testing.T, tools ...string) {
	t.Helper()
	for _, tool := range tools {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skipf("%s is not installed", tool)
		}
	}
}

func script(name string, args ...string) *exec.Cmd {
	return exec.Command(filepath.Join(root, "scripts", name), args...)
}

// expect runs the command, checks its exit status and that it says each of the
// phrases, and returns all that it said.
func expect(t *testing.T, command *exec.Cmd, status int, phrases ...string) string {
	t.Helper()
	out, err := command.CombinedOutput()
	if command.ProcessState.ExitCode() != status {
		t.Fatalf("%v: got %v, want exit status %d\n%s", command, err, status, out)
	}
	for _, phrase := range phrases {
		if !strings.Contains(string(out), phrase) {
			t.Errorf("%v does not say %q:\n%s", command, phrase, out)
		}
	}
	return string(out)
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// writeFile makes the file executable, so that it may be a script.
func writeFile(t *testing.T, path, text string) {
	t.Helper()
	check(t, os.MkdirAll(filepath.Dir(path), 0o755))
	check(t, os.WriteFile(path, []byte(text), 0o755))
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	check(t, err)
	return string(text)
}
