// Package limit holds the limits on input. docs/input.md states them.
package limit

// The limits.
const (
	Items    = 1 << 27   // of an instance
	Line     = 16 << 20  // bytes of a line, a row or a JSON string
	Columns  = 1 << 14   // cells of a row or keys of an item: as wide as a worksheet
	Nesting  = 64        // JSON arrays and objects within each other
	Decimals = 18        // the largest power of ten within 63 bits
	Workbook = 256 << 20 // bytes of a workbook, which is held in memory

	// A header is sought among the first rows, as far as either of these allows.
	HeadRows  = 100
	HeadBytes = 1 << 20

	// Gzip and workbooks may unpack to FreeUnpacked bytes plus MaxExpansion times
	// what was read, and never past MaxUnpacked. Real instances shrink about
	// threefold and a bomb a thousandfold, so a bomb is refused early.
	FreeUnpacked = 64 << 20
	MaxExpansion = 100
	MaxUnpacked  = 16 << 30
)
