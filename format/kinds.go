package format

import (
	"sync"

	"knapipe/format/internal/wire"
)

// A Kind names a type of record. A stream may hold kinds that are not listed here.
type Kind string

// The main kinds, in the order of the stages that write them.
const (
	KindSorted      Kind = "sorted"
	KindReduced     Kind = "reduced"
	KindPartitioned Kind = "partitioned"
	KindSolved      Kind = "solved"
)

// The other kinds. An instance is an origin record, its rows records, and one
// main record or an error record. An answer record may follow a solved one.
const (
	KindOrigin Kind = "origin"
	KindRows   Kind = "rows"
	KindAnswer Kind = "answer"
	KindError  Kind = "error"
	KindEnd    Kind = "end"
)

// IsMain reports whether k is a main kind. A stage copies records of any other.
func (k Kind) IsMain() bool {
	return k == KindSorted || k == KindReduced || k == KindPartitioned || k == KindSolved
}

// knownKinds has the commonest first.
var knownKinds = [...]Kind{KindRows, KindOrigin, KindSorted, KindReduced, KindPartitioned, KindSolved,
	KindAnswer, KindError, KindEnd}

// A Failure is an error record. It stands in for an instance, or for the rest
// of a stream, that a stage could not deliver.
type Failure struct {
	Stage   string // the command that failed
	Message string
	Printed bool // that command has printed the message, so later ones need not
}

// End is the record that closes a stream, so that one which breaks off between
// two instances is noticed.
type End struct{}

// newValue returns an empty value of a kind, or nil if Record.Decode gives none for it.
func newValue(kind Kind) value {
	switch kind {
	case KindSorted:
		return new(Sorted)
	case KindReduced:
		return new(Reduced)
	case KindPartitioned:
		return new(Partitioned)
	case KindSolved:
		return new(Solved)
	case KindAnswer:
		return new(Answer)
	case KindError:
		return new(Failure)
	case KindEnd:
		return new(End)
	}
	return nil
}

// classify returns the kind of a value, or "" if it is no record, and the lowest version that is enough for it.
func classify(v any) (Kind, int64) {
	switch v := v.(type) {
	case *Sorted:
		return KindSorted, v.Groups.version()
	case *Reduced:
		return KindReduced, v.version()
	case *Partitioned:
		return KindPartitioned, v.version()
	case *Solved:
		if v.Further {
			return KindSolved, limitsVersion
		} else if v.Grouped {
			return KindSolved, groupsVersion
		}
		return KindSolved, firstVersion
	case *Answer:
		if v.Negated {
			return KindAnswer, limitsVersion
		}
		return KindAnswer, firstVersion
	case *Failure:
		return KindError, firstVersion
	case *End:
		return KindEnd, firstVersion
	}
	return "", 0
}

func (g *Grouped) version() int64 {
	if g == nil {
		return firstVersion
	} else if g.Further != nil {
		return limitsVersion
	}
	return groupsVersion
}

func (r *Reduced) version() int64 {
	if r.Groups == nil {
		return firstVersion
	}
	return r.Groups.version()
}

// shapeOf says where the records of a kind hold integers, for their JSON twins.
func shapeOf(kind string) wire.Shape { return shapes()[Kind(kind)] }

var shapes = sync.OnceValue(func() map[Kind]wire.Shape {
	all := map[Kind]wire.Shape{KindOrigin: wire.ShapeOf((&originRecord{Origin: new(Origin)}).fields), KindRows: wire.ShapeOf(new(rowsRecord).fields)}
	for _, kind := range knownKinds {
		if v := newValue(kind); v != nil {
			all[kind] = wire.ShapeOf(v.fields)
		}
	}
	all[KindSolved] = wire.ShapeOf(func(c wire.Coder) { new(Solved).fields(c); new(shortSolved).fields(c) })
	return all
})
