package stages_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"knapipe/format"
	"knapipe/stages/combine"
	"knapipe/stages/partition"
	"knapipe/stages/reduce"
	"knapipe/stages/sort"
)

// finishGroups takes a main record through the stages that are left.
func finishGroups(ctx context.Context, origin *format.Origin, record any) (_ *format.Answer, err error) {
	for err == nil {
		switch r := record.(type) {
		case *format.Sorted:
			record, err = reduce.Run(ctx, r, reduce.Options{Incumbent: reduce.Greedy})
		case *format.Reduced:
			record, err = partition.Run(ctx, r, partition.Options{})
		case *format.Partitioned:
			record, err = combine.Run(ctx, r, combine.Options{MemoryLimit: 1 << 22})
		case *format.Solved:
			return origin.Answer(r)
		}
	}
	return nil, err
}

func readInstance(t *testing.T, stream []byte) (origin *format.Origin, main any) {
	t.Helper()
	var origins format.OriginBuilder
	for decoder := format.NewDecoder(bytes.NewReader(stream)); ; {
		record, err := decoder.Next()
		if errors.Is(err, io.EOF) {
			return origin, main
		} else if err != nil {
			t.Fatal(err)
		}
		if origins.Add(record); record.Kind.IsMain() {
			var originErr error
			origin, originErr = origins.Take()
			if main, err = record.Decode(); err != nil || originErr != nil {
				t.Fatal(err, originErr)
			}
		}
	}
}

// The files in format/testdata/v3 are version 3 as released, and are never written again.
func TestSavedGroupsKeepTheirMeaning(t *testing.T) {
	files, _ := filepath.Glob("../format/testdata/v3/*")
	if len(files) != 8 {
		t.Fatalf("found %v", files)
	}
	quotas := &format.Groups{Of: []int32{0, 0, 1, 1, -1, 2, 2, 2, -1}, Names: []string{"tent", "stove", "food"},
		Quota: []format.Range{{Min: 1, Max: 1}, {Min: 1, Max: 1}, {Min: 2, Max: 4}}}
	for _, file := range files {
		stream, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		origin, record := readInstance(t, stream)
		answer, err := finishGroups(t.Context(), origin, record)
		if err != nil || !reflect.DeepEqual(origin.Groups, quotas) || answer.Status != format.Optimal ||
			answer.Profit != 275 || *bruteGroups(&origin.Instance, 0) != 275 {
			t.Errorf("%s gives %+v, %v, with %+v", file, answer, err, origin.Groups)
		}
	}
}

// The files in format/testdata/v4 are version 4 as released, and are never written again.
func TestSavedLimitsKeepTheirMeaning(t *testing.T) {
	files, _ := filepath.Glob("../format/testdata/v4/*")
	if len(files) != 12 {
		t.Fatalf("found %v", files)
	}
	for _, file := range files {
		stream, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		origin, record := readInstance(t, stream)
		want, isWhole := int64(-9999999999999000), origin.Untransformed
		if !strings.Contains(file, "untransformed") {
			want = *bruteGroups(&origin.Instance, 0)
			isWhole = want == -18 && origin.Negated && origin.WeightName == "mass (kg)" && len(origin.Limits) == 4 && origin.Limits[1].Rule &&
				*origin.Limits[0].Min == 60 && origin.Limits[0].Decimals == 1
		}
		if answer, err := finishGroups(t.Context(), origin, record); err != nil || !isWhole || answer.Status != format.Optimal || answer.Profit != want {
			t.Errorf("%s gives %+v, %v, with %+v", file, answer, err, origin)
		}
	}
}

