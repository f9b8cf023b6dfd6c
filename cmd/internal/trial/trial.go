// Package trial tests a command as a replacement for one stage.
//
// The other stages run in this process. The command gets all the cases as one
// stream, so that starting it costs nothing per case, and each record that it
// writes is judged on arrival: first against its own promise, then by the
// answer that it leads to.
package trial

import (
	"context"
	"fmt"
	"io"
	"time"

	"knapipe/cmd/internal/summary"
	"knapipe/format"
)

// A Stage names the stage that the command replaces.
type Stage string

// The stages.
const (
	Sort      Stage = "sort"
	Reduce    Stage = "reduce"
	Partition Stage = "partition"
	Combine   Stage = "combine"
)

// writes returns the kind of record that the stage makes.
func (s Stage) writes() format.Kind {
	return map[Stage]format.Kind{
		Sort: format.KindSorted, Reduce: format.KindReduced, Partition: format.KindPartitioned, Combine: format.KindSolved,
	}[s]
}

// DefaultTimeout is a Trial.Timeout that leaves an interpreter time to start.
const DefaultTimeout = 5 * time.Second

// A Trial says what to try, and how.
type Trial struct {
	Stage   Stage
	Command []string      // the program and its arguments
	JSON    bool          // the command reads JSON lines, not msgpack
	Timeout time.Duration // the command has hung if it writes no main record for this long
	Save    string        // the file for an instance that fails
}

// MaxRuns is the most instances that Test can take: all are in memory at once.
const MaxRuns = 200_000

// Test tries the command on random instances, each among a few kinds of
// neighbours, and reports success on w. A failure is shrunk and saved, and the
// error explains it.
func (t Trial) Test(ctx context.Context, w io.Writer, runs int, seed uint64) error {
	var cases []*testCase
	for i, instance := range draw(t.Stage, runs, seed) {
		cases = append(cases, t.casesOf(instance, i%mixes)...)
	}
	return t.test(ctx, w, runs, cases)
}

// Replay is Test for given instances. It tries each among all the kinds of
// neighbours, so it meets the one that a saved failure had.
func (t Trial) Replay(ctx context.Context, w io.Writer, instances []*format.Instance) error {
	var cases []*testCase
	for mix := range mixes {
		for _, instance := range instances {
			cases = append(cases, t.casesOf(instance, mix)...)
		}
	}
	return t.test(ctx, w, len(instances), cases)
}

func (t Trial) test(ctx context.Context, w io.Writer, instances int, cases []*testCase) error {
	outcomes, failed, err := t.try(ctx, cases)
	if err != nil {
		return err
	}
	if failed != nil {
		return t.explain(ctx, cases, failed)
	}
	report := fmt.Sprintf("passed: %s, in %s cases with default and --paper neighbours\n",
		summary.Counted(int64(instances), "instance", "instances"), summary.Number(int64(len(cases))))
	var unproven, unfinished int64
	for _, o := range outcomes {
		if !o.proven {
			unproven++
		}
		if o.stopped {
			unfinished++
		}
	}
	if unproven > 0 {
		report += fmt.Sprintf("Not checked in %s of them: the promise about x*. That takes a record, and a small one.\n", summary.Number(unproven))
	}
	if unfinished > 0 {
		report += fmt.Sprintf("Not checked in %s of them: the answer. The later stages met a limit.\n", summary.Number(unfinished))
	}
	_, err = io.WriteString(w, report)
	return err
}
