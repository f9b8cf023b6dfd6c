package machine

import "golang.org/x/sys/unix"

func memory() int64 {
	size, _ := unix.SysctlUint64("hw.memsize")
	return int64(size)
}

func peakResident() int64 {
	var usage unix.Rusage
	_ = unix.Getrusage(unix.RUSAGE_SELF, &usage)
	return usage.Maxrss
}
