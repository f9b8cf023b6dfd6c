package app

import (
	"os"
	"runtime"
	"runtime/debug"
)

// ballast is never touched, so it takes no memory. The collector counts it as
// live, and so lets that much garbage gather between its runs.
var ballast []byte //nolint:unused // only the collector reads it

// delayCollector keeps the garbage collector from running on a small heap, where
// it costs more than many instances do. A large heap still stays within about
// twice what is live.
func delayCollector() {
	if os.Getenv("GOGC") != "" {
		return
	}
	usual := debug.SetGCPercent(1600)
	runtime.AddCleanup(new(*byte), func(percent int) {
		ballast = make([]byte, 16<<20)
		debug.SetGCPercent(percent)
	}, usual)
}
