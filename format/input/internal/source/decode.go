package source

import (
	"bytes"
	"io"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// signatureSize is enough to tell the kinds of file apart, and no more than
// the shortest instance, which must not be kept waiting.
const signatureSize = 4

// Decode unpacks gzip, turns UTF-16 into UTF-8, and refuses what is not text.
// It returns a source even with an error.
func Decode(src *Source) (*Source, error) {
	if bytes.HasPrefix(src.Peek(signatureSize), []byte("\x1f\x8b")) {
		unpacker := newUnpacker(src)
		src = src.through(unpacker)
		src.Packed = &unpacker.packed.n
	}
	head := src.Peek(signatureSize)
	if advice := foreign(head); advice != "" {
		return src, src.Invalid(Place{}, "%s", advice)
	}
	if _, ok := utf16Order(head); ok {
		src = src.through(FromUTF16(src, head))
	}
	if bytes.HasPrefix(src.Peek(signatureSize), []byte(ByteOrderMark)) {
		src.pos += len(ByteOrderMark)
	}
	return src, nil
}

// RepeatedStage is the message for a stream of records in place of an instance.
const RepeatedStage = "this is a knapipe stream, not an instance: kn-sort is repeated, and kn-reduce comes after it"

// foreign says what to do about a well-known kind of file that cannot be read.
func foreign(head []byte) string {
	if len(head) < signatureSize {
		return ""
	}
	switch signature := string(head[:signatureSize]); {
	case signature == "%PDF":
		return "this is a PDF document: copy its table into a spreadsheet, and save that as .xlsx or CSV"
	case signature == "\xd0\xcf\x11\xe0":
		return "this is an .xls workbook, or one with a password: save the sheet as .xlsx without a password, or as CSV"
	case signature == "\xfd7zX", signature == "\x28\xb5\x2f\xfd", signature[:3] == "BZh" && IsDigit(signature[3]),
		signature[:2] == "\x1f\x8b":
		return "this is compressed, and only a single layer of gzip is read: unpack it first"
	case signature == "\xff\xfe\x00\x00", signature == "\x00\x00\xfe\xff":
		return "this is UTF-32: save it as UTF-8"
	case signature[1:] == "\xa2kn":
		return RepeatedStage
	}
	return ""
}

// FromUTF16 returns the input as UTF-8 if its first bytes show UTF-16, and else as it is.
func FromUTF16(in io.Reader, head []byte) io.Reader {
	if order, ok := utf16Order(head); ok {
		return transform.NewReader(in, unicode.UTF16(order, unicode.UseBOM).NewDecoder())
	}
	return in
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
