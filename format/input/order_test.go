package input

import (
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
)

// These are the files of bare numbers in which nothing says what the first are.

const onlyThatOrder = "since the rows fit only that order"

var capacityFirstSamples = []sample{
	{about: "one line", text: "26 2\n20 11\n39 4\n", want: "f 26: 20/11 39/4", note: "line 1: read as the capacity 26 and then 2 items"},
	{about: "two lines", text: "26\n2\n20 11\n39 4\n", want: "f 26: 20/11 39/4", note: onlyThatOrder},
	{about: "a decimal capacity", text: "2.5 2\n1 2\n3 4\n", want: "f 2.5: 1/2 3/4", note: onlyThatOrder},
	{about: "a capacity past any n", text: "1e12 1\n1 2\n", want: "f 1000000000000: 1/2", note: onlyThatOrder},
	{about: "a capacity below n", text: "2 4\n6 1\n7 1\n8 1\n9 1\n", want: "f 2: 6/1 7/1 8/1 9/1", note: onlyThatOrder},
	{about: "with counts", text: "1 2\n6 1 3\n7 1 inf\n", want: "f 1: 6/1x3 7/1xinf", note: onlyThatOrder},
	{about: "weights alone", text: "50 2\n10\n20\n", want: "f 50: 10/10 20/20", note: onlyThatOrder},
	{about: "a solution row", text: "50 3\n1 2\n3 4\n5 6\n0 1 1\n", want: "f 50: 1/2 3/4 5/6", note: onlyThatOrder},
	{about: "two instances", text: "50 1\n1 2\n40 2\n3 4\n5 6\n", want: "f 50: 1/2\nf#2 40: 3/4 5/6", note: onlyThatOrder},
	{about: "other columns", text: "50 1\nrope 2 1\n", options: Options{Columns: "name,weight,profit"}, want: "f 50: rope=1/2", note: onlyThatOrder},
	{about: "both orders fit", text: "3 5\n9 1\n4 2\n6 2\n1 2\n8 1\n", want: "f 5: 9/1 4/2 6/2\nf#2 2: 8/1", note: "--format capacity-first"},
	{about: "on request", text: "3 5\n9 1\n4 2\n6 2\n1 2\n8 1\n", options: Options{Format: "capacity-first"}, want: "f 3: 9/1 4/2 6/2 1/2 8/1"},
	{about: "the usual order on request", text: "3 5\n9 1\n4 2\n6 2\n1 2\n8 1\n", options: Options{Format: "plain"}, want: "f 5: 9/1 4/2 6/2\nf#2 2: 8/1"},
	{about: "equal numbers", text: "2 2\n1 2\n3 4\n", want: "f 2: 1/2 3/4"},
	{about: "a header that may be an item", text: "1 9\n1 2\n", options: nineWith("profit,weight"), want: "f 9: 1/2", note: "if it is an item, give --format table"},
	{about: "an item that may be a header", text: "3,50\n1,2\n3,4\n5,6\n", options: nineWith("profit,weight"), want: "error: line 1: this row may be the number of items"},

	{about: "neither order", text: "26 2\n20 11\n39 4\n1 1\n", want: "error: line 1, column 1: announces 26 items, but has 3"},
	{about: "not guessed against the option", text: "26 1\n20 11\n", options: Options{Format: "plain"}, want: "error: line 1, column 1: announces 26 items"},
}

var listSamples = []sample{
	{about: "amounts", text: "120\n35.5\n\n# paid\n44 # rent\n", options: nine, want: "f 9: 120/120 35.5/35.5 44/44"},
	{about: "the first fits kplib", text: "2\n10\n4\n5\n", options: nine, want: "f 9: 2/2 10/10 4/4 5/5", note: "--format kplib"},
	{about: "two instances of kplib fit", text: "1\n10\n4\n1\n8\n5\n", options: nine, want: "f 9: 1/1 10/10 4/4 1/1 8/8 5/5", note: "--format kplib"},
	{about: "the first counts the others", text: "2\n10\n4\n", options: nine, want: "f 9: 2/2 10/10 4/4", note: "only counts the others"},
	{about: "kplib on request", text: "2\n10\n4\n5\n", options: Options{Capacity: "9", Format: "kplib"}, want: "f 9: 4/4 5/5"},
	{about: "kplib without a capacity given", text: "2\n10\n4\n5\n", want: "f 10: 4/4 5/5"},
	{about: "kplib with profits", text: "1\n10\n4 5\n", options: nine, want: "f 9: 4/5"},
	{about: "kplib with profits later", text: "1\n10\n4\n1\n10\n4 5\n", options: nine, want: "f 9: 4/4\nf#2 9: 4/5"},
	{about: "money", text: "$1,200.50\n\"$35\"\n$ -\n", options: nine, want: "f 9: 1200.5/1200.5 35/35 0/0"},
	{about: "thousands after decimals", text: "35.10\n1,200\n", options: nine, want: "f 9: 35.1/35.1 1200/1200"},
	{about: "decimal commas on request", text: "12,50\n3,1\n", options: Options{Capacity: "9", Format: "list"}, want: "f 9: 12.5/12.5 3.1/3.1"},
	{about: "one column", text: "12,50\n3,1\n", options: nineWith("weight"), want: "f 9: 12.5/12.5 3.1/3.1"},
	{about: "a sum at the end", text: "7\n8\n9\n24\n", options: nine, want: "error: line 4: the last row is the sum"},

	{about: "commas in doubt", text: "12,50\n3,1\n", options: nine, want: `error: line 1: "12,50" is neither`},
	{about: "a word", text: "7\n8\n9\nten\n", options: nine, want: `error: line 4, column 1: the weight "ten" is not a number`},
}

func TestCapacityFirst(t *testing.T) { check(t, capacityFirstSamples) }
func TestLists(t *testing.T)         { check(t, listSamples) }

// Where the capacity is below n, every row could be the header of a bogus
// instance, and only the end of the file shows that none is.
func TestLongCapacityFirstFileIsOneInstance(t *testing.T) {
	const n = 30_000
	random := rand.New(rand.NewPCG(1, 2))
	var rows strings.Builder
	for range n {
		fmt.Fprintln(&rows, 1+random.IntN(100), 1+random.IntN(100))
	}
	for _, capacity := range []int64{500, 20_000, 1_000_000} {
		text := fmt.Sprintln(capacity, n) + rows.String()
		for kind, r := range map[string]io.Reader{"memory": strings.NewReader(text), "a pipe": io.MultiReader(strings.NewReader(text))} {
			got := readAll(r, Options{})
			if len(got.lines) != 1 || len(got.errs) > 0 || got.instances[0].Len() != n || got.instances[0].Capacity != capacity {
				t.Errorf("capacity %d from %s: %d instances, errors %v", capacity, kind, len(got.instances), got.errs)
			}
		}
	}
}

func TestCapacityThatMayBeTwo(t *testing.T) {
	const text = "1 9\n1 2\n"
	check(t, []sample{
		{about: "a comma", text: text, options: Options{Capacity: "6,10"}, want: "error: --capacity 6,10 may be several numbers"},
		{about: "a blank", text: text, options: Options{Capacity: "60 100"}, want: "error: --capacity 60 100 may be several"},
		{about: "three", text: text, options: Options{Capacity: "100,200,300"}, want: "error: --capacity 100,200,300 may be several"},
		{about: "a declared comma", text: text, options: Options{Capacity: "6,10", DecimalMark: "comma"}, want: "f 6.1: 1/2"},
	})
}
