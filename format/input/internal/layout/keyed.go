package layout

// Two layouts give n and the capacity on lines of their own, each after a key, and close the rows with a line.

import (
	"bytes"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// keyOf reads a line such as "n 2000" or "c: 889304". The key is "" for any other line. Some files say m for n.
func keyOf(line []byte, separator byte) (key string, value []byte) {
	word, value, _ := source.Cut(line, separator)
	if value = source.TrimBlanks(value); !number.IsPlain(value) && string(word) != "time" {
		return "", nil
	} else if string(word) == "m" {
		return "n", value
	}
	return string(word), value
}

// readKeys reads such lines, and returns the first other one. It aborts if none gave n.
func (set *rowSet) readKeys(b *build.Builder, separator byte, expected string) (line []byte) {
	for {
		line = b.Src.NextContent()
		key, value := keyOf(line, separator)
		switch f := (build.Field{Text: value, At: source.Place{Line: b.Src.Line, Column: 2}}); key {
		case "n":
			set.announce(b, f)
		case "c":
			b.FileCapacity = f.Clone()
		case "z", "time": // the published optimum is not read
		default:
			if set.announced.Line == 0 {
				b.Abort(b.Src.Here(), "expected %s, not %q", expected, line)
			}
			return line
		}
	}
}

// readToEnd reads the rows and the line that closes them, which the last instance of a file may lack if it is optional.
func (set *rowSet) readToEnd(b *build.Builder, isOptional bool, roles ...heading.Role) {
	set.read(b, set.n, func(int) []heading.Role { return roles })
	if line := b.Src.NextContent(); !bytes.EqualFold(line, []byte(set.end)) && (line != nil || !isOptional) {
		b.Abort(b.Src.Here(), "expected %q after the %s that line %d announces, not %q", set.end, source.Plural(set.n, "item"), set.announced.Line, line)
	}
}

func isPisinger(src *source.Source, _ *build.Settings) bool {
	if numbersIn(src.NextContent()) == 2 { // "0 7" is a whole instance, and no second line may come
		return false
	}
	key, _ := keyOf(src.NextContent(), ' ')
	return key == "n" && bytes.HasPrefix(src.NextContent(), []byte("c"))
}

// readPisinger reads the files of "Where are the hard knapsack problems?". Each instance has a
// name, the lines "n", "c", "z" and "time", rows "index,profit,weight,x" and a closing line.
func readPisinger(b *build.Builder) bool {
	name := b.Src.NextContent()
	if name == nil {
		return false
	}
	b.Name = string(name)
	set := rowSet{separator: ',', end: "-----"}
	if line := set.readKeys(b, ' ', `the lines "n ITEMS" and "c CAPACITY"`); line != nil && !b.Src.Stopped {
		b.Src.PutBack()
	}
	set.readToEnd(b, true, heading.Spare, heading.Profit, heading.Weight, heading.Spare)
	return true
}

func isUKP(src *source.Source, _ *build.Settings) bool {
	key, _ := keyOf(src.NextContent(), ':')
	return key == "n" || key == "c"
}

// readUKP reads the unbounded instances of PYAsUKP: "n:" and "c:", then rows "weight profit"
// between "begin data" and "end data". Free text may follow, up to the "n:" of another instance.
func readUKP(b *build.Builder) bool {
	const expected = `"n: ITEMS", "c: CAPACITY" and then "begin data"`
	for isText := true; isText; {
		line := b.Src.NextContent()
		if line == nil {
			return false
		}
		key, _ := keyOf(line, ':')
		isText = b.Index > 0 && key != "n"
	}
	b.Src.PutBack()
	set := rowSet{separator: ' ', end: "end data"}
	if line := set.readKeys(b, ':', expected); !bytes.EqualFold(line, []byte("begin data")) {
		b.Abort(b.Src.Here(), "expected %s, not %q", expected, line)
	}
	b.Unbounded = true
	set.readToEnd(b, false, heading.Weight, heading.Profit)
	return true
}
