//go:build !linux

package filter

import "os"

func widen(*os.File) {}
