package input

import (
	"io"
	"strings"
)

// jsonLayout reads objects with a capacity and items: one, one after another,
// or in an array. An array of items alone is an instance too.
type jsonLayout struct {
	jsonScanner
	inArray bool // between the instances of an array
	broken  bool // the last line was given up, and the next may not start an instance
	stream  bool // the input is the JSON form of a stream
	item    jsonItem
	scratch []byte
}

func newJSONLayout(src *source) *jsonLayout {
	return &jsonLayout{jsonScanner: jsonScanner{src: src}}
}

func (l *jsonLayout) read(b *builder) error {
	if err := l.stepToInstance(); err != nil {
		return err
	}
	if l.peek() == '[' && !l.inArray {
		return l.readItems(b)
	}
	start := l.at()
	err := l.readInstance(b)
	if err == nil || l.inArray || start.column > 1 || l.stream {
		return err
	}
	// With an instance on each line, a broken line costs only itself.
	if l.at().line == start.line {
		l.skipLine()
	} else if l.at() != (place{start.line + 1, 1}) {
		return err
	}
	b.fail(err)
	l.depth, l.broken = 0, true
	return nil
}

// stepToInstance passes the brackets and commas of an array of instances.
func (l *jsonLayout) stepToInstance() error {
	for {
		c := l.peek()
		switch {
		case l.broken && (c != '{' || l.column > 0), c == endOfInput && !l.inArray:
			return io.EOF
		case l.inArray && c == ']':
			l.inArray = false
		case l.inArray && c == ',':
		case !l.inArray && c == '[' && l.holdsInstances():
			l.inArray = true
		default:
			l.broken = false
			return nil
		}
		l.advance(1)
	}
}

// holdsInstances looks at the keys of the first object of the array that is next.
func (l *jsonLayout) holdsInstances() (instances bool) {
	l.src.lookAhead(func() {
		ahead := l.jsonScanner
		ahead.advance(1)
		instances = ahead.peek() == ']'
		_ = ahead.each('{', '}', "", func() error { // its errors will be met again
			key, err := ahead.key(nil)
			if instances = strings.EqualFold(string(key), "items"); instances || err != nil || l.src.pos-l.src.held > headBytes {
				return io.EOF
			}
			return ahead.skip(nil)
		})
	})
	return instances
}

func (l *jsonLayout) readInstance(b *builder) error {
	start, seen := l.at(), map[string]bool{}
	err := l.each('{', '}', "an instance, as an object", func() (err error) {
		l.peek()
		at := l.at()
		if l.scratch, err = l.key(l.scratch[:0]); err != nil {
			return err
		}
		key := strings.ToLower(string(l.scratch))
		if key == "items" || key == "capacity" || key == "name" || key == "kn" {
			if seen[key] {
				return l.src.invalid(at, "the key %q is repeated", key)
			}
			seen[key] = true
		}
		return l.readMember(b, key)
	})
	switch {
	case seen["kn"] && !seen["items"]:
		l.stream = true
		return l.src.invalid(place{}, repeatedStage)
	case err != nil:
	case !seen["items"]:
		b.fail(l.src.invalid(start, `the instance has no "items"`))
	case b.capacity == nil && b.settings.Capacity == "":
		b.fail(l.src.invalid(start, `the instance has no "capacity": add it, or give --capacity`))
	}
	return err
}

func (l *jsonLayout) readMember(b *builder, key string) (err error) {
	if key == "items" {
		return l.readItems(b)
	}
	l.peek()
	at := l.at()
	l.scratch, err = l.value(l.scratch[:0])
	switch {
	case len(l.scratch) == 0:
	case key == "capacity":
		b.setCapacity(l.scratch, at)
	case key == "name":
		b.name = b.keep(l.scratch, at)
	}
	return err
}

func (l *jsonLayout) readItems(b *builder) error {
	return l.each('[', ']', "an array of items", func() error {
		if err := l.item.read(&l.jsonScanner); err != nil {
			return err
		}
		return l.item.addTo(b)
	})
}
