package app

import (
	"os"
	"runtime"
	"runtime/debug"
)

// delayCollector puts off the first garbage collection until the heap is 16
// times as large as usual, about 64 MiB. Starting the collector costs more than
// many instances do. From then on it keeps its usual pace, which bounds the heap
// at twice what is live.
func delayCollector() {
	if os.Getenv("GOGC") != "" {
		return
	}
	usual := debug.SetGCPercent(1600)
	runtime.AddCleanup(new(*byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
