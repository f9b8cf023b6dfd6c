package input

import (
	"strings"
	"testing"

	"knapipe/format"
	"knapipe/format/input/internal/source"
)

var nine = Options{Capacity: "9"}

func nineWith(columns string) Options { return Options{Capacity: "9", Columns: columns} }

var dialectSamples = []sample{
	{about: "any order and case", text: "Weight , Item,VALUE\r\n2,rope,1\r\n4,tent,3", options: nine, want: "f 9: rope=1/2 tent=3/4"},
	{about: "titles and blank rows", text: "\uFEFF[Draft] Item weight and value,,\n\"Big\" trip\nCost\n,,\nname,profit,weight,\n,,\nrope,1,2,\n \n",
		options: nine, want: "f 9: rope=1/2"},
	{about: "a year for a title", text: "2024\nvalue,weight\n1,2\n", options: nine, want: "f 9: 1/2"},
	{about: "a year under a title", text: "Capital budget\n2026\nname,value,weight\na,1,2\n", options: nine, want: "f 9: a=1/2"},
	{about: "settings above", text: "Year,Budget\n2026,50\n\nname,value,weight\na,1,2\n", options: nine, want: "f 9: a=1/2"},
	{about: "a figure above", text: "Total value\n4\nweight\n2\n", options: nine, want: "f 9: 2/2"},
	{about: "comments", text: "# name,value,weight\nname,value,weight\n# spare, \"or not\n#10 nails,1,2\n#five are missing\n#\n", options: nine,
		want: "f 9: #10 nails=1/2"},
	{about: "a header after #", text: "# name,value,weight\nrope,1,2\n", options: nine, want: "f 9: rope=1/2"},
	{about: "sep line", text: "sep=:\rname:value:weight\ra,b:1:2\r", options: nine, want: "f 9: a,b=1/2"},
	{about: "tabs and an empty first column", text: "\tname\tvalue\tweight\n\ta b\t1\t2\n", options: nine, want: "f 9: a b=1/2"},
	{about: "bars", text: "name | value | weight\nrope | 1 | 2\n", options: nine, want: "f 9: rope=1/2"},
	{about: "blanks", text: "name   value weight\n\"a b\"  1\t2 \n", options: nine, want: "f 9: a b=1/2"},
	{about: "quotes", text: "name,\"Value\n(EUR)\",weight\n \" a,\"\"b\"\" \" ,\"1\",2\n12\" pipe,3,4\n", options: nine,
		want: `f 9:  a,"b" =1/2 12" pipe=3/4`},
	{about: "one column", text: "size\n1.250\n2\n", options: nine, want: "f 9: 1.25/1.25 2/2"},
	{about: "header only", text: "name,value,weight\n", options: nine, want: "f 9:", note: "no items follow"},
	{about: "a row of units", text: "name,value,weight\n-,$,[kg]\nrope,1,2\n", options: nine, want: "f 9: rope=1/2", note: "line 2: left out a row of units"},
	{about: "a fence", text: "```csv\nvalue,weight\n1,2\n```\n", options: nine, want: "f 9: 1/2"},
	{about: "capacity above", text: "Capacity (kg);1.200;\nvalue;weight\n1;2,5\n", want: "f 1200: 1/2.5"},
	{about: "capacity with a colon", text: "Capacity: 50\nvalue,weight\n1,2\n", want: "f 50: 1/2"},
	{about: "Windows-1252", text: "name;value;weight\ncaf\xe9;1,5 \x80;1\xa0200\nth\xe9;3;4\n", options: nine,
		want: "f 9: café=1.5/1200 thé=3/4", note: "Windows-1252"},

	{about: "no capacity", text: "name,value,weight\nrope,1,2\n", want: "error: no capacity: give it with --capacity"},
	{about: "empty cell", text: "name,value,weight\nrope,60,\n", options: nine, want: "error: line 2, column 3: the weight is empty"},
	{about: "short row", text: "name,value,weight,qty\nrope,60,1\n", options: nine, want: "error: line 2, column 4: the count is empty"},
	{about: "spreadsheet error", text: "value,weight\n#N/A,#N/A\n", options: nine, want: `error: line 2, column 1: the profit "#N/A" is not a number`},
	{about: "unquoted thousands", text: "name,value,weight\nrope,1,200,5\n", options: nine, want: `error: line 2, column 4: "5" is beyond the table's 3 columns`},
	{about: "open quote", text: "name,value,weight\n\"rope,1,2\ntent,3,4\n", options: nine, want: "error: line 2, column 1: the quote that opens here is never closed"},
	{about: "stray quote", text: "name,value,weight\n\"a\"b,1,2\n", options: nine, want: `error: line 2, column 1: "b" follows a closing quote`},
	{about: "lines after a cell of two", text: "name,value,weight\n\"a\nb\",1,2\nc,x,2\n", options: nine, want: `error: line 4, column 2: the profit "x"`},
	{about: "too wide", text: "value,weight\n1,2" + strings.Repeat(",", source.MaxColumns), options: nine, want: "error: line 2, column 16385: too many columns"},
}

