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

// Text returns bytes as UTF-8. Those that are not are in Windows-1252, in which Excel saves CSV.
func (s *Source) Text(text []byte) []byte {
	if !utf8.Valid(text) {
		text, _ = charmap.Windows1252.NewDecoder().Bytes(text) // every byte has a character
		s.Legacy = true
	}
	return text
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
