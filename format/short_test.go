package format_test

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"testing"

	"knapipe/format"
)

// plainRuns has one fixed copy of item 0, and an incumbent with the profit 1170. Its prefix solution
// has 1160, its fractional bound is 1240, and its optimum takes the last two runs, for 1220.
const plainRuns = `"kn":1,"axis":"weight","capacity":5,"profit":[60,100,120],"weight":[1,2,3],"count":[1,1,1],"item":[0,1,2],"break":2,` +
	`"fixed":{"prefix":0,"item":[0],"count":[1],"profit":1000,"weight":1},"parts":[{"runs":[0,1,2],"delta":9}],` +
	`"incumbent":{"prefix":0,"item":[0,3],"count":[1,1],"profit":1170,"weight":6}`

// groupedRuns takes one of the items 1 and 2, and at most two of 3 and 4, but not both 2 and 3. It has no incumbent.
// Its prefix solution has the profit 101, and its optimum takes the items 2 and 4, for 107.
const groupedRuns = `"kn":4,"axis":"weight","capacity":0,"profit":[],"weight":[],"count":[],"item":[],"break":0,"parts":[],` +
	`"fixed":{"prefix":0,"item":[],"count":[],"profit":0,"weight":0},"incumbent":{"prefix":0,"item":[],"count":[],"profit":0,"weight":0},` +
	`"groups":{"kind":"partitioned","capacity":6,"exact":false,"profit":[1,5,3,2],"weight":[1,4,2,2],"count":[1,1,1,2],"item":[1,2,3,4],` +
	`"size":[2,2],"least":[1,0],"most":[1,2],"min_items":0,"max_items":2,"taken":[1,0,0,0],"price":{"profit":2,"weight":1},"bound":109,` +
	`"fixed":{"prefix":0,"item":[0],"count":[1],"profit":100,"weight":1},"parts":{"group":[0,1],"up":[9,9],"down":[9,9]},` +
	`"further":{"kind":"partitioned","limits":[{"name":"rule","item":[1,2],"use":[1,1],"max":1}],"prices":[0]}}`

type shortCase struct{ runs, keys, want string }

func (c shortCase) stream() string {
	return `{"kind":"solved",` + c.runs + "," + c.keys + "}" + jsonEnd
}

func altered(runs string, pairs ...string) string { return strings.NewReplacer(pairs...).Replace(runs) }

