package benchmark

import (
	"bytes"
	"cmp"
	"io"
	"strconv"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// ORLibrary is the two layouts of Beasley's OR-Library for several capacities. Their numbers run
// on from line to line, and the published optimum is not read.
//
// The first may begin with the number of instances. Each has "n m optimum", n profits,
// m rows of n weights, and m capacities. The second is that of the file mknap2. After some
// prose, each instance has a line "problem NAME", then "m n", the profits, the capacities,
// the weights, and its optimum.
var ORLibrary = build.Format{Name: "orlib", Recognise: isORLibrary, Open: openORLibrary}

const problemWord = "problem "

// isORLibrary must tell the first layout from Jooken's, whose rows all have three numbers, and
// start with ids that count up.
func isORLibrary(src *source.Source, s *build.Settings) (is bool) {
	src.LookAhead(func() {
		line, _ := src.NextContent()
		width := numbersIn(line)
		if width == 0 && len(line) > 0 && !s.Lines {
			is = hasProblems(src, line)
			return
		}
		if width == 2 && s.Columns.List == "" { // one problem of the second layout, with its n or ten profits on a line
			n := string(bytes.Fields(line)[1])
			if !src.Live || len(bytes.TrimSpace(src.Unread())) > 0 {
				line, _ = src.NextContent()
			}
			width = numbersIn(line)
			is = width == 10 || width > 3 && n == strconv.Itoa(width)
			return
		}
		isCounted := width == 1
		if isCounted {
			line, _ = src.NextContent()
		}
		if numbersIn(line) != 3 || s.Columns.List != "" || !isCounted && s.Capacity != "" {
			return
		}
		n, _ := strconv.Atoi(string(bytes.Fields(line)[0]))
		line, _ = src.NextContent()
		width = numbersIn(line)
		is = n > 1 && width > 1 && (width != 3 || n == 3 && string(bytes.Fields(line)[0]) != "4")
	})
	return is
}

// numbersIn counts the fields of a line that has nothing but numbers, and else returns 0.
func numbersIn(line []byte) (fields int) {
	for field := range bytes.FieldsSeq(line) {
		if !number.IsPlain(field) {
			return 0
		}
		fields++
	}
	return fields
}

// hasProblems looks for a line "problem NAME" over a rule of plus signs.
func hasProblems(src *source.Source, line []byte) bool {
	for ok := true; ok && src.Line < 2*source.HeadRows && !(src.Live && len(src.Unread()) == 0); {
		isProblem := bytes.HasPrefix(line, []byte(problemWord))
		if line, ok = src.NextContent(); isProblem && bytes.HasPrefix(line, []byte("+++")) {
			return true
		}
	}
	return false
}

func openORLibrary(src *source.Source, _ *build.Settings) (build.Layout, error) {
	l := &orLibrary{src: src, announced: -1}
	src.LookAhead(func() {
		line, _ := src.NextContent()
		width := numbersIn(line)
		l.isNamed, l.isCounted, l.isSecond = width == 0, width == 1, width == 0 || width == 2
	})
	return l, nil
}

type orLibrary struct {
	src                *source.Source
	isNamed, isCounted bool // the instances have names, or their number comes first
	isSecond           bool // the layout
	announced          int  // the instances that are still to come, or −1 if that is not known

	rest   []byte // of the present line
	column int
	err    error // the first, after which every field is empty
}

// more reports whether a field follows.
func (l *orLibrary) more() bool {
	for ok := true; len(l.rest) == 0 && ok; l.column = 0 {
		l.rest, ok = l.src.NextContent()
	}
	return len(l.rest) > 0
}

func (l *orLibrary) next() build.Field {
	if l.err == nil && !l.more() {
		l.err = l.src.Invalid(l.src.Here(), "the instance is cut short: in OR-Library's layout, its sizes announce more numbers")
	}
	end := bytes.IndexAny(l.rest, " \t")
	if end < 0 {
		end = len(l.rest)
	}
	text := l.rest[:end]
	l.rest, l.column = source.TrimBlanks(l.rest[end:]), l.column+1
	return build.Field{Text: text, At: source.Place{Line: l.src.Line, Column: l.column}}
}

func (l *orLibrary) size() int {
	set, err := announcedRows(l.src, l.next())
	if l.err == nil {
		l.err = err
	}
	return set.n
}

// start passes what comes before an instance's sizes, and reports whether there is one.
func (l *orLibrary) start(b *build.Builder) bool {
	for l.isNamed {
		line, ok := l.src.NextContent()
		if name, found := bytes.CutPrefix(line, []byte(problemWord)); found || !ok {
			b.Name = cmp.Or(b.Keep(name), b.Name)
			l.src.NextContent() // the rule
			return ok
		}
	}
	if l.isCounted && l.announced < 0 {
		l.announced = l.size()
	}
	return l.announced > 0 || l.announced < 0 && l.more()
}

func (l *orLibrary) Read(b *build.Builder) error {
	if !l.start(b) {
		return cmp.Or(l.err, io.EOF)
	}
	n, m := l.size(), l.size()
	if l.isSecond {
		n, m = m, n
	} else {
		l.next()
	}
	if l.err == nil && (m < 1 || m > source.MaxLimits) {
		return l.src.TooLarge(l.src.Here(), "%d capacities are none or too many: the limit is %d", m, source.MaxLimits)
	}
	l.readColumns(b, n, m)
	if l.isSecond {
		l.next()
	}
	if l.announced--; l.announced < 0 {
		l.announced = -1
	}
	if l.err == nil && (len(l.rest) > 0 || l.announced == 0 && !l.src.Live && l.more()) {
		return l.src.Invalid(l.src.Here(), "more numbers follow than %s with %s have", source.Plural(n, "item"), source.Plural(m, "limit"))
	}
	return l.err
}

// readColumns reads the profits, and then the weights and the capacities in the layout's order.
func (l *orLibrary) readColumns(b *build.Builder, n, m int) {
	profits := b.Use(heading.Profit)
	for b.Rows < n && l.err == nil {
		if f := l.next(); l.err == nil {
			l.err = b.AddRow([][]byte{f.Text}, nil, profits, func(int) source.Place { return f.At })
		}
	}
	var capacities []build.Field
	readCapacities := func() {
		for range m {
			f := l.next()
			f.Text = bytes.Clone(f.Text)
			capacities = append(capacities, f)
		}
	}
	if l.isSecond {
		readCapacities()
	}
	var columns []*build.Column
	for k := 0; k < m && l.err == nil; k++ {
		columns = append(columns, b.Dimension(k))
		for row := 0; row < n && l.err == nil; row++ {
			b.Put(columns[k], row, l.next())
		}
	}
	if !l.isSecond {
		readCapacities()
	}
	for k, c := range columns {
		b.StateCapacity(c, capacities[k])
	}
}
