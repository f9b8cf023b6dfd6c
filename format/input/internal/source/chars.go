package source

import (
	"strconv"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// IsBlank knows the space and the tab.
func IsBlank(c byte) bool { return c == ' ' || c == '\t' }

// IsDigit knows the ASCII digits.
func IsDigit(c byte) bool { return c-'0' <= 9 }

// TrimBlanks drops the blanks at both ends.
func TrimBlanks(text []byte) []byte {
	for len(text) > 0 && IsBlank(text[0]) {
		text = text[1:]
	}
	for len(text) > 0 && IsBlank(text[len(text)-1]) {
		text = text[:len(text)-1]
	}
	return text
}

// AppendUTF8 appends text, reading each byte that is not UTF-8 as Windows-1252.
// Going by bytes, not by files, also suits a file that was edited in both.
func AppendUTF8(b, text []byte) []byte {
	for len(text) > 0 {
		r, size := DecodeRune(text)
		b, text = utf8.AppendRune(b, r), text[size:]
	}
	return b
}

// DecodeRune returns the first character as AppendUTF8 reads it.
func DecodeRune(text []byte) (r rune, size int) {
	r, size = utf8.DecodeRune(text)
	if r == utf8.RuneError && size == 1 {
		r = charmap.Windows1252.DecodeByte(text[0])
	}
	return r, size
}

// Quote makes text from the input short and safe enough for a message.
func Quote[T string | []byte](text T) string { return QuoteUpTo(text, 60) }

// QuoteUpTo is Quote with room for so many bytes.
func QuoteUpTo[T string | []byte](text T, most int) string {
	if len(text) > most {
		return strconv.Quote(string(text[:most])) + "..."
	}
	return strconv.Quote(string(text))
}

// Plural counts, as in "1 item" and "2 items".
func Plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
