package input

// The limits on input. docs/input.md states them.
const (
	maxItems    = 1 << 27  // of an instance
	maxLine     = 16 << 20 // bytes of a line, a row or a JSON string
	maxColumns  = 1 << 14  // cells of a row or keys of an item: as wide as a worksheet
	maxNesting  = 64       // JSON arrays and objects within each other
	maxDecimals = 18       // the largest power of ten within 63 bits

	// Gzip may unpack to freeUnpacked bytes plus maxExpansion times what was
	// read of it, and never past maxUnpacked. Real instances shrink about
	// threefold and a bomb a thousandfold, so a bomb is refused early.
	freeUnpacked = 64 << 20
	maxExpansion = 100
	maxUnpacked  = 16 << 30
)
