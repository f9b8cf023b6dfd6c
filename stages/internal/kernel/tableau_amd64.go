//go:build !purego

package kernel

func eliminate(cells, losses, pivot []float64, loss float64, row int, scale float64) int {
	if active == nil {
		return eliminateGo(cells, losses, pivot, loss, row, scale)
	}
	return eliminateAVX2(cells, losses, pivot, loss, row, scale)
}

func extremes(cells, rates, most, least []float64) {
	if active == nil {
		extremesGo(cells, rates, most, least)
		return
	}
	extremesAVX2(cells, rates, most, least)
}

//go:noescape
func eliminateAVX2(cells, losses, pivot []float64, loss float64, row int, scale float64) int

//go:noescape
func extremesAVX2(cells, rates, most, least []float64)
