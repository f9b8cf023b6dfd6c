// Package tuning says what each operation counts as in the unit of work that all stages, bounds and
// methods share. Any other tuned number stands beside the code that it steers. None bears on the optimum.
package tuning

import (
	"knapipe/stages/internal/exact"
)

// What each operation counts as. A unit of work is about a nanosecond: these were
// measured on the machine of docs/performance.md.
const (
	ScanWork    = 5   // one run, in a pass that works out its loss
	SortWork    = 100 // one element of a sort
	LookupWork  = 20  // one binary search
	StateWork   = 6   // one state of a list, in one step
	StepWork    = 100 // a step of a sweep, apart from its states
	MarkWork    = 10  // one entry of a traceback
	BitsetWork  = 1   // a block of 64 cells of one bit
	Table32Work = 3   // of 32 bits
	Table64Work = 6   // of 64 bits

	// BytesPerWork is how much fresh memory a unit pays for, in page faults.
	BytesPerWork = 10
	// CachedBlocks is the size from which a table is bound by memory, and costs double.
	CachedBlocks = 1 << 13
)

// BlocksWork returns the work of a pass over so many blocks of a table.
func BlocksWork(blocks, each int64) int64 {
	return exact.MulSat(blocks+max(blocks-CachedBlocks, 0), each)
}

// ContextInterval is the work between looks at the context: a millisecond.
const ContextInterval = 1 << 20

// What the stages' own passes count as, with taking a record in and passing it on.
const (
	RecordWork  = 2000 // any record, in each stage
	RowWork     = 40   // a row of the input: checking it, and finding its item
	OrderWork   = 100  // a distinct item, in the sort
	SieveWork   = 15   // a sorted item, in the reduce stage
	ListingWork = 100  // an open run, in each stage that handles it
)
