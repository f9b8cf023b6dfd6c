package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"knapipe/format/internal/wire"
)

// A Decoder reads a stream of records, each in msgpack or JSON. It waits for no
// byte beyond the record that it returns, and its memory is bounded by the bytes
// that have arrived. One goroutine at a time may use it.
type Decoder struct {
	in     *wire.Reader
	record Record
	err    error
	open   bool   // an origin record still waits for its main record
	name   string // of that origin
}

// NewDecoder returns a decoder that reads from r, through a buffer of its own.
func NewDecoder(r io.Reader) *Decoder { return &Decoder{in: wire.NewReader(r, shapeOf)} }

// Next returns the next record, which is valid until the next call. It returns
// io.EOF only right after an end record: a stream that is empty, breaks off, or
// has lost the main record of an instance is ErrInvalid. An error is final.
func (d *Decoder) Next() (*Record, error) {
	if d.err == nil {
		d.err = d.next()
	}
	if d.err != nil {
		return nil, d.err
	}
	return &d.record, nil
}

func (d *Decoder) next() error {
	fields, err := d.in.Next()
	if err != nil {
		return d.explain(err)
	}
	d.record = Record{number: d.record.number + 1, fields: fields}
	if !fields.Has("kn") && d.record.number == 1 {
		return errNoStream()
	}
	if version := fields.Int64("kn"); version > Version {
		return invalid("record %d has format version %d, but this release reads up to version %d: upgrade knapipe",
			d.record.number, version, Version)
	} else if version < 1 {
		fields.Fail("kn", "%d is no format version", version)
	}
	d.record.Kind = kindOf(fields)
	if err := fields.Err(); err != nil {
		return invalid("record %d: %w", d.record.number, err)
	}
	return d.checkOrder()
}

func kindOf(fields *wire.Map) Kind {
	for _, kind := range knownKinds {
		if fields.Is("kind", string(kind)) {
			return kind
		}
	}
	return Kind(fields.Text("kind"))
}

// checkOrder notices an instance whose main record a stage has dropped.
func (d *Decoder) checkOrder() error {
	switch kind := d.record.Kind; {
	case d.open && (kind == KindOrigin || kind == KindEnd):
		return invalid("record %d: the instance %q has no main record: an earlier stage dropped it", d.record.number, d.name)
	case kind == KindOrigin:
		d.open, d.name = true, ""
		d.record.fields.Read(func(c wire.Coder) { c.Informs().Text("name", &d.name) })
	case kind.IsMain() || kind == KindError:
		d.open = false
	}
	return nil
}

// explain turns the failure to find a next record into the stream's error.
func (d *Decoder) explain(err error) error {
	read := d.record.number
	switch {
	case errors.Is(err, d.in.SourceErr()):
		return err
	case errors.Is(err, io.EOF) && d.record.Kind == KindEnd:
		return io.EOF
	case errors.Is(err, io.EOF) && read == 0:
		return invalid("the input is empty: want a stream from kn-sort or a later stage")
	case errors.Is(err, io.EOF):
		return invalid("the stream is cut off after record %d: it has no end record", read)
	case errors.Is(err, io.ErrUnexpectedEOF):
		return invalid("the stream is cut off in record %d", read+1)
	case errors.Is(err, wire.ErrNoMap) && read == 0:
		return errNoStream()
	}
	return invalid("record %d, at byte %d: %w", read+1, d.in.Offset(), err)
}

func errNoStream() error {
	return invalid("the input is not a knapipe stream: if it is an instance file, run kn-sort on it first")
}

// A Record is one record of a stream, not yet decoded, so that it can be passed
// on at the cost of a copy. One goroutine at a time may use it.
type Record struct {
	Kind   Kind
	number int // in its stream, from 1
	fields *wire.Map
}

// Clone returns a copy that stays valid when the decoder moves on.
func (r *Record) Clone() *Record {
	fields, _ := wire.Parse(bytes.Clone(r.fields.Bytes())) // they were parsed before
	return &Record{Kind: r.Kind, number: r.number, fields: fields}
}

// Decode returns a *Sorted, *Reduced, *Partitioned, *Solved, *Answer, *Failure
// or *End, which shares no memory with r. For other kinds it returns nil; an
// OriginBuilder takes origin and rows records.
//
// It checks the types of the fields, but not the record's promise: Validate does. The exception
// is a short solved record, which is checked as it is made into a *Solved.
func (r *Record) Decode() (any, error) {
	if r.isShort() {
		return r.decodeShort()
	}
	v := newValue(r.Kind)
	if v == nil {
		return nil, nil
	}
	r.fields.Read(v.fields)
	if err := r.err(); err != nil {
		return nil, err
	}
	return v, nil
}

// err returns the first error in reading the record's fields.
func (r *Record) err() error {
	if err := r.fields.Err(); err != nil {
		return invalid("%s: %w", r.place(), err)
	}
	return nil
}

func (r *Record) place() string { return fmt.Sprintf("record %d (%s)", r.number, r.Kind) }
