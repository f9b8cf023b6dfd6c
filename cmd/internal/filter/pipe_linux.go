package filter

import (
	"io"
	"os"

	"golang.org/x/sys/unix"
)

const (
	narrowPipe = 64 << 10 // what a new pipe holds
	// widePipe is the most that Linux grants by default. It holds a whole rows
	// record, so that two stages need not take turns within one.
	widePipe = 1 << 20
)

// widening returns a writer that enlarges a pipe once the stream proves long. A
// user has a quota of pipe memory, which a batch of short streams should not use up.
func widening(file *os.File) io.Writer { return &pipe{file: file} }

type pipe struct {
	file    *os.File
	written int // up to the point of widening
}

func (p *pipe) Write(data []byte) (int, error) {
	if p.written <= narrowPipe {
		p.written += len(data)
		if p.written > narrowPipe {
			// A refusal, or a file that is no pipe, costs only speed.
			_, _ = unix.FcntlInt(p.file.Fd(), unix.F_SETPIPE_SZ, widePipe)
		}
	}
	return p.file.Write(data)
}
