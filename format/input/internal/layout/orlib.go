package layout

// Beasley's OR-Library has two layouts for several capacities. Their numbers run
// on from line to line, and the published optimum is not read.
//
// The first may begin with the number of instances. Each has "n m optimum", n profits,
// m rows of n weights, and m capacities. The second is that of the file mknap2. After some
// prose, each instance has a line "problem NAME", then "m n", the profits, the capacities,
// the weights, and its optimum.

import (
	"bytes"
	"strconv"
	"strings"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/source"
)

func isORLibrary(src *source.Source, s *build.Settings) bool {
	line := src.NextContent()
	width := numbersIn(line)
	switch {
	case width == 0:
		return line != nil && !s.Lines && nextProblem(src, line, 2*source.HeadRows) != ""
	case s.Columns.List != "":
		return false
	case width == 2: // one problem of the second layout, with its n or ten profits on a line
		n := string(bytes.Fields(line)[1])
		if !src.MayPause() {
			width = numbersIn(src.NextContent())
		}
		return width == 10 || width > 3 && n == strconv.Itoa(width)
	case width == 1:
		line = src.NextContent()
	case s.Capacity != "":
		return false
	}
	if numbersIn(line) != 3 {
		return false
	}
	// Jooken's rows all have three numbers, and start with ids that count up.
	n, _ := asSize(bytes.Fields(line)[0])
	line = src.NextContent()
	width = numbersIn(line)
	return n > 1 && width > 1 && (width != 3 || n == 3 && string(bytes.Fields(line)[0]) != "4")
}

// nextProblem passes a line "problem NAME" over a rule of plus signs, and returns that name. It looks from
// a line that has been read up to the one with a number, or without a limit if that is 0.
func nextProblem(src *source.Source, line []byte, last int) string {
	for line != nil && (last == 0 || src.Line < last && !src.MayPause()) {
		name, isProblem := strings.CutPrefix(string(line), "problem ")
		if line = src.NextContent(); isProblem && bytes.HasPrefix(line, []byte("+++")) {
			return name
		}
	}
	return ""
}

type orLibrary struct {
	stream
	firstWidth int // the numbers on the file's first line: none before names, one for the instances, or else the sizes
	instances  int // that the file announces
}

func (l *orLibrary) read(b *build.Builder) bool {
	l.b, l.separators = b, " \t"
	if !l.more() {
		return b.Index < l.instances && l.readInstance() // which is then cut short
	}
	if b.Index == 0 {
		if l.firstWidth = numbersIn(l.rest); l.firstWidth == 1 {
			l.instances = readSize(b, l.next())
		}
	}
	if l.firstWidth == 0 {
		name := nextProblem(b.Src, l.rest, 0)
		if name == "" {
			return false
		}
		b.Name, l.rest = name, nil
	}
	return l.readInstance()
}

func (l *orLibrary) readInstance() bool {
	b, isSecond := l.b, l.firstWidth == 0 || l.firstWidth == 2
	n, m := readSize(b, l.next()), readSize(b, l.next())
	if isSecond {
		n, m = m, n
	} else {
		l.next()
	}
	if !b.Src.Stopped && (m < 1 || m > source.MaxLimits) {
		b.Src.Exceed(b.Src.Here(), "%d capacities are none or too many: the limit is %d", m, source.MaxLimits)
	}
	l.readColumn(b.Use(heading.Profit), n)
	var columns []*build.Column
	var capacities []build.Field
	for _, isWeights := range [...]bool{!isSecond, isSecond} {
		for k := 0; k < m && !b.Src.Stopped; k++ {
			if isWeights {
				columns = append(columns, b.Dimension(k))
				l.readColumn(columns[k], n)
			} else {
				capacities = append(capacities, l.next().Clone())
			}
		}
	}
	for k := range min(len(columns), len(capacities)) {
		b.StateCapacity(columns[k], capacities[k])
	}
	if isSecond {
		l.next()
	}
	l.finish(b.Index+1 == l.instances && !b.Src.Live)
	return true
}
