package format_test

import (
	"bytes"
	"errors"
	"flag"
	"io"
	"math"
	"os"
	"reflect"
	"slices"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"

	"knapipe/format"
)

var encoders = map[string]func(io.Writer) *format.Encoder{"msgpack": format.NewEncoder, "json": format.NewJSONEncoder}

// encodeAll returns the stream of the values, as they are.
func encodeAll(t rapid.TB, newEncoder func(io.Writer) *format.Encoder, values ...any) []byte {
	t.Helper()
	var stream bytes.Buffer
	encoder := newEncoder(&stream)
	for _, value := range values {
		if err := encoder.Encode(value); err != nil {
			t.Fatal(err)
		}
	}
	if err := encoder.Flush(); err != nil {
		t.Fatal(err)
	}
	return stream.Bytes()
}

// decodeAll returns the values of a stream, each origin before its main record.
func decodeAll(r io.Reader) (values []any, err error) {
	var origins format.OriginBuilder
	for decoder := format.NewDecoder(r); ; {
		record, err := decoder.Next()
		if errors.Is(err, io.EOF) {
			return values, nil
		} else if err != nil {
			return values, err
		}
		if origins.Add(record); record.Kind.IsMain() {
			if origin, err := origins.Take(); err != nil {
				return values, err
			} else if origin != nil {
				values = append(values, origin)
			}
		}
		if value, err := record.Decode(); err != nil {
			return values, err
		} else if value != nil {
			values = append(values, value)
		}
	}
}

// copyAll passes a stream through a decoder and an encoder.
func copyAll(stream []byte, newEncoder func(io.Writer) *format.Encoder) ([]byte, error) {
	var out bytes.Buffer
	decoder, encoder := format.NewDecoder(bytes.NewReader(stream)), newEncoder(&out)
	for {
		record, err := decoder.Next()
		if errors.Is(err, io.EOF) {
			return out.Bytes(), nil
		}
		if err == nil {
			err = encoder.Copy(record)
		}
		if err != nil {
			return out.Bytes(), err
		}
	}
}

// seedRapid makes a property test repeatable, unless a seed is given.
func seedRapid(t *testing.T) {
	t.Helper()
	if seed := flag.Lookup("rapid.seed"); seed.Value.String() == "0" && os.Getenv("RAPID_SEED") == "" {
		if err := seed.Value.Set("1"); err != nil {
			t.Fatal(err)
		}
	}
}

// A drawer draws records with any values, sound or not.
type drawer struct{ *rapid.T }

// integer favours the edges of each packed width and of exact floats.
func (d drawer) integer(bits int) int64 {
	edge := int64(math.MaxInt64 >> (64 - bits))
	return rapid.OneOf(rapid.Int64Range(-edge-1, edge), rapid.SampledFrom([]int64{
		edge, -edge - 1, edge >> 1, edge>>1 + 1, edge >> 10, edge>>10 + 1})).Draw(d.T, "integer")
}

func (d drawer) number() int64 { return d.integer(64) }
func (d drawer) size() int     { return rapid.IntRange(0, 12).Draw(d.T, "size") }
func (d drawer) text() string  { return rapid.String().Draw(d.T, "text") }
func (d drawer) flip() bool    { return rapid.Bool().Draw(d.T, "flip") }

func (d drawer) column(n int) (column []int64) {
	bits := rapid.SampledFrom([]int{8, 9, 16, 17, 32, 33, 64}).Draw(d.T, "bits")
	for range n {
		column = append(column, d.integer(bits))
	}
	return column
}

func (d drawer) items(n int) format.Items {
	return format.Items{Profit: d.column(n), Weight: d.column(n), Count: d.column(n)}
}

func (d drawer) selection() format.Selection {
	return format.Selection{Prefix: d.size(), Item: d.column(d.size()), Count: d.column(d.size()), Profit: d.number(), Weight: d.number()}
}

func (d drawer) history() (history []format.Step) {
	for range d.size() / 4 {
		history = append(history, format.Step{Stage: d.text(), Rule: d.text(), Items: d.number(), Copies: d.number()})
	}
	return history
}

func (d drawer) origin() *format.Origin {
	n := d.size()
	o := &format.Origin{Divisor: d.number(), Bonus: d.number(), Infeasible: d.flip(), Instance: format.Instance{
		Name: d.text(), Goal: format.Exact, Capacity: d.number(), Items: d.items(n),
		Units: format.Units{ProfitDecimals: d.size(), WeightDecimals: d.size(), Rounded: d.flip()}}}
	for range n {
		o.Item, o.Names = append(o.Item, int32(d.integer(32))), append(o.Names, d.text())
	}
	if d.flip() {
		o.Count = nil
	}
	if d.flip() {
		o.Names = nil
	}
	return o
}

