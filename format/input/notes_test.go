package input

import "testing"

// A note may say how a column or a row was read, but must not stand for one that was dropped.
func TestNoNoteStandsForADroppedStatement(t *testing.T) {
	const films = "name,value,weight\na,6,1\nTotal Recall,6,4\n"
	check(t, []sample{
		{about: "a tick with a year", text: beside("Mandatory", "", "yes (2027)"), options: nine, want: "error: line 3, column 3: the required number"},
		{about: "required pieces", text: beside("Min qty", "1 pc", "1x"), options: nine, want: "error: line 2, column 3: the required number"},
		{about: "a most in pieces", text: beside("Max", "3 pcs", "2 pcs"), options: nine, want: `error: line 2, column 3: the count "3 pcs"`},
		{about: "-1 for no limit", text: beside("Max", "-1", "-1"), options: nine, want: `error: line 2, column 3: the count "-1" is not a whole number of copies; write inf`},
		{about: "timestamps", text: beside("Required", "2027-01-04T10:00", "2027-02-01T09:30"), options: nine, want: noCondition, note: "measure something else"},
		{about: "units available", text: beside("Units available", "3", "2"), options: nine, want: `error: line 1: "Units available" seems to say how many copies`},
		{about: "at most", text: beside("At most", "3", "2"), options: nine, want: `error: line 1: "At most" seems to say how many copies`},
		{about: "one sum by chance", text: films + "c,1,1\n", options: nine, want: `error: line 3: "Total Recall" does not hold the sums`},
		{about: "one sum by chance at the end", text: films, options: nine, want: `error: line 3: "Total Recall" does not hold the sums`},
		{about: "an item at the user's word", text: films + "c,1,1\n", options: Options{Capacity: "9", AsIs: []string{"sums"}}, want: "f 9: a=6/1 Total Recall=6/4 c=1/1"},
	})
}
