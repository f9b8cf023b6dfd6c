// Package xlsx reads the values of the cells of an Office Open XML workbook (ECMA-376, part 1, §18).
//
// Excelize would do the job, but builds its tables as a program starts, which
// would double a short run's time.
package xlsx

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"path"
	"strconv"
	"strings"
	"unicode/utf8"

	"knapipe/format"
	"knapipe/format/input/internal/source"
)

// ErrNoWorkbook is the error for a zip archive of something else.
var ErrNoWorkbook = errors.New("no workbook")

// A Workbook is a file that has been opened.
type Workbook struct {
	Sheets []*Sheet

	parts      map[string]*zip.File // by their names in lower case, as the standard asks
	shared     []byte               // the texts that cells refer to by number
	sharedEnds []uint32             // of each, after a 0
	styles     []style
	from1904   bool // its days count from then
	stale      bool // its formulas are to be calculated when it is opened
	// room is what the cells may still take: a byte for each, even in a gap, and their text.
	// Without it, a text that each cell refers to would unpack without limit.
	room int64
}

// A Sheet is a worksheet. A sheet that only holds a chart is not one.
type Sheet struct {
	Name   string
	Hidden bool
	Active bool // it is in front when the workbook opens
	part   string
	totals []int  // the rows that its tables declare as their totals
	merged []area // nil until they are read
}

type relationship struct{ id, kind, target string }

func errUnpacked() error {
	return source.ErrUnpacked("a workbook, and for its cells,", "save the sheet as CSV")
}

// Open reads all of a workbook but its sheets.
func Open(file []byte) (*Workbook, error) {
	archive, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		return nil, err
	}
	w := &Workbook{parts: map[string]*zip.File{}, room: source.MostUnpacked(int64(len(file)))}
	// The zip reader holds each part to the size that it declares.
	room := uint64(w.room)
	for _, part := range archive.File {
		if part.UncompressedSize64 > room {
			return nil, errUnpacked()
		}
		room -= part.UncompressedSize64
		w.parts[strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))] = part
	}
	roots, _ := w.related("") // an archive without them is no workbook
	for _, root := range roots {
		if root.kind == "officeDocument" && path.Ext(root.target) == ".xml" {
			return w, w.readIndex(root.target)
		}
	}
	return nil, ErrNoWorkbook
}

// readIndex reads the list of sheets, and the parts that they share.
func (w *Workbook) readIndex(part string) error {
	s := w.open(part)
	if !s.child(0, nil) || !s.is("workbook") {
		return cmp.Or(s.err, ErrNoWorkbook)
	}
	parts, err := w.related(part)
	worksheets, unused := map[string]string{}, map[string]bool{}
	var texts, styles string
	for _, p := range parts {
		switch p.kind {
		case "worksheet":
			worksheets[p.id], unused[p.target] = p.target, true
		case "sharedStrings":
			texts = p.target
		case "styles":
			styles = p.target
		}
	}
	for tab, active := -1, 0; s.child(0, nil); {
		if s.is("sheet") {
			tab++ // charts count too
		}
		switch {
		case s.is("workbookView"):
			active = max(whole(s.attribute("activeTab")), 0)
		case s.is("workbookPr") && s.depth == 2:
			w.from1904 = s.flag("date1904")
		case s.is("calcPr"):
			w.stale = s.flag("fullCalcOnLoad")
		case s.is("sheet") && unused[worksheets[s.text("id")]]:
			part, state := worksheets[s.text("id")], s.text("state")
			w.Sheets = append(w.Sheets, &Sheet{Name: s.text("name"), Hidden: state == "hidden" || state == "veryHidden", Active: tab == active, part: part})
			unused[part] = false // or a small file could have one part read without end
		}
	}
	return cmp.Or(s.err, err, w.readShared(texts), w.readStyles(styles))
}

// related lists the parts that a part refers to, with short kinds and full paths.
func (w *Workbook) related(part string) (list []relationship, err error) {
	folder, name := path.Split(part)
	s := w.open(folder + "_rels/" + name + ".rels")
	for s.child(0, nil) && len(list) < source.MaxParts {
		if target := s.text("Target"); s.is("Relationship") {
			if !path.IsAbs(target) {
				target = path.Join("/", folder, target)
			}
			list = append(list, relationship{s.text("Id"), path.Base(s.text("Type")), strings.ToLower(target[1:])})
		}
	}
	return list, s.err
}

// open returns a scanner of a part, which fails at once if there is none.
func (w *Workbook) open(part string) *scanner {
	if w.parts[part] == nil {
		return newScanner(nil, fmt.Errorf("it lacks the part %s", part))
	}
	return newScanner(w.parts[part].Open()) // it reads from memory, and needs no closing
}

func (w *Workbook) readShared(part string) error {
	if part == "" {
		return nil
	}
	s := w.open(part)
	w.sharedEnds = []uint32{0}
	for s.child(0, nil) {
		if s.is("si") {
			w.shared = appendText(w.shared, s)
			w.sharedEnds = append(w.sharedEnds, uint32(len(w.shared)))
		}
		if len(w.shared) > source.MaxSharedText {
			return format.Errorf(format.ErrTooLarge, "too large: the limit for a workbook's texts is %d MiB", source.MaxSharedText>>20)
		}
	}
	return s.err
}

// appendText appends the text that is open. It may come in runs, each in its
// own font, and with phonetic guides that are no part of it.
func appendText(text []byte, s *scanner) []byte {
	start := len(text)
	for depth := s.depth; s.child(depth, nil); {
		if s.is("t") {
			s.finish(&text)
		} else if s.is("rPh") {
			s.finish(nil)
		}
	}
	return append(text[:start], unescape(text[start:])...)
}

// unescape undoes _x000D_, which stands for a character that XML cannot hold.
func unescape(text []byte) (plain []byte) {
	for {
		before, after, found := bytes.Cut(text, []byte("_x"))
		if !found && plain == nil {
			return text
		}
		plain = append(plain, before...)
		if !found {
			return plain
		}
		code, err := strconv.ParseUint(string(after[:min(len(after), 4)]), 16, 16)
		if err == nil && len(after) > 4 && after[4] == '_' {
			plain, text = utf8.AppendRune(plain, rune(code)), after[5:]
		} else {
			plain, text = append(plain, "_x"...), after
		}
	}
}
