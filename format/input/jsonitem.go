package input

import (
	"bytes"
	"slices"
)

// A jsonItem is an object read as a row of a table, with its keys for a header.
// Its memory is reused, and so are its roles while the keys stay the same.
type jsonItem struct {
	start        place
	keys, values [][]byte
	places       []place // of the values

	matchedKeys [][]byte
	match       *match
}

func (item *jsonItem) read(s *jsonScanner) error {
	s.peek()
	item.start = s.at()
	item.keys, item.values, item.places = item.keys[:0], item.values[:0], item.places[:0]
	size := 0
	return s.each('{', '}', "an item, as an object", func() (err error) {
		k := len(item.keys)
		if k == maxColumns || size > maxLine {
			return s.src.tooLarge(item.start, "the item is too large: the limits are %d keys and %d MiB", maxColumns, maxLine>>20)
		}
		item.keys, item.values = slices.Grow(item.keys, 1)[:k+1], slices.Grow(item.values, 1)[:k+1]
		if item.keys[k], err = s.key(item.keys[k][:0]); err != nil {
			return err
		}
		s.peek()
		item.places = append(item.places, s.at())
		item.values[k], err = s.value(item.values[k][:0])
		size += len(item.keys[k]) + len(item.values[k])
		return err
	})
}

// addTo adds the item. It may lack a name, a count and a required number, but a profit only if all do.
func (item *jsonItem) addTo(b *builder) error {
	if b.err != nil {
		return nil
	}
	if err := item.matchKeys(b); err != nil {
		b.fail(b.src.invalid(item.start, "item %d: %v", b.rows+1, err))
		return nil
	}
	if has := item.match.has(profit); b.rows > 0 && has != b.uses[profit] {
		with, without := 1, b.rows+1
		if has {
			with, without = without, with
		}
		b.fail(b.src.invalid(item.start, "item %d has no profit, but item %d has one", without, with))
		return nil
	}
	b.use(item.match.roles...)
	if err := b.addRow(item.values, item.match.roles, func(k int) place { return item.places[k] }); err != nil {
		return err
	}
	if b.uses[count] && !item.match.has(count) {
		b.numbers[count].values[b.rows-1] = 1
	}
	return nil
}

func (item *jsonItem) matchKeys(b *builder) error {
	if b.rows > 0 && slices.EqualFunc(item.keys, item.matchedKeys, bytes.Equal) {
		return item.match.checkSubsetSum(item.values)
	}
	item.matchedKeys = item.matchedKeys[:0]
	for _, key := range item.keys {
		item.matchedKeys = append(item.matchedKeys, bytes.Clone(key))
	}
	var err error
	if item.match, err = matchHeaders(item.matchedKeys, b.settings); err != nil {
		return err
	}
	if b.rows == 0 {
		item.match.noteUnread(b, item.start, item.values)
	}
	return item.match.checkSubsetSum(item.values)
}
