package stages_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"knapipe/format"
	"knapipe/format/input"
	"knapipe/stages"
)

func TestAnswerHasTheReadersNotes(t *testing.T) {
	const table = "Player,Salary,Points\nAda,5000,20.5\nBo,4000,18\n"
	for _, options := range []input.Options{
		{Capacity: "5000"},
		{Capacity: "1", Goal: format.Exact},
		{Capacity: "5000", Items: &format.Range{Min: 1, Max: 1}},
		{Capacity: "5000", PerGroup: []string{"Player=..1"}},
	} {
		instance, err := input.NewReader(strings.NewReader(table), "players.csv", options).Next()
		if err != nil || len(instance.Notes) == 0 {
			t.Fatalf("%+v: read %+v, %v", options, instance, err)
		}
		answer, err := stages.Solve(t.Context(), instance, stages.Options{})
		if err != nil || !slices.Equal(answer.Notes, instance.Notes) {
			t.Errorf("%+v: got %+v and %v, want the notes %q", options, answer, err, instance.Notes)
		}
	}
}

// Whoever leaves Max out means "at least one", and must not be told that nothing is feasible.
func TestRangeWithoutItsMaxIsInvalid(t *testing.T) {
	items := format.Items{Profit: []int64{3}, Weight: []int64{2}}
	for _, instance := range []*format.Instance{
		{Capacity: 5, Items: items, Chosen: &format.Range{Min: 1}},
		{Capacity: 5, Items: items, Groups: &format.Groups{Of: []int32{0}, Names: []string{"a"}, Quota: []format.Range{{Min: 1}}}},
	} {
		if answer, err := stages.Solve(t.Context(), instance, stages.Options{}); !errors.Is(err, format.ErrInvalid) {
			t.Errorf("got %+v and %v, want an invalid instance", answer, err)
		}
	}
}
