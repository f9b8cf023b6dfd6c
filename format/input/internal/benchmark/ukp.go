package benchmark

import (
	"bytes"
	"io"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// UKP is the unbounded instances of PYAsUKP: "n:" and "c:", then rows
// "weight profit" between "begin data" and "end data". Free text may follow,
// up to the "n:" of another instance.
var UKP = build.Format{Name: "ukp", Recognise: isUKP, Open: openUKP}

func isUKP(src *source.Source, _ *build.Settings) (is bool) {
	src.LookAhead(func() {
		line, _ := src.NextContent()
		_, _, is = ukpSetting(line)
	})
	return is
}

func openUKP(*source.Source, *build.Settings) (build.Layout, error) { return new(ukp), nil }

type ukp struct{ started bool }

const ukpBegin, ukpEnd = "begin data", "end data"

func (l *ukp) Read(b *build.Builder) error {
	src := b.Src
	line, ok := src.NextContent()
	for ; ok && l.started; line, ok = src.NextContent() {
		if key, _, _ := ukpSetting(line); key == 'n' {
			break
		}
	}
	if !ok {
		return io.EOF
	}
	l.started, b.Unbounded = true, true
	set, err := readUKPHeader(b, line)
	if err != nil {
		return err
	}
	if set.n > 0 {
		set.usual, set.end = []heading.Role{heading.Weight, heading.Profit}, ukpEnd
		line, ok = src.NextContent()
		if !ok {
			return set.errShort(b)
		}
		if err := set.read(b, line); err != nil {
			return err
		}
	}
	line, _ = src.NextContent()
	if !bytes.EqualFold(line, []byte(ukpEnd)) {
		return src.Invalid(src.Here(), "expected %q after the %s that line %d announces, not %s",
			ukpEnd, source.Plural(set.n, "item"), set.announced.Line, source.Quote(line))
	}
	return nil
}

func readUKPHeader(b *build.Builder, line []byte) (set rowSet, err error) {
	src := b.Src
	for ; ; line, _ = src.NextContent() {
		switch key, value, _ := ukpSetting(line); {
		case key == 'n':
			set, err = announcedRows(src, fieldAt(src, value, 2))
			if err != nil {
				return set, err
			}
		case key == 'c':
			b.SetCapacity(fieldAt(src, value, 2))
		case bytes.EqualFold(line, []byte(ukpBegin)) && set.announced.Line > 0:
			return set, nil
		default:
			return set, src.Invalid(src.Here(), `expected "n: ITEMS", "c: CAPACITY" and then %q, not %s`, ukpBegin, source.Quote(line))
		}
	}
}

// ukpSetting reads a line "n: 2000" or "c: 889304". Some files say m for n.
func ukpSetting(line []byte) (key byte, value []byte, ok bool) {
	before, value, _ := bytes.Cut(line, []byte(":"))
	value = source.TrimBlanks(value)
	if !number.IsPlain(value) {
		return 0, nil, false
	}
	switch string(source.TrimBlanks(before)) {
	case "n", "m":
		return 'n', value, true
	case "c":
		return 'c', value, true
	}
	return 0, nil, false
}
