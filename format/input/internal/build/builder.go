// Package build gathers the fields that a layout reads into an instance, with exact numbers.
//
// It holds the one rule of all the readers: what a file or an option states is either kept
// to, or refused with its place and the option that settles it. A note only says how something was read.
package build

import (
	"cmp"
	"slices"
	"strings"

	"knapipe/format"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/source"
)

// A Builder gathers one instance, whatever its format.
//
// It keeps the first fault in a value and lets the layout read on to the end of
// the instance, so that one bad instance does not cost those after it.
type Builder struct {
	Src      *source.Source
	Settings *Settings
	notation
	Err   error
	told  []string // the notes that are given only once
	notes []string
	// Tabular is set for a file that people typed, in which a sign may be a slip.
	Tabular bool

	Name      string
	Start     source.Place // of the instance, if its file may hold others
	Unbounded bool
	Rows      int // that are complete
	room      int // the length of each column
	// Main has the column of each role that only one may have, or nil.
	Main    [heading.Roles]*Column
	columns []*Column // all of them
	further map[string]*Column
	text    strings.Builder // the cells that are kept share blocks of memory
	headers string          // for a message, or "" if the columns have none

	FileCapacity *Field // where the layout has a place for it
	statements   []Statement
	ReadsGroups  bool
	Quota        format.Range // of each group
	demands      []demand
	rounded      bool
}

// New returns a Builder of the next instance of src.
func New(src *source.Source, s *Settings, name string) *Builder {
	b := &Builder{Src: src, Name: name, Quota: format.Range{Max: format.Unlimited}, notation: notation{Formatted: s.Mark != 0, mark: s.Mark}}
	b.Adopt(s)
	return b
}

// Adopt gives the instance other settings, before it has any column.
func (b *Builder) Adopt(s *Settings) {
	b.Settings, b.Unbounded, b.ReadsGroups = s, s.Unbounded, s.Groups
}

// Fail keeps the first error.
func (b *Builder) Fail(err error) {
	if b.Err == nil {
		b.Err = err
	}
}

// Refuse is Fail for input that is invalid at a place.
func (b *Builder) Refuse(at source.Place, message string, args ...any) {
	if b.Err == nil {
		b.Err = b.Src.Invalid(at, message, args...)
	}
}

// Note tells the user of a decision, unless the input has failed, where a row may only seem the last.
func (b *Builder) Note(at source.Place, message string, args ...any) {
	if b.Src.Failure != nil || len(b.notes) == source.HeadRows {
		return
	}
	note := b.Src.Where(at) + ": " + b.Settings.Names.Sprintf(message, args...)
	b.notes = append(b.notes, strings.TrimPrefix(note, b.Src.Name+": "))
	if b.Settings.Note != nil {
		b.Settings.Note(note)
	}
}

// NoteOnce is for what may be true of every row.
func (b *Builder) NoteOnce(at source.Place, message string) {
	if !slices.Contains(b.told, message) && len(b.told) < source.HeadRows {
		b.told = append(b.told, message)
		b.Note(at, message)
	}
}

// Keep returns a text as a string.
func (b *Builder) Keep(text []byte) string {
	if b.text.Cap()-b.text.Len() < len(text) {
		size := max(min(2*b.text.Cap(), 1<<20), len(text), 256)
		b.text.Reset()
		b.text.Grow(size)
	}
	start := b.text.Len()
	b.text.Write(text)
	return b.text.String()[start:]
}

// Instance finishes the work.
func (b *Builder) Instance() (*format.Instance, error) {
	b.Use(heading.Weight)
	b.Settle()
	s := b.Settings
	in := &format.Instance{Name: b.Name, Goal: cmp.Or(s.Goal, format.AtMost), Chosen: s.Items}
	// Each step needs those before it, and none has a meaning after a fault.
	for _, step := range [...]func(*Builder, *format.Instance){
		(*Builder).setCopies, (*Builder).checkSpareColumns, (*Builder).setGroups, (*Builder).setNumbers, (*Builder).setRules,
	} {
		if b.Err != nil {
			return nil, b.Err
		}
		step(b, in)
	}
	if b.Err != nil {
		return nil, b.Err
	}
	if names := b.Main[heading.Name]; names != nil {
		in.Names = names.Texts[:b.Rows:b.Rows]
	}
	if b.Src.Legacy {
		b.Note(source.Place{}, "this is not UTF-8, and is read as Windows-1252: if a name looks wrong, save the file as UTF-8")
	}
	in.Rounded, in.Notes = b.rounded, b.notes
	return in, nil
}
