package verify_test

// The tests that hold the rules against brute force need the prover, and are in its package.

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"go/scanner"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"knapipe/stages/verify"
)

func check(ctx context.Context, line []byte, memory int64) error {
	certificate, err := verify.Parse(line)
	if err != nil {
		return err
	}
	return verify.Check(ctx, certificate, memory)
}

// saved returns certificates that a release wrote. Every later one must accept them.
func saved(t testing.TB) [][]byte {
	var lines [][]byte
	for _, version := range []string{"v1", "v2"} {
		text, err := os.ReadFile("testdata/" + version + "/saved.proof")
		if err != nil {
			t.Fatal(err)
		}
		lines = slices.AppendSeq(lines, bytes.Lines(text))
	}
	return lines
}

func TestSavedCertificatesStayValidAndWhole(t *testing.T) {
	for i, line := range saved(t) {
		if err := check(t.Context(), line, 1<<30); err != nil {
			t.Fatalf("line %d: %v", i+1, err)
		}
		certificate, _ := verify.Parse(line)
		if again, _ := json.Marshal(certificate); !bytes.Equal(again, bytes.TrimSpace(line)) {
			t.Errorf("line %d is read as %s", i+1, again)
		}
	}
	for _, want := range []string{"set", "split", "round", "price", "residue", "sweep", "halves", "layers", "counts", "total", "quota", "required", "infeasible",
		"limits", "uses", "branch", "on", "negated"} {
		if !bytes.Contains(bytes.Join(saved(t), nil), []byte(`"`+want+`"`)) {
			t.Errorf("no saved certificate has %q", want)
		}
	}
}

const (
	claim = `{"version":1,"capacity":50,"profit":[60,100,120],"weight":[10,20,30],"status":"optimal","optimum":220,"selection":[0,1,1],"proof":`
	proof = `[{"rule":"split","form":2,"at":2,"cases":[{"proof":[{"rule":"price","prices":[1,0,60]}]}]},{"rule":"price","prices":[0,1,-30]}]}`
)

func TestRejectionsNameThePlaceAndTheCause(t *testing.T) {
	only := func(step string) string { return "[" + step + "]}" }
	for _, c := range []struct{ old, new, want string }{
		{`"version":1`, `"version":3,"new":[]`, "version 3 needs a later release"},
		{`"version":1,`, ``, "no version"},
		{`"version":1`, `"version":0`, "the claim: its version is 0"},
		{`"capacity":50`, `"capacity":50,"capacity":50`, `"capacity" is repeated`},
		{`"capacity":50`, `"capacity":60,"Capacity":50`, `"Capacity" is repeated or misspelt`},
		{`"capacity":50`, `"capacity":60,"c\u0061pacity":50`, `is repeated or misspelt`},
		{`"capacity":50`, `"capacity":50,"counts":[2,2,2]`, `unknown field "counts"`},
		{`"capacity":50`, `"capacity":50,"count":null`, "null is no value"},
		{`"capacity":50`, `"capacity":50.5`, "50.5 is not an integer"},
		{`"capacity":50`, `"capacity":"9223372036854775808"`, "not an integer of 63 bits"},
		{`"capacity":50`, `"capacity":9007199254740993`, "quoted from 2^53 on"},
		{`"capacity":50`, `"capacity":"+050"`, "is not an integer"},
		{`[10,20,30]`, `[10,"020",30]`, "is not an integer"},
		{`[10,20,30]`, `[9007199254740993,20,30]`, "quoted from 2^53 on"},
		{`"capacity":50`, `"capacity":50,"chosen":[-1,-1]`, "not a least and a most"},
		{`"capacity":50`, `"capacity":49`, "the claim: the selection does not meet the capacity"},
		{`"capacity":50`, `"capacity":50,"goal":"most"`, `the goal "most" is unknown`},
		{`"capacity":50`, `"capacity":50,"chosen":[3,3]`, "does not meet chosen"},
		{`"capacity":50`, `"capacity":50,"required":[1,0,0]`, "too few copies of row 0"},
		{`"capacity":50`, `"capacity":50,"group":[0,1,1],"quota":[[0,1]]`, "group has no quota"},
		{`"capacity":50`, `"capacity":50,"group":[0,1,1],"quota":[[0,1],[0,1]]`, "a quota or a limit (form 4)"},
		{`"capacity":50`, `"capacity":50,"count":[1,1,-1]`, "case 1: step 1, price: row 2 has a negative value and no limit"},
		{`[10,20,30]`, `[10,20]`, "weight must have 3 entries"},
		{`"optimum":220`, `"optimum":221`, "the optimum is said to be 221, and the selection's profit is 220"},
		{`"optimum":220,"selection":[0,1,1]`, `"optimum":180,"selection":[1,0,1]`, "step 1, split: case 1: step 2 is missing"},
		{`"optimal"`, `"infeasible"`, "infeasible, with neither"},
		{`"form":2`, `"form":3`, "step 1, split: there is no form 3"},
		{`"form":2`, `"form":0`, "step 1, split: it needs a form other than the cost"},
		{`"capacity":50`, `"capacity":50,"limits":[{"rows":[1,2],"max":1}]`, "a quota or a limit (form 3)"},
		{`"capacity":50`, `"capacity":50,"limits":[{"rows":[1,2],"uses":[2,3],"min":6}]`, "a quota or a limit (form 3)"},
		{`"capacity":50`, `"capacity":50,"limits":[{"rows":[0],"uses":[1,2],"max":4}]`, "a use for each row"},
		{`"capacity":50`, `"capacity":50,"limits":[{"rows":[3],"uses":[1],"max":4}]`, "there is no row 3"},
		{proof, only(`{"rule":"branch","row":1,"at":1}`), "row 1 cannot have both 1 copies and more"},
		{proof, only(`{"rule":"price","prices":[1,1],"on":[1,1]}`), "form 1 is repeated"},
		{proof, only(`{"rule":"set","rows":[0],"uses":[2]},{"rule":"sweep","forms":[3]}`), "counts no copies"},
		{`[0,1,-30]`, `[0,-1,-30]`, "step 2, price: form 1 has no limit for a price of -1"},
		{`-30]}`, `-30]},{"rule":"round"}`, "step 2, price: it closes its case, yet more steps follow"},
		{proof, `[]}`, "step 1 is missing"},
		{proof, proof + "{}", "after top-level value"},
		{proof, only(`{"rule":"trust"}`), "step 1, trust: there is no such rule"},
		{proof, only(`{"rule":"split","form":2,"at":2}`), "a case is missing"},
		{proof, only(`{"rule":"set","rows":[1,1]}`), "row 1 is out of order"},
		{proof, only(`{"rule":"residue","modulus":0}`), "a modulus from 1"},
		{proof, only(`{"rule":"halves","total":true}`), "it follows no counts"},
		{proof, only(`{"rule":"set","rows":[0]},{"rule":"sweep","forms":[2,3]}`), "form 3 shares an open row"},
		{proof, only(`{"rule":"layers","forms":[2],"tests":[[0,1]]}`), "a case is missing, with the counts"},
		{`220,"selection":[0,1,1],"proof":` + proof, `180,"selection":[1,0,1],"proof":` + only(`{"rule":"sweep"}`), "step 1, sweep: a state is left"},
		{`"proof":` + proof, `"count":[-1,1,1],"proof":` + only(`{"rule":"sweep"}`), "its changes add up to too much"},
	} {
		line := strings.Replace(claim+proof, c.old, c.new, 1)
		if err := check(t.Context(), []byte(line), 1<<20); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s\ngot %v, want %q", line, err, c.want)
		}
	}
}

