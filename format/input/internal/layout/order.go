package layout

// Some collections begin "capacity n", on one line or two. Nothing marks such a
// file, so its rows decide. As many rows as the smaller number says are items in
// either order, and are read at full speed. A look at what follows them then
// shows which order fits. The usual one wins whenever it does, or may.

import (
	"bytes"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/source"
)

const (
	// shortLook is as far as to look where the usual order is likely. It is one buffer.
	shortLook = 64 << 10
	// longLook is nearly all that a source holds back, and enough for a million rows.
	longLook = source.MaxLine - 1<<20
)

// settleOrder begins the first instance of a file, and makes the variant capacityFirst if only that fits.
func (l *plain) settleOrder(b *build.Builder, first, second build.Field) {
	src := b.Src
	usual, mayBeUsual := asSize(first.Text)
	swapped, mayBeSwapped := asSize(second.Text)
	if !mayBeSwapped || swapped == 0 || mayBeUsual && usual == swapped {
		return
	}
	l.n, l.announced = usual, first.At
	if !mayBeUsual {
		l.n = swapped
	}
	l.rowSet.read(b, min(l.n, swapped), l.usualRoles)
	if src.Stopped && !mayBeUsual {
		b.Err = nil // neither order fits, and the fault is told as one of the usual
	}
	// A file in the usual order whose capacity is below n is spared a second pass, if it is long or has just the lines that it needs.
	rest := bytes.TrimSpace(src.Unread())
	if missing := l.n - b.Rows; missing > 0 && (src.Size > shortLook || len(rest) > 0 && bytes.Count(rest, []byte{'\n'})+1 == missing) {
		return
	}
	var asUsual survey
	if mayBeUsual {
		asUsual = l.survey(src, usual, usual-b.Rows, 0, shortLook)
	}
	switch {
	case asUsual.fits && !asUsual.isUneven && b.Rows+asUsual.lines == swapped:
		b.Note(source.Place{Line: first.At.Line}, "read as several instances, the first with %s and the capacity %d; the rows also fit one "+
			"with the capacity %d and %s, which {Format} capacity-first reads", source.Plural(usual, "item"), swapped, usual, source.Plural(swapped, "item"))
	case (asUsual.fails || !mayBeUsual) && l.survey(src, swapped, swapped-b.Rows, 1, longLook).fits:
		// A file with its header the other way round often has its rows so too.
		advice := ""
		if b.Settings.Columns.List == "" && len(l.roles) != 1 {
			advice = "; a row has the profit before the weight, unless {Columns} says otherwise"
		}
		b.Note(source.Place{Line: first.At.Line}, "read as the capacity %s and then %s, since the rows fit only that order"+advice,
			first.Text, source.Plural(swapped, "item"))
		l.variant = capacityFirst
	}
}

// checkSurplus refuses an instance after which come more lines like its rows, unless those are further instances.
func (l *plain) checkSurplus(b *build.Builder) {
	position := 0
	if l.variant == capacityFirst {
		position = 1
	}
	if b.Src.Line < l.surveyed || b.Rows == 0 {
		return
	}
	rest := l.survey(b.Src, l.n, 0, position, 0)
	l.surveyed = b.Src.Line + rest.lines
	if rest.fails && !rest.isUneven {
		b.Abort(l.announced, "announces %s, but more rows follow line %d, and they are no further instances: "+
			"correct the number, or give {Format} capacity-first if it is the capacity", source.Plural(l.n, "item"), b.Src.Line)
	}
}

// A survey is what a look at the rest of a file has shown.
type survey struct {
	fits, fails bool // the file ends with an instance, or cannot; neither if the look ended before that showed
	lines       int  // that were passed
	isUneven    bool // they differ in width, and so are not all items
}

// survey follows the file from header to header, where n stands at a position among the two numbers. It starts in an instance of
// n items that lacks so many rows. If the next has as many items, as in a file of benchmarks, it looks no further than patience.
func (l *plain) survey(src *source.Source, n, rows, position, patience int) (s survey) {
	width, lastWidth, reach, isFirst := len(l.roles), len(l.roles), longLook, true
	var sizes []int // of a header, with −1 for a number that is none
	src.LookAhead(func() {
		for !s.fails && src.Ahead() <= reach {
			isBetween := rows == 0 && len(sizes) == 0
			// A pipe may pause after an instance until that has been answered.
			if s.fits = isBetween && src.MayPause(); s.fits {
				return
			}
			line := src.NextContent()
			l.fields = split(l.fields, src, line, ' ')
			if line == nil {
				s.fits, s.fails = isBetween, !isBetween
				return
			}
			s.lines, s.isUneven, lastWidth = s.lines+1, s.isUneven || lastWidth > 0 && lastWidth != len(l.fields), len(l.fields)
			switch {
			case rows > 0:
				s.fails, rows, width = width > 0 && width != len(l.fields), rows-1, len(l.fields)
			case isBetween && isSolution(line, n, width):
			case len(sizes) == 1 && len(l.fields) > 1 && position == 0:
				s.fits = true // n alone, and then a row: Jooken's layout, which has no other order
				return
			default:
				if sizes = appendSizes(sizes, l.fields); len(sizes) < 2 {
					continue
				}
				if isFirst && sizes[position] == n {
					reach = patience
				}
				s.fails = len(sizes) > 2 || sizes[position] < 0
				n, rows, width, sizes, isFirst = sizes[position], sizes[position], 0, sizes[:0], false
			}
		}
	})
	return s
}

func appendSizes(sizes []int, fields []build.Field) []int {
	for _, f := range fields {
		if n, ok := asSize(f.Text); ok {
			sizes = append(sizes, n)
		} else {
			sizes = append(sizes, -1)
		}
	}
	return sizes
}
