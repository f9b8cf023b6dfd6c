//go:build !linux

package filter

import (
	"io"
	"os"
)

func widening(file *os.File) io.Writer { return file }
