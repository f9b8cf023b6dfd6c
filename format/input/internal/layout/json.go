package layout

// A file of JSON has objects with a capacity and items: one, one after another, or in an array.
// An array of items alone is an instance too, and so is a file with an item on each line.

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/source"
	"knapipe/format/internal/jsontree"
)

// isJSON goes by bytes, since JSON may be one line of any length. A title
// such as "[Draft] Packing list" is not JSON.
func isJSON(src *source.Source, s *build.Settings) bool {
	p := jsontree.Parser{Lenient: true}
	p.Start(src)
	first := p.Peek()
	p.Release()
	if s.Lines && first != jsontree.End && first != '{' && isStrayLine(src.Unread(), src.Live) {
		return true
	}
	return first == '{' || p.Take('[') && (p.Peek() == '{' || p.Peek() == ']')
}

// isStrayLine reports whether some input starts with a line that is best refused as JSON. Lines of
// JSON follow it, or else its writer waits for a reply, and it is neither a header nor two numbers.
func isStrayLine(text []byte, isLive bool) bool {
	line, rest, isWhole := bytes.Cut(text, []byte("\n"))
	if len(bytes.TrimSpace(rest)) > 0 {
		return bytes.HasPrefix(rest, []byte("{")) || bytes.Contains(rest, []byte("\n{\""))
	}
	cells := strings.FieldsFunc(string(line), func(r rune) bool { return strings.ContainsRune(",;|\t \r", r) })
	return isLive && isWhole && numbersIn([]byte(strings.Join(cells, " "))) != 2 &&
		!slices.ContainsFunc(cells, func(cell string) bool { return heading.RoleOf(cell) == heading.Weight })
}

// A jsonFile holds one instance at a time whole, since its keys come in any order and together decide what each means.
type jsonFile struct {
	jsontree.Parser
	b        *build.Builder
	settings *build.Settings // those of the options
	keys     map[string]*key // what is known of those that were met

	top     source.Place // of the last value at the top; zero before the next has begun
	inArray bool         // between the elements of an array at the top
	lined   bool         // an instance has had a line to itself, so the next line starts anew whatever it holds
	broken  bool         // the last line was given up, and the next may not start an instance
	items   jsonItems
}

// jsonInput is the source as the parser sees it.
type jsonInput struct {
	*source.Source
	file *jsonFile
}

// valuesPerItem bounds the values of a packed instance. More keys than that are rare in a large one.
const valuesPerItem = 4

// Fill does not wait for the rest of a value whose line has ended, if its writer waits for a reply to that line.
func (in jsonInput) Fill() bool {
	f, here := in.file, in.file.here()
	in.Line = here.Line - 1
	isPause := f.settings.Lines && f.top.Line > 0 && here == source.Place{Line: f.top.Line + 1, Column: 1} && in.MayPause()
	return !isPause && in.Allows(f.Size()/valuesPerItem, f.top) && in.Source.Fill()
}

func (f *jsonFile) here() (at source.Place) {
	at.Line, at.Column = f.Here()
	return at
}

// read is the Layout. After a broken line it first passes the rest of that line.
func (f *jsonFile) read(b *build.Builder) bool {
	f.b = b
	if b.Index == 0 {
		f.Parser = jsontree.Parser{MaxDepth: source.MaxNesting, Lenient: true, Recode: b.Src.Text}
		f.settings, f.keys, f.lined, f.items.jsonFile = b.Settings, map[string]*key{}, b.Settings.Lines, f
		f.Start(jsonInput{b.Src, f})
	}
	if f.broken && f.here().Line == f.top.Line {
		f.SkipLine()
	}
	isFirstElement, err := false, error(nil)
	if f.inArray {
		f.inArray, err = f.nextElement()
	} else if f.top = (source.Place{}); b.Index > 0 && !f.settings.Lines {
		f.Take(',') // as instances that were copied out of an array have
	}
	// Outside an array, the next value is either an instance or a further array of them.
	if !f.inArray && err == nil {
		f.top = (source.Place{})
		if f.Peek() == jsontree.End || f.broken && !f.lined && f.Peek() != '{' {
			return false
		}
		f.top = f.here()
		f.inArray = f.Take('[')
		isFirstElement = f.inArray
	}
	if err == nil {
		err = f.readInstance(isFirstElement)
	}
	if f.broken = err != nil; f.broken {
		f.recover(err)
	} else if !f.inArray && f.top.Column == 1 && f.here().Line == f.top.Line {
		f.lined = true
	}
	return true
}

