package input

import (
	"slices"
	"strings"
	"testing"

	"knapipe/format"
)

func groupedBy(columns string) Options { return Options{Capacity: "9", Columns: columns, Groups: true} }

var grouped = groupedBy("")

var groupSamples = []sample{
	{about: "case, spaces and none", text: "Position,value,weight\n West,1,2\n\"WEST \",3,4\n,5,6\nÖl,7,8\nöL,9,1\n\xd6L,2,3\n", options: grouped,
		want: "f 9: 1/2@West 3/4@West 5/6 7/8@Öl 9/1@Öl 2/3@Öl", note: "Windows-1252"},
	{about: "an accent of its own", text: "group,weight\nO\u0308l,1\nöl,2\n", options: grouped, want: "f 9: 1/1@Öl 2/2@Öl"},
	{about: "a slip", text: "group,weight\nwest,1\nWest.,2\n", options: grouped, want: `error: line 1: "west" and "West." would be two groups`},
	{about: "group comes first", text: "category,group_id,value,weight\na,7,1,2\n", options: grouped, want: "f 9: a=1/2@7", note: `"category" is a spare column`},
	{about: "chosen", text: "Kind,group,value,weight\na,b,1,2\n", options: groupedBy("group=kind"), want: "f 9: b=1/2@a", note: `"Kind" has the groups`},
	{about: "in order", text: "2 9\n5 1 2\n6 3 4\n", options: Options{Columns: "group,profit,weight", Groups: true}, want: "f 9: 1/2@5 3/4@6"},
	{about: "JSON items", text: `[{"weight":1},{"weight":2,"group":"a"},{"weight":3},{"weight":4,"group":7},{"weight":5,"group":null}]`, options: grouped,
		want: "f 9: 1/1 2/2@a 3/3 4/4@7 5/5"},
	{about: "JSON lists", text: `{"weights":[1,2],"groups":["a","A"]}`, options: grouped, want: "f 9: 1/1@a 2/2@a"},
	{about: "not asked for", text: "Slot,value,weight\na,1,2\n", options: nine, want: "f 9: a=1/2", note: `"Slot" is a spare column`},
	{about: "numbered, and not asked for", text: "class,weight\n1,2\n", options: nine, want: "f 9: 2/2", note: "give --groups"},
	{about: "chosen, and not asked for", text: "Kind,value,weight\na,1,2\n", options: nineWith("group=Kind"), want: "f 9: 1/2", note: "without --groups"},
	{about: "turned off", text: "Slot,value,weight\na,1,2\n", options: nineWith("group=-"), want: "f 9: a=1/2"},

	{about: "no such column", text: "name,value,weight\na,1,2\n", options: grouped,
		want: `error: --groups needs a column of groups, and there is none among "name", "value" and "weight"`},
	{about: "no headers", text: "1 9\n1 2\n", options: Options{Groups: true}, want: "error: --groups needs a column of groups: say which"},
	{about: "two such columns", text: "class,slot,value,weight\na,b,1,2\n", options: grouped, want: `error: line 1: both "class" and "slot" could be the group`},
}

func TestGroups(t *testing.T) { check(t, groupSamples) }

func TestGroupsAreFree(t *testing.T) {
	groups := readAll(strings.NewReader("group,weight\na,1\nb,2\nA,3\n"), grouped).instances[0].Groups
	if free := (format.Range{Max: format.Unlimited}); !slices.Equal(groups.Quota, []format.Range{free, free}) {
		t.Errorf("the quotas are %v", groups.Quota)
	}
}
