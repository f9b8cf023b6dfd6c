package kernel

// The inner loops of a dense simplex tableau, which holds its cells column after column. They have a form
// for AVX2 alone: a column is a vector or two, so wider ones would gain nothing. Neither form fuses a
// multiplication with an addition, so that every CPU rounds alike.

// Lanes divides the length of every column.
const Lanes = 4

// Eliminate adds a multiple of the pivot column, and of its loss, to each column that has a loss: scale times
// the column's cell in one row. That cell is replaced, and not added to. It returns how many multiples were not 0.
func Eliminate(cells, losses, pivot []float64, loss float64, row int, scale float64) (changed int) {
	cells, _ = cells[:len(losses)*len(pivot)], pivot[row]
	return eliminate(cells, losses, pivot, loss, row, scale)
}

func eliminateGo(cells, losses, pivot []float64, loss float64, row int, scale float64) (changed int) {
	for k := range losses {
		column := cells[k*len(pivot):][:len(pivot)]
		if times := column[row] * scale; times < 0 || times > 0 {
			for i, cell := range pivot {
				column[i] += float64(times * cell)
			}
			column[row], losses[k], changed = times*pivot[row], losses[k]+float64(times*loss), changed+1
		}
	}
	return changed
}

// Extremes raises each row's most, and lowers its least, to every one of its cells times the rate of that column.
func Extremes(cells, rates, most, least []float64) {
	extremes(cells[:len(rates)*len(most)], rates, most, least[:len(most)])
}

func extremesGo(cells, rates, most, least []float64) {
	for k, rate := range rates {
		for i, cell := range cells[k*len(most):][:len(most)] {
			if cell*rate > most[i] {
				most[i] = cell * rate
			}
			if cell*rate < least[i] {
				least[i] = cell * rate
			}
		}
	}
}
