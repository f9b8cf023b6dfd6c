package build

import (
	"bytes"
	"hash/maphash"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"knapipe/format"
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

// SetGroup puts the rows from first up to end in a group of a column.
func (b *Builder) SetGroup(c *Column, key GroupKey, first, end int) {
	g := c.groups
	if first >= end || len(key.name) == 0 {
		return
	}
	if 2*len(g.names) == len(g.slots) {
		g.grow()
	}
	slot := g.find(key)
	if slot.count == 0 {
		g.names = append(g.names, b.Keep(key.name))
		*slot = groupSlot{key.hash, int32(len(g.names))}
	}
	fill(g.of[first:end], slot.count-1)
}

// index returns the number of the group with a name, or format.NoGroup.
func (g *groups) index(name string) int {
	if len(g.slots) == 0 {
		return format.NoGroup
	}
	return int(g.find(KeyOf([]byte(name))).count) - 1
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
