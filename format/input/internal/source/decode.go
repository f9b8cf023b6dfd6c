package source

import (
	"bufio"
	"bytes"
	"compress/flate"
	"compress/gzip"
	"errors"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"knapipe/format"
)

// RepeatedStage is the message for a stream of records in place of an instance.
const RepeatedStage = "this is a knapipe stream, not an instance file: kn-sort is repeated"

const compressed = "this is compressed, and only a single layer of gzip is read: unpack it first"

// foreign lists well-known kinds of file that cannot be read, by what stands at an offset.
var foreign = [...]struct {
	offset            int
	signature, advice string
}{
	{0, "%PDF", "this is a PDF document: copy its table into a spreadsheet, and save that as .xlsx or CSV"},
	{0, "\xd0\xcf\x11\xe0", "this is an .xls workbook, or one with a password: save the sheet as .xlsx without a password, or as CSV"},
	{0, "\xfd7zX", compressed}, {0, "\x28\xb5\x2f\xfd", compressed}, {0, "BZh", compressed}, {0, "\x1f\x8b", compressed},
	{1, "\xa2kn", RepeatedStage},
}

// Head returns enough of the input to tell the kinds of file apart, or else a whole short line, whose writer may wait for a reply.
func (s *Source) Head() []byte {
	const size = 4
	for more := true; more && len(s.Unread()) < size && !bytes.HasSuffix(s.Unread(), []byte("\n")); {
		more = s.Fill()
	}
	return s.Unread()[:min(len(s.Unread()), size)]
}

// Decode unpacks gzip, turns UTF-16 into UTF-8, and fails on what is not text.
func (s *Source) Decode() {
	if bytes.HasPrefix(s.Head(), []byte("\x1f\x8b")) {
		packed := s.detach()
		s.in, s.Packed = newUnpacker(packed), &packed.handedOn
	}
	for _, kind := range foreign {
		if head := s.Head(); bytes.HasPrefix(head[min(kind.offset, len(head)):], []byte(kind.signature)) {
			s.Fail(s.Invalid(Place{}, "%s", kind.advice))
		}
	}
	if !utf8.Valid(s.Head()) { // other input would only be copied
		s.in = FromUTF16(s.detach())
	}
}

// detach returns the input so far for a decoder to read, and leaves s empty for what that decoder gives.
func (s *Source) detach() *Source {
	raw := *s
	s.buf, s.pos, s.err, s.Size = nil, 0, nil, -1
	return &raw
}

// FromUTF16 returns the input as UTF-8 if a byte-order mark says that it is UTF-16, and else as it is.
func FromUTF16(in io.Reader) io.Reader {
	return transform.NewReader(in, unicode.BOMOverride(transform.Nop))
}

// Text returns bytes as UTF-8. Those that are not are in Windows-1252, in which Excel saves CSV.
func (s *Source) Text(text []byte) []byte {
	if !utf8.Valid(text) {
		text, _ = charmap.Windows1252.NewDecoder().Bytes(text) // every byte has a character
		s.Legacy = true
	}
	return text
}

// An unpacker reads gzip within the limits on its size.
//
// It steps from one member of the file to the next by itself. The library
// would wait for the next header before it handed over the last bytes, and so
// hold back a finished instance on a pipe.
type unpacker struct {
	packed   *Source
	in       *bufio.Reader // of packed
	member   gzip.Reader
	open     bool // within a member
	unpacked int64
}

func newUnpacker(packed *Source) *unpacker {
	return &unpacker{packed: packed, in: bufio.NewReaderSize(packed, readSize)}
}

func (u *unpacker) Read(p []byte) (n int, err error) {
	if !u.open {
		if err := u.member.Reset(u.in); err != nil {
			return 0, explainGzip(err)
		}
		u.member.Multistream(false)
	}
	n, err = u.member.Read(p)
	u.open, u.unpacked = !errors.Is(err, io.EOF), u.unpacked+int64(n)
	switch {
	case u.unpacked > MostUnpacked(u.packed.handedOn):
		return 0, ErrUnpacked("gzip", "pipe it through gunzip")
	case errors.Is(err, gzip.ErrChecksum):
		return 0, explainGzip(err)
	case !u.open:
		return n, nil
	}
	return n, explainGzip(err)
}

func explainGzip(err error) error {
	_, corrupt := errors.AsType[flate.CorruptInputError](err)
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return format.Errorf(format.ErrInvalid, "the gzip data is cut short")
	case corrupt, errors.Is(err, gzip.ErrChecksum), errors.Is(err, gzip.ErrHeader):
		return format.Errorf(format.ErrInvalid, "the gzip data is damaged: %w", err)
	}
	return err
}
