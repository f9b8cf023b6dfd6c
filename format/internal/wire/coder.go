package wire

import "math"

// A Table lists the keys of a map, each with the variable that holds its value. The one list
// serves to write the map, to read it, and to find its Shape.
type Table func(Coder)

// A Coder does one of those three things with each key that it is given.
type Coder struct {
	out   *Writer
	size  *int // while the keys to be written are counted
	in    *Map
	shape map[string]Shape

	optional, absent bool
	informs          bool
}

// Table writes a map.
func (w *Writer) Table(table Table) {
	w.size = 0
	table(Coder{size: &w.size})
	_ = w.msgpack.EncodeMapLen(w.size)
	table(Coder{out: w})
}

// Read fills the table's variables. A fault goes to Err.
func (m *Map) Read(table Table) { table(Coder{in: m}) }

// ShapeOf returns the shape of the map that a table writes, with all its optional keys.
func ShapeOf(table Table) Shape {
	keys := map[string]Shape{}
	table(Coder{shape: keys})
	return Shape{Keys: keys}
}

// If makes a key optional. It is written only if present, and read only if it has a value.
func (c Coder) If(present bool) Coder {
	c.optional, c.absent = true, !present
	return c
}

// Informs makes a key one that must never fail a stream. A stage in another language may round
// its numbers or get its type wrong, and a value that cannot be read counts as missing.
func (c Coder) Informs() Coder {
	c.optional, c.informs = true, true
	return c
}

// Source returns the map that is being read, or nil.
func (c Coder) Source() *Map { return c.in }

// code does what the coder is for with one key.
func code[T any](c Coder, key string, value *T, shape Shape, write func(*Writer, T), read func(*Map, string) T) {
	switch {
	case c.shape != nil:
		c.shape[key] = shape
	case c.in != nil && c.informs:
		outermost := c.in.outermost()
		earlier := outermost.Err()
		if c.in.Has(key) {
			*value = read(c.in, key)
		}
		if outermost.err != nil {
			*value = *new(T)
		}
		outermost.err = earlier
	case c.in != nil:
		if !c.optional || c.in.Has(key) {
			*value = read(c.in, key)
		}
	case c.absent:
	case c.size != nil:
		*c.size++
	default:
		c.out.text(key)
		write(c.out, *value)
	}
}

var integers = Shape{Integers: true}

// Int codes an integer. One that only informs may be any number, and is read as the nearest.
func (c Coder) Int(key string, value *int64) {
	read := (*Map).Int64
	if c.informs {
		read = func(m *Map, key string) int64 { n, _ := m.get(key).nearest(); return n }
	}
	code(c, key, value, integers, (*Writer).int, read)
}

// Index codes an integer from 0 to most.
func (c Coder) Index(key string, value *int, most int) {
	code(c, key, value, integers, func(w *Writer, n int) { w.int(int64(n)) }, func(m *Map, key string) int {
		n := m.Int64(key)
		if n < 0 || n > int64(most) {
			m.Fail(key, "%d is not between 0 and %d", n, most)
			return 0
		}
		return int(n)
	})
}

// Maybe codes an integer that is missing if it is nil.
func (c Coder) Maybe(key string, value **int64) {
	code(c.If(*value != nil), key, value, integers, func(w *Writer, n *int64) { w.int(*n) }, func(m *Map, key string) *int64 { return new(m.Int64(key)) })
}

// Bool codes a boolean.
func (c Coder) Bool(key string, value *bool) {
	read := func(m *Map, key string) bool { return m.want(key, boolean).n != 0 }
	code(c, key, value, Shape{}, func(w *Writer, b bool) { _ = w.msgpack.EncodeBool(b) }, read)
}

// Text codes a string.
func (c Coder) Text(key string, value *string) {
	code(c, key, value, Shape{}, (*Writer).text, (*Map).Text)
}

// Texts codes an array of strings.
func (c Coder) Texts(key string, value *[]string) {
	code(c, key, value, Shape{}, func(w *Writer, texts []string) {
		_ = w.msgpack.EncodeArrayLen(len(texts))
		for _, text := range texts {
			w.text(text)
		}
	}, func(m *Map, key string) []string { return m.AppendTexts(nil, key) })
}

// Column codes a column, which is read as nil if it is empty.
func Column[T Integer](c Coder, key string, value *[]T) {
	code(c, key, value, integers, writeColumn[T], readColumn[T])
}

// shapeWithin returns the shape of an inner map, if it is shapes that the coder is after.
func shapeWithin[T any](c Coder, table func(*T, Coder)) Shape {
	if c.shape == nil {
		return Shape{}
	}
	return ShapeOf(func(c Coder) { table(new(T), c) })
}

// Nested codes a map with a table of its own. Within one that only informs, all keys do.
func Nested[T any](c Coder, key string, value *T, table func(*T, Coder)) {
	code(c, key, value, shapeWithin(c, table), func(w *Writer, v T) { w.Table(func(c Coder) { table(&v, c) }) }, func(m *Map, key string) (v T) {
		table(&v, Coder{in: m.Map(key), informs: c.informs, optional: c.informs})
		return v
	})
}

// Pointer is Nested for a map that is missing if it is nil.
func Pointer[T any](c Coder, key string, value **T, table func(*T, Coder)) {
	Nested(c.If(*value != nil), key, value, func(v **T, c Coder) {
		if *v == nil {
			*v = new(T)
		}
		table(*v, c)
	})
}

// List codes an array of maps.
func List[T any](c Coder, key string, values *[]T, table func(*T, Coder)) {
	code(c, key, values, shapeWithin(c, table), func(w *Writer, list []T) {
		_ = w.msgpack.EncodeArrayLen(len(list))
		for i := range list {
			w.Table(func(c Coder) { table(&list[i], c) })
		}
	}, func(m *Map, key string) (list []T) {
		if m.isNil(key) {
			return nil
		}
		n, inner := int(m.want(key, array).n), &Map{in: m.in, parent: m, key: key}
		for at := m.in.at; inner.index < n && m.outermost().err == nil; inner.index++ {
			at, list = inner.scan(at), append(list, *new(T))
			table(&list[inner.index], Coder{in: inner, informs: c.informs, optional: c.informs})
		}
		return list
	})
}

// Figures codes a map from any keys to numbers that only inform. It keeps their order.
func Figures[T any](c Coder, key string, values *[]T, parts func(*T) (name *string, number *int64)) {
	code(c.Informs(), key, values, Shape{Keys: map[string]Shape{"*": integers}}, func(w *Writer, list []T) {
		_ = w.msgpack.EncodeMapLen(len(list))
		for i := range list {
			name, number := parts(&list[i])
			w.text(*name)
			w.int(*number)
		}
	}, func(m *Map, key string) (list []T) {
		for _, f := range m.Map(key).fields {
			if n, ok := m.in.tokenAt(f.at).nearest(); ok {
				list = append(list, *new(T))
				name, number := parts(&list[len(list)-1])
				*name, *number = string(f.key), n
			}
		}
		return list
	})
}

// nearest reads any number, even one that a language without 64-bit integers has rounded.
func (t token) nearest() (n int64, ok bool) {
	switch f := t.float(); {
	case t.class == integer:
		return t.n, true
	case t.class == huge, t.class == float && f >= math.MaxInt64:
		return math.MaxInt64, true
	case t.class == float && !math.IsNaN(f):
		return int64(math.Round(max(f, math.MinInt64))), true
	}
	return 0, false
}
