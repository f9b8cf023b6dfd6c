package source

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"testing"

	"knapipe/format"
)

func TestGzipBombIsRefusedEarly(t *testing.T) {
	var member bytes.Buffer
	w, _ := gzip.NewWriterLevel(&member, gzip.BestSpeed)
	_, _ = w.Write(make([]byte, 4<<20))
	_ = w.Close()
	bomb := bytes.NewReader(bytes.Repeat(member.Bytes(), 100))
	unpacked, err := io.Copy(io.Discard, newUnpacker(New(bomb, "bomb", nil)))
	if !errors.Is(err, format.ErrTooLarge) || unpacked > 2*FreeUnpacked {
		t.Errorf("after %d bytes: %v", unpacked, err)
	}
}
