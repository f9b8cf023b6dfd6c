package cmd_test

import (
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
)

// Dead tables count too. The prover drops many on its way, and so does a check of many steps.
func TestProofsKeepToTheMemoryLimit(t *testing.T) {
	const limit, beside = 128 << 20, 32 << 20
	path, folder := commandPath(t), t.TempDir()
	tables := strings.Repeat(`{"rule":"residue","form":1,"modulus":6000000},`, 8)
	for _, line := range []string{
		"kn-gen subset-n40-r1000000000000000-u1-s1 | kn-solve --output msgpack --memory-limit 64M > amounts.kn",
		"kn-prove amounts.kn --memory-limit 128M",
		`printf '3 50\n60 10\n100 20\n120 30\n' | kn-solve --output msgpack | kn-prove |
			sed 's/"proof":\[/&` + tables + `/' | kn-verify --memory-limit 128M`,
	} {
		command := exec.Command("bash", "-c", line)
		command.Dir, command.Env = folder, append(os.Environ(), "PATH="+path)
		if out, err := command.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", line, err, out)
		}
		if peak := command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss << 10; peak > limit+beside {
			t.Errorf("%s took %d MiB", line, peak>>20)
		}
	}
}