var headerSamples = []sample{
	{about: "units and qualifiers", text: "SKU,item_name,unitValue [$],Weight kg,Max. qty,value/weight,Total weight\n7,rope,1,2,3,0.5,6\n",
		options: nine, want: "f 9: rope=1/2x3"},
	{about: "totals without counts", text: "file name,Total file size,Total value\na,2,1\n", options: nine, want: "f 9: a=1/2"},
	{about: "per unit", text: "value per item,weight/unit,Qty on hand\n1,2,3\n", options: nine, want: "f 9: 1/2x3"},
	{about: "perhaps a count", text: "value,weight,amount\n1,2,3\n", options: nine, want: "f 9: 1/2", note: `"amount" is a spare column`},
	{about: "a name beats a description", text: "description,name,benefit,cost\nlong,rope,1,2\n", options: nine, want: "f 9: rope=1/2"},
	{about: "names under any header", text: "id,Ding,value,mass\n1,rope,1,2\n", options: nine, want: "f 9: rope=1/2"},
	{about: "price beside a weight", text: "price,weight\n1,2\n", options: nine, want: "f 9: 1/2"},
	{about: "price beside a value", text: "price,value\n2,1\n", options: nine, want: "f 9: 1/2"},
	{about: "price beside both", text: "price,value,weight\n7,1,2\n", options: nine, want: "f 9: 1/2"},
	{about: "cost is what --at-least minimises", text: "cost,size\n1,2\n", options: Options{Capacity: "9", Goal: format.AtLeast}, want: "f 9: 1/2"},
	{about: "subset sum", text: "No.,name,size\n1,a,2\n", options: nine, want: "f 9: a=2/2"},
	{about: "subset sum on request", text: "value,size\n1,2\n", options: nineWith("profit=-"), want: "f 9: 2/2"},
	{about: "chosen headers", text: "Ding;Freude, netto;Masse (kg);value\nrope;1;2;7\n", options: nineWith("profit=freude, netto,weight=Masse"),
		want: "f 9: rope=1/2"},
	{about: "one of two weights", text: "value,weight (lb),weight (kg)\n1,7,2\n", options: nineWith("weight=weight (kg)"), want: "f 9: 1/2"},
	{about: "the other weight as profit", text: "cost,weight\n1,2\n", options: nineWith("profit=cost"), want: "f 9: 1/2"},
	{about: "chosen numbers", text: "a,b,c\n2,x,1\n", options: nineWith("weight=1,profit=3"), want: "f 9: x=1/2"},
	{about: "chosen numbers, no header", text: "2,x,1\n4,y,3\n", options: nineWith("weight=1,profit=3"), want: "f 9: 1/2 3/4"},
	{about: "order under a header", text: "Trip\nDing,kg,Freude,Notiz\nrope,2,1,x\n", options: nineWith("name,weight,profit"), want: "f 9: rope=1/2"},
	{about: "order, no header", text: "rope;1,5;2,5\ntent;3;4\n", options: nineWith("name,profit,weight"), want: "f 9: rope=1.5/2.5 tent=3/4"},
	{about: "order, no names", text: "1,5;2,5\n3;4\n", options: nineWith("profit,weight"), want: "f 9: 1.5/2.5 3/4"},
	{about: "bare rows", text: "1 2\n3 4\n", options: Options{Format: "csv", Capacity: "9", Columns: "profit,weight"}, want: "f 9: 1/2 3/4"},

	{about: "two weights", text: "value,weight,cost\n1,2,3\n", options: nine,
		want: `error: line 1: both "weight" and "cost" could be the weight: choose with --columns weight=HEADER`},
	{about: "two headers", text: "# value,weight\n# weight,value\n1,2\n", options: nine, want: "error: line 2: this header and that of line 1 disagree"},
	{about: "two profits", text: "value,profit,cost\n1,2,3\n", options: nine, want: `error: line 1: both "value" and "profit" could be the profit`},
	{about: "cost and value under --at-least", text: "cost,value\n1,2\n", options: Options{Capacity: "9", Goal: format.AtLeast},
		want: `error: line 1: "cost" could be`},
	{about: "an unknown profit", text: "name,joy,weight\na,1,2\n", options: nine, want: `error: line 1: is "joy" the profit?`},
	{about: "a profit without header", text: "name,,weight\na,60,2\n", options: nine, want: `error: line 1: is "" the profit?`},
	{about: "an unknown profit that starts late", text: "name,joy,weight\na,,2\nb,5,1\n", options: nine, want: `error: line 1: is "joy" the profit?`},
	{about: "a rate is no profit", text: "value/kg,weight\n1,2\n", options: nine, want: `error: line 1: is "value/kg" the profit?`},
	{about: "a total beside a count", text: "total value,weight,qty\n1,2,3\n", options: nine, want: `error: line 1: is "total value" the profit?`},
	{about: "commas are not cut at blanks", text: "my name,my size class\na,3\n", options: nine, want: `error: line 1: "my name,my size class" is neither`},
	{about: "no weight", text: "name,value,kilos\na,1,2\n", options: nine, want: `error: line 1: no weight among "name", "value" and "kilos"`},
	{about: "no such header", text: "value,weight\n1,2\n", options: nineWith("profit=joy"), want: `error: line 1: --columns profit="joy": among`},
	{about: "items side by side", text: "Item,a,b\nValue,1,3\nWeight,2,4\n", options: nine, want: "error: line 3: the items seem to stand side by side"},
	{about: "no header", text: "rope,1,2\n", options: nine, want: `error: line 1: "rope,1,2" is neither`},
	{about: "a bad first row is no header", text: "rope,1,heavy\ntent,3,4\n", options: nineWith("name,profit,weight"),
		want: `error: line 1, column 3: the weight "heavy"`},
	{about: "a short first row is no title", text: "rope,1\ntent,3,4\n", options: nineWith("name,profit,weight"),
		want: `error: line 1, column 3: the weight is empty`},
}

