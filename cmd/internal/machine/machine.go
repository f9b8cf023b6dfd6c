// Package machine says how much memory there is, and how much has been used.
package machine

import "runtime"

// Memory returns the bytes that this process may use: the least of the
// machine's memory and any limit on the process. It is 0 if that is unknown.
func Memory() int64 { return memory() }

// PeakMemory returns the most bytes that this process has held at once.
func PeakMemory() int64 {
	if peak := peakResident(); peak > 0 {
		return peak
	}
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.Sys) // all that the runtime has asked for, touched or not
}
