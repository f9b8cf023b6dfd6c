package trial

import (
	"errors"
	"io"
	"slices"

	"knapipe/cmd/internal/generate"
	"knapipe/format"
	"knapipe/format/input"
)

// Load reads the instances of a file. It drops their decimal points and the
// names of their items, which no stage's work depends on.
func Load(r io.Reader, name string) (instances []*format.Instance, err error) {
	for reader := input.NewReader(r, name, input.Options{}); ; {
		in, err := reader.Next()
		switch {
		case errors.Is(err, io.EOF) && len(instances) == 0:
			return nil, format.Errorf(format.ErrInvalid, "%s: it holds no instance", name)
		case errors.Is(err, io.EOF):
			return instances, nil
		case err != nil:
			return nil, err
		case in.Goal != "" && in.Goal != format.AtMost || slices.Contains(in.Count, format.Unlimited):
			return nil, format.Errorf(format.ErrInvalid, "%s: a trial takes only instances with the goal at-most and limited counts", name)
		}
		items := format.Items{Profit: slices.Clone(in.Profit), Weight: slices.Clone(in.Weight), Count: slices.Clone(in.Count)}
		if items.Count == nil {
			items.Count = slices.Repeat([]int64{1}, in.Len())
		}
		instances = append(instances, &format.Instance{Name: in.Name, Capacity: in.Capacity, Items: items})
	}
}

// samples names, for each stage, instances on which that stage matters.
var samples = map[Stage][]string{
	Sort:      {"uncorr-n200000-r1000000-u1-s1"},
	Reduce:    {"strong-n1000-r200-u1-s1"},
	Partition: {"strong-n1000-r200-u1-s1"},
	Combine:   {"strong-n1000-r200-u1-s1"},
}

// Samples returns the instances for Compare when the user names none.
func Samples(stage Stage) (instances []*format.Instance, err error) {
	for _, name := range samples[stage] {
		instance, err := generate.Make(name)
		if err != nil {
			return nil, err
		}
		instances = append(instances, instance)
	}
	return instances, nil
}
