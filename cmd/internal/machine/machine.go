// Package machine says how much memory there is, and how much has been used.
package machine

import (
	"runtime"
	"runtime/debug"
)

// Memory returns the bytes that this process may use: the least of the
// machine's memory and what the limits on the process leave. It is 0 if that is unknown.
func Memory() int64 { return min(memory(), mappable()) }

// Cap lowers a limit on the tables to the default under ulimit -v or -d, if
// there is one. Memory that is short only slows a process or invites a kill, so
// a user may ask for more than there is. But a refused mapping is sure to end a
// Go program, and the answer with it.
func Cap(limit int64) int64 { return min(limit, mappable()/2) }

// CollectAt has the collector keep the heap within a limit on the tables. Left to itself,
// it lets dead tables pile up to the size of the live ones.
func CollectAt(limit int64) {
	const leastHeap = 32 << 20
	debug.SetMemoryLimit(max(limit, leastHeap))
}

// PeakMemory returns the most bytes that this process has held at once.
func PeakMemory() int64 {
	if peak := peakResident(); peak > 0 {
		return peak
	}
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.Sys) // all that the runtime has asked for, touched or not
}
