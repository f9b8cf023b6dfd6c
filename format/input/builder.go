package input

import (
	"strings"
	"unicode/utf8"

	"knapipe/format"
	"knapipe/format/pages"
)

// A builder gathers one instance, whatever its format.
//
// It keeps the first fault in a value and lets the layout read on to the end of
// the instance, so that one bad instance does not cost those after it.
type builder struct {
	src      *source
	settings *settings
	notation
	err error

	name      string
	unbounded bool
	capacity  *field // as the file gives it
	rows      int    // that are complete
	room      int    // the length of each column in use
	uses      [roleCount]bool
	numbers   [roleCount]column // of profit, weight, count and required
	demands   []demand
	names     []string
	nameText  strings.Builder // the names share blocks of memory
	rounded   bool
}

func newBuilder(src *source, s *settings, name string) *builder {
	return &builder{
		src: src, settings: s, name: name, unbounded: s.Unbounded,
		notation: notation{formatted: s.mark != 0, mark: s.mark, witness: "--decimal-mark"},
	}
}

func (b *builder) fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

// note keeps quiet about input that has failed, where a row may only seem the last.
func (b *builder) note(at place, message string) {
	if b.settings.Note != nil && b.src.failure == nil {
		b.settings.Note(b.src.where(at) + ": " + message)
	}
}

// use adds columns for the roles. Rows that came before have one copy and no name.
func (b *builder) use(roles ...role) {
	for _, r := range roles {
		if r == spare || b.uses[r] {
			continue
		}
		b.uses[r] = true
		b.resize(r)
		if r == count {
			fill(b.numbers[count].values[:b.rows], 1)
		}
	}
}

// reserve makes the columns at least so long.
func (b *builder) reserve(rows int) {
	if rows <= b.room {
		return
	}
	b.room = rows
	for r, used := range b.uses {
		if used {
			b.resize(role(r))
		}
	}
}

func (b *builder) resize(r role) {
	if r == name {
		b.names = resized(b.names, b.room)
	} else {
		b.numbers[r].values = resized(b.numbers[r].values, b.room)
	}
}

func resized[T any](old []T, length int) []T {
	grown := pages.Make[T](length)
	copy(grown, old)
	return grown
}

// addRow adds an item whose fields have the given roles and places.
func (b *builder) addRow(fields [][]byte, roles []role, at func(column int) place) error {
	if b.rows == maxItems {
		return b.src.tooLarge(at(0), "too many items: the limit is %d", maxItems)
	}
	if b.rows == b.room {
		b.reserve(min(max(2*b.room, 16), maxItems))
	}
	for i, r := range roles {
		var text []byte
		if i < len(fields) {
			text = fields[i]
		}
		if r == name {
			b.names[b.rows] = b.keep(text, at(i))
		} else if r != spare {
			b.put(field{text, at(i), r, b.rows})
		}
	}
	b.rows++
	return nil
}

// keep returns a name as UTF-8.
func (b *builder) keep(text []byte, at place) string {
	if !utf8.Valid(text) {
		text = appendUTF8(nil, text)
		if !b.src.legacy {
			b.note(at, "this is not UTF-8, and is read as Windows-1252: if "+quote(text)+" looks wrong, save the file as UTF-8")
		}
		b.src.legacy = true
	}
	if b.nameText.Cap()-b.nameText.Len() < len(text) {
		size := max(min(2*b.nameText.Cap(), 1<<20), len(text), 256)
		b.nameText.Reset()
		b.nameText.Grow(size)
	}
	start := b.nameText.Len()
	b.nameText.Write(text)
	return b.nameText.String()[start:]
}

// instance finishes the work.
func (b *builder) instance() (*format.Instance, error) {
	b.settle()
	limit, fewest := b.scaledCapacity(), b.requiredCopies()
	if b.err != nil {
		return nil, b.err
	}
	if !b.uses[profit] { // subset sum
		b.numbers[profit] = b.numbers[weight]
	}
	if b.unbounded {
		b.use(count)
		fill(b.numbers[count].values[:b.rows], format.Unlimited)
	}
	instance := &format.Instance{
		Name: b.name, Goal: b.settings.Goal, Capacity: limit, Required: fewest,
		Items: format.Items{
			Profit: b.numbers[profit].values[:b.rows:b.rows],
			Weight: b.numbers[weight].values[:b.rows:b.rows],
		},
		Units: format.Units{
			ProfitDecimals: b.numbers[profit].decimals, WeightDecimals: b.numbers[weight].decimals, Rounded: b.rounded,
		},
	}
	if b.uses[count] {
		instance.Count = b.numbers[count].values[:b.rows:b.rows]
	}
	if b.uses[name] {
		instance.Names = b.names[:b.rows:b.rows]
	}
	return instance, nil
}

func fill(values []int64, value int64) {
	for i := range values {
		values[i] = value
	}
}
