// Package early puts a command's heap on huge pages, and does so before the
// libraries initialise themselves, which would otherwise take a third of the
// command's page faults.
//
// Go initialises a package once its imports are done, in order of their names.
// This one imports next to nothing, so it runs before os, unicode and the rest.
package early

import "knapipe/format/pages"

func init() { //nolint:gochecknoinits // main would be too late
	pages.UseHuge()
	pages.Make[byte](64) // any column brings the heap around it along
}
