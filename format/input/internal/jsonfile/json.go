// Package jsonfile reads instances from JSON as it arrives.
package jsonfile

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// Format is objects with a capacity and items: one, one after another, or in an
// array. An array of items alone is an instance too.
var Format = build.Format{Name: "json", Recognise: recognise, Open: open}

// recognise goes by bytes, since JSON may be one line of any length. A title
// such as "[Draft] Packing list" is not JSON.
func recognise(src *source.Source, s *build.Settings) (isJSON bool) {
	src.LookAhead(func() {
		r := relaxed{src: src}
		c, ok := r.skipSpace()
		if rest := src.Unread(); s.Lines && ok && c != '{' && isStrayLine(rest, src.Live) {
			isJSON = true
			return
		}
		if c == '[' {
			r.advance(1)
			c, _ = r.skipSpace()
		}
		isJSON = c == '{' || c == ']'
	})
	return isJSON
}

// isStrayLine reports whether some input starts with a line that is best refused as JSON. Lines of
// JSON follow it, or else its writer waits for a reply, and it is neither a header nor two numbers.
func isStrayLine(text []byte, isLive bool) bool {
	line, rest, isWhole := bytes.Cut(text, []byte("\n"))
	if len(bytes.TrimSpace(rest)) > 0 {
		return bytes.HasPrefix(rest, []byte("{")) || bytes.Contains(rest, []byte("\n{\""))
	}
	cells := bytes.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(",;|\t \r", r) })
	return isLive && isWhole && !(len(cells) == 2 && number.IsPlain(cells[0]) && number.IsPlain(cells[1])) &&
		!slices.ContainsFunc(cells, func(cell []byte) bool { return heading.RoleOf(cell) == heading.Weight })
}

func open(src *source.Source, s *build.Settings) (build.Layout, error) {
	l := &layout{settings: s, lined: s.Lines}
	l.src = src
	l.restart()
	return l, nil
}

type layout struct {
	tokens
	tree
	settings *build.Settings // those of the options
	row      row
	memo     heading.Memo
	top      source.Place // of the last value at the top; its column is 0 if no instance can follow
	started  bool         // an instance has been read
	lined    bool         // an instance has had a line to itself, so the next line starts anew whatever it holds
	inArray  bool         // between the instances of an array
	broken   bool         // the last line was given up, and the next may not start an instance
}

func (l *layout) Read(b *build.Builder) error {
	err := l.readInstance(b)
	l.boundLine = 0
	switch isOwnLine := l.top.Column == 1 && (l.lined || !l.inArray && len(l.nodes) > 0); {
	case err == nil:
		l.lined = l.lined || !l.inArray && l.top.Column == 1 && l.last.Line == l.top.Line
		l.started, l.broken = true, false
		return nil
	case errors.Is(err, io.EOF) || l.src.Failure != nil || l.top.Column == 0:
		return err
	case l.broken && !l.lined && len(l.nodes) == 0:
		return io.EOF
	case !isOwnLine && !l.settings.Lines:
		return err
	// With an instance on each line, a broken line costs only itself.
	case l.last.Line == l.top.Line && l.src.Line < l.top.Line:
		l.piece, l.comma = l.piece[:0], false
		l.skipLine()
	case l.last != (source.Place{Line: l.top.Line + 1, Column: 1}):
		return err
	}
	b.Fail(err)
	l.restart()
	l.broken, l.inArray = true, false
	return nil
}

// stepToInstance passes the brackets of an array at the top, and reports
// whether the token after them is the array's first.
func (l *layout) stepToInstance() (first token, opensArray bool, err error) {
	for {
		first, err = l.next()
		if !l.inArray {
			if l.top = l.last; err != nil {
				l.top.Column = 1 // the fault may lie within the first token
			}
			if l.settings.Lines {
				l.boundLine = l.top.Line
			}
		}
		switch {
		case err == nil && l.inArray && first.kind == ']' && !opensArray:
			l.inArray, l.boundLine = false, 0
		case err == nil && !l.inArray && first.kind == '[':
			l.inArray, opensArray = true, true
		default:
			return first, opensArray, err
		}
	}
}

func (l *layout) readInstance(b *build.Builder) error {
	l.nodes, l.text = l.nodes[:0], l.text[:0]
	first, opensArray, err := l.stepToInstance()
	switch {
	case err != nil:
		return err
	case first.kind == ']':
		l.inArray = false
		b.Refuse(l.top, "no instance: the array is empty")
		return nil
	case first.kind != '{':
		return l.src.Invalid(first.at, "expected an instance, as an object")
	}
	if err := l.tree.read(&l.tokens, first, false); err != nil {
		return err
	}
	switch {
	case l.find(0, "kn") >= 0 && l.find(0, "items") < 0:
		l.top.Column = 0 // its other records are no instances either
		return l.src.Invalid(source.Place{}, source.RepeatedStage)
	case (opensArray || !l.inArray && !l.started && !l.settings.Lines) && l.isItem(0, l.settings):
		return l.readItems(b)
	}
	return (&instance{layout: l, b: b}).read()
}

// readItems reads an array of items, or a file with one on each line, from its second item on. Only they can hold the capacity.
func (l *layout) readItems(b *build.Builder) error {
	s := &items{tree: &l.tree, b: b, rules: b.Rules()}
	for {
		if err := s.addObjects(&l.row, slices.Values([]int{0})); err != nil {
			return err
		}
		first, err := l.next()
		if err == nil && first.kind == ']' || errors.Is(err, io.EOF) {
			l.inArray = false
			return nil
		}
		l.nodes, l.text = l.nodes[:0], l.text[:0]
		if err == nil {
			err = l.tree.read(&l.tokens, first, true)
		}
		if err != nil {
			l.top.Column = 0 // the rest of the items are no instances
			return err
		}
	}
}
