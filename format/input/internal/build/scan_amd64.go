//go:build !purego

package build

// scanIntegers is Scanner.scanRow for many rows of unsigned integers of up to 16 digits,
// with one separator between them. Each column that is not nil must reach to end.
//
//go:noescape
func scanIntegers(text []byte, columns [][]int64, separator byte, row, end int) (stoppedRow, offset int)
