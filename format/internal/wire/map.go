package wire

import (
	"fmt"
	"math"
	"slices"

	"github.com/vmihailenco/msgpack/v5/msgpcode"
)

// A Map gives typed access to a msgpack map that is known to be well-formed.
// Its getters return zero for a value that is missing or of the wrong type, and
// keep the first such error for Err. A key whose value is nil is missing,
// except that nil will do for an empty column or an empty array of maps.
type Map struct {
	in     *buffer
	fields []field
	size   int // in bytes, of the outermost map
	err    error

	// The way from the outermost map, for messages.
	parent *Map
	key    string
	index  int // in the array under key, or -1
}

// A field holds the key of an entry and the position of its value.
type field struct {
	key []byte
	at  int
}

// open makes m the outermost map, which starts at the first byte of in, once all of it has arrived.
func (m *Map) open(in *buffer) error {
	in.at = 0
	err := in.skip(0)
	*m = Map{in: in, size: in.at, fields: m.fields[:0]}
	if err == nil {
		m.scan(0)
	}
	return err
}

// scan lists the fields of the map at the given position, and returns its end.
func (m *Map) scan(at int) int {
	head := m.in.tokenAt(at)
	m.fields = m.fields[:0]
	if head.class != object {
		m.parent.Fail(m.name(), "want a map, not %s", head.class)
		return m.in.end(at)
	}
	at, m.fields = m.in.at, slices.Grow(m.fields, int(min(head.n, 16)))
	for range head.n {
		if key := m.in.tokenAt(at); key.class == text {
			at = m.in.at
			m.fields = append(m.fields, field{key.data, at})
		} else {
			at = m.in.end(at)
		}
		at = m.in.end(at)
	}
	return at
}

// tokenAt and end read bytes that skip has accepted, so they cannot fail.
func (b *buffer) tokenAt(at int) token {
	b.at = at
	t, _ := b.token()
	return t
}

func (b *buffer) end(at int) int {
	b.at = at
	if !b.skipScalar() {
		_ = b.skip(0)
	}
	return b.at
}

// Bytes returns the outermost map as msgpack.
func (m *Map) Bytes() []byte { return m.in.data[:m.size] }

// Err returns the first error of any getter since the last call, on the
// outermost map or within it.
func (m *Map) Err() error {
	err := m.err
	m.err = nil
	return err
}

// Fail makes an error about the value of key, unless there is one already.
func (m *Map) Fail(key, message string, args ...any) {
	if m.parent != nil {
		m.parent.Fail(m.name()+"."+key, message, args...)
	} else if m.err == nil {
		m.err = fmt.Errorf("%s: %s", key, fmt.Sprintf(message, args...))
	}
}

func (m *Map) outermost() *Map {
	for m.parent != nil {
		m = m.parent
	}
	return m
}

func (m *Map) name() string {
	if m.index < 0 {
		return m.key
	}
	return fmt.Sprintf("%s[%d]", m.key, m.index)
}

// find returns the position of the value of key, or 0.
func (m *Map) find(key string) (at int) {
	for i := range m.fields {
		// Most keys differ in their length or their first byte, which spares the call that compares them.
		if f := &m.fields[i]; len(f.key) == len(key) && (key == "" || f.key[0] == key[0]) && string(f.key) == key {
			if at != 0 {
				m.Fail(key, "the key appears twice")
			}
			at = f.at
		}
	}
	if m.in.data[at] == msgpcode.Nil {
		return 0
	}
	return at
}

// Has reports whether key has a value.
func (m *Map) Has(key string) bool { return m.find(key) != 0 }

// isNil reports whether key is there with the value nil, as Go writes an empty slice.
func (m *Map) isNil(key string) bool {
	return !m.Has(key) && slices.ContainsFunc(m.fields, func(f field) bool { return string(f.key) == key })
}

// get returns the first token of the value of key, and leaves the buffer behind it.
func (m *Map) get(key string) token {
	at := m.find(key)
	if at == 0 {
		m.Fail(key, "missing")
		return token{}
	}
	return m.in.tokenAt(at)
}

func (m *Map) want(key string, c class) token {
	t := m.get(key)
	if t.class != c {
		m.Fail(key, "want %s, not %s", c, t.class)
		return token{}
	}
	return t
}

// Int64 returns the integer under key.
func (m *Map) Int64(key string) int64 {
	n, err := m.get(key).int64()
	if err != nil {
		m.Fail(key, "%v", err)
	}
	return n
}

// int64 also accepts a float that can only be one integer, as a language
// without integer division may write.
func (t token) int64() (int64, error) {
	switch f := t.float(); {
	case t.class == integer:
		return t.n, nil
	case t.class == float && math.Abs(f) >= exactFloats:
		return 0, fmt.Errorf("%.17g may have been rounded: an integer of 2^53 or more must not pass through a float, "+
			"and in JSON it is a string", f)
	case t.class == float && f == math.Trunc(f):
		return int64(f), nil
	}
	return 0, fmt.Errorf("want an integer, not %s", t.class)
}

// Text returns the string under key.
func (m *Map) Text(key string) string { return string(m.want(key, text).data) }

// Is reports whether the value of key is the given string, without allocating.
func (m *Map) Is(key, value string) bool {
	t := m.in.tokenAt(m.find(key))
	return t.class == text && string(t.data) == value
}

// AppendTexts appends the array of strings under key to texts.
func (m *Map) AppendTexts(texts []string, key string) []string {
	n := m.want(key, array).n
	if n == 0 {
		return texts
	}
	// One allocation serves all the strings.
	start := m.in.at
	all := string(m.in.data[start:m.in.end(m.find(key))])
	m.in.at, texts = start, slices.Grow(texts, int(n)) // they have all arrived
	for i := range n {
		t := m.in.tokenAt(m.in.at)
		if t.class != text {
			m.Fail(fmt.Sprintf("%s[%d]", key, i), "want a string, not %s", t.class)
			break
		}
		end := m.in.at - start
		texts = append(texts, all[end-len(t.data):end])
	}
	return texts
}

// Map returns the map under key.
func (m *Map) Map(key string) *Map {
	inner := &Map{in: m.in, parent: m, key: key, index: -1}
	if m.want(key, object).class == object {
		inner.scan(m.find(key))
	}
	return inner
}
