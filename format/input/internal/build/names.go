package build

import (
	"hash/maphash"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"knapipe/format/pages"
)

// A directory numbers names in the order in which they are added, whatever their case and their outer spaces.
// It has a hash table of its own, since a map would need a folded copy of each name, and takes three times as long.
type directory struct {
	names []string
	slots []slot // at most half full, and probed in turn
}

type slot struct {
	hash  uint32
	count int32 // of the names up to this one, and so 0 in a free slot
}

var hashSeed = maphash.MakeSeed()

// find returns the number of a name, or −1.
func (d *directory) find(name string) int {
	if d.names == nil {
		return -1
	}
	s, _, _ := d.slotOf(name)
	return int(s.count) - 1
}

// add returns the number of a name, which it adds if that is new.
func (d *directory) add(name string) int {
	if 2*len(d.names) == len(d.slots) {
		d.grow()
	}
	s, name, hash := d.slotOf(name)
	if s.count == 0 {
		d.names = append(d.names, name)
		*s = slot{hash, int32(len(d.names))}
	}
	return int(s.count) - 1
}

func (d *directory) grow() {
	old := d.slots
	d.slots = pages.Make[slot](max(4*len(old), 16))
	d.names = resized(d.names, len(d.slots)/2)[:len(d.names)]
	for _, s := range old {
		// Each entry takes its place, and one that it finds there moves on to the next, until a place was free.
		for i := int(s.hash); s.count != 0; i++ {
			place := &d.slots[i&(len(d.slots)-1)]
			s, *place = *place, s
		}
	}
}

// slotOf returns the slot of a name or else a free one, with the name as it is kept and its hash.
func (d *directory) slotOf(name string) (s *slot, kept string, hash uint32) {
	var scratch [64]byte
	kept, folded := strings.TrimSpace(name), scratch[:0]
	for _, c := range []byte(kept) {
		if c >= utf8.RuneSelf {
			// An accent may be a character of its own, and a capital may have two small letters.
			kept = norm.NFC.String(kept)
			folded = []byte(strings.ToLower(strings.ToUpper(kept)))
			break
		} else if 'A' <= c && c <= 'Z' {
			c += 'a' - 'A'
		}
		folded = append(folded, c)
	}
	hash = uint32(maphash.Bytes(hashSeed, folded))
	for i := int(hash); ; i++ {
		s = &d.slots[i&(len(d.slots)-1)]
		if s.count == 0 || s.hash == hash && strings.EqualFold(d.names[s.count-1], kept) {
			return s, kept, hash
		}
	}
}
