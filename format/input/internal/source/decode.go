package source

import (
	"bytes"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// signatureSize is enough to tell the kinds of file apart.
const signatureSize = 4

// Head returns enough of the input for its signature, or else a whole short line, whose writer may wait for a reply.
func (s *Source) Head() []byte {
	for more := true; more && len(s.Unread()) < signatureSize && !bytes.HasSuffix(s.Unread(), []byte("\n")); {
		more = s.Fill()
	}
	return s.Unread()[:min(len(s.Unread()), signatureSize)]
}

// Decode unpacks gzip, turns UTF-16 into UTF-8, and refuses what is not text.
// It returns a source even with an error.
func Decode(src *Source) (*Source, error) {
	if bytes.HasPrefix(src.Head(), []byte("\x1f\x8b")) {
		unpacker := newUnpacker(src)
		src = src.through(unpacker)
		src.Packed = &unpacker.packed.n
	}
	head := src.Head()
	if advice := foreign(head); advice != "" {
		return src, src.Invalid(Place{}, "%s", advice)
	}
	if !utf8.Valid(head) { // other input would only be copied
		src = src.through(FromUTF16(src))
	}
	if bytes.HasPrefix(src.Head(), []byte(ByteOrderMark)) {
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
	case signature[1:] == "\xa2kn":
		return RepeatedStage
	}
	return ""
}

// FromUTF16 returns the input as UTF-8 if a byte-order mark says that it is UTF-16, and else as it is.
func FromUTF16(in io.Reader) io.Reader {
	return transform.NewReader(in, unicode.BOMOverride(transform.Nop))
}
