package input

import "testing"

const minAndMax = `"max" is read as the number of copies` + "\n" + `"min" is read as what must be taken`

var requiredSamples = []sample{
	{about: "ticks", text: "value,weight,Mandatory?\n1,2,Yes\n1,2,no\n1,2,x\n1,2,\n1,2,TRUE\n1,2,0\n1,2,1\n1,2\n", options: nine,
		want: "f 9: 1/2!1 1/2!0 1/2!1 1/2!0 1/2!1 1/2!0 1/2!1 1/2!0"},
	{about: "min and max", text: "value,weight,min,max\n1,2,2,3\n3,4,0,inf\n5,6,7,inf\n", options: nine, want: "f 9: 1/2x3!2 3/4xinf!0 5/6xinf!7", note: minAndMax},
	{about: "with count words", text: "value,weight,Min. qty,max_qty\n1,2,2,3\n", options: nine, want: "f 9: 1/2x3!2"},
	{about: "nothing required", text: "value,weight,required\n1,2,no\n", options: nine, want: "f 9: 1/2"},
	{about: "unbounded", text: "value,weight,min\n1,2,5\n", options: Options{Capacity: "9", Unbounded: true}, want: "f 9: 1/2xinf!5", note: `"min" is read`},
	{about: "a number that waits", text: "value;weight;min;max\n1;2;1.000;2.000\n1;0,5;;1\n", options: nine, want: "f 9: 1/2x2000!1000 1/0.5x1!0", note: minAndMax},
	{about: "turned off", text: "weight,min,required\n2,5,yes\n", options: nineWith("min=-"), want: "f 9: 2/2"},
	{about: "max turned off", text: "value,weight,max\n1,2,5\n", options: nineWith("max=-"), want: "f 9: 1/2"},
	{about: "chosen", text: "value,weight,keep,top\n1,2,2,3\n", options: nineWith("required=keep,max=top"), want: "f 9: 1/2x3!2"},
	{about: "in order", text: "3 9\n1 2 0 3\n1 2 1 3\n1 2 2 3\n", options: Options{Columns: "profit,weight,min,max"}, want: "f 9: 1/2x3!0 1/2x3!1 1/2x3!2"},
	{about: "minutes as the weight", text: "score,min\n1,2\n", options: nineWith("weight=min"), want: "f 9: 1/2"},
	{about: "other uses of the words", text: "value,max weight,hours required,time (min)\n1,2,3,4\n", options: nine, want: "f 9: 1/2"},
	{about: "perhaps required", text: "value,weight,min order\n1,2,3\n", options: nine, want: `error: line 1: "min order" seems to say how many copies`},
	{about: "max beside a count", text: "value,weight,qty,max\n1,2,3,4\n", options: nine, want: `error: line 1: "max" seems to say how many copies`},
	{about: "JSON", text: `{"capacity":9,"items":[{"weight":1},{"weight":2,"required":true},{"weight":3,"min":2,"max":4},{"weight":4,"mandatory":null}]}`,
		want: "f 9: 1/1x1!0 2/2x1!1 3/3x4!2 4/4x1!0", note: `"max" is read` + "\n" + `"required" is read`},

	{about: "a doubtful word", text: "value,weight,required\n1,2,maybe\n1,2,no\n", options: nine,
		want: `error: line 2, column 3: the required number "maybe" is neither yes, no nor a number`},
	{about: "half a copy", text: "value,weight,min\n1,2,0.5\n", options: nineWith("min=min"), want: `error: line 2, column 3: the required number "0.5" is not a whole`},
	{about: "more than the count", text: "value,weight,min,max\n1,2,3,2\n", options: nine, want: "error: line 2, column 3: the required number 3 is above", note: `"max" is read`},
	{about: "more than one without a count", text: "value,weight,min\n1,2,3\n", options: nineWith("min=min"), want: "error: line 2, column 3: 3 copies are required"},
	{about: "two such columns", text: "value,weight,must,required\n1,2,0,x\n", options: nine,
		want: `error: line 1: both "must" and "required" could be the required number: choose with --columns min=HEADER`},
}

// beside is a table of two items with one more column.
func beside(header, first, second string) string {
	return "value,weight," + header + "\n1,2," + first + "\n3,4," + second + "\n"
}

const noCondition = "f 9: 1/2 3/4"

var conditionSamples = []sample{
	{about: "a maximum with a unit", text: beside("Max (°C)", "40", "35"), options: nine, want: noCondition, note: `"Max (°C)" is a spare column`},
	{about: "a maximum in pieces", text: beside("Max (pcs)", "4", "5"), options: nine, want: "f 9: 1/2x4 3/4x5", note: "is read as the number of copies"},
	{about: "a maximum with decimals", text: beside("Max", "40.5", "36.6"), options: nine, want: noCondition, note: "its cells measure something else"},
	{about: "a minimum stock", text: beside("stock,Minimum stock", "9,2", "8,2"), options: nine, want: "f 9: 1/2x9 3/4x8"},
	{about: "minutes", text: beside("MIN", "12", "34"), options: nine, want: noCondition, note: `"MIN" is a spare column`},
	{about: "minutes beside counts", text: beside("qty,MIN", "2,90", "2,34"), options: nine, want: "f 9: 1/2x2 3/4x2", note: `"MIN" is a spare column`},
	{about: "dates", text: beside("Required", "2026-03-01", "1 May"), options: nine, want: noCondition, note: `"Required" is a spare column`},
	{about: "dates under a sure name", text: beside("Mandatory", "1.3.2026", ""), options: nine, want: noCondition, note: `"Mandatory" is a spare column`},
	{about: "hours", text: beside("Required (hours)", "1", "0"), options: nine, want: noCondition},
	{about: "a legend", text: beside("Required (Y/N)", "Y", "N"), options: nine, want: "f 9: 1/2!1 3/4!0", note: "is read as what must be taken"},
	{about: "a doubtful count", text: beside("Pieces", "500", "90"), options: nine, want: "f 9: 1/2x500 3/4x90", note: `"Pieces" is read as the number`},
	{about: "links", text: beside("Requires,Excludes", "2,", ",1"), options: nine, want: `error: line 1: item 1 has "2" under "Requires", but no item has that name`},

	{about: "an unknown tick", text: beside("Mandatory", "tak", ""), options: nine, want: `error: line 2, column 3: the required number "tak" is neither`},
}

func TestRequired(t *testing.T)   { check(t, requiredSamples) }
func TestConditions(t *testing.T) { check(t, conditionSamples) }
