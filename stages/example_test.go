package stages_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"knapipe/format"
	"knapipe/stages"
	"knapipe/stages/combine"
	"knapipe/stages/reduce"
	"knapipe/stages/sort"
)

func ExampleSolve() {
	instance := &format.Instance{
		Capacity: 50,
		Items:    format.Items{Profit: []int64{60, 100, 120}, Weight: []int64{10, 20, 30}},
	}
	answer, err := stages.Solve(context.Background(), instance, stages.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(answer.Status, answer.Profit, answer.Count)
	// Output: optimal 220 [0 1 1]
}

// The fewest coins that make 63, with only two of the largest at hand.
func ExampleSolve_exact() {
	instance := &format.Instance{
		Goal:     format.Exact,
		Capacity: 63,
		Items: format.Items{
			Profit: []int64{-1, -1, -1, -1},
			Weight: []int64{1, 10, 21, 25},
			Count:  []int64{format.Unlimited, format.Unlimited, format.Unlimited, 2},
		},
	}
	answer, err := stages.Solve(context.Background(), instance, stages.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(-answer.Profit, "coins:", answer.Count)
	// Output: 3 coins: [0 0 3 0]
}

func ExampleSolve_errors() {
	instance := &format.Instance{
		Items: format.Items{Profit: []int64{3}, Weight: []int64{0}, Count: []int64{format.Unlimited}},
		Names: []string{"air"},
	}
	_, err := stages.Solve(context.Background(), instance, stages.Options{})
	fmt.Println(errors.Is(err, format.ErrEndless))
	fmt.Println(err)
	// Output:
	// true
	// item 1 ("air") is unbounded and gives endless profit: one more copy is always better
}

// onePart stands in for partition.Run. It puts all the runs in one part, whose
// Delta is their total size: a bound that always holds.
func onePart(reduced *format.Reduced) *format.Partitioned {
	part := format.Part{Bound: "total"}
	for run, size := range reduced.Sizes(reduced.Axis) {
		part.Runs = append(part.Runs, int64(run))
		part.Delta += size * reduced.Count[run]
	}
	return &format.Partitioned{Reduced: *reduced, Parts: []format.Part{part}}
}

// Solve is only the four stages in turn, so any function that keeps a record's
// promise can take the place of one.
func Example_replaceStage() {
	ctx := context.Background()
	instance := &format.Instance{
		Capacity: 50,
		Items:    format.Items{Profit: []int64{60, 100, 120}, Weight: []int64{10, 20, 30}},
	}
	origin, sorted, err := sort.Run(ctx, instance, sort.Options{})
	if err != nil {
		log.Fatal(err)
	}
	reduced, err := reduce.Run(ctx, sorted, reduce.Options{})
	if err != nil {
		log.Fatal(err)
	}
	solved, err := combine.Run(ctx, onePart(reduced), combine.Options{})
	if err != nil {
		log.Fatal(err)
	}
	answer, err := origin.Answer(solved)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(answer.Status, answer.Profit, answer.Count)
	// Output: optimal 220 [0 1 1]
}
