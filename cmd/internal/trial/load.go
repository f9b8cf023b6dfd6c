package trial

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"io"
	"slices"

	"knapipe/cmd/internal/check"
	"knapipe/format"
	"knapipe/format/input"
)

// Load reads the instances of a file, or the origins of a stream in JSON lines. It drops their
// decimal points and the names of their items, which no stage's work depends on.
func Load(r io.Reader, name string, options input.Options) (instances []*format.Instance, err error) {
	const streamStart = `{"kn":`
	file := bufio.NewReader(r)
	next := input.NewReader(file, name, options).Next
	if start, _ := file.Peek(len(streamStart)); string(start) == streamStart {
		records := streamReplies(context.Background(), file)
		next = func() (*format.Instance, error) {
			r, err := records()
			if r.origin == nil {
				return nil, cmp.Or(err, format.Errorf(format.ErrInvalid, "%s: a record has no origin", name))
			}
			return &r.origin.Instance, check.Shape(r.origin)
		}
	}
	for {
		in, err := next()
		switch {
		case errors.Is(err, io.EOF) && len(instances) == 0:
			return nil, format.Errorf(format.ErrInvalid, "%s: it holds no instance", name)
		case errors.Is(err, io.EOF):
			return instances, nil
		case err != nil:
			return nil, err
		case in.Goal != "" && in.Goal != format.AtMost || slices.Contains(in.Count, format.Unlimited) || in.HasRequired() || in.Chosen != nil && in.IsPlain():
			return nil, format.Errorf(format.ErrInvalid, "%s: a trial takes only instances with the goal at-most, limited counts and no condition but those of groups", name)
		}
		instances = append(instances, clone(in))
	}
}
