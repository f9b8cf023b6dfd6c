package prove_test

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"knapipe/format"
	"knapipe/stages"
	"knapipe/stages/prove"
)

func inVIPR(t *testing.T, in *format.Instance, answer *format.Answer) ([]byte, error) {
	t.Helper()
	certificate, err := prove.Run(t.Context(), in, answer, prove.Options{Elementary: true})
	if err != nil {
		t.Fatal(err)
	}
	var text bytes.Buffer
	err = prove.WriteVIPR(t.Context(), &text, certificate)
	return text.Bytes(), err
}

func TestVIPRStatesTheInstanceAndTheClaim(t *testing.T) {
	in := &format.Instance{Capacity: 50, Items: format.Items{Profit: []int64{60, 100, 120}, Weight: []int64{10, 20, 30}}}
	text, err := inVIPR(t, in, &format.Answer{Status: format.Optimal, Profit: 220, Count: []int64{0, 1, 1}})
	for _, want := range []string{"OBJ max\n3 0 60 1 100 2 120\n", "weight_max L 50 3 0 10 1 20 2 30\n", "RTP range 220 220\nSOL 1\nbest 2 1 1 2 1\n", `\nd\d+ L 220 OBJ \{ uns( \d+){4} \} -1\n$`} {
		if err != nil || !regexp.MustCompile(want).Match(text) {
			t.Errorf("no %q in %s (%v)", want, text, err)
		}
	}
	named := map[string]bool{}
	for _, match := range regexp.MustCompile(`(?m)^(\S+) [LGE] `).FindAllStringSubmatch(string(text), -1) {
		if named[match[1]] {
			t.Errorf("two constraints are called %s", match[1])
		}
		named[match[1]] = true
	}
}

func TestViprchkAcceptsTheProofs(t *testing.T) {
	if _, err := exec.LookPath("viprchk"); err != nil {
		t.Skip("viprchk, of scipopt/vipr, is not on PATH")
	}
	path := filepath.Join(t.TempDir(), "proof.vipr")
	for seed := range uint64(600) {
		random := rand.New(rand.NewPCG(seed, 6))
		in := tiny(random)
		answer := answerWith(in, selections(stated(in)))
		if seed%20 == 0 { // large enough for sweeps that matter
			in = large(random, int(seed/20%2*4))
			answer, _ = stages.Solve(t.Context(), in, stages.Options{})
		}
		text, err := inVIPR(t, in, answer)
		if err := errors.Join(err, os.WriteFile(path, text, 0o644)); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if out, err := exec.Command("viprchk", path).CombinedOutput(); err != nil || !bytes.Contains(out, []byte("uccessfully verified")) {
			t.Fatalf("seed %d: %v: %s\n%.3000s", seed, err, out[max(0, len(out)-600):], text)
		}
	}
}
