package trial

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
)

// A failure is what went wrong in one run of the command.
type failure struct {
	// index is the case that was judged wrong, or else the first without a
	// reply, or else 0. A command that buffers its output may have failed later.
	index   int
	judged  bool
	hung    bool
	stopped bool // it exited as kn-combine does at a limit
	reason  string
	stderr  string
}

// stoppedStatus is the exit status of a search that has met a limit.
const stoppedStatus = 3

// try runs the command once on all the cases, and judges its replies until one
// is wrong. It hands the sound ones to note. The error is for trouble that is
// not the command's fault.
func (t Trial) try(ctx context.Context, cases []*testCase, note func(*testCase, outcome)) (*failure, error) {
	for _, c := range cases {
		if err := c.prepare(ctx, t.Stage); err != nil {
			return nil, err
		}
	}
	return t.converse(ctx, cases, func(c *testCase, r reply) error {
		o, err := t.judge(ctx, c, r)
		if err == nil {
			note(c, o)
		}
		return err
	})
}

// converse runs the command on prepared cases, and hands each reply to take.
func (t Trial) converse(ctx context.Context, cases []*testCase, take func(*testCase, reply) error) (*failure, error) {
	var input bytes.Buffer
	if err := t.writeInput(&input, cases); err != nil {
		return nil, err
	}
	p, err := t.start(ctx, &input)
	if err != nil {
		return nil, err
	}
	taken, unreadable, err := t.listen(p, cases, take)
	exit := p.wait()
	failed := &failure{index: taken % len(cases), stderr: p.stderr.String()}
	switch {
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case errors.As(err, new(wrongReply)):
		failed.judged, failed.reason = true, err.Error()
	case err != nil:
		return nil, err
	case errors.Is(exit, errHung):
		failed.hung, failed.reason = true, fmt.Sprintf("hang: it neither answered nor ended in %v", t.Timeout)
	case exit != nil:
		failed.stopped, failed.reason = p.cmd.ProcessState.ExitCode() == stoppedStatus, "crash: "+exit.Error()
	case unreadable != nil:
		failed.reason = "bad output: " + unreadable.Error()
	default:
		return nil, nil
	}
	return failed, nil
}

// listen hands over replies until the output ends, is unreadable, or take fails.
func (t Trial) listen(p *process, cases []*testCase, take func(*testCase, reply) error) (taken int, unreadable, err error) {
	for next := t.readReplies(p.ctx, p); ; taken++ {
		r, err := next()
		switch {
		case errors.Is(err, io.EOF) && taken < len(cases):
			return taken, errors.New("it ends without a result for the instance"), nil
		case errors.Is(err, io.EOF):
			return taken, nil, nil
		case err != nil:
			return taken, err, nil
		case r.record != nil && r.kind != t.Stage.writes():
			return taken, fmt.Errorf("a %s record, but a %s stage writes %s ones", r.kind, t.Stage, t.Stage.writes()), nil
		case taken == len(cases):
			return taken, errors.New("it has more results than there are instances"), nil
		}
		p.watchdog.Stop() // the time of judging is not the command's
		if err := take(cases[taken], r); err != nil {
			return taken, nil, err
		}
		p.watchdog.Reset(t.Timeout)
	}
}