var notationSamples = []sample{
	{about: "dollars", text: "benefit,cost\n\"$12,000.00\",\"9,500\"\n($5),-$1.5\n", options: nine, want: "f 9: 12000/9500 -5/-1.5", note: "line 3, column 2: this weight is negative"},
	{about: "dollars without cents", text: "benefit,cost\n\"$12,000\",\"$9,500\"\n", options: Options{Capacity: "$10,000"}, want: "f 10000: 12000/9500"},
	{about: "a later witness", text: "value;weight\n1.200;1,250\n3;0,5\n", options: nine, want: "f 9: 1200/1.25 3/0.5"},
	{about: "a waiting count", text: "value;weight;qty\n1;2;1.000\n3;0,5;∞\n", options: nine, want: "f 9: 1/2x1000 3/0.5xinf"},
	{about: "points between commas", text: "value,weight\n1.200,1.250\n", options: nine, want: "f 9: 1.2/1.25"},
	{about: "settled by the flag", text: "value;weight\n1,200;1\n", options: Options{Capacity: "1,500", DecimalMark: "point"}, want: "f 1500: 1200/1"},
	{about: "settled the other way", text: "value;weight\n1,200;1\n", options: Options{Capacity: "1,500", DecimalMark: "comma"}, want: "f 1.5: 1.2/1"},
	{about: "other groups and signs", text: "value;weight\n1'234'567;−１２\n12,34,567;5-\nCHF 1 200;1.5E+03\n", options: nine,
		want: "f 9: 1234567/-12 1234567/-5 1200/1500", note: "negative"},

	{about: "a thousand or a decimal", text: "value,weight\n\"1,200\",1\n", options: nine,
		want: `error: line 2, column 1: the profit "1,200" may have thousands or decimals: give --decimal-mark`},
	{about: "a point between semicolons", text: "value;weight\n1;1.200\n", options: nine, want: `error: line 2, column 2: the weight "1.200" may have`},
	{about: "both marks", text: "value;weight\n1,5;2.5\n", options: nine,
		want: `error: line 2, column 2: the weight "2.5" does not agree with the decimal mark "," of "1,5" in line 2`},
	{about: "against the flag", text: "value;weight\n1,5;2\n", options: Options{Capacity: "9", DecimalMark: "point"},
		want: `error: line 2, column 1: the profit "1,5" does not agree with the decimal mark "." of --decimal-mark`},
	{about: "an ambiguous capacity", text: "value;weight\n1,5;2\n", options: Options{Capacity: "10.000"}, want: "error: beside this file's numbers, --capacity 10.000"},
	{about: "two currencies", text: "value,weight\n$1,2\n€1,2\n", options: nine, want: `error: line 3, column 1: the profit "€1" is in another currency`},
	{about: "a unit", text: "value,weight\n1,2 kg\n", options: nine, want: `error: line 2, column 2: the weight "2 kg" is not a number: write the whole column`},
	{about: "a date", text: "value;weight\n1;1.2.2024\n", options: nine, want: `error: line 2, column 2: the weight "1.2.2024" is not a number`},
	{about: "a range", text: "value;weight\n1;2-3\n", options: nine, want: `error: line 2, column 2: the weight "2-3" is not a number`},
	{about: "two numbers", text: "value;weight\n1;2 3\n", options: nine, want: `error: line 2, column 2: the weight "2 3" is not a number`},
}

