// Package trial tests a command as a replacement for one stage, and compares
// the work that it leaves with another's.
//
// The other stages run in this process. The command gets many cases as one
// stream, so that starting it costs nothing per case, and each record that it
// writes is judged on arrival: first against its own promise, then by the
// answer that it leads to.
package trial

import (
	"context"
	"slices"
	"time"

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

func (s Stage) position() int { return slices.Index([]Stage{Sort, Reduce, Partition, Combine}, s) }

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
	Groups  bool          // the drawn instances have groups
	Limits  bool          // they have further limits too
	Timeout time.Duration // the command has hung if it writes no main record for this long
	Save    string        // the file for an instance that fails
}

// The number of instances in a Test. The default takes a Python stage about ten
// seconds. A round of the greatest number still fits in memory with ease.
const (
	DefaultRuns = 10_000
	MaxRuns     = 200_000
)

// A Pass is what a command has been through without a fault.
type Pass struct {
	Instances  int       `json:"instances"`
	Cases      int       `json:"cases"`
	Unproven   int       `json:"unproven"`   // cases whose promise about x* was not tested
	Unfinished int       `json:"unfinished"` // cases whose later stages met a limit
	Tightness  Tightness `json:"tightness"`
}

// note counts a sound reply, and returns how near it came to failing.
func (p *Pass) note(ctx context.Context, c *testCase, o outcome) []reading {
	p.Cases++
	if !o.proven {
		p.Unproven++
	}
	if o.stopped() {
		p.Unfinished++
	}
	return p.Tightness.measure(ctx, c, o)
}

// Test tries the command on so many instances, each among a few kinds of
// neighbours. A failure is shrunk and saved, and the error is a *Fault.
func (t Trial) Test(ctx context.Context, runs int, seed uint64) (*Pass, error) {
	return t.steer(ctx, runs, seed, t.require)
}

// Replay is Test for given instances. It tries each among all the kinds of
// neighbours, so it meets the one that a saved failure had.
func (t Trial) Replay(ctx context.Context, instances []*format.Instance) (*Pass, error) {
	var cases []*testCase
	for _, instance := range instances {
		sub := &subject{instance: instance}
		for mix := 0; mix < mixes && (mix == 0 || instance.IsPlain()); mix++ {
			cases = append(cases, t.casesOf(sub, mix)...)
		}
	}
	pass := &Pass{Instances: len(instances)}
	if err := t.require(ctx, cases, func(c *testCase, o outcome) { pass.note(ctx, c, o) }); err != nil {
		return nil, err
	}
	return pass, nil
}

// require is try, with a failure as its error.
func (t Trial) require(ctx context.Context, cases []*testCase, note func(*testCase, outcome)) error {
	failed, err := t.try(ctx, cases, note)
	if failed != nil {
		return t.explain(ctx, cases, failed)
	}
	return err
}
