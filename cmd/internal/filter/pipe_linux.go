package filter

import (
	"os"

	"golang.org/x/sys/unix"
)

// pipeSize is the most that Linux grants by default. It holds a whole rows
// record, so that two stages need not take turns within one.
const pipeSize = 1 << 20

// widen enlarges a pipe. A refusal, or a file that is no pipe, costs only speed.
func widen(file *os.File) { _, _ = unix.FcntlInt(file.Fd(), unix.F_SETPIPE_SZ, pipeSize) }