const twoItems, bothItems = "name,value,weight\na,1,2\nb,3,4\n", "f 9: a=1/2 b=3/4"

var totalsSamples = []sample{
	{about: "totals", text: twoItems + "Total,4,6\n,,\n", options: nine, want: bothItems, note: "line 4: left out"},
	{about: "one total", text: twoItems + "GRAND TOTAL:,,6\n", options: nine, want: bothItems, note: "left out"},
	{about: "a label alone", text: twoItems + "Sum\n", options: nine, want: bothItems, note: "left out"},
	{about: "sums without a name", text: twoItems + ",4,6\n", options: nine, want: bothItems, note: "left out"},
	{about: "a longer label", text: twoItems + "Total (2 items),4,6\n", options: nine, want: bothItems, note: "left out"},
	{about: "a label among numbers", text: "value,weight\n1,2\nTotal,2\n", options: nine, want: "f 9: 1/2", note: "left out"},
	{about: "totals of all copies", text: "name,value,weight,qty\na,1,2,5\nTotal,5,10,\n", options: nine, want: "f 9: a=1/2x5", note: "left out"},
	{about: "totals before rounding", text: "name,size\na,0.33\nb,0.33\nc,0.33\nTotal,1\n", options: nine,
		want: "f 9: a=0.33/0.33 b=0.33/0.33 c=0.33/0.33", note: "left out"},
	{about: "totals as the witness", text: "name;size\na;600,000\nb;700,000\nTotal;1,300,000\n", options: nine,
		want: "f 9: a=600000/600000 b=700000/700000", note: "left out"},
	{about: "a named item that is the sum", text: twoItems + "c,4,6\n", options: nine, want: bothItems + " c=4/6"},
	{about: "a suspect sum", text: twoItems + "c,4,6\nd,8,12\n", options: nine, want: "error: line 5: the last row is the sum"},
	{about: "items with total in their names", text: twoItems + "Total,7,7\nTotal cereal,5,5\n", options: nine, want: bothItems + " Total=7/7 Total cereal=5/5"},
	{about: "an item on request", text: twoItems + "Total,4,6\n", options: Options{Capacity: "9", LastRow: "item"}, want: bothItems + " Total=4/6"},
	{about: "totals on request", text: twoItems + "x,7,7\n", options: Options{Capacity: "9", LastRow: "totals"}, want: bothItems, note: "left out"},

	{about: "a label without sums", text: twoItems + "Total,7,7\n", options: nine, want: `error: line 4: "Total" does not hold the sums of the rows above: give --last-row`},
	{about: "totals in the middle", text: twoItems + "Subtotal,4,6\nc,1,1\n", options: nine, want: bothItems + " c=1/1", note: "line 4: left out this row"},
}

func TestDialects(t *testing.T)  { check(t, dialectSamples) }
func TestHeaders(t *testing.T)   { check(t, headerSamples) }
func TestNotations(t *testing.T) { check(t, notationSamples) }
func TestTotals(t *testing.T)    { check(t, totalsSamples) }
