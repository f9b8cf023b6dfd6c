package build

import (
	"bytes"
	"hash/maphash"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"knapipe/format"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/source"
	"knapipe/format/pages"
)

// groups numbers the names of groups in the order in which they first appear.
//
// It has a hash table of its own, since a map would need a folded copy of each
// name, and could not have the hashes worked out on other threads.
type groups struct {
	of    []int32 // for each row
	names []string
	slots []groupSlot // at most half full, and probed in turn
}

type groupSlot struct {
	hash  uint32
	count int32 // of the names up to this one, and so 0 in a free slot
}

// A GroupKey is the name of a group, ready to be looked up.
type GroupKey struct {
	name []byte
	hash uint32
}

var groupSeed = maphash.MakeSeed()

// KeyOf returns the key of a cell in UTF-8, whatever its case and outer spaces.
func KeyOf(cell []byte) GroupKey {
	name := bytes.TrimSpace(cell)
	var scratch [64]byte
	folded := scratch[:0]
	for _, c := range name {
		if c >= utf8.RuneSelf {
			name = norm.NFC.Bytes(name) // an accent may be a character of its own
			folded = bytes.Map(fold, name)
			break
		}
		if 'a' <= c && c <= 'z' {
			c -= 'a' - 'A'
		}
		folded = append(folded, c)
	}
	return GroupKey{name, uint32(maphash.Bytes(groupSeed, folded))}
}

// SetGroup puts the rows from first up to end in a group.
func (b *Builder) SetGroup(key GroupKey, first, end int) {
	if first < end {
		fill(b.groups.of[first:end], b.groupNumber(key))
	}
}

func (b *Builder) groupNumber(key GroupKey) int32 {
	g := &b.groups
	if len(key.name) == 0 {
		return format.NoGroup
	}
	if 2*len(g.names) == len(g.slots) {
		g.grow()
	}
	slot := g.find(key)
	if slot.count == 0 {
		g.names = append(g.names, b.keep(key.name))
		*slot = groupSlot{key.hash, int32(len(g.names))}
	}
	return slot.count - 1
}

// find returns the key's slot, or a free one.
func (g *groups) find(key GroupKey) *groupSlot {
	for i := key.hash; ; i++ {
		slot := &g.slots[int(i)&(len(g.slots)-1)]
		if slot.count == 0 || slot.hash == key.hash && strings.EqualFold(g.names[slot.count-1], string(key.name)) {
			return slot
		}
	}
}

// noteTwins points out a group that may be a slip for another, as "North." is.
func (b *Builder) noteTwins() {
	const marks = ".,;:"
	for k, name := range b.groups.names {
		isPlain := true
		for i := 0; i < len(name) && isPlain; i++ {
			isPlain = ' ' < name[i] && name[i] < utf8.RuneSelf || name[i] == ' ' && name[i-1] != ' '
		}
		if isPlain && strings.IndexByte(marks, name[len(name)-1]) < 0 {
			continue
		}
		tidy := strings.TrimRight(strings.Join(strings.Fields(norm.NFKC.String(name)), " "), marks)
		if twin := int(b.groups.find(KeyOf([]byte(tidy))).count) - 1; twin >= 0 && twin != k {
			b.Note(source.Place{}, "%s and %s are two groups: if they are one, spell them alike", source.Quote(name), source.Quote(b.groups.names[twin]))
			return
		}
	}
}

func (g *groups) grow() {
	old := g.slots
	g.slots = pages.Make[groupSlot](max(4*len(old), 16))
	g.names = resized(g.names, len(g.slots)/2)[:len(g.names)]
	mask := uint32(len(g.slots) - 1)
	for _, slot := range old {
		i := slot.hash & mask
		for slot.count != 0 && g.slots[i].count != 0 {
			i = (i + 1) & mask
		}
		if slot.count != 0 {
			g.slots[i] = slot
		}
	}
}

// fold returns the same letter for all that strings.EqualFold takes for equal.
func fold(r rune) rune {
	for unicode.SimpleFold(r) > r {
		r = unicode.SimpleFold(r)
	}
	return unicode.SimpleFold(r)
}

// finishGroups returns Instance.Groups.
func (b *Builder) finishGroups() *format.Groups {
	switch {
	case b.Uses[heading.Group] || b.Settings.Groups && b.Rows == 0:
		b.noteTwins()
		return &format.Groups{Of: slices.Clip(b.groups.of[:b.Rows]), Names: slices.Clip(b.groups.names),
			Quota: slices.Repeat([]format.Range{b.Quota}, len(b.groups.names))}
	case !b.Settings.Groups:
	case b.headers == "":
		b.Fail(b.Src.Invalid(source.Place{}, "{Groups} needs a column of groups: say which it is with {Columns}, as in group,profit,weight"))
	default:
		b.Fail(b.Src.Invalid(source.Place{}, "{Groups} needs a column of groups, and there is none among %s: "+
			"head it group, category, class, position or slot, or give {Columns} group=HEADER", b.headers))
	}
	return nil
}

// readsGroups is asked where the user has given a column that role.
func (b *Builder) readsGroups() bool {
	if !b.ReadsGroups {
		b.NoteOnce(source.Place{}, "the groups change nothing without {Groups}")
	}
	return b.ReadsGroups
}
