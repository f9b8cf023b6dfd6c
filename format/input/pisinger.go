package input

import "io"

// pisingerLayout reads the files of "Where are the hard knapsack problems?".
// Each instance has a name, the lines "n", "c", "z" and "time", rows
// "index,profit,weight,x" and a closing line. The optimum z and the solution x
// are not read.
type pisingerLayout struct{}

const pisingerEnd = "-----"

func (pisingerLayout) read(b *builder) error {
	src := b.src
	line, ok := src.nextContent()
	if !ok {
		return io.EOF
	}
	b.name = b.keep(line, src.here())
	set, line, err := readPisingerHeader(b)
	if err != nil {
		return err
	}
	if set.n > 0 {
		set.separator, set.end = ',', pisingerEnd
		set.usual = []role{spare, profit, weight, spare}
		if len(line) == 0 {
			return set.errShort(b)
		}
		if err := set.read(b, line); err != nil {
			return err
		}
		line, _ = src.nextContent()
	}
	if len(line) > 0 && string(line) != pisingerEnd {
		return src.invalid(src.here(), "expected %s after the %s that line %d announces, not %s",
			pisingerEnd, plural(set.n, "item"), set.announced.line, quote(line))
	}
	return nil
}

// readPisingerHeader also returns the line after the header, if there is one.
func readPisingerHeader(b *builder) (set rowSet, line []byte, err error) {
	src := b.src
	for {
		line, _ = src.nextContent()
		key := ""
		fields := splitFields(nil, line, ' ')
		if len(fields) == 2 {
			key = string(fields[0])
		}
		switch key {
		case "n":
			if set, err = announcedRows(src, fields[1], 2); err != nil {
				return set, nil, err
			}
		case "c":
			b.setCapacity(fields[1], place{src.line, 2})
		case "z", "time":
		default:
			if set.announced.line == 0 || b.capacity == nil {
				err = src.invalid(src.here(), `expected the lines "n ITEMS" and "c CAPACITY" after the name %s`, quote(b.name))
			}
			return set, line, err
		}
	}
}
