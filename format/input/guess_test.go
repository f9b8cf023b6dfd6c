package input

import (
	"testing"

	"knapipe/format"
)

var guessSamples = []sample{
	{about: "an investment", text: "Project,NPV,Initial Investment,IRR\na,1,2,7%\n", options: nine, want: "f 9: a=1/2",
		note: `"Initial Investment" is read as the weight, and "NPV" as the profit`},
	{about: "a team", text: "Team,Player,Salary,Projected Points,Age\nQB,a,2,1,30\n", options: nine, want: "f 9: a=1/2", note: `"Salary"`},
	{about: "points a game", text: "Name,Salary,AvgPointsPerGame\na,2,1\n", options: nine, want: "f 9: a=1/2", note: `"AvgPointsPerGame"`},
	{about: "a sprint", text: "Story,Story Points,Business Value\na,2,1\n", options: nine, want: "f 9: a=1/2", note: `"Story Points"`},
	{about: "cheques", text: "Cheque No,Date,Amount\n1001,2024-01-03,2.5\n", options: nine, want: "f 9: 1001=2.5/2.5"},
	{about: "an amount under a title", text: "Invoice amounts,\nCustomer,Amount due\na,2\n", options: nine, want: "f 9: a=2/2"},
	{about: "a header of two rows", text: "Details,,Values\nInvoice,Status,Amount\n17,paid,2\n", options: nine, want: "f 9: 17=2/2"},
	{about: "an amount beside a count", text: "Amount,Count\n2,3\n", options: nine, want: "f 9: 2/2x3", note: "the weight of one copy"},
	{about: "a time stamp", text: "Ref,Line.BookingDateTime,Line.Amount.Value\nr,46000.5,2\n", options: nine, want: "f 9: r=2/2"},
	{about: "a start is no duration", text: "Start time,Duration,Points\n9,2,1\n", options: nine, want: "f 9: 1/2", note: `"Duration"`},
	{about: "usual words come first", text: "value,cost,salary,points\n1,2,3,4\n", options: nine, want: "f 9: 1/2"},
	{about: "a column of text is no guess", text: "Time,Salary,Points\nnoon,2,1\n", options: nine, want: "f 9: noon=1/2", note: `"Salary"`},
	{about: "perhaps required", text: "value,cost,Locked\n1,2,x\n", options: nine, want: `error: line 1: "Locked" seems to say which items must`},

	{about: "two guesses", text: "Salary,Minutes,Points\n1,2,3\n", options: nine, want: `error: line 1: both "Salary" and "Minutes" could be the weight`},
	{about: "an amount and a balance", text: "Amount,Balance\n1,2\n", options: nine, want: `error: line 1: both "Amount" and "Balance"`},
	{about: "an amount beside a weight", text: "Amount,Weight\n1,2\n", options: nine, want: `error: line 1: is "Amount" the profit?`},
	{about: "a value may be a price", text: "Value,Points\n1,2\n", options: nine, want: "error: line 1: no weight"},
	{about: "a total is of all copies", text: "Qty,Total\n5,35\n", options: nine, want: "error: line 1: no weight"},
	{about: "a running sum", text: "Value,Cumulative cost\n5,35\n", options: nine, want: "error: line 1: no weight"},
	{about: "a price to minimise", text: "vCPU,price\n1,2\n", options: Options{Capacity: "9", Goal: format.AtLeast},
		want: `error: line 1: under --at-least, is "vCPU" the weight to reach`},
	{about: "a salary to reach", text: "Salary,Points\n1,2\n", options: Options{Capacity: "9", Goal: format.AtLeast},
		want: `error: line 1: "Salary" could be`},
}

var capacitySamples = []sample{
	{about: "in the first row", text: "value,weight,capacity\n1,2,26\n3,4,\n", want: "f 26: 1/2 3/4"},
	{about: "in every row", text: "Capacity (kg),value,weight\n26,1,2\n26.0,3,4\n", want: "f 26: 1/2 3/4"},
	{about: "in a row of its own", text: "value,weight,capacity\n1,2,\n,,26\n", want: "f 26: 1/2"},
	{about: "a budget", text: "value,cost,Budget\n1,2,\n3,4,26\n", want: "f 26: 1/2 3/4", note: `"Budget" is read as the capacity`},
	{about: "a maximum beside a weight", text: "value,weight,max_weight\n1,2,26\n", want: "f 26: 1/2", note: "is read as the capacity"},
	{about: "beside the header", text: "value,weight,,Capacity,26\n1,2\n", want: "f 26: 1/2"},
	{about: "beside an item", text: "value,weight,,,\n1,2,,Capacity,26\n3,4,,,\n", want: "f 26: 1/2 3/4"},
	{about: "a budget above", text: "Budget:,$26\nvalue,cost\n1,2\n", want: "f 26: 1/2", note: "is read as the capacity"},
	{about: "above one column", text: "Max weight: 26\nweight\n2\n", want: "f 26: 2/2", note: "is read as the capacity"},
	{about: "below", text: "name,value,weight\na,1,2\nCapacity,,26\n", want: "f 26: a=1/2", note: "not as an item"},
	{about: "a target below may be an item", text: "name,size\na,2\nTarget,6\n", options: nine, want: `error: line 3: is "Target" an item?`},
	{about: "replaced", text: "value,weight,capacity\n1,2,26\n3,4,27\n", options: nine, want: "f 9: 1/2 3/4"},

	{about: "two in a column", text: "value,weight,capacity\n1,2,26\n3,4,27\n", want: `error: line 3, column 3: the capacity "27" differs from "26"`},
	{about: "two columns", text: "value,weight,budget,weight limit\n1,2,3,4\n", want: `error: line 1: both "budget" and "weight limit" could be the capacity`},
	{about: "an empty column", text: "value,weight,capacity\n1,2,\n", want: "error: no capacity"},
}

var blankSamples = []sample{
	{about: "an accountant's zero", text: "value,cost\n4,\" $-   \"\n$ –,$2\n", options: nine, want: "f 9: 4/0 0/2"},
	{about: "in euros", text: "value;cost\n4; -   € \n", options: nine, want: "f 9: 4/0"},
	{about: "a lone dash", text: "value,cost\n4,-\n5,-\n", options: nine, want: "f 9: 4/0 5/0", note: "line 2, column 2: a dash is read as zero"},
	{about: "a count of null", text: "value,cost,qty\n1,2,NULL\n3,4,2\n", options: nine, want: "f 9: 1/2x1 3/4x2", note: "null is read as one copy"},
	{about: "negative weights", text: "value,price\n1,-2\n3,4\n", options: nine, want: "f 9: 1/-2 3/4", note: "line 2, column 2: this weight is negative"},

	{about: "a dash for a count", text: "value,cost,qty\n1,2,-\n", options: nine, want: `error: line 2, column 3: the count "-" is not a number`},
}

func TestGuessedHeaders(t *testing.T)   { check(t, guessSamples) }
func TestCapacityInTables(t *testing.T) { check(t, capacitySamples) }
func TestBlanksAndSigns(t *testing.T)   { check(t, blankSamples) }
