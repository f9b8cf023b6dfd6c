package format

import "knapipe/format/internal/wire"

// encode lists the fields of each kind, as decode reads them. The kind is empty
// if the value is not a record.
func encode(value any) (Kind, wire.Fields) {
	switch v := value.(type) {
	case *Sorted:
		return KindSorted, encodeSorted(v)
	case *Reduced:
		return KindReduced, encodeReduced(v)
	case *Partitioned:
		return KindPartitioned, encodeReduced(&v.Reduced).With("parts", encodeParts(v.Parts))
	case *Solved:
		return KindSolved, encodeSolved(v)
	case *Answer:
		return KindAnswer, encodeAnswer(v)
	case *Failure:
		return KindError, wire.Fields{}.With("stage", v.Stage).With("message", v.Message).With("printed", v.Printed)
	case *End:
		return KindEnd, nil
	}
	return "", nil
}

func encodeSorted(s *Sorted) wire.Fields {
	return encodeProblem(s.Name, s.Axis, s.Capacity, s.Items).
		With("break", s.Break).
		With("taken", s.Taken).
		With("history", encodeHistory(s.History))
}

func encodeReduced(r *Reduced) wire.Fields {
	return encodeProblem(r.Name, r.Axis, r.Capacity, r.Items).
		With("item", r.Item).
		With("break", r.Break).
		With("fixed", encodeSelection(r.Fixed)).
		With("incumbent", encodeSelection(r.Incumbent)).
		With("history", encodeHistory(r.History))
}

// encodeProblem lists what a sorted record and a reduced record have in common.
func encodeProblem(name string, axis Axis, capacity int64, items Items) wire.Fields {
	return wire.Fields{}.
		With("name", name).
		With("axis", string(axis)).
		With("capacity", capacity).
		With("profit", items.Profit).
		With("weight", items.Weight).
		With("count", items.Count)
}

func encodeParts(parts []Part) []wire.Fields {
	list := make([]wire.Fields, len(parts))
	for i, part := range parts {
		list[i] = make(wire.Fields, 0, 4).With("runs", part.Runs).With("delta", part.Delta)
		if part.Bound != "" {
			list[i] = list[i].With("bound", part.Bound)
		}
		bounds := make(wire.Fields, 0, len(part.Bounds))
		for _, bound := range part.Bounds {
			bounds = bounds.With(bound.Name, bound.Delta)
		}
		if len(bounds) > 0 {
			list[i] = list[i].With("bounds", bounds)
		}
	}
	return list
}

func encodeSolved(s *Solved) wire.Fields {
	return wire.Fields{}.
		With("name", s.Name).
		With("status", string(s.Status)).
		With("solution", encodeSelection(s.Solution)).
		With("bound", s.Bound).
		With("reason", s.Reason).
		With("cells", s.Cells).
		With("history", encodeHistory(s.History))
}

func encodeSelection(s Selection) wire.Fields {
	return wire.Fields{}.With("prefix", s.Prefix).With("item", s.Item).With("count", s.Count).
		With("profit", s.Profit).With("weight", s.Weight)
}

func encodeHistory(history []Step) []wire.Fields {
	list := make([]wire.Fields, len(history))
	for i, step := range history {
		list[i] = wire.Fields{}.With("stage", step.Stage).With("rule", step.Rule).
			With("items", step.Items).With("copies", step.Copies)
	}
	return list
}