// A sound case wants the status, the solution's items and counts, its profit and the bound.
var shortCases = []shortCase{
	{plainRuns, `"status":"optimal","taken":[0,1,1]`, "optimal [0 1 2] [1 1 1] 1220 1220"},
	{plainRuns, `"status":"optimal","taken":[0,"1",1.0],"bound":220`, "optimal [0 1 2] [1 1 1] 1220 1220"},
	{plainRuns, `"status":"feasible","taken":[1,0,1]`, "feasible [0 2] [2 1] 1180 1240"},
	{plainRuns, `"status":"feasible","taken":[1,0,1],"bound":230`, "feasible [0 2] [2 1] 1180 1230"},
	{plainRuns, `"status":"feasible","taken":[1,0,1],"bound":"9223372036854775807"`, "feasible [0 2] [2 1] 1180 1240"},
	{plainRuns, `"status":"feasible","taken":[0,1,1],"bound":220`, "optimal [0 1 2] [1 1 1] 1220 1220"},
	{plainRuns, `"status":"feasible","taken":[0,0,0]`, "feasible [0 3] [1 1] 1170 1240"},
	{plainRuns, `"status":"unknown","taken":[7]`, "feasible [0 3] [1 1] 1170 1240"},
	{altered(plainRuns, "1170", "1230"), `"status":"optimal","taken":[0,1,1]`, "optimal [0 3] [1 1] 1230 1230"},
	{altered(plainRuns, "1170", "1230"), `"status":"infeasible"`, "optimal [0 3] [1 1] 1230 1230"},
	{plainRuns, `"status":"optimal"`, "taken: 0 entries for 3 runs"},
	{plainRuns, `"taken":[0,1,1]`, "status: missing"},
	{plainRuns, `"status":"best","taken":[0,1,1]`, `status: "best" is not`},
	{plainRuns, `"status":"optimal","taken":[0,0.5,1]`, "taken[1]"},
	{plainRuns, `"status":"optimal","taken":[0,2,0]`, "taken[1]: 2 is not between 0 and the run's count 1"},
	{plainRuns, `"status":"feasible","taken":[-1,0,0]`, "taken[0]: -1 is not between"},
	{plainRuns, `"status":"feasible","taken":[1,1,1]`, "do not keep the capacity 5"},
	{plainRuns, `"status":"optimal","taken":[0,0,1]`, "status: optimal, but a greedy selection of the runs is better, with the profit 180"},
	{altered(plainRuns, "1170", "1000"), `"status":"infeasible"`, "status: infeasible, but a greedy selection"},
	{plainRuns, `"status":"feasible","taken":[0,1,1],"bound":219`, "bound: 219, but a selection of the runs has the profit 220"},
	{plainRuns, `"status":"optimal","taken":[0,1,1],"bound":221`, "bound: 221 leaves room"},
	{altered(plainRuns, `"break":2`, `"break":9`), `"status":"unknown"`, "break: the prefix solution ends"},
	{altered(plainRuns, "1000", `"9223372036854775800"`), `"status":"unknown"`, "passes 63 bits"},

	{groupedRuns, `"status":"optimal","taken":[0,1,0,1]`, "optimal [0 2 4] [1 1 1] 107 107"},
	{altered(groupedRuns, "partitioned", "solved"), `"status":"optimal","taken":[0,1,0,1]`, "optimal [0 2 4] [1 1 1] 107 107"},
	{groupedRuns, `"status":"feasible","taken":[0,1,0,0]`, "feasible [0 2] [1 1] 105 109"},
	{groupedRuns, `"status":"unknown","bound":8`, "unknown [] [] 0 108"},
	{altered(groupedRuns, `,"bound":109`, ""), `"status":"unknown"`, "unknown [] [] 0 124"},
	{altered(groupedRuns, `"capacity":6`, `"capacity":0`), `"status":"infeasible"`, "infeasible [] [] 0 0"},
	{groupedRuns, `"status":"infeasible"`, "status: infeasible, but a greedy selection of the runs is better, with the profit 1"},
	{groupedRuns, `"status":"optimal","taken":[]`, "taken: 0 entries, but the instance has groups"},
	{groupedRuns, `"status":"optimal","taken":[0,0,1,1]`, "do not keep the quota of group 0"},
	{groupedRuns, `"status":"optimal","taken":[1,0,1,1]`, "do not keep min_items and max_items"},
	{groupedRuns, `"status":"optimal","taken":[0,1,0,2]`, "do not keep the capacity 6"},
	{groupedRuns, `"status":"optimal","taken":[0,1,1,0]`, `do not keep further limit 0 ("rule")`},
	{altered(groupedRuns, "false", "true"), `"status":"feasible","taken":[0,1,0,0]`, "do not keep the capacity 6 exactly full"},
	{altered(groupedRuns, "109", "106"), `"status":"optimal","taken":[0,1,0,1]`, "groups.bound: 106 is false"},
}

func TestShortSolvedRecords(t *testing.T) {
	for _, c := range shortCases {
		values, err := decodeAll(strings.NewReader(c.stream()))
		if err != nil {
			if !errors.Is(err, format.ErrInvalid) || !strings.Contains(err.Error(), c.want) {
				t.Errorf("%s: got %v, want %s", c.keys, err, c.want)
			}
			continue
		}
		s := values[0].(*format.Solved)
		if got := fmt.Sprint(s.Status, " ", s.Solution.Item, s.Solution.Count, s.Solution.Profit, s.Bound); got != c.want {
			t.Errorf("%s: got %s, want %s", c.keys, got, c.want)
		}
	}
}

func TestPackedTakenIsAnArrayInJSON(t *testing.T) {
	stream := marshal(t, map[string]any{"kn": 1, "kind": "solved", "taken": []byte{1, 0, 2}, "weight": []byte{1, 3, 4}})
	if lines, err := copyAll(stream, format.NewJSONEncoder); err != nil || !bytes.Contains(lines, []byte(`"taken":[0,2],"weight":[3,4]`)) {
		t.Errorf("got %s, %v", lines, err)
	}
}