func (d drawer) mainRecord() any {
	reduced := format.Reduced{Name: d.text(), Axis: format.ProfitAxis, Capacity: d.number(), Items: d.items(d.size()),
		Item: d.column(d.size()), Break: d.size(), Fixed: d.selection(), Incumbent: d.selection(), History: d.history()}
	if d.flip() {
		reduced.Gap = &format.Gap{Profit: d.number(), Weight: d.number(), Loss: d.number()}
		for range d.size() / 4 {
			reduced.Gap.Divisors = append(reduced.Gap.Divisors, format.Divisor{Divisor: d.number(),
				StrayLoss: d.number(), Corrected: d.number(), Inside: d.number(), Outside: d.number()})
		}
	}
	switch rapid.IntRange(0, 3).Draw(d.T, "kind") {
	case 0:
		return &format.Sorted{Name: d.text(), Axis: format.WeightAxis, Capacity: d.number(), Items: d.items(d.size()),
			Break: d.size(), Taken: d.number(), History: d.history()}
	case 1:
		return &reduced
	case 2:
		p := &format.Partitioned{Reduced: reduced}
		for range d.size() / 3 {
			part := format.Part{Runs: d.column(d.size()), Delta: d.number(), Bound: d.text()}
			if d.flip() {
				part.Bounds = []format.Bound{{Name: "paper", Delta: d.number()}, {Name: "loss", Delta: d.number()}}
			}
			p.Parts = append(p.Parts, part)
		}
		return p
	}
	s := &format.Solved{Name: d.text(), Status: format.Feasible, Solution: d.selection(), Bound: d.number(),
		Reason: d.text(), Cells: d.number(), History: d.history(), Work: d.number(), MemoryLimited: d.flip()}
	for range d.size() / 4 {
		s.Pieces = append(s.Pieces, format.Piece{Kind: d.text(), Name: d.text(), Work: d.number(), Fixed: d.number()})
		s.Trace = append(s.Trace, format.Event{Work: d.number(), Incumbent: d.number(), Bound: d.number(), Piece: d.text()})
	}
	return s
}

func (d drawer) stream() (values []any) {
	for range d.size() / 4 {
		values = append(values, d.origin(), d.mainRecord())
	}
	answer := &format.Answer{Name: d.text(), Goal: format.AtLeast, Status: format.Optimal, Capacity: d.number(),
		Profit: d.number(), Weight: d.number(), Bound: d.number()}
	if d.flip() {
		answer.Count = append([]int64{}, d.column(d.size())...)
	}
	return append(values, answer, &format.Failure{Stage: d.text(), Message: d.text(), Printed: d.flip()}, &format.End{})
}

func TestRecordsSurviveBothEncodings(t *testing.T) {
	seedRapid(t)
	rapid.Check(t, func(t *rapid.T) {
		want := drawer{t}.stream()
		for name, newEncoder := range encoders {
			got, err := decodeAll(iotest.OneByteReader(bytes.NewReader(encodeAll(t, newEncoder, want...))))
			if err != nil || !reflect.DeepEqual(got, want) {
				t.Fatalf("%s: got %+v, %v; want %+v", name, got, err, want)
			}
		}
	})
}

func TestJSONTwinGivesTheSameBytesBack(t *testing.T) {
	seedRapid(t)
	rapid.Check(t, func(t *rapid.T) {
		values := drawer{t}.stream()
		packed, lines := encodeAll(t, format.NewEncoder, values...), encodeAll(t, format.NewJSONEncoder, values...)
		if got, err := copyAll(packed, format.NewJSONEncoder); err != nil || !bytes.Equal(got, lines) {
			t.Fatalf("to JSON: %s, %v; want %s", got, err, lines)
		}
		if got, err := copyAll(lines, format.NewEncoder); err != nil || !bytes.Equal(got, packed) {
			t.Fatalf("from JSON: %x, %v; want %x", got, err, packed)
		}
	})
}

func TestLongInstanceTravelsInChunks(t *testing.T) {
	const n = 17<<16 + 3 // more rows than the first chunk earns room for
	origin := &format.Origin{Instance: format.Instance{Goal: format.AtMost}}
	for i := range int64(n) {
		origin.Profit, origin.Weight = append(origin.Profit, i*i), append(origin.Weight, -i)
		origin.Item = append(origin.Item, int32(i%100))
	}
	want := []any{origin, &format.Sorted{Items: format.Items{Profit: origin.Profit}}, &format.End{}}
	stream := encodeAll(t, format.NewEncoder, want...)
	if got, err := decodeAll(iotest.HalfReader(bytes.NewReader(stream))); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("the instance changed on the way: %v", err)
	}
	if chunks := bytes.Count(stream, []byte("\xa4kind\xa4rows")); chunks != 18 {
		t.Errorf("%d rows records, want 18", chunks)
	}
}

func TestStreamsOfBothEncodingsCanBeJoined(t *testing.T) {
	values := []any{&format.Failure{Message: "}"}, &format.End{}}
	packed, lines := encodeAll(t, format.NewEncoder, values...), encodeAll(t, format.NewJSONEncoder, values...)
	got, err := decodeAll(bytes.NewReader(slices.Concat(packed, lines, packed)))
	if err != nil || !reflect.DeepEqual(got, slices.Repeat(values, 3)) {
		t.Errorf("got %v, %v", got, err)
	}
}
