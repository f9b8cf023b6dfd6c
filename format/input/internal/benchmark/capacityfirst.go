package benchmark

import (
	"bytes"
	"cmp"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/source"
)

// Some collections begin "capacity n", on one line or two. Nothing marks such a
// file, so its rows decide. As many rows as the smaller number says are items in
// either order, and are read at full speed. A look at what follows them then
// shows which order fits. The usual one wins whenever it does, or may.

// CapacityFirst is Plain or Kplib with the first two numbers exchanged.
var CapacityFirst = build.Format{Name: "capacity-first", Open: openPlain(capacityFirst)}

const (
	// shortLook is as far as to look where the usual order is likely. It is one buffer.
	shortLook = 64 << 10
	// longLook is nearly all that a source holds back, and enough for a million rows.
	longLook = source.MaxLine - 1<<20
)

// readEitherOrder reads the first instance of a file, which settles the order for all.
func (l *plain) readEitherOrder(b *build.Builder, first, second build.Field) (rowSet, error) {
	src := b.Src
	usual, errUsual := announcedRows(src, first)
	swapped, errSwapped := announcedRows(src, second)
	if errSwapped != nil || swapped.n == 0 || errUsual == nil && usual.n == swapped.n {
		return l.readAnnounced(b, first, second)
	}
	set := usual
	if errUsual != nil {
		set = swapped
	}
	set.later = max(set.n-swapped.n, 0)
	if err := set.readPlain(b); err != nil {
		return set, cmp.Or(errUsual, err)
	}
	l.swapped = swapped
	width := set.width
	useSwapped := false
	if errUsual != nil || worthALook(src, usual.n-b.Rows, swapped.n-b.Rows, width) {
		asUsual := look{rows: usual.n - b.Rows, width: width, n: usual.n, enough: swapped.n - b.Rows}
		switch {
		case errUsual != nil || asUsual.run(src) == fails:
			asSwapped := look{rows: swapped.n - b.Rows, width: width, n: swapped.n, position: 1}
			useSwapped = asSwapped.run(src) == fits
		case asUsual.verdict == fits && !asUsual.uneven && b.Rows+asUsual.lines == swapped.n:
			b.Note(source.Place{Line: first.At.Line}, "read as several instances, the first with %s and the capacity %d; "+
				"the rows also fit one with the capacity %d and %s, which {Format} capacity-first reads",
				source.Plural(usual.n, "item"), swapped.n, usual.n, source.Plural(swapped.n, "item"))
		}
	}
	if useSwapped {
		b.Note(source.Place{Line: first.At.Line}, "read as the capacity %s and then %s, since the rows fit only that order%s",
			first.Text, source.Plural(swapped.n, "item"), adviceOnColumns(b.Settings, width))
		l.variant, second = capacityFirst, first
		set.n, set.announced = swapped.n, swapped.announced
	} else if errUsual != nil {
		return set, errUsual
	}
	b.SetCapacity(second)
	set.later = 0
	err := set.readPlain(b)
	return set, err
}

// adviceOnColumns is there since a file with its header the other way round often has its rows so too.
func adviceOnColumns(s *build.Settings, width int) string {
	if s.Columns.List != "" || width == 1 {
		return ""
	}
	return s.Names.Sprintf("; a row has the profit before the weight, unless {Columns} says otherwise")
}

// worthALook spares most files in the usual order a second pass. It is given
// the rows that each order still needs.
func worthALook(src *source.Source, usual, swapped, width int) bool {
	rest := bytes.TrimSpace(src.Unread())
	size := src.Size + int64(len(rest))
	if usual > 0 { // then the swapped order has its instance, and at most some more may follow
		return size < shortLook && (len(rest) == 0 || bytes.Count(rest, []byte{'\n'})+1 != usual)
	}
	least := int64(swapped)*int64(2*max(width, 1)) - 1 // a digit and a blank for each field
	if src.Size < 0 {
		return least <= longLook
	}
	return least <= size && size <= longLook
}

type verdict int

const (
	undecided verdict = iota
	fits
	fails
)

// A look follows the rest of a file from header to header in one of the two
// orders, to see whether it ends with an instance.
type look struct {
	position      int // of n among the two numbers of a header
	n             int // of the present instance
	rows          int // that it still lacks
	width         int // of its rows, or 0 before the first
	enough        int // lines, beyond which the other order is of no interest
	stopsAtRepeat bool

	verdict  verdict
	lines    int  // that were passed
	uneven   bool // they differ in width, and so are not all items
	headers  int  // that were passed
	repeated bool // the first two instances have the same n, as in a file of benchmarks
	fields   [][]byte
}

func (k *look) run(src *source.Source) verdict {
	src.LookAhead(func() {
		for k.verdict == undecided && src.Ahead() <= longLook {
			if k.stopsAtRepeat && k.repeated || k.position == 0 && src.Ahead() > shortLook && (k.repeated || k.lines > k.enough) {
				return
			}
			k.step(src)
		}
	})
	return k.verdict
}

// step passes a row, or a header.
func (k *look) step(src *source.Source) {
	// A pipe may pause after an instance until that has been answered.
	if k.rows == 0 && (k.position == 0 || k.stopsAtRepeat) && src.Live && len(bytes.TrimSpace(src.Unread())) == 0 {
		k.verdict = fits
		return
	}
	line, ok := k.next(src)
	switch {
	case !ok && k.rows == 0:
		k.verdict = fits
	case !ok, k.rows > 0 && k.width > 0 && len(k.fields) != k.width:
		k.verdict = fails
	case k.rows > 0:
		k.rows, k.width = k.rows-1, len(k.fields)
	case !isSolution(line, k.n, k.width):
		k.readHeader(src)
	}
}

func (k *look) next(src *source.Source) (line []byte, ok bool) {
	before := cmp.Or(len(k.fields), k.width)
	line, ok = src.NextContent()
	if ok {
		k.fields = source.SplitFields(k.fields, line, ' ')
		k.lines, k.uneven = k.lines+1, k.uneven || before > 0 && before != len(k.fields)
	}
	return line, ok
}

func (k *look) readHeader(src *source.Source) {
	var sets []rowSet
	var errs []error
	for ok := true; ok; _, ok = k.next(src) {
		for _, field := range k.fields {
			set, err := announcedRows(src, build.Field{Text: field})
			sets, errs = append(sets, set), append(errs, err)
		}
		if len(sets) >= 2 {
			break
		}
	}
	switch {
	case len(sets) > max(len(k.fields), 2) && k.position == 0:
		k.verdict = fits // n alone, and then a row: Jooken's layout, which has no other order
	case len(sets) != 2 || errs[k.position] != nil:
		k.verdict = fails
	default:
		n := sets[k.position].n
		k.repeated = k.repeated || k.headers == 0 && n == k.n
		k.n, k.rows, k.width, k.headers = n, n, 0, k.headers+1
	}
}
