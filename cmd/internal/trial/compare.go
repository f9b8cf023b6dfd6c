package trial

import (
	"context"
	"fmt"
	"slices"
	"time"

	"knapipe/format"
)

// A Contest sets a command beside a baseline.
type Contest struct {
	Trial
	Baseline []string // the program and its arguments
}

// A Setting names the combine stage that the records go to. The default one
// proves bounds of its own, which hide much of what a record is worth. The
// paper's does just the work that the record leaves it.
type Setting string

const (
	defaultSetting Setting = "default"
	paperSetting   Setting = "paper"
)

func (s Stage) settings() []Setting {
	if s == Reduce || s == Partition {
		return []Setting{defaultSetting, paperSetting}
	}
	return []Setting{defaultSetting}
}

// A Match is what the two commands made of one instance.
type Match struct {
	Instance string  `json:"instance"`
	Setting  Setting `json:"combine"`
	Baseline Run     `json:"baseline"`
	Yours    Run     `json:"yours"`
}

// A Run is what one command made of an instance.
type Run struct {
	// Finished is false if a limit was met. The costs are then only lower bounds.
	Finished bool `json:"finished"`
	// What reached the combine stage. The sums are floats, as they may pass 63 bits.
	Items  int64   `json:"items"`
	Copies float64 `json:"copies"`
	Delta  float64 `json:"delta"`
	// What the combine stage counted.
	Work  int64 `json:"work"`
	Cells int64 `json:"cells"`

	StageSeconds float64 `json:"stage_seconds"` // with the start of its process
	LaterSeconds float64 `json:"later_seconds"`
}

// Compare runs both commands on each instance in each setting. It judges their
// replies as Test does, except that a slow command is only unfinished.
func (c Contest) Compare(ctx context.Context, instances []*format.Instance) ([]Match, error) {
	subjects := make([]*subject, len(instances))
	for i, instance := range instances {
		subjects[i] = newSubject(instance)
	}
	var matches []Match
	for _, setting := range c.Stage.settings() {
		for _, sub := range subjects {
			m, err := c.match(ctx, sub, setting)
			if err != nil {
				return nil, err
			}
			matches = append(matches, m)
		}
	}
	return matches, nil
}

func (c Contest) match(ctx context.Context, sub *subject, setting Setting) (Match, error) {
	m := Match{Instance: sub.instance.Name, Setting: setting}
	tried := &testCase{subject: sub, neighbours: alike("", false), large: true}
	tried.combine.Paper = setting == paperSetting
	if err := tried.prepare(ctx, c.Stage); err != nil {
		return m, err
	}
	yours := c.Trial
	yours.Timeout *= 2 // by default, as long as the later stages get
	baseline := yours
	baseline.Command = c.Baseline

	failed, err := baseline.time(ctx, tried, &m.Baseline)
	if failed != nil {
		return m, fmt.Errorf("the baseline failed on %q:\n\n%s", m.Instance, indent(failed.reason+"\n"+failed.stderr))
	}
	if err != nil {
		return m, err
	}
	if failed, err = yours.time(ctx, tried, &m.Yours); failed != nil {
		return m, c.explain(ctx, []*testCase{tried}, failed)
	}
	return m, err
}

// time runs the command on one prepared case, and fills in the run.
func (t Trial) time(ctx context.Context, c *testCase, run *Run) (*failure, error) {
	started := time.Now()
	failed, err := t.converse(ctx, []*testCase{c}, func(c *testCase, r reply) error {
		run.StageSeconds = time.Since(started).Seconds()
		o, err := t.judge(ctx, c, r)
		run.fill(o)
		return err
	})
	if failed != nil && failed.hung {
		*run = Run{StageSeconds: t.Timeout.Seconds()}
		return nil, nil
	}
	return failed, err
}

func (r *Run) fill(o outcome) {
	r.Finished, r.LaterSeconds = !o.stopped(), o.later.Seconds()
	if o.solved != nil {
		r.Work, r.Cells = o.solved.Work, o.solved.Cells
	}
	if p := o.partitioned; p != nil {
		r.Items = int64(len(slices.Compact(slices.Clone(p.Item))))
		for _, count := range p.Count {
			r.Copies += float64(count)
		}
		for _, part := range p.Parts {
			r.Delta += float64(part.Delta)
		}
	}
}
