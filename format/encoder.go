package format

import (
	"io"

	"knapipe/format/internal/wire"
)

// An Encoder writes a stream of records. It flushes after each, except within
// an instance's origin, so a finished instance is never held back. The same
// records give the same bytes. One goroutine at a time may use it.
type Encoder struct {
	out  *wire.Writer
	twin *wire.Writer // for JSON, the msgpack that it is made from; else nil
}

// NewEncoder returns an encoder that writes msgpack to w.
func NewEncoder(w io.Writer) *Encoder { return &Encoder{out: wire.NewWriter(w)} }

// NewJSONEncoder returns an encoder that writes each record to w as a line of
// JSON, which a Decoder reads back without loss.
func NewJSONEncoder(w io.Writer) *Encoder {
	return &Encoder{out: wire.NewWriter(w), twin: wire.NewWriter(nil)}
}

// Encode writes a *Sorted, *Reduced, *Partitioned, *Solved, *Answer, *Failure or
// *End as one record, or an *Origin as an origin record and its rows records.
// It does not check the record's promise.
func (e *Encoder) Encode(record any) error {
	if origin, ok := record.(*Origin); ok {
		return e.encodeOrigin(origin)
	}
	kind, version := classify(record)
	if kind == "" {
		return invalid("a %T is not a record", record)
	}
	return e.write(version, kind, record.(value))
}

// Copy writes a record as it was read, with any keys that this package ignores.
func (e *Encoder) Copy(r *Record) error {
	if e.twin != nil {
		e.out.JSON(r.fields, shapeOf(string(r.Kind)))
	} else {
		_, _ = e.out.Write(r.fields.Bytes()) // finish reports the error
	}
	return e.finish(r.Kind)
}

// Flush writes out the origin and rows records that wait for their main record.
func (e *Encoder) Flush() error { return e.out.Flush() }

func (e *Encoder) write(version int64, kind Kind, v value) error {
	table := func(c wire.Coder) {
		c.Int("kn", &version)
		c.Text("kind", (*string)(&kind))
		v.fields(c)
	}
	if e.twin == nil {
		e.out.Table(table)
		return e.finish(kind)
	}
	e.twin.Table(table)
	parsed, err := wire.Parse(e.twin.Take())
	if err != nil {
		return err
	}
	return e.Copy(&Record{Kind: kind, fields: parsed})
}

func (e *Encoder) finish(kind Kind) error {
	if kind == KindOrigin || kind == KindRows {
		_, err := e.out.Write(nil) // that of an earlier write
		return err
	}
	return e.out.Flush()
}
