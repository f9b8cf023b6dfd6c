package input

import (
	"slices"
	"strings"
	"testing"

	"knapipe/format"
)

const (
	discountedTitle = "\r\n**** 2 instances of D{0-1}KP ****\r\n"
	discountedOne   = "DKP1:\nThe diemnsion is d=3*2,  the cubage of knapsack is 20.\nThe profit of itmes are:\n1,2,3,\n4,5,9.\nThe weight of items are:\n2,3,4,5,6,7,\n"
	discountedRead  = "DKP1 20: 1/2@1 2/3@1 3/4@1 4/5@2 5/6@2 9/7@2"
)

var publicSamples = []sample{
	{about: "discounted", text: discountedTitle + discountedOne + "\n" + discountedOne + "*** The end ***\n", want: discountedRead + "\n" + discountedRead},
	{about: "discounted, on request", text: discountedOne, options: Options{Format: "discounted"}, want: discountedRead},
	{about: "discounted, with groups", text: discountedOne, options: Options{Groups: true}, want: discountedRead},
	{about: "sukp, on request", text: "1\n9\n2\t3\n", options: Options{Format: "sukp"}, want: "f 9: 3/2xinf"},
	{about: "perhaps sukp", text: "1\n9\n2\t3\n", options: Options{Unbounded: true}, want: "f 9: 2/3xinf", note: "--format sukp"},

	{about: "discounted, untitled", text: discountedOne, want: "error: line 1: this looks like a discounted knapsack"},
	{about: "discounted, cut short", text: discountedTitle + strings.TrimSuffix(discountedOne, "7,\n"), want: "error: line 9: the instance is cut short"},
}

func TestPublicLayouts(t *testing.T) { check(t, publicSamples) }

func TestDiscountedTakesAtMostOneOfEachGroup(t *testing.T) {
	quota := readAll(strings.NewReader(discountedTitle+discountedOne), Options{}).instances[0].Groups.Quota
	if !slices.Equal(quota, []format.Range{{Max: 1}, {Max: 1}}) {
		t.Errorf("the quotas are %v", quota)
	}
}

func TestSUKPIsKnownByItsName(t *testing.T) {
	notes := 0
	instance, err := NewReader(strings.NewReader("1\n9\n2\t3\n"), "a.sukp", Options{Note: func(string) { notes++ }}).Next()
	if err != nil || describe(instance) != "a.sukp 9: 3/2xinf" || notes != 1 {
		t.Errorf("got %v, %v and %d notes", instance, err, notes)
	}
}

func TestORLibrary(t *testing.T) {
	const (
		profits, weights, capacities = "31 35 21 17\n", "40 17 2 3\n31 21\n33 33\n", "67 59\n"
		read                         = " 67: 31/40 35/17 21/2 17/3; weight 2 ..59 1:31 2:21 3:33 4:33"
	)
	first, second := "4 2 0\n"+profits+weights+capacities, "2 4\n"+profits+capacities+weights+"\n66\n"
	check(t, []sample{
		{about: "counted", text: " 2\n" + first + first, want: "f" + read + "\nf#2" + read},
		{about: "alone", text: first, want: "f" + read},
		{about: "too few", text: "2\n" + first, want: "f" + read + "\nerror: line 7: the instance is cut short"},
		{about: "too many", text: "1\n" + first + "5\n", want: "error: line 8: more numbers follow"},
		{about: "named", text: "Some prose.\n\n problem ONE\n +++\n" + second + " +++\n problem TWO\n +++\n" + second, want: "ONE" + read + "\nTWO" + read},
		{about: "the second layout alone", text: second, want: "f" + read},
		{about: "Jooken's", text: "3\n1 5 6\n2 7 8\n3 1 2\n9\n", want: "f 9: 5/6 7/8 1/2"},
	})
}