// nextElement passes what follows an element of the array at the top, and reports whether another comes.
func (f *jsonFile) nextElement() (bool, error) {
	if hasComma := f.Take(','); f.Take(']') {
		return false, nil
	} else if !hasComma {
		return false, f.Unexpected("a comma or ]")
	}
	return true, nil
}

var errNoInstance = errors.New("expected an instance, as an object")

// readInstance returns the faults that leave the parser within a value. Others go to the builder.
func (f *jsonFile) readInstance(isFirstElement bool) error {
	b := f.b
	if isFirstElement && f.Take(']') {
		f.inArray = false
		b.Refuse(f.top, "no instance: the array is empty")
		return nil
	} else if first := f.Peek(); first != '{' && first != jsontree.End {
		return errNoInstance
	} else if err := f.Read(); err != nil {
		return err
	}
	f.items.columns = nil
	switch {
	case f.Find(0, "kn") >= 0 && f.Find(0, "items") < 0:
		b.Abort(source.Place{}, source.RepeatedStage) // its other records are no instances either
	case (isFirstElement || b.Index == 0 && !f.settings.Lines) && f.isItem(0):
		f.readItems()
	default:
		(&jsonInstance{jsonFile: f}).read()
	}
	return nil
}

// readItems reads an array of items, or a file with one on each line, from its second item on. Only they can hold the capacity.
func (f *jsonFile) readItems() {
	var err error
	for more := true; more && err == nil; {
		f.items.addObject(0)
		if f.inArray {
			f.inArray, err = f.nextElement()
			more = f.inArray
		} else {
			more = f.Peek() != jsontree.End
		}
		if more {
			err = f.Read()
		}
	}
	if err != nil {
		f.recover(err)
		f.b.Src.Stop() // the rest of the items are no instances
	}
}

// recover refuses the instance for a fault of its JSON. With an instance on each line, a broken line costs only itself.
func (f *jsonFile) recover(err error) {
	b, at := f.b, f.here()
	switch {
	case errors.Is(err, jsontree.ErrDeep):
		b.Fail(b.Src.TooLarge(at, "%v: the limit is %d levels", err, source.MaxNesting))
	case errors.Is(err, jsontree.ErrLarge):
		b.Src.Exceed(at, "%v", err)
	case errors.Is(err, io.ErrUnexpectedEOF):
		b.Refuse(at, "the JSON is cut short")
	case errors.Is(err, errNoInstance):
		b.Refuse(at, "%v", err)
	default:
		b.Refuse(at, "the JSON is broken: %v", err)
	}
	isOwnLine := f.settings.Lines || f.top.Column == 1 && (f.lined || !f.inArray)
	f.inArray = false
	if !isOwnLine || at.Line != f.top.Line && at != (source.Place{Line: f.top.Line + 1, Column: 1}) {
		b.Src.Stop()
	}
}

func (f *jsonFile) place(i int) (at source.Place) {
	at.Line, at.Column = f.Place(i)
	return at
}

// field returns a value. That of an array or an object is only its brackets.
func (f *jsonFile) field(i int) build.Field {
	kind, text := f.Kind(i), f.Text(i)
	switch kind {
	case jsontree.Array:
		text = []byte("[...]")
	case jsontree.Object:
		text = []byte("{...}")
	}
	return build.Field{Text: text, At: f.place(i), Typed: kind == jsontree.Number || kind == jsontree.Null}
}

// elements returns the values within one.
func (f *jsonFile) elements(i int) []int {
	return slices.AppendSeq(make([]int, 0, f.Len(i)), f.Within(i))
}
