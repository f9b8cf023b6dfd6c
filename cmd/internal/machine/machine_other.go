//go:build !linux && !darwin && !windows

package machine

func memory() int64       { return 0 }
func peakResident() int64 { return 0 }
