package trial

import (
	"errors"
	"io"
	"slices"

	"knapipe/format"
	"knapipe/format/input"
)

// Load reads the instances of a file. It drops their decimal points and the
// names of their items, which no stage's work depends on.
func Load(r io.Reader, name string, options input.Options) (instances []*format.Instance, err error) {
	for reader := input.NewReader(r, name, options); ; {
		in, err := reader.Next()
		switch {
		case errors.Is(err, io.EOF) && len(instances) == 0:
			return nil, format.Errorf(format.ErrInvalid, "%s: it holds no instance", name)
		case errors.Is(err, io.EOF):
			return instances, nil
		case err != nil:
			return nil, err
		case in.Goal != "" && in.Goal != format.AtMost || slices.Contains(in.Count, format.Unlimited) || in.HasConditions():
			return nil, format.Errorf(format.ErrInvalid, "%s: a trial takes only instances with the goal at-most, limited counts and no other condition", name)
		}
		items := format.Items{Profit: slices.Clone(in.Profit), Weight: slices.Clone(in.Weight), Count: slices.Clone(in.Count)}
		if items.Count == nil {
			items.Count = slices.Repeat([]int64{1}, in.Len())
		}
		instances = append(instances, &format.Instance{Name: in.Name, Capacity: in.Capacity, Items: items})
	}
}
