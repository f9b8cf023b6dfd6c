package wire

import (
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
)

// fromJSON writes the msgpack twin of a JSON object.
func (w *Writer) fromJSON(object []byte, shapes func(kind string) Shape) error {
	if !json.Valid(object) {
		return fmt.Errorf("bad JSON: %w", json.Unmarshal(object, new(struct{})))
	}
	all := members(object)
	var shape Shape
	for _, m := range all {
		if m.key == "kind" {
			shape = shapes(unquote(m.value))
		}
	}
	return w.objectFromJSON(all, shape)
}

func (w *Writer) valueFromJSON(value []byte, shape Shape) error {
	switch value[0] {
	case '{':
		return w.objectFromJSON(members(value), shape)
	case '[':
		return w.arrayFromJSON(value, shape)
	case 't', 'f':
		w.Bool(value[0] == 't')
		return nil
	case 'n':
		return w.msgpack.EncodeNil()
	}
	if n, ok := integerFromJSON(value, shape); ok {
		w.Int(n)
		return nil
	}
	if value[0] == '"' {
		w.Text(unquote(value))
		return nil
	}
	// A large bare number that may have been rounded becomes a float, which only
	// the reader of a required integer refuses.
	f, _ := strconv.ParseFloat(string(value), 64) // infinite if out of range
	return w.msgpack.EncodeFloat64(f)
}

// integerFromJSON reads a bare integer. Where the shape expects integers, it
// also reads one in a string, but no bare one that a tool can have rounded.
func integerFromJSON(value []byte, shape Shape) (int64, bool) {
	quoted := shape.Integers && value[0] == '"'
	if quoted {
		value = value[1 : len(value)-1]
	}
	n, err := strconv.ParseInt(string(value), 10, 64)
	return n, err == nil && (quoted || isExact(n) || !shape.Integers)
}

func (w *Writer) objectFromJSON(all []member, shape Shape) error {
	if len(all) == 1 && all[0].key == escapeKey {
		return w.unescape(unquote(all[0].value))
	}
	w.Map(len(all))
	for _, m := range all {
		w.Text(m.key)
		if err := w.valueFromJSON(m.value, shape.of([]byte(m.key))); err != nil {
			return fmt.Errorf("%.40s: %w", m.key, err)
		}
	}
	return nil
}

func (w *Writer) arrayFromJSON(array []byte, shape Shape) error {
	var column []int64
	n := 0
	for value := range entries(array) {
		if shape.Integers && len(column) == n {
			if entry, ok := integerFromJSON(value, shape); ok {
				column = append(column, entry)
			}
		}
		n++
	}
	if len(column) == n {
		WriteColumn(w, column)
		return nil
	}
	w.Array(n)
	for value := range entries(array) {
		if err := w.valueFromJSON(value, shape); err != nil {
			return err
		}
	}
	return nil
}

func (w *Writer) unescape(encoded string) error {
	data, err := base64.StdEncoding.DecodeString(encoded)
	if in := newBuffer(nil, data); err != nil || in.skip(0) != nil || in.at != len(data) {
		return errors.New(escapeKey + " does not hold one msgpack value in base64")
	}
	_, err = w.Write(data)
	return err
}
