package trial

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"knapipe/cmd/internal/view"
	"knapipe/format"
)

// A Contest sets a command beside a baseline.
type Contest struct {
	Trial
	Baseline []string // the program and its arguments
}

// A Setting names the neighbours that run with --paper. The default ones hide much of what a
// stage is worth, as each makes the usual arguments again. The paper's do just what they must.
type Setting string

const (
	allDefault   Setting = "default"
	paperReduce  Setting = "paper-reduce"
	paperCombine Setting = "paper-combine"
	paperLater   Setting = "paper-later"
	paperBoth    Setting = "paper-both"
)

// settings lists those of each stage's comparison. The stage's own work shows best in the last.
var settings = map[Stage][]Setting{
	Sort:      {allDefault},
	Reduce:    {allDefault, paperCombine, paperLater},
	Partition: {allDefault, paperCombine, paperBoth},
	Combine:   {allDefault, paperReduce},
}

var phrases = map[Setting]string{
	allDefault: "among the default stages", paperReduce: "after kn-reduce --paper",
	paperCombine: "before kn-combine --paper", paperLater: "before --paper stages", paperBoth: "between --paper stages",
}

// A Match is what the two commands made of one instance.
type Match struct {
	Instance string  `json:"instance"`
	Setting  Setting `json:"setting"`
	Baseline Run     `json:"baseline"`
	Yours    Run     `json:"yours"`
}

func (m Match) finished() bool { return m.Baseline.Finished && m.Yours.Finished }

// A Run is what one command made of an instance.
type Run struct {
	// Finished is false if a limit was met. The costs are then only lower bounds.
	Finished bool `json:"finished"`
	// What reached the combine stage. The sums are floats, as they may pass 63 bits.
	Items  int64   `json:"items"`
	Copies float64 `json:"copies"`
	Delta  float64 `json:"delta"`
	// Work is what the stages after the command counted or, if it is the last, what it says of itself.
	Work  int64 `json:"work"`
	Cells int64 `json:"cells"` // of the combine stage
	// EarlierWork is that of the stages before the command. OwnWork is what a command
	// that is not the last adds to the account, if anything.
	EarlierWork int64 `json:"earlier_work"`
	OwnWork     int64 `json:"own_work"`

	StageSeconds float64 `json:"stage_seconds"` // with the start of its process
	LaterSeconds float64 `json:"later_seconds"`
}

func (r Run) seconds() float64 { return r.StageSeconds + r.LaterSeconds }

// Compare runs both commands on each instance in each setting. It judges their replies as Test does,
// except that a command which is slow, or stops at a limit of its own, is only unfinished. If the
// instances get harder, it skips those after the first on which either command is slow.
func (c Contest) Compare(ctx context.Context, instances []*format.Instance, harder bool) (matches []Match, skipped int, err error) {
	const slowSeconds = 3 // which keeps a dozen samples from taking minutes
	for i, instance := range instances {
		some, err := c.matches(ctx, instance, settings[c.Stage]...)
		if err != nil {
			return nil, 0, err
		}
		matches = append(matches, some...)
		if harder && slices.ContainsFunc(some, func(m Match) bool { return !m.finished() || max(m.Baseline.seconds(), m.Yours.seconds()) > slowSeconds }) {
			return matches, len(instances) - 1 - i, nil
		}
	}
	return matches, 0, nil
}

// matches leaves out a setting in which the earlier stages leave nothing to decide, or no --paper stage takes the instance.
func (c Contest) matches(ctx context.Context, instance *format.Instance, settings ...Setting) (matches []Match, err error) {
	sub := &subject{instance: instance}
	for _, setting := range settings {
		if setting != allDefault && !instance.IsPlain() {
			continue
		}
		tried := &testCase{subject: sub, neighbours: alike("", false), large: true}
		tried.reduce.Paper = setting == paperReduce || setting == paperBoth
		tried.partition.Paper = setting == paperLater
		tried.combine.Paper = setting != allDefault && setting != paperReduce
		if err := tried.prepare(ctx, c.Stage); err != nil {
			return nil, err
		} else if tried.given != nil && tried.given.Len() == 0 {
			continue
		}
		m := Match{Instance: instance.Name, Setting: setting}
		// Where the clock decides, the quickest of three quick rounds is the least disturbed.
		for round := 0; round == 0 || round < 3 && measureOf(c.Stage, []Match{m}) == byTime && m.finished() && m.Baseline.seconds()+m.Yours.seconds() < 1; round++ {
			if err := c.round(ctx, tried, &m); err != nil {
				return nil, err
			}
		}
		matches = append(matches, m)
	}
	return matches, nil
}

