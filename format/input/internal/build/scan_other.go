//go:build !amd64 || purego

package build

// scanIntegers leaves every row to Scanner.scanRow.
func scanIntegers(_ []byte, _ [][]int64, _ byte, row, _ int) (stoppedRow, offset int) { return row, 0 }
