package lp_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"knapipe/cmd/internal/lp"
	"knapipe/format"
	"knapipe/stages/oracle"
)

func program(t *testing.T, in *format.Instance) string {
	t.Helper()
	var text strings.Builder
	if err := lp.WriteInstance(&text, in); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestNamesStayInTheirComments(t *testing.T) {
	const marker = "End"
	name := "a\r\n" + marker + "\u2028\x00\xff\\" + strings.Repeat("é"+marker, 500)
	text := program(t, &format.Instance{
		Name: name, Names: []string{name}, Items: format.Items{Profit: []int64{1}, Weight: []int64{1}},
		Groups: &format.Groups{Of: []int32{0}, Names: []string{name}, Quota: []format.Range{{Max: 1}}},
		Limits: []format.Limit{{Name: name, Use: []int64{1}, Max: new(int64(1))}},
	})
	comments := 0
	for line := range strings.Lines(strings.TrimSuffix(text, marker+"\n")) {
		if len(line) > 255 || strings.ContainsFunc(line[:len(line)-1], func(r rune) bool { return r < ' ' || r > '~' }) {
			t.Errorf("the line %q is too long, or not plain ASCII", line)
		}
		if strings.Contains(line, marker) {
			if comments++; !strings.HasPrefix(line, `\ `) {
				t.Errorf("the line %q is no comment", line)
			}
		}
	}
	if comments != 4 {
		t.Errorf("want four names in:\n%s", text)
	}
}

func TestCBCKeepsFurtherLimitsAndFindsTheLeastCost(t *testing.T) {
	if _, err := exec.LookPath("cbc"); err != nil {
		t.Skip("cbc is not installed")
	}
	random, model, solution := rand.New(rand.NewPCG(1, 2)), filepath.Join(t.TempDir(), "model.lp"), filepath.Join(t.TempDir(), "out")
	for i := range 30 {
		volume := format.Limit{Name: "volume", Min: new(int64(30)), Max: new(30 + random.Int64N(40)), Decimals: 1}
		in := &format.Instance{Capacity: 40, Units: format.Units{ProfitDecimals: 2, Negated: i%2 == 0}}
		for range 8 {
			in.Profit, in.Weight = append(in.Profit, random.Int64N(900)-400), append(in.Weight, 1+random.Int64N(15))
			in.Count, volume.Use = append(in.Count, []int64{1, 2, format.Unlimited}[random.IntN(3)]), append(volume.Use, random.Int64N(30)-5)
		}
		in.Limits = []format.Limit{volume, {Name: "2 requires 5", Item: []int32{1, 4}, Use: []int64{-1, 1}, Min: new(int64(0)), Rule: true}}
		p := oracle.Of(in)
		for row, count := range p.Count {
			p.Count[row] = min(count, in.Capacity)
		}
		best, err := p.Best(t.Context(), oracle.Query{})
		if err := errors.Join(err, os.WriteFile(model, []byte(program(t, in)), 0o600)); err != nil {
			t.Fatalf("%+v: %v", in, err)
		}
		said, err := exec.Command("cbc", model, "solve", "solu", solution).CombinedOutput()
		found, _ := os.ReadFile(solution)
		if best == nil {
			if !strings.Contains(strings.ToLower(string(found)), "infeasible") {
				t.Errorf("%s\ngives %s, want no solution (%v)", program(t, in), found, err)
			}
			continue
		}
		var got float64
		if _, scanErr := fmt.Sscanf(string(found), "Optimal - objective value %g", &got); err != nil || scanErr != nil || int64(math.Round(100*got)) != in.Shown(best.Profit) {
			t.Errorf("%s\ngives %s, want %d hundredths (%v)\n%s", program(t, in), found, in.Shown(best.Profit), err, said)
		}
	}
}
