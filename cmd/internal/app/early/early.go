// Package early puts the heap on huge pages before the libraries initialise
// themselves, which would otherwise take a third of a command's page faults.
//
// Go initialises a package once its imports are done, in order of their names.
// This one imports next to nothing, so it runs before os, unicode and the rest.
package early

import "knapipe/format/pages"

var _ = pages.Make[byte](64)
