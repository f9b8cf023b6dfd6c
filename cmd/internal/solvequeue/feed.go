package solvequeue

import (
	"cmp"
	"errors"
	"io"

	"knapipe/cmd/internal/filter"
	"knapipe/format"
	"knapipe/stages"
)

// Stream returns the feed of kn-combine: the partitioned and solved records of a stream.
// It decodes the rows as they come, while the earlier stages are still at work.
func Stream(in io.Reader) Feed {
	return func(q *Queue) error {
		var origins format.OriginBuilder
		var main format.Kind // of the current instance
		for source := filter.NewSource(in); ; {
			record, err := source.Next()
			if errors.Is(err, io.EOF) {
				return nil
			} else if err != nil {
				return err
			}
			switch kind := record.Kind; {
			case kind == format.KindPartitioned || kind == format.KindSolved:
				main = kind
				q.solveRecord(record, &origins)
			case kind.IsMain():
				return filter.CheckKind(kind, format.KindPartitioned)
			case kind != format.KindAnswer || main != format.KindSolved: // the answer to a solved record is worked out anew
				origins.Add(record)
				q.copy(record, source.Saved)
			}
		}
	}
}

func (q *Queue) solveRecord(record *format.Record, origins *format.OriginBuilder) {
	origin, originErr := origins.Take()
	value, err := record.Decode()
	j, rows := &job{Job: stages.Job{Recorded: true, Origin: origin}}, 0
	switch v := value.(type) {
	case *format.Partitioned:
		j.name, j.Partitioned, rows = v.Name, v, v.Len()
	case *format.Solved:
		j.name, j.Solved, err = v.Name, v, filter.Named(v.Name, v.Validate())
	}
	if origin != nil {
		rows += origin.Len()
	} else if err == nil && q.out.answers != nil {
		err = filter.Named(j.name, errors.New("the instance has no origin record, so its items cannot be "+
			"named: each stage must copy the records that are not of a main kind"))
	}
	if err = cmp.Or(originErr, err); err != nil {
		q.Fail(err)
		return
	}
	q.addJob(j, rows)
}
