package trial

import (
	"bytes"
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

// Samples returns instances for Compare: large enough for bounds to matter, and
// small enough for --paper neighbours.
func Samples() ([]*format.Instance, error) {
	names := []string{"uncorr-n2000-r100-u1-s1", "strong-n1000-r200-u1-s1", "weak-n500-r100-u20-s1"}
	recipes, err := generate.Instances(names)
	if err != nil {
		return nil, err
	}
	var text bytes.Buffer
	if err := generate.WriteAll(&text, recipes); err != nil {
		return nil, err
	}
	instances, err := Load(&text, "samples")
	for i, instance := range instances {
		instance.Name = names[i]
	}
	return instances, err
}
