//go:build !linux

package machine

import "math"

// mappable knows of no limit on addresses outside Linux.
func mappable() int64 { return math.MaxInt64 }
