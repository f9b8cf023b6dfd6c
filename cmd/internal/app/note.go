package app

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Note writes one line of a command's standard error. Both its parts may come
// from a file or a stream, so neither reaches the terminal as it is.
func Note(stderr io.Writer, command, message string) {
	_, _ = fmt.Fprintf(stderr, "%s: %s\n", Printable(command), Printable(message))
}

// Printable spells out, as in a Go string, whatever a terminal would obey and
// not show: what moves the cursor, starts an escape sequence, breaks the line or
// reverses the text after it. Stray bytes count, as 0x9b starts a sequence too.
func Printable(text string) string {
	var b strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		piece, stray := text[:size], r == utf8.RuneError && size == 1
		if stray || unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp) {
			piece = strings.Trim(strconv.QuoteToASCII(piece), `"`)
		}
		b.WriteString(piece)
		text = text[size:]
	}
	return b.String()
}
