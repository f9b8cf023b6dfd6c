package sort

import (
	"context"
	"errors"
	"flag"
	"math"
	"os"
	"reflect"
	"strings"
	"sync/atomic"
	"testing"

	"knapipe/format"
)

// TestMain seeds the property tests, unless a seed is given.
func TestMain(m *testing.M) {
	if os.Getenv("RAPID_SEED") == "" {
		if err := flag.Set("rapid.seed", "1"); err != nil {
			panic(err)
		}
	}
	m.Run()
}

func TestRecord(t *testing.T) {
	instance := newInstance("", 103,
		entry{60, 20, 1}, entry{5, 200, 1}, entry{100, 40, 9}, entry{60, 20, 2}, entry{30, 10, 1}, entry{4, 0, 2})
	instance.Name = "camp"
	origin, sorted, err := Run(t.Context(), instance, Options{})
	want := &format.Sorted{
		Name: "camp", Axis: format.WeightAxis, Capacity: 10,
		Items: format.Items{Profit: []int64{60, 30, 100}, Weight: []int64{2, 1, 4}, Count: []int64{3, 1, 2}},
		Break: 2, Taken: 0,
		History: []format.Step{step("input", 6, 16), step("decided", 4, 13), step("merged", 3, 6)},
		Pieces:  []format.Piece{{Stage: "sort", Kind: "step", Name: "order", Work: sorted.Pieces[0].Work}},
		Trace:   []format.Event{{Stage: "sort", Work: sorted.Pieces[0].Work, Incumbent: 210, Bound: 285}},
	}
	if err != nil || !reflect.DeepEqual(sorted, want) {
		t.Fatalf("got %+v, %v; want %+v", sorted, err, want)
	}
	wantOrigin := &format.Origin{Instance: *instance, Item: []int32{0, format.TakeNone, 2, 0, 1, format.TakeAll}, Divisor: 10}
	if !reflect.DeepEqual(origin, wantOrigin) {
		t.Errorf("got %+v, want %+v", origin, wantOrigin)
	}
}

func TestAxis(t *testing.T) {
	for _, c := range []struct {
		profit      int64
		asked, want format.Axis
	}{
		{6, "", format.ProfitAxis},
		{7, "", format.WeightAxis},
		{6, format.WeightAxis, format.WeightAxis},
		{7, format.ProfitAxis, format.ProfitAxis},
	} {
		_, sorted, err := Run(t.Context(), newInstance("", 100, entry{c.profit, 70, 1}, entry{1, 10, 1}), Options{Axis: c.asked})
		if err != nil || sorted.Axis != c.want {
			t.Errorf("%+v: got %+v, %v", c, sorted, err)
		}
	}
	if _, _, err := Run(t.Context(), newInstance("", 1), Options{Axis: "both"}); !errors.Is(err, format.ErrInvalid) {
		t.Errorf("an unknown axis gave %v", err)
	}
}

func TestErrors(t *testing.T) {
	const most, unlimited = math.MaxInt64, format.Unlimited
	with := func(instance *format.Instance, change func(*format.Instance)) *format.Instance {
		change(instance)
		return instance
	}
	one := func() *format.Instance { return newInstance("", 5, entry{3, 0, unlimited}) }
	for _, c := range []struct {
		instance *format.Instance
		class    error
		text     string
	}{
		{nil, format.ErrInvalid, "no instance"},
		{newInstance("most", 1), format.ErrInvalid, `"most"`},
		{newInstance("", 1, entry{1, 1, -2}), format.ErrInvalid, "item 1: the count -2"},
		{with(one(), func(i *format.Instance) { i.Profit = nil }), format.ErrInvalid, "0 profits for 1"},
		{with(one(), func(i *format.Instance) { i.Count = []int64{} }), format.ErrInvalid, "0 counts for 1"},
		{with(one(), func(i *format.Instance) { i.Names = []string{"a", "b"} }), format.ErrInvalid, "2 names for 1"},
		{with(one(), func(i *format.Instance) { i.Names = []string{"air"} }), format.ErrEndless, `item 1 ("air")`},
		{newInstance("", 0, entry{3, 2, unlimited}, entry{-4, -3, unlimited}), format.ErrEndless, "item 1 and item 2"},
		{newInstance(format.AtLeast, 0, entry{-1, 1, unlimited}), format.ErrEndless, "item 1"},
		{newInstance("", 2, entry{1 << 62, 1, 1}, entry{1 << 62, 1, 1}), format.ErrTooLarge, "optimum"},
		{newInstance("", 3, entry{most, 2, 1}, entry{2, 2, 1}, entry{1, 3, 1}), format.ErrTooLarge, "optimum"},
		{newInstance("", 1, entry{most, 0, 1}, entry{1, 1, 1}), format.ErrTooLarge, "optimum"},
		{newInstance("", 1, entry{most, 0, 2}), format.ErrTooLarge, "with item 1"},
		{newInstance("", 1, entry{1, -most, 2}), format.ErrTooLarge, "with item 1"},
		{newInstance("", most, entry{1, -1, 1}, entry{1, 1, unlimited}), format.ErrTooLarge, "capacity"},
		{newInstance("", 1, entry{math.MinInt64, 1, 1}), format.ErrTooLarge, "item 1"},
		{newInstance(format.AtLeast, math.MinInt64), format.ErrTooLarge, "capacity"},
		{with(newInstance("", 2, entry{most, 1, 2}), func(i *format.Instance) { i.ProfitDecimals = 9 }), format.ErrTooLarge, "--decimals"},
	} {
		_, _, err := Run(t.Context(), c.instance, Options{})
		if !errors.Is(err, c.class) || !strings.Contains(err.Error(), c.text) {
			t.Errorf("%+v: got %v, want %v with %q", c.instance, err, c.class, c.text)
		}
	}
}

// A fuse is a context that ends after it has been asked so many times.
type fuse struct {
	context.Context
	left *atomic.Int32
}

func (f fuse) Err() error {
	if f.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestContextStopsTheSort(t *testing.T) {
	instance := &format.Instance{Capacity: 1e6, Items: drawRows("uncorr", 50000, false, 1)}
	for _, checks := range []int32{0, 1, 10} {
		ctx := fuse{context.Background(), new(atomic.Int32)}
		ctx.left.Store(checks)
		if _, _, err := Run(ctx, instance, Options{}); !errors.Is(err, context.Canceled) {
			t.Errorf("after %d checks: got %v", checks, err)
		}
	}
}
