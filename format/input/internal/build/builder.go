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
	Index    int // of the instance in its file, from 0
	Name     string
	Start    source.Place // of the instance, if its file may hold others
	Err      error

	// These are for the layout to set.
	Notation
	Tabular   bool          // the file is one that people typed, in which a sign may be a slip
	Unbounded bool          // whatever the settings say
	Quota     *format.Range // of each group, if the layout has groups of its own
	Expected  int           // the number of rows that is announced or foreseen

	Rows int // that are complete
	room int // the length of each column
	// Main has the column of each role that only one may have, or nil.
	Main    [heading.Roles]*Column
	columns []*Column // all of them
	further map[furtherKey]*Column
	match   *heading.Match  // the last that was bound, or nil if the columns have no headers
	text    strings.Builder // the cells that are kept share blocks of memory

	FileCapacity Field // where the layout has a place for it; else it has no place
	statements   []Statement
	demands      []entry  // the cells that require copies
	capacity     float64  // about the one that is chosen in the end
	told         []string // the notes that are given only once
	in           *format.Instance
}

// Begin makes the builder ready for an instance.
func (b *Builder) Begin(src *source.Source, s *Settings, index int, name string) {
	*b = Builder{Src: src, Settings: s, Index: index, Name: name, Notation: Notation{Formatted: s.Mark != 0, mark: s.Mark},
		columns: b.columns[:0], in: new(format.Instance)}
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

// Abort is Refuse for a fault after which the next instance has no known start. It stops the source.
func (b *Builder) Abort(at source.Place, message string, args ...any) {
	b.Refuse(at, message, args...)
	b.Src.Stop()
}

// Note tells the user of a decision, unless the input has been given up, where a row may only seem the last.
func (b *Builder) Note(at source.Place, message string, args ...any) {
	if b.Src.Stopped || len(b.in.Notes) == source.HeadRows {
		return
	}
	note := b.Src.Where(at) + ": " + b.Src.Names.Sprintf(message, args...)
	b.in.Notes = append(b.in.Notes, strings.TrimPrefix(note, b.Src.Name+": "))
	if b.Settings.Note != nil {
		b.Settings.Note(note)
	}
}

// NoteOnce is for a finished text that may be true of every row.
func (b *Builder) NoteOnce(at source.Place, text string) {
	if !slices.Contains(b.told, text) && len(b.told) < source.HeadRows {
		b.told = append(b.told, text)
		b.Note(at, "%s", text)
	}
}

// Instance finishes the work.
func (b *Builder) Instance() (*format.Instance, error) {
	b.Use(heading.Weight)
	b.Settle()
	b.in.Name, b.in.Goal, b.in.Chosen = b.Name, cmp.Or(b.Settings.Goal, format.AtMost), b.Settings.Items
	// Each step needs those before it, and none has a meaning after a fault.
	for _, step := range [...]func(){b.setCopies, b.checkSpareColumns, b.setGroups, b.setCapacity, b.setProfits, b.setRules} {
		if b.Err == nil {
			step()
		}
	}
	if b.Err != nil {
		return nil, b.Err
	}
	if names := b.Main[heading.Name]; names != nil {
		b.in.Names = names.Texts[:b.Rows:b.Rows]
	}
	if b.Src.Legacy {
		b.Note(source.Place{}, "this is not UTF-8, and is read as Windows-1252: if a name looks wrong, save the file as UTF-8")
	}
	return b.in, nil
}
