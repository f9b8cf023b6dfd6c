// Package cmd_test runs the real commands through real pipes.
package cmd_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	// What the commands are made of, so that a change there voids a cached result.
	_ "knapipe/cmd/internal/instances"
)

// bin is the folder that the commands are built into.
var bin string

func TestMain(m *testing.M) {
	status := m.Run()
	if bin != "" {
		_ = os.RemoveAll(bin)
	}
	os.Exit(status)
}

var commands = []string{"kn-sort", "kn-reduce", "kn-partition", "kn-combine", "kn-solve", "kn-inspect", "kn-check", "kn-prove", "kn-verify", "kn-gen", "kn-trial"}

var build = sync.OnceValue(func() (err error) {
	if bin, err = os.MkdirTemp("", "knapipe-bin"); err != nil {
		return err
	}
	args := []string{"build", "-ldflags", "-s -w -X knapipe/format.release=v9.8.7", "-o", bin}
	for _, command := range commands {
		_, _ = os.Stat(filepath.Join(command, "main.go")) // for the test cache to watch
		args = append(args, "./"+command)
	}
	if out, err := exec.Command("go", args...).CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %s", err, out)
	}
	return nil
})

// commandPath builds the commands, and returns a PATH that has them.
func commandPath(t *testing.T) string {
	t.Helper()
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip("the pipes need bash")
	}
	if err := build(); err != nil {
		t.Fatal(err)
	}
	return bin + string(os.PathListSeparator) + os.Getenv("PATH")
}

// writeInstances puts three files in a folder. The optimum of items.txt is 220.
// many.txt has 200 small instances. And hard.txt is a subset sum with so few
// solutions among such large numbers that every search ends at a limit.
func writeInstances(folder string) error {
	random := rand.New(rand.NewPCG(1, 2))
	var many, rows []byte
	for range 200 {
		many = fmt.Appendf(many, `{"capacity":%d,"items":[`, 500+random.IntN(1000))
		for range 30 {
			weight := 1 + random.IntN(100)
			many = fmt.Appendf(many, `{"profit":%d,"weight":%d,"count":%d},`, weight+10, weight, 1+random.IntN(3))
		}
		many = append(many[:len(many)-1], "]}\n"...)
	}
	var total int64
	for range 100 {
		weight := 1e16 + random.Int64N(1e17)
		rows, total = fmt.Appendln(rows, weight, weight), total+weight
	}
	for name, text := range map[string][]byte{
		"items.txt": []byte("3 50\n60 10\n100 20\n120 30\n"),
		"many.txt":  many,
		"hard.txt":  append(fmt.Appendln(nil, 100, total/2), rows...),
	} {
		if err := os.WriteFile(filepath.Join(folder, name), text, 0o644); err != nil {
			return err
		}
	}
	return nil
}

func TestScripts(t *testing.T) {
	path := commandPath(t)
	saved, err := filepath.Abs("../format/testdata/v1")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("PATH", path)
			env.Setenv("SAVED", saved)
			env.Setenv("SAVED2", filepath.Join(saved, "..", "v2"))
			env.Setenv("PYTHON", pythonWithMsgpack())
			return writeInstances(env.WorkDir)
		},
		Condition: func(condition string) (bool, error) {
			if condition != "python-msgpack" {
				return false, fmt.Errorf("unknown condition %q", condition)
			}
			return pythonWithMsgpack() != "", nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"pipe": pipe},
	})
}

// pipe is the script command "pipe STATUSES LINE". It runs a line of bash, and
// checks the exit status of each command of its last pipe. An x matches any.
func pipe(ts *testscript.TestScript, _ bool, args []string) {
	if len(args) != 2 {
		ts.Fatalf("usage: pipe STATUSES LINE")
	}
	ts.Check(ts.Exec("bash", "-c", args[1]+"\n"+`echo "${PIPESTATUS[*]}" > .statuses`))
	got, want := strings.Fields(ts.ReadFile(".statuses")), strings.Split(args[0], ",")
	if !slices.EqualFunc(got, want, func(got, want string) bool { return got == want || want == "x" }) {
		ts.Fatalf("the exit statuses are %v, want %v", got, want)
	}
}

var pythonWithMsgpack = sync.OnceValue(func() string {
	for _, python := range []string{"python3", "/usr/bin/python3"} {
		if exec.Command(python, "-c", "import msgpack").Run() == nil {
			return python
		}
	}
	return ""
})
