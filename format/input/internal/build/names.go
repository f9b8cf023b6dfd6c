package build

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// A directory finds the number of a name, whatever its case and its outer spaces.
type directory struct {
	numbers map[string]int32
	folded  []byte // the last name, as a key
}

func newDirectory(size int) *directory { return &directory{numbers: make(map[string]int32, size)} }

// find returns the number of a name, and whether it has one.
func (d *directory) find(name string) (number int, ok bool) {
	name, d.folded = strings.TrimSpace(name), d.folded[:0]
	for _, c := range []byte(name) {
		if c >= utf8.RuneSelf {
			// An accent may be a character of its own, and a capital may have two small letters.
			d.folded = append(d.folded[:0], strings.ToLower(strings.ToUpper(norm.NFC.String(name)))...)
			break
		}
		if 'A' <= c && c <= 'Z' {
			c += 'a' - 'A'
		}
		d.folded = append(d.folded, c)
	}
	found, ok := d.numbers[string(d.folded)]
	return int(found), ok
}

// put gives a number to the name that find was last asked for.
func (d *directory) put(number int) { d.numbers[string(d.folded)] = int32(number) }
