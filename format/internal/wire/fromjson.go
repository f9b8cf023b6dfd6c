package wire

import (
	"cmp"
	"encoding/base64"
	"errors"
	"fmt"
	"strconv"

	"knapipe/format/internal/jsontree"
)

// fromJSON writes the msgpack twin of a value of the tree.
func (w *Writer) fromJSON(tree *jsontree.Tree, i int, shape Shape) error {
	kind, text := tree.Kind(i), string(tree.Text(i))
	if n, ok := integerFromJSON(tree, i, shape); ok {
		return w.msgpack.EncodeInt(n)
	}
	switch {
	case kind == jsontree.Null:
		return w.msgpack.EncodeNil()
	case kind == jsontree.Boolean:
		return w.msgpack.EncodeBool(text == "true")
	case kind == jsontree.String:
		w.text(text)
		return nil
	case kind == jsontree.Number:
		// A large bare number that may have been rounded becomes a float, which only
		// the reader of a required integer refuses. One that is out of range is infinite.
		f, err := strconv.ParseFloat(text, 64)
		if errors.Is(err, strconv.ErrSyntax) {
			return fmt.Errorf("%.40q is no number", text)
		}
		return w.msgpack.EncodeFloat64(f)
	case kind == jsontree.Array:
		return w.arrayFromJSON(tree, i, shape)
	case tree.Len(i) == 1 && string(tree.Key(i+1)) == escapeKey:
		return w.unescape(string(tree.Text(i + 1)))
	}
	_ = w.msgpack.EncodeMapLen(tree.Len(i))
	for j := range tree.Within(i) {
		w.text(string(tree.Key(j)))
		if err := w.fromJSON(tree, j, shape.of(tree.Key(j))); err != nil {
			return fmt.Errorf("%.40s: %w", tree.Key(j), err)
		}
	}
	return nil
}

// integerFromJSON reads a bare integer. Where the shape expects integers, it
// also reads one in a string, but no bare one that a tool can have rounded.
func integerFromJSON(tree *jsontree.Tree, i int, shape Shape) (int64, bool) {
	isQuoted := shape.Integers && tree.Kind(i) == jsontree.String
	if !isQuoted && tree.Kind(i) != jsontree.Number {
		return 0, false
	}
	n, err := strconv.ParseInt(string(tree.Text(i)), 10, 64)
	return n, err == nil && (isQuoted || isExact(n) || !shape.Integers)
}

// arrayFromJSON writes a column if the shape expects integers, and the array has nothing else.
func (w *Writer) arrayFromJSON(tree *jsontree.Tree, i int, shape Shape) (err error) {
	var column []int64
	for j := range tree.Within(i) {
		if entry, ok := integerFromJSON(tree, j, shape); ok && shape.Integers {
			column = append(column, entry)
		}
	}
	if len(column) == tree.Len(i) {
		writeColumn(w, column)
		return nil
	}
	_ = w.msgpack.EncodeArrayLen(tree.Len(i))
	for j := range tree.Within(i) {
		err = cmp.Or(err, w.fromJSON(tree, j, shape))
	}
	return err
}

func (w *Writer) unescape(encoded string) error {
	data, err := base64.StdEncoding.DecodeString(encoded)
	if in := newBuffer(nil, data); err != nil || in.skip(0) != nil || in.at != len(data) {
		return errors.New(escapeKey + " does not hold one msgpack value in base64")
	}
	_, err = w.Write(data)
	return err
}
