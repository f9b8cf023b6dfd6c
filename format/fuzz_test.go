package format_test

import (
	"bytes"
	"errors"
	"reflect"
	"testing"

	"knapipe/format"
)

func FuzzDecodeMsgpack(f *testing.F) { fuzzDecoder(f, false) }
func FuzzDecodeJSON(f *testing.F)    { fuzzDecoder(f, true) }

// fuzzDecoder checks that any input is either refused as invalid, or can be
// written again, and that a trip through JSON changes nothing.
func fuzzDecoder(f *testing.F, json bool) {
	seed := func(stream []byte) {
		if bytes.HasPrefix(stream, []byte("{")) == json {
			f.Add(stream)
		}
	}
	for _, stream := range savedStreams(f) {
		seed(stream)
	}
	for _, bad := range badStreams {
		seed([]byte(bad.stream))
	}
	for _, c := range shortCases {
		lines := []byte(c.stream())
		packed, _ := copyAll(lines, format.NewEncoder)
		seed(lines)
		seed(packed)
	}
	f.Fuzz(func(t *testing.T, stream []byte) {
		want, wantErr := decodeAll(bytes.NewReader(stream))
		if wantErr != nil && !errors.Is(wantErr, format.ErrInvalid) {
			t.Fatalf("the error has no class: %v", wantErr)
		}
		lines, err := copyAll(stream, format.NewJSONEncoder)
		if err != nil {
			if wantErr == nil {
				t.Fatalf("it can be decoded but not copied: %v", err)
			}
			return
		}
		got, err := decodeAll(bytes.NewReader(lines))
		if (err == nil) != (wantErr == nil) || !reflect.DeepEqual(got, want) {
			t.Fatalf("as %s it holds %+v, %v; want %+v, %v", lines, got, err, want, wantErr)
		}
		if _, err := decodeAll(bytes.NewReader(encodeAll(t, format.NewEncoder, want...))); err != nil && wantErr == nil {
			t.Fatalf("its values cannot be read again: %v", err)
		}
	})
}
