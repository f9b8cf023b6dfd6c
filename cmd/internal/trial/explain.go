package trial

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"

	"knapipe/cmd/internal/summary"
	"knapipe/format"
	"knapipe/stages/oracle"
	"knapipe/stages/partition"
	"knapipe/stages/reduce"
)

// A Fault is a failure of the command. As an error, it is the whole report.
type Fault struct {
	Reason string `json:"reason"`
	Saved  string `json:"saved"`  // the file with the instance
	Repeat string `json:"repeat"` // a command line
	report string
}

func (f *Fault) Error() string { return f.report }

// explain shrinks a failure, saves it, and returns a *Fault.
func (t Trial) explain(ctx context.Context, cases []*testCase, failed *failure) error {
	cases, failed = t.shrink(ctx, cases, failed)
	var b strings.Builder
	fmt.Fprintf(&b, "the %s stage failed\n\n%s\n", t.Stage, indent(failed.reason))
	if failed.stderr != "" && !failed.judged {
		fmt.Fprintf(&b, "\nIts standard error ends with:\n\n%s\n", indent(failed.stderr))
	}
	suspect := cases[failed.index]
	text := instanceText(slices.CompactFunc(slices.Clone(cases), func(a, b *testCase) bool { return a.instance == b.instance }))
	shown := "items and capacity, then profit, weight and count):\n\n" + indent(string(text))
	if !suspect.instance.IsPlain() { // only a stream can state it
		var stream bytes.Buffer
		if err := (Trial{Stage: t.Stage, JSON: true}).writeInput(&stream, cases); err != nil {
			return err
		}
		text, shown = stream.Bytes(), shown+"\n"+limitsTable(suspect.instance).String()
	}
	if len(cases) > 1 {
		fmt.Fprintf(&b, "\nIt fails in a stream of %d cases, but on no single one that was tried.\n", len(cases))
	} else if suspect.instance.Len() <= fewItems {
		fmt.Fprintf(&b, "\nThe instance, shrunk (%s\n", strings.TrimRight(shown, "\n"))
	}
	if err := t.save(text, suspect); err != nil {
		fmt.Fprintf(&b, "\nIt could not be saved: %v", err)
		return &Fault{Reason: failed.reason, report: b.String()}
	}
	fmt.Fprintf(&b, "\nIt is saved in %s. To repeat the failure:\n\n  %s\n\n", t.Save, t.replay())
	if suspect.tight && suspect.instance.IsPlain() {
		fmt.Fprintf(&b, "Its neighbours were tight ones, so what the stage got is saved too. ")
	}
	fmt.Fprintf(&b, "To see the record:\n\n  %s", t.pipe(suspect))
	return &Fault{Reason: failed.reason, Saved: t.Save, Repeat: t.replay(), report: b.String()}
}

// limitsTable lists the limits beside the capacity, with their rows counted from 1.
func limitsTable(in *format.Instance) summary.Table {
	t := summary.NewTable("lll", "limit", "sum", "range")
	for _, l := range oracle.Stated(in).Limits[1:] {
		var terms []string
		for k, row := range l.Item {
			terms = append(terms, strings.TrimPrefix(fmt.Sprintf("%d·x%d", l.Use[k], row+1), "1·"))
		}
		if l.Min != nil || l.Max != nil {
			t.Add(summary.LimitName(l), strings.Join(terms, " + "), summary.Range(l))
		}
	}
	return t
}

func indent(text string) string {
	return "  " + strings.ReplaceAll(strings.TrimSpace(text), "\n", "\n  ")
}

func (t Trial) replay() string {
	words := []string{"kn-trial", "--stage", string(t.Stage), "--replay", t.Save}
	if t.JSON {
		words = append(words, "--json")
	}
	if t.Timeout != DefaultTimeout {
		words = append(words, "--timeout", t.Timeout.String())
	}
	return shellLine(append(append(words, "--"), t.Command...))
}

// pipe spells the stages up to the command, as they ran.
func (t Trial) pipe(c *testCase) string {
	n := c.neighbours
	if t.Stage == Sort {
		return shellLine(t.Command) + " < " + shellLine([]string{t.Save}) + " | kn-inspect"
	}
	flag := func(given bool, text string) string {
		if given {
			return " " + text
		}
		return ""
	}
	steps := []string{
		"kn-sort" + flag(n.sort.Axis != "", "--axis "+string(n.sort.Axis)) + " " + shellLine([]string{t.Save}),
		"kn-reduce" + flag(n.reduce.Paper, "--paper") + flag(n.reduce.Expand, "--expand") + flag(n.reduce.Incumbent == reduce.Greedy, "--incumbent greedy"),
		"kn-partition" + flag(n.partition.Paper, "--paper") +
			flag(n.partition.Strategy != "" && n.partition.Strategy != partition.SingleStep, "--strategy "+string(n.partition.Strategy)),
	}
	steps = steps[:t.Stage.position()]
	if !c.instance.IsPlain() {
		steps = []string{shellLine([]string{"kn-check", t.Save})} // which turns JSON lines into msgpack
	} else if n.tight {
		steps = []string{shellLine([]string{"cat", t.inputFile()})}
	}
	if t.JSON {
		steps = append(steps, "kn-inspect --json")
	}
	return strings.Join(append(steps, shellLine(t.Command)), " | ") + flag(t.Stage != Combine, "| kn-inspect")
}

// shellLine quotes the words that a POSIX shell would take apart.
func shellLine(words []string) string {
	const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_./:,+=@"
	quoted := slices.Clone(words)
	for i, word := range quoted {
		if word == "" || strings.Trim(word, plain) != "" {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}
