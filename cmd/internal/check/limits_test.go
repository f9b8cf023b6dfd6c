package check_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"knapipe/cmd/internal/check"
	"knapipe/format"
	"knapipe/stages/combine"
	"knapipe/stages/partition"
	"knapipe/stages/reduce"
	"knapipe/stages/sort"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// records are those of one instance.
type records struct {
	origin *format.Origin
	sorted *format.Sorted
	parted *format.Partitioned
	solved *format.Solved
}

func run(t *testing.T, in *format.Instance) (r records) {
	t.Helper()
	var err error
	if r.origin, r.sorted, err = sort.Run(t.Context(), in, sort.Options{}); err != nil {
		t.Fatal(err)
	}
	reduced := must(reduce.Run(t.Context(), r.sorted, reduce.Options{Incumbent: reduce.Greedy}))
	r.parted = must(partition.Run(t.Context(), reduced, partition.Options{}))
	r.solved = must(combine.Run(t.Context(), r.parted, combine.Options{}))
	return r
}

// prove makes every check of a record, with the oracle.
func (r records) prove(t *testing.T, record any) error {
	c, err := check.New(t.Context(), r.origin)
	if err != nil {
		return err
	}
	checked, err := c.Check(record)
	if err != nil {
		return err
	}
	return c.Prove(t.Context(), checked, 1e6)
}

// oneOfEach draws three groups of three items.
func oneOfEach(random *rand.Rand) *format.Instance {
	one := format.Range{Min: 1, Max: 1}
	in := &format.Instance{Capacity: 30, Groups: &format.Groups{Names: []string{"a", "b", "c"}, Quota: []format.Range{one, one, one}}}
	for i := range 9 {
		w := 1 + int64(i%3)*7 + random.Int64N(7)
		in.Profit, in.Weight = append(in.Profit, w+random.Int64N(6)), append(in.Weight, w)
		in.Groups.Of = append(in.Groups.Of, int32(i/3))
	}
	return in
}

// Each lie is tried on many instances. Whatever passes must be harmless, which a later stage shows.
func TestLiesAreCaught(t *testing.T) {
	for want, lie := range map[string]func(records) any{
		"infeasible: true":                   func(r records) any { r.origin.Infeasible = true; return r.sorted },
		"infeasible: false":                  func(r records) any { r.origin.Capacity = 2; return r.sorted },
		"needs one of the 9 items":           func(r records) any { r.origin.Item[1] = 0; return r.sorted },
		"does not know groups":               func(records) any { return &format.Reduced{Axis: format.WeightAxis} },
		"the input's rows give":              func(r records) any { r.sorted.Groups.Profit = make([]int64, 9); return r.sorted },
		`copies from the group "`:            func(r records) any { r.sorted.Groups.Size[0]++; r.sorted.Groups.Size[1]--; return r.sorted },
		"to be 1, but here it may be 0 to 1": func(r records) any { r.sorted.Groups.Least[0], r.sorted.Groups.Chosen.Min = 0, 2; return r.sorted },
		"the weight must be":                 func(r records) any { r.sorted.Groups.Capacity--; return r.sorted },
		"leaves the weight to be":            func(r records) any { r.sorted.Groups.Capacity++; return r.sorted },
		"another selection scores":           func(r records) any { r.sorted.Groups.Price.Profit *= 9; return r.sorted },
		"incumbent.profit":                   func(r records) any { r.parted.Groups.Incumbent.Profit++; return r.parted },
		"fixed.weight":                       func(r records) any { r.parted.Groups.Fixed.Weight--; return r.parted },
		"groups.parts: group, up":            func(r records) any { r.parted.GroupParts.Up = nil; return r.parted },
		"differs from g's by +":              func(r records) any { clear(r.parted.GroupParts.Up); return r.parted },
		"differs from g's by -":              func(r records) any { clear(r.parted.GroupParts.Down); return r.parted },
		"but a solution has profit":          func(r records) any { r.parted.Groups.Bound = r.solved.Bound - 1; return r.parted },
		"status: infeasible":                 func(r records) any { r.solved.Status = format.Infeasible; return r.solved },
		"but a solution takes":               func(r records) any { r.parted.Groups.Incumbent = nil; return r.parted },
		"solution: the weight is 0":          func(r records) any { r.solved.Solution, r.solved.Bound = format.Selection{}, 0; return r.solved },
	} {
		random, caught := rand.New(rand.NewPCG(1, 2)), 0
		for range 100 {
			r := run(t, oneOfEach(random))
			record := lie(r)
			err := r.prove(t, record)
			if errors.Is(err, format.ErrInvalid) && strings.Contains(err.Error(), want) {
				caught++
			} else if parted, ok := record.(*format.Partitioned); ok && err == nil {
				if solved := must(combine.Run(t.Context(), parted, combine.Options{})); solved.Bound != r.solved.Bound {
					t.Errorf("%s: it passes, but leads to %d and not %d", want, solved.Bound, r.solved.Bound)
				}
			}
		}
		if caught == 0 {
			t.Errorf("no error says %q", want)
		}
	}
}

func TestFractionalBoundIsThatOfTheSortStage(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 300 {
		r := run(t, oneOfEach(random))
		p, ok := must(check.New(t.Context(), r.origin)).Priced(t.Context())
		g := r.sorted.Groups
		profit, room := int64(0), g.Capacity
		for i, taken := range g.Taken {
			profit, room = profit+taken*g.Profit[i], room-taken*g.Weight[i]
		}
		bound := p.Relax().Profit().Int64()
		if want := profit + room*g.Price.Profit/g.Price.Weight; !ok || bound != want || !p.Meets(bound) || p.Meets(r.solved.Bound-1) {
			t.Fatalf("%+v: the bound is %d, want %d", g, bound, want)
		}
	}
}

// The records are those of the instance without the limit, as from stages that overlook it.
func TestAFurtherLimitIsHeldAgainstEveryRecord(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 50 {
		r := run(t, oneOfEach(random))
		answer := must(r.origin.Answer(r.solved))
		solved := must(must(check.New(t.Context(), r.origin)).Check(r.solved))
		chosen := int32(slices.Index(answer.Count, 1))

		r.origin.Limits = []format.Limit{{Name: "volume", Item: []int32{chosen}, Use: []int64{25}, Max: new(int64(25)), Decimals: 1}}
		for _, record := range []any{r.sorted, r.parted, r.solved} {
			if err := r.prove(t, record); err != nil {
				t.Errorf("under a limit that cannot bind: %v", err)
			}
		}
		r.origin.Limits[0].Max = new(int64(24))
		c := must(check.New(t.Context(), r.origin))
		for want, err := range map[string]error{
			`the input leaves the sum for the limit "volume" to be at most 2.4`:    r.prove(t, r.sorted),
			`solution: the sum for the limit "volume" is 2.5, and must be at most`: r.prove(t, r.solved),
			`status: "optimal", but the solved record implies "infeasible"`:        c.CheckAnswer(answer, solved),
		} {
			if !errors.Is(err, format.ErrInvalid) || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %s", err, want)
			}
		}
	}
}
