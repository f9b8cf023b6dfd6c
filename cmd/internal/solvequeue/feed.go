package solvequeue

import (
	"cmp"
	"errors"
	"io"

	"knapipe/cmd/internal/filter"
	"knapipe/format"
	"knapipe/stages"
)

// Stream returns the feed of kn-combine: the partitioned records of a stream.
// It decodes the rows as they come, while the earlier stages are still at work.
func Stream(in io.Reader) Feed {
	return func(q *Queue) error {
		var origins format.OriginBuilder
		for source := filter.NewSource(in); ; {
			record, err := source.Next()
			if errors.Is(err, io.EOF) {
				return nil
			} else if err != nil {
				return err
			}
			if !record.Kind.IsMain() {
				origins.Add(record)
				q.copy(record, source.Saved)
				continue
			}
			if err := filter.CheckKind(record.Kind, format.KindPartitioned); err != nil {
				return err
			}
			q.solveRecord(record, &origins)
		}
	}
}

func (q *Queue) solveRecord(record *format.Record, origins *format.OriginBuilder) {
	origin, originErr := origins.Take()
	partitioned, err := filter.Decode[format.Partitioned](record)
	err = cmp.Or(originErr, err)
	if err != nil {
		q.Fail(err)
		return
	}
	rows := partitioned.Len()
	if origin != nil {
		rows += origin.Len()
	} else if q.out.answers != nil {
		q.Fail(filter.Named(partitioned.Name, errors.New("the instance has no origin record, so its items cannot be "+
			"named: each stage must copy the records that are not of a main kind")))
		return
	}
	q.addJob(&job{name: partitioned.Name, Job: stages.Job{Recorded: true, Origin: origin, Partitioned: partitioned}}, rows)
}
