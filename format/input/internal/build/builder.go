// Package build gathers the fields that a layout reads into an instance, with exact numbers.
package build

import (
	"slices"
	"strings"
	"unicode/utf8"

	"knapipe/format"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/source"
	"knapipe/format/pages"
)

// A Builder gathers one instance, whatever its format.
//
// It keeps the first fault in a value and lets the layout read on to the end of
// the instance, so that one bad instance does not cost those after it.
type Builder struct {
	Src      *source.Source
	Settings *Settings
	notation
	Err  error
	told []string // the notes that are given only once
	// Tabular is set for a file that people typed, in which a sign may be a slip.
	Tabular bool

	Name         string
	Unbounded    bool
	FileCapacity *Field // as the file gives it
	Rows         int    // that are complete
	Room         int    // the length of each column in use
	Uses         [heading.Roles]bool
	Numbers      [heading.Roles]column // of profit, weight, count and required
	claims       [heading.Roles]*claim
	demands      []demand
	Names        []string
	nameText     strings.Builder // the names share blocks of memory
	Rounded      bool
	groups       groups
	ReadsGroups  bool
	Quota        format.Range // of each group
	headers      string       // for a message, or "" if the columns have none
}

// New returns a Builder of the next instance of src.
func New(src *source.Source, s *Settings, name string) *Builder {
	return &Builder{
		Src: src, Settings: s, Name: name, Unbounded: s.Unbounded, ReadsGroups: s.Groups, Quota: format.Range{Max: format.Unlimited},
		notation: notation{Formatted: s.Mark != 0, mark: s.Mark},
	}
}

// Fail keeps the first error.
func (b *Builder) Fail(err error) {
	if b.Err == nil {
		b.Err = err
	}
}

// Note tells the user of a decision.
func (b *Builder) Note(at source.Place, message string, args ...any) {
	b.Settings.Tell(b.Src, at, message, args...)
}

// NoteOnce is for what may be true of every row.
func (b *Builder) NoteOnce(at source.Place, message string) {
	if b.isNews(message) {
		b.Note(at, message)
	}
}

func (b *Builder) isNews(note string) bool {
	if slices.Contains(b.told, note) || len(b.told) == source.HeadRows {
		return false
	}
	b.told = append(b.told, note)
	return true
}

// NoteMatch passes on what a user should know of the roles that headers were given.
func (b *Builder) NoteMatch(m *heading.Match, at source.Place) {
	if b.headers == "" && b.ReadsGroups {
		b.headers = m.List()
	}
	for _, r := range [...]heading.Role{heading.Count, heading.Required} {
		if c, ok := m.ClaimTo(r); ok && !b.Uses[r] {
			b.claims[r] = &claim{Claim: c, at: at}
		}
	}
	for _, note := range m.Notes {
		if b.isNews(note) {
			b.Note(at, "%s", note)
		}
	}
}

// Use adds columns for the roles. Rows that came before have one copy, no name and no group.
func (b *Builder) Use(roles ...heading.Role) {
	for _, r := range roles {
		if r == heading.Spare || r == heading.Capacity || b.Uses[r] || r == heading.Group && !b.readsGroups() {
			continue
		}
		b.Uses[r] = true
		b.resize(r)
		switch r {
		case heading.Count:
			fill(b.Numbers[heading.Count].Values[:b.Rows], 1)
		case heading.Group:
			fill(b.groups.of[:b.Rows], format.NoGroup)
		}
	}
}

// Reserve makes the columns at least so long, unless there are too many items already.
func (b *Builder) Reserve(rows int) {
	if rows <= b.Room || b.Rows >= b.Src.MostItems() {
		return
	}
	b.Room = rows
	for r, used := range b.Uses {
		if used {
			b.resize(heading.Role(r))
		}
	}
}

func (b *Builder) resize(r heading.Role) {
	switch r {
	case heading.Name:
		b.Names = resized(b.Names, b.Room)
	case heading.Group:
		b.groups.of = resized(b.groups.of, b.Room)
	default:
		b.Numbers[r].Values = resized(b.Numbers[r].Values, b.Room)
	}
}

