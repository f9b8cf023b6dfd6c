package solvequeue

import (
	"encoding/json"
	"time"

	"knapipe/cmd/internal/machine"
	"knapipe/cmd/internal/stageflags"
)

// stats prints what --stats asks for: a line on the outcome, and the work by stage and piece.
func (r *report) stats(j *job) {
	r.stream.Note("%s: %s (%s); %d cells in %v; peak memory %.1f MiB", label(j.name), j.status,
		j.reason, j.cells(), j.spent.Round(time.Microsecond), float64(machine.PeakMemory())/(1<<20))
	for _, line := range stageflags.WorkLines(j.Solved.Pieces, j.Solved.Work) {
		r.stream.Note("%s", line)
	}
}

// jsonStats returns the same as an object for a JSON answer, or nil if that is not wanted.
func (r *report) jsonStats(j *job) []byte {
	if !r.solver.Options.Stats {
		return nil
	}
	var core *int // a record that came solved does not tell
	if p := j.Partitioned; p != nil && p.Groups != nil {
		core = new(p.Groups.Len())
	} else if p != nil {
		core = new(p.Len())
	}
	pieces := []map[string]any{}
	for _, p := range j.Solved.Pieces {
		pieces = append(pieces, map[string]any{"stage": p.Stage, "kind": p.Kind, "name": p.Name, "work": p.Work, "cells": p.Cells, "fixed": p.Fixed})
	}
	text, _ := json.Marshal(map[string]any{ // numbers and strings cannot fail
		"work": j.Solved.Work, "core": core, "cells": j.cells(), "reason": j.reason,
		"seconds": j.spent.Seconds(), "peak_memory": machine.PeakMemory(), "pieces": pieces,
	})
	return text
}

// cells returns the table cells and list states that all stages have filled.
func (j *job) cells() (cells int64) {
	for _, piece := range j.Solved.Pieces {
		cells += piece.Cells
	}
	return max(cells, j.Solved.Cells)
}
