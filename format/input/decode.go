package input

import (
	"bytes"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// signatureSize is enough to tell the kinds of file apart, and no more than
// the shortest instance, which must not be kept waiting.
const signatureSize = 4

// decode unpacks gzip, turns UTF-16 into UTF-8, and refuses what is not text.
// It returns a source even with an error.
func decode(src *source) (*source, error) {
	if bytes.HasPrefix(src.peek(signatureSize), []byte("\x1f\x8b")) {
		src = newSource(newUnpacker(src), src.name)
	}
	head := src.peek(signatureSize)
	if advice := foreign(head); advice != "" {
		return src, src.invalid(place{}, "%s", advice)
	}
	if order, ok := utf16Order(head); ok {
		src = newSource(transform.NewReader(src, unicode.UTF16(order, unicode.UseBOM).NewDecoder()), src.name)
	}
	if bytes.HasPrefix(src.peek(signatureSize), []byte(byteOrderMark)) {
		src.pos += len(byteOrderMark)
	}
	return src, nil
}

const repeatedStage = "this is a knapipe stream, not an instance: kn-sort is repeated, and kn-reduce comes after it"

// foreign says what to do about a well-known kind of file that cannot be read.
func foreign(head []byte) string {
	if len(head) < signatureSize {
		return ""
	}
	switch signature := string(head[:signatureSize]); {
	case signature == "PK\x03\x04":
		return "this is a workbook or a zip archive: save the sheet as CSV, or unpack the archive"
	case signature == "\xd0\xcf\x11\xe0":
		return "this is a workbook: save the sheet as CSV"
	case signature == "\xfd7zX", signature == "\x28\xb5\x2f\xfd", signature[:3] == "BZh" && isDigit(signature[3]),
		signature[:2] == "\x1f\x8b":
		return "this is compressed, and only a single layer of gzip is read: unpack it first"
	case signature == "\xff\xfe\x00\x00", signature == "\x00\x00\xfe\xff":
		return "this is UTF-32: save it as UTF-8"
	case signature[1:] == "\xa2kn":
		return repeatedStage
	}
	return ""
}

// utf16Order recognises UTF-16 by its byte-order mark, or else by the zero
// halves of its first two characters.
func utf16Order(head []byte) (unicode.Endianness, bool) {
	zeros := func(a, b int) bool {
		return len(head) >= signatureSize && head[a] == 0 && head[a+2] == 0 && head[b] != 0 && head[b+2] != 0
	}
	if bytes.HasPrefix(head, []byte("\xff\xfe")) || zeros(1, 0) {
		return unicode.LittleEndian, true
	}
	return unicode.BigEndian, bytes.HasPrefix(head, []byte("\xfe\xff")) || zeros(0, 1)
}

// appendUTF8 appends text, reading each byte that is not UTF-8 as Windows-1252.
// Going by bytes, not by files, also suits a file that was edited in both.
func appendUTF8(b, text []byte) []byte {
	for len(text) > 0 {
		r, size := decodeRune(text)
		b, text = utf8.AppendRune(b, r), text[size:]
	}
	return b
}

func decodeRune(text []byte) (r rune, size int) {
	if r, size = utf8.DecodeRune(text); r == utf8.RuneError && size == 1 {
		r = charmap.Windows1252.DecodeByte(text[0])
	}
	return r, size
}