// This step closes only if the curves are renewed at each bundle, as the manual says that they are.
func TestASweepDropsAllThatIsSpecified(t *testing.T) {
	line := `{"version":1,"goal":"at-most","capacity":-5,"profit":[-1,4,3],"weight":[-5,0,-2],"count":[1,1,3],"chosen":[0,2],"status":"optimal","optimum":3,"selection":[1,1,0],"proof":[{"rule":"halves","prices":[0,4,4],"heavy":true}]}`
	if err := check(t.Context(), []byte(line), 1<<20); err != nil {
		t.Error(err)
	}
}

func TestACostlyCertificateStopsAtALimit(t *testing.T) {
	// The sums of powers of two all differ, so each doubles the states.
	certificate := &verify.Certificate{Version: 1, Status: "infeasible", Proof: []verify.Step{{Rule: "sweep"}}}
	certificate.Goal, certificate.Capacity = "exact", 1<<50+1
	for i := range 50 {
		certificate.Profit, certificate.Weight = append(certificate.Profit, 0), append(certificate.Weight, 1<<46+2<<min(i, 40))
	}
	if err := verify.Check(t.Context(), certificate, 1<<20); !errors.Is(err, verify.ErrLimit) {
		t.Errorf("at the memory limit: %v", err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
	defer cancel()
	if err := verify.Check(ctx, certificate, 1<<32); !errors.Is(err, verify.ErrLimit) || !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("at the time limit: %v", err)
	}
}

// The linter sees to the imports.
func TestTheCheckerIsShortAndHasNoFloatsOrAssembly(t *testing.T) {
	names, _ := filepath.Glob("*.*")
	lines := 0
	for _, name := range slices.DeleteFunc(names, func(name string) bool { return strings.HasSuffix(name, "_test.go") }) {
		text, err := os.ReadFile(name)
		if err != nil || filepath.Ext(name) != ".go" {
			t.Fatalf("%s is no Go source (%v)", name, err)
		}
		lines += bytes.Count(text, []byte("\n"))
		var words scanner.Scanner
		words.Init(token.NewFileSet().AddFile(name, -1, len(text)), text, nil, 0)
		for _, kind, word := words.Scan(); kind != token.EOF; _, kind, word = words.Scan() {
			if kind == token.FLOAT || kind == token.IDENT && strings.Contains(strings.ToLower(word), "float") {
				t.Errorf("%s has %s", name, word)
			}
		}
	}
	if lines == 0 || lines > 1100 {
		t.Errorf("it has %d lines, and the manual promises at most 1,100", lines)
	}
}

// Whatever is accepted must read back as the same, and no input may cause a panic.
func FuzzCheck(f *testing.F) {
	f.Add([]byte(claim + proof))
	for _, line := range saved(f) {
		if len(line) < 1000 {
			f.Add(line)
		}
	}
	f.Fuzz(func(t *testing.T, line []byte) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		certificate, err := verify.Parse(line)
		if err != nil || verify.Check(ctx, certificate, 1<<22) != nil {
			return
		}
		certificate.Profit, certificate.Weight = append([]verify.Int{}, certificate.Profit...), append([]verify.Int{}, certificate.Weight...)
		again, _ := json.Marshal(certificate)
		if err := check(t.Context(), again, 1<<22); err != nil && !bytes.Contains(again, []byte(`"proof":null`)) {
			t.Errorf("%s is accepted, but not once written again as %s: %v", line, again, err)
		}
	})
}
