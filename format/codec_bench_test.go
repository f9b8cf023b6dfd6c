package format_test

import (
	"bytes"
	"io"
	"testing"

	"knapipe/format"
)

// BenchmarkCodec times a sorted record of a million items, in each encoding.
func BenchmarkCodec(b *testing.B) {
	sorted := new(format.Sorted)
	for i := range int64(1e6) {
		sorted.Profit, sorted.Weight, sorted.Count = append(sorted.Profit, i), append(sorted.Weight, i%1000), append(sorted.Count, 1)
	}
	for name, newEncoder := range encoders {
		stream := encodeAll(b, newEncoder, sorted, &format.End{})
		b.Run("encode/"+name, func(b *testing.B) {
			for b.Loop() {
				if err := newEncoder(io.Discard).Encode(sorted); err != nil {
					b.Fatal(err)
				}
			}
		})
		b.Run("decode/"+name, func(b *testing.B) {
			for b.Loop() {
				if _, err := decodeAll(bytes.NewReader(stream)); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
