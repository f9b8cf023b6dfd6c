package source

import (
	"bufio"
	"compress/flate"
	"compress/gzip"
	"errors"
	"io"

	"knapipe/format"
)

// An unpacker reads gzip within the limits on its size.
//
// It steps from one member of the file to the next by itself. The library
// would wait for the next header before it handed over the last bytes, and so
// hold back a finished instance on a pipe.
type unpacker struct {
	packed   counter
	in       *bufio.Reader // of packed
	member   gzip.Reader
	open     bool // within a member
	unpacked int64
}

func newUnpacker(in io.Reader) *unpacker {
	u := &unpacker{packed: counter{in: in}}
	u.in = bufio.NewReaderSize(&u.packed, readSize)
	return u
}

func (u *unpacker) Read(p []byte) (int, error) {
	for {
		if !u.open {
			if err := u.member.Reset(u.in); err != nil {
				return 0, explainGzip(err)
			}
			u.member.Multistream(false)
		}
		n, err := u.member.Read(p)
		u.open = err == nil
		u.unpacked += int64(n)
		switch {
		case u.unpacked > min(FreeUnpacked+MaxExpansion*u.packed.n, MaxUnpacked):
			return 0, format.Errorf(format.ErrTooLarge,
				"too large: gzip may unpack to %d MiB plus %d times its size, and to %d GiB at most; pipe it through gunzip",
				FreeUnpacked>>20, MaxExpansion, MaxUnpacked>>30)
		case errors.Is(err, gzip.ErrChecksum):
			return 0, explainGzip(err)
		case err != nil && !errors.Is(err, io.EOF):
			return n, explainGzip(err)
		case n > 0:
			return n, nil
		}
	}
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

// A counter counts the bytes that are read through it.
type counter struct {
	in io.Reader
	n  int64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.in.Read(p)
	c.n += int64(n)
	return n, err
}