// groupRecords returns the origin of an instance, and its main records up to the partitioned one.
func groupRecords(t *testing.T, in *format.Instance) (*format.Origin, *format.Sorted, *format.Partitioned) {
	t.Helper()
	origin, sorted, err := sort.Run(t.Context(), in, sort.Options{})
	if err != nil {
		t.Fatal(err)
	}
	reduced, err := reduce.Run(t.Context(), sorted, reduce.Options{Incumbent: reduce.Greedy})
	if err != nil {
		t.Fatal(err)
	}
	partitioned, err := partition.Run(t.Context(), reduced, partition.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return origin, sorted, partitioned
}

// Every solution that beats the incumbent must keep the fixed copies, the bound and the reach of each part.
func TestGroupRecordsKeepEveryBetterSolution(t *testing.T) {
	t.Parallel()
	random, better := rand.New(rand.NewPCG(20, 6)), 0
	for range groupCases(3000) {
		in := drawGroups(random, 8, 12)
		in.Required, in.Goal = nil, format.Goal(strings.TrimPrefix(string(in.Goal), string(format.AtLeast)))
		origin, sorted, p := groupRecords(t, in)
		if origin.Infeasible {
			continue
		}
		eachSelection(in, 0, func(count []int64, profit int64) {
			if left := p.Groups; left.Incumbent == nil || profit > left.Incumbent.Profit {
				better++
				ofItem := make([]int64, sorted.Groups.Len()+1)
				for row, item := range origin.Item {
					ofItem[item+1] = count[row]
				}
				if profit > left.Bound || !keepsPromises(p, ofItem[1:]) {
					t.Fatalf("%v of %+v %+v %+v is cut off by %+v %+v", count, in, in.Groups, in.Chosen, left, p.GroupParts)
				}
			}
		})
	}
	if better < groupCases(250) {
		t.Errorf("only %d solutions beat an incumbent", better)
	}
}

func keepsPromises(p *format.Partitioned, count []int64) bool {
	left, kept, next := p.Groups, true, 0
	for i, item := range left.Fixed.Item {
		count[item] -= left.Fixed.Count[i]
	}
	for j, size := range left.Size {
		var change int64
		for range size {
			open := &count[left.Item[next]]
			kept = kept && 0 <= *open && *open <= left.Count[next]
			change, *open, next = change+(*open-left.Taken[next])*left.Weight[next], 0, next+1
		}
		k := slices.Index(p.GroupParts.Group, int64(j))
		kept = kept && -p.GroupParts.Down[k] <= change && change <= p.GroupParts.Up[k]
	}
	return kept && !slices.ContainsFunc(count, func(n int64) bool { return n != 0 })
}

// numbersOf returns all the int64s that a value holds.
func numbersOf(v reflect.Value) (numbers []reflect.Value) {
	switch v.Kind() {
	case reflect.Int64:
		return []reflect.Value{v}
	case reflect.Pointer:
		return numbersOf(v.Elem())
	case reflect.Slice:
		for i := range v.Len() {
			numbers = append(numbers, numbersOf(v.Index(i))...)
		}
	case reflect.Struct:
		for i := range v.NumField() {
			numbers = append(numbers, numbersOf(v.Field(i))...)
		}
	}
	return numbers
}

// A false record may cost the optimum. But it ends in an error or in a true selection, and never in a panic.
func TestAlteredGroupRecords(t *testing.T) {
	t.Parallel()
	random, refused := rand.New(rand.NewPCG(20, 7)), 0
	for range groupCases(10000) {
		in := drawGroups(random, 14, 12)
		origin, sorted, p := groupRecords(t, in)
		if origin.Infeasible {
			continue
		}
		var record any = p
		numbers := slices.Concat(numbersOf(reflect.ValueOf(p.Groups)), numbersOf(reflect.ValueOf(p.GroupParts)))
		if random.IntN(2) == 0 {
			sorted.Groups.Profit, sorted.Groups.Weight = slices.Clone(sorted.Groups.Profit), slices.Clone(sorted.Groups.Weight)
			record, numbers = sorted, numbersOf(reflect.ValueOf(sorted.Groups))
		}
		for range 1 + random.IntN(2) {
			n := numbers[random.IntN(len(numbers))]
			values := []int64{0, -1, n.Int() + 1, n.Int() - 1, 1 << 40, 1 << 58, -1 << 58, 1 << 60, math.MaxInt64, math.MinInt64}
			n.SetInt(values[random.IntN(len(values))])
		}
		ctx, stop := context.WithTimeout(t.Context(), time.Second)
		answer, err := finishGroups(ctx, origin, record)
		stop()
		if errors.Is(err, format.ErrInvalid) || errors.Is(err, format.ErrTooLarge) {
			refused++
		} else if err == nil && answer.Count != nil {
			if profit, ok := profitInGroups(in, answer.Count); !ok || profit != answer.Profit {
				t.Fatalf("%+v is no solution of %+v", answer, in)
			}
		}
	}
	if refused < groupCases(500) {
		t.Errorf("only %d records were refused", refused)
	}
}
