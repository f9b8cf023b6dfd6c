package source

import "knapipe/format"

// The limits on input. docs/input.md states them.
const (
	MaxItems        = 1 << 27   // of an instance
	MaxLine         = 16 << 20  // bytes of a line, a row or a JSON string
	MaxColumns      = 1 << 14   // cells of a row or keys of an item: as wide as a worksheet
	MaxNesting      = 64        // JSON values or XML elements within each other
	MaxDecimals     = 18        // the largest power of ten within 63 bits
	MaxLimits       = 1 << 10   // columns with a limit
	MaxWaiting      = 1 << 18   // numbers such as 1.200 before the decimal mark must be known
	MaxProjectCells = 1 << 21   // of a participatory budget, which are held until the ballots are read
	MaxWorkbook     = 256 << 20 // bytes of a workbook, which is held in memory

	// Within a workbook.
	MaxSharedText = 1 << 30 // bytes
	MaxParts      = 1 << 16 // that one part refers to; any further ones are not read
	MaxMerged     = 1 << 20 // areas of a sheet

	// A header is sought among the first rows, as far as either of these allows.
	HeadRows  = 100
	HeadBytes = 1 << 20
	// SampleRows show what a spare column holds, and SurveyRows which columns a table puts a limit on.
	// A limit that stands further down is refused, with the flag that states it.
	SampleRows = 1 << 8
	SurveyRows = 10_000

	// Gzip and workbooks may unpack to FreeUnpacked bytes plus MaxExpansion times
	// what was read, and never past MaxUnpacked. Real instances shrink about
	// threefold and a bomb a thousandfold, so a bomb is refused early.
	FreeUnpacked = 64 << 20
	MaxExpansion = 100
	MaxUnpacked  = 16 << 30
	// Items take several times the memory of their text, so those that were packed
	// are limited too. The dullest real instances need a byte for each.
	FreeItems          = 1 << 20
	ItemsPerPackedByte = 4
)

// MostUnpacked returns the limit on what so many packed bytes unpack to.
func MostUnpacked(packed int64) int64 { return min(FreeUnpacked+MaxExpansion*packed, MaxUnpacked) }

// ErrUnpacked returns the error for a kind of file that passes that limit.
func ErrUnpacked(kind, advice string) error {
	return format.Errorf(format.ErrTooLarge, "too large: the limit for %s is to unpack to %d MiB plus %d times its size, and to %d GiB at most; %s",
		kind, FreeUnpacked>>20, MaxExpansion, MaxUnpacked>>30, advice)
}

// Allows reports whether an instance may have so many items. If not, the input fails at the place.
func (s *Source) Allows(items int, at Place) bool {
	switch {
	case items > MaxItems:
		s.Exceed(at, "too many items: the limit is %d", MaxItems)
	case s.Packed != nil && int64(items) > FreeItems+ItemsPerPackedByte**s.Packed:
		s.Exceed(at, "too many items for so small a packed file: the limit is %d, and %d more for each byte; unpack it first",
			FreeItems, ItemsPerPackedByte)
	}
	return s.Failure == nil
}