// round runs each command once.
func (c Contest) round(ctx context.Context, tried *testCase, m *Match) error {
	yours := c.Trial
	yours.Timeout *= 2 // by default, as long as the later stages get
	baseline := yours
	baseline.Command = c.Baseline
	failed, err := baseline.time(ctx, tried, &m.Baseline)
	if failed != nil {
		return fmt.Errorf("the baseline failed on %q:\n\n%s", m.Instance, indent(failed.reason+"\n"+failed.stderr))
	} else if err != nil {
		return err
	}
	if failed, err = yours.time(ctx, tried, &m.Yours); failed != nil {
		return c.explain(ctx, []*testCase{tried}, failed)
	}
	return err
}

// time runs the command on one prepared case. The run replaces the best so far, unless that is finished and quicker.
func (t Trial) time(ctx context.Context, c *testCase, best *Run) (*failure, error) {
	var run Run
	var wrong *failure
	started := time.Now()
	failed, err := t.converse(ctx, []*testCase{c}, func(c *testCase, r reply) error {
		run.StageSeconds = time.Since(started).Seconds()
		o, err := t.judge(ctx, c, r)
		run.fill(c, o)
		if r.record == nil && errors.As(err, new(wrongReply)) {
			// Only the exit status tells whether a bare number claims to be optimal.
			wrong, err = &failure{judged: true, reason: err.Error()}, nil
		}
		return err
	})
	if failed != nil && (failed.hung || failed.stopped && t.Stage == Combine) {
		run, wrong, failed = Run{StageSeconds: time.Since(started).Seconds()}, nil, nil
	}
	if !best.Finished || run.Finished && run.seconds() < best.seconds() {
		*best = run
	}
	return cmp.Or(wrong, failed), err
}

// spentBefore returns the part of a record's work that came before the combine stage, or 0 for no record.
// A foreign stage may add to the account that it was given, leave it alone or drop it. If the
// pieces of a solved record do not add up to its work, then that is the last stage's own figure.
func spentBefore(r *view.Record) (work int64) {
	if r == nil {
		return 0
	}
	var total int64
	for _, stage := range r.ByStage() {
		if total += stage.Work; stage.Stage != string(Combine) {
			work += stage.Work
		}
	}
	if total != r.Work {
		return 0
	}
	return work
}

func (r *Run) fill(c *testCase, o outcome) {
	r.Finished, r.LaterSeconds = !o.stopped(), o.later.Seconds()
	if work := spentBefore(o.record); o.solved != nil {
		r.EarlierWork = spentBefore(c.given)
		r.OwnWork, r.Work, r.Cells = max(work-r.EarlierWork, 0), max(o.solved.Work-work, 0), o.solved.Cells
	}
	if p := o.partitioned; p != nil {
		r.Items, r.Copies = int64(len(slices.Compact(slices.Clone(p.Item)))), float64(view.Add(p.Count...))
		for _, part := range p.Parts {
			if r.Delta += float64(part.Up); part.Min != nil {
				r.Delta += float64(part.Down)
			}
		}
	}
}

// add counts another run in.
func (r *Run) add(other Run) {
	r.Finished = r.Finished && other.Finished
	r.Items, r.Copies, r.Delta = r.Items+other.Items, r.Copies+other.Copies, r.Delta+other.Delta
	r.Work, r.Cells = r.Work+other.Work, r.Cells+other.Cells
	r.EarlierWork, r.OwnWork = r.EarlierWork+other.EarlierWork, r.OwnWork+other.OwnWork
	r.StageSeconds, r.LaterSeconds = r.StageSeconds+other.StageSeconds, r.LaterSeconds+other.LaterSeconds
}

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
