package input

import (
	"bytes"
	"io"
)

// ukpLayout reads the unbounded instances of PYAsUKP: "n:" and "c:", then rows
// "weight profit" between "begin data" and "end data". Free text may follow,
// up to the "n:" of another instance.
type ukpLayout struct{ started bool }

const ukpBegin, ukpEnd = "begin data", "end data"

func (l *ukpLayout) read(b *builder) error {
	src := b.src
	line, ok := src.nextContent()
	for ; ok && l.started; line, ok = src.nextContent() {
		if key, _, _ := ukpSetting(line); key == 'n' {
			break
		}
	}
	if !ok {
		return io.EOF
	}
	l.started, b.unbounded = true, true
	set, err := readUKPHeader(b, line)
	if err != nil {
		return err
	}
	if set.n > 0 {
		set.usual, set.end = []role{weight, profit}, ukpEnd
		if line, ok = src.nextContent(); !ok {
			return set.errShort(b)
		}
		if err := set.read(b, line); err != nil {
			return err
		}
	}
	if line, _ = src.nextContent(); !bytes.EqualFold(line, []byte(ukpEnd)) {
		return src.invalid(src.here(), "expected %q after the %s that line %d announces, not %s",
			ukpEnd, plural(set.n, "item"), set.announced.line, quote(line))
	}
	return nil
}

func readUKPHeader(b *builder, line []byte) (set rowSet, err error) {
	src := b.src
	for ; ; line, _ = src.nextContent() {
		switch key, value, _ := ukpSetting(line); {
		case key == 'n':
			if set, err = announcedRows(src, value, 2); err != nil {
				return set, err
			}
		case key == 'c':
			b.setCapacity(value, place{src.line, 2})
		case bytes.EqualFold(line, []byte(ukpBegin)) && set.announced.line > 0:
			return set, nil
		default:
			return set, src.invalid(src.here(), `expected "n: ITEMS", "c: CAPACITY" and then %q, not %s`, ukpBegin, quote(line))
		}
	}
}

// ukpSetting reads a line "n: 2000" or "c: 889304". Some files say m for n.
func ukpSetting(line []byte) (key byte, value []byte, ok bool) {
	before, value, _ := bytes.Cut(line, []byte(":"))
	if value = trimBlanks(value); !isPlainNumber(value) {
		return 0, nil, false
	}
	switch string(trimBlanks(before)) {
	case "n", "m":
		return 'n', value, true
	case "c":
		return 'c', value, true
	}
	return 0, nil, false
}
