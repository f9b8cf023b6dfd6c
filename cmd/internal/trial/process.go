package trial

import (
	"context"
	"errors"
	"io"
	"os/exec"
	"strings"
	"time"
)

// The most that is read of a command's output, and kept of its standard error.
const (
	maxOutput = 1 << 30
	maxStderr = 2000
)

var errHung = errors.New("hung")

// A process is the running command. Reading it reads its output.
type process struct {
	cmd      *exec.Cmd
	ctx      context.Context // ends when the process is killed
	kill     context.CancelCauseFunc
	watchdog *time.Timer
	output   io.Reader
	ended    bool // the output has
	stderr   tail
}

// start runs the command on the input. It is killed, with all its children, if
// the watchdog runs out.
func (t Trial) start(ctx context.Context, input io.Reader) (*process, error) {
	p := new(process)
	p.ctx, p.kill = context.WithCancelCause(ctx)
	p.cmd = exec.CommandContext(p.ctx, t.Command[0], t.Command[1:]...)
	p.cmd.Stdin, p.cmd.Stderr, p.cmd.WaitDelay = input, &p.stderr, time.Second
	killAsGroup(p.cmd)
	output, err := p.cmd.StdoutPipe()
	if err == nil {
		err = p.cmd.Start()
	}
	if err != nil {
		p.kill(nil)
		return nil, err
	}
	p.output = io.LimitReader(output, maxOutput)
	p.watchdog = time.AfterFunc(t.Timeout, func() { p.kill(errHung) })
	// A child that has left the group could keep the pipe open for ever.
	context.AfterFunc(p.ctx, func() { _ = output.Close() })
	return p, nil
}

func (p *process) Read(b []byte) (int, error) {
	n, err := p.output.Read(b)
	p.ended = errors.Is(err, io.EOF)
	return n, err
}

// wait ends the process, and returns how it failed of its own accord: errHung,
// an *exec.ExitError or nil. One whose output has not ended gets only a moment.
func (p *process) wait() error {
	defer p.kill(nil)
	defer p.watchdog.Stop()
	if !p.ended {
		defer time.AfterFunc(20*time.Millisecond, func() { p.kill(nil) }).Stop()
	}
	err := p.cmd.Wait()
	switch cause := context.Cause(p.ctx); {
	case errors.Is(cause, errHung):
		return errHung
	case cause == nil && errors.As(err, new(*exec.ExitError)):
		return err
	}
	return nil
}

// A tail keeps the end of what is written to it.
type tail struct{ kept []byte }

func (t *tail) Write(b []byte) (int, error) {
	t.kept = append(t.kept, b...)
	t.kept = t.kept[max(0, len(t.kept)-maxStderr):]
	return len(b), nil
}

func (t *tail) String() string { return strings.TrimSpace(strings.ToValidUTF8(string(t.kept), "")) }