func resized[T any](old []T, length int) []T {
	grown := pages.Make[T](length)
	copy(grown, old)
	return grown
}

// AddRow adds an item whose fields have the given roles and places. If typed
// is not nil, it gives each field's Typed.
func (b *Builder) AddRow(fields [][]byte, typed []bool, roles []heading.Role, at func(column int) source.Place) error {
	if b.Rows == b.Room {
		b.Reserve(min(max(2*b.Room, 16), source.MaxItems))
	}
	if b.Rows == b.Room || b.Rows >= b.Src.MostItems() {
		return b.Src.ErrTooMany(at(0))
	}
	// A JSON item may lack what others have.
	if b.Uses[heading.Count] {
		b.Numbers[heading.Count].Values[b.Rows] = 1
	}
	if b.Uses[heading.Group] {
		b.groups.of[b.Rows] = format.NoGroup
	}
	for i, r := range roles {
		var text []byte
		if i < len(fields) {
			text = fields[i]
		}
		switch isTyped := i < len(typed) && typed[i]; r {
		case heading.Spare:
		case heading.Name:
			b.Names[b.Rows] = b.Keep(text, at(i))
		case heading.Group:
			if b.Uses[r] {
				b.SetGroup(KeyOf(b.toUTF8(text, at(i))), b.Rows, b.Rows+1)
			}
		case heading.Capacity:
			b.RepeatCapacity(Field{Text: text, At: at(i), Typed: isTyped})
		default:
			b.put(Field{text, at(i), isTyped, r, b.Rows})
		}
	}
	b.Rows++
	if len(b.waiting) > source.MaxWaiting {
		b.Settle()
	}
	return nil
}

// Keep returns a name as UTF-8.
func (b *Builder) Keep(text []byte, at source.Place) string { return b.keep(b.toUTF8(text, at)) }

func (b *Builder) toUTF8(text []byte, at source.Place) []byte {
	if !utf8.Valid(text) {
		text = source.AppendUTF8(nil, text)
		if !b.Src.Legacy {
			b.Note(at, "this is not UTF-8, and is read as Windows-1252: if %s looks wrong, save the file as UTF-8", source.Quote(text))
		}
		b.Src.Legacy = true
	}
	return text
}

func (b *Builder) keep(text []byte) string {
	if b.nameText.Cap()-b.nameText.Len() < len(text) {
		size := max(min(2*b.nameText.Cap(), 1<<20), len(text), 256)
		b.nameText.Reset()
		b.nameText.Grow(size)
	}
	start := b.nameText.Len()
	b.nameText.Write(text)
	return b.nameText.String()[start:]
}

// Instance finishes the work.
func (b *Builder) Instance() (*format.Instance, error) {
	b.Settle()
	capacity, fewest, groups := b.scaledCapacity(), b.requiredCopies(), b.finishGroups()
	if b.Err != nil {
		return nil, b.Err
	}
	if !b.Uses[heading.Profit] { // subset sum
		b.Numbers[heading.Profit] = b.Numbers[heading.Weight]
	}
	if b.Unbounded {
		b.Use(heading.Count)
		fill(b.Numbers[heading.Count].Values[:b.Rows], format.Unlimited)
	}
	instance := &format.Instance{
		Name: b.Name, Goal: b.Settings.Goal, Capacity: capacity, Required: fewest, Groups: groups,
		Items: format.Items{
			Profit: b.Numbers[heading.Profit].Values[:b.Rows:b.Rows],
			Weight: b.Numbers[heading.Weight].Values[:b.Rows:b.Rows],
		},
		Units: format.Units{
			ProfitDecimals: b.Numbers[heading.Profit].Decimals, WeightDecimals: b.Numbers[heading.Weight].Decimals, Rounded: b.Rounded,
		},
	}
	if b.Uses[heading.Count] {
		instance.Count = b.Numbers[heading.Count].Values[:b.Rows:b.Rows]
	}
	if b.Uses[heading.Name] {
		instance.Names = b.Names[:b.Rows:b.Rows]
	}
	return instance, nil
}

func fill[T any](values []T, value T) {
	for i := range values {
		values[i] = value
	}
}
