package app

import (
	"fmt"
	"io"

	"knapipe/format"
	"knapipe/stages/combine"
)

func writeVersion(w io.Writer, name string) error {
	_, err := fmt.Fprintf(w, "%s (knapipe) %s, stream format %d, kernel %s\n",
		name, format.Release(), format.Version, combine.Kernel())
	return err
}
