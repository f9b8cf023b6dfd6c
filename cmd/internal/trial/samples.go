package trial

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"io"
	"slices"

	"knapipe/cmd/internal/check"
	"knapipe/cmd/internal/generate"
	"knapipe/format"
	"knapipe/format/input"
)

// samples names, for each stage, instances on which that stage matters: the
// stages before it leave it something to do, and a stage that does the least that
// is allowed costs several times as much as ours on most. They are small enough for such a
// stage to finish each within about a second, and the easy ones come first.
var samples = map[Stage][]string{
	Sort: {
		"weak-n20000-r1000-u10-s1", "strong-n100000-r1000-u1-s1", "fine-n100000-r1000-u1-s1", "uncorr-n200000-r1000000-u1-s1",
	},
	Reduce: {
		"fine-n400-r400-u1-s1", "decoy-n400-r400-u1-s1", "weak-n1000-r1000-u1-s2", "convex-n500-r3000-u1-s2",
		"invstrong-n1000-r1000-u1-s2", "narrow-n1000-r1000-u1-s1", "strong-n1000-r1000-u1-s2", "almost-n1000-r1000-u1-s2",
		"circle-n500-r500-u10-s3", "finestrong-n500-r500-u10-s3", "smallprofit-n1000-r500-u20-s1", "uncorr-n3000-r3000-u1-s1",
	},
	Partition: {
		"strong-n1000-r300-u20-s1", "invstrong-n1000-r300-u20-s1", "almost-n1000-r300-u20-s1", "mstr-n1000-r300-u20-s2",
		"circle-n1000-r300-u20-s1", "residue-n1000-r300-u20-s1", "convex-n1000-r300-u20-s1", "smallprofit-n1000-r300-u20-s1",
		"uncorr-n1000-r300-u20-s1", "weak-n1000-r300-u20-s2", "finestrong-n1000-r300-u20-s1", "decoy-n1000-r300-u20-s1",
	},
	Combine: {
		"weak-n400-r400-u1-s1", "strong-n400-r400-u1-s1", "minplus-n1-r1000-u1-s1", "finestrong-n1000-r1000-u1-s1",
		"almost-n500-r3000-u1-s2", "minplus-n1-r4000-u1-s1", "smallprofit-n2000-r2000-u1000-s2", "circle-n1000-r100000-u1-s2",
		"decoy-n1000-r100000-u1-s2", "fine-n1000-r100000-u1-s2", "convex-n1000-r100000-u1-s2", "mstr-n1000-r100000-u1-s2",
	},
}

// groupSamples are for any stage. The reduce stage leaves each of them open.
var groupSamples = []string{
	"squad-k4-n60-r1000-s1", "squadstrong-k4-n60-r1000-s1", "uncorr-k300-n10-r10000-s1", "zigzag-k300-n10-r10000-s1",
	"layers-k200-n6-r100000-s1", "discounted-k300-n3-r10000-s1", "weak-k100-n10-r100000-s1", "squad-k20-n60-r10000-s1",
}

// Samples returns the instances for Compare when the user names none.
func (t Trial) Samples() (instances []*format.Instance, err error) {
	names := samples[t.Stage]
	if t.Groups || t.Limits {
		names = groupSamples
	}
	for _, name := range names {
		instance, err := generate.Make(name)
		if err != nil {
			return nil, err
		}
		instances = append(instances, instance)
	}
	return instances, nil
}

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
