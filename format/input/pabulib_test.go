package input

import "testing"

const (
	pabulibMeta     = "META\nkey;value\ndescription;The \"old town\nnum_projects;2\nbudget;2600\nmax_length;1\n"
	pabulibProjects = "PROJECTS\nproject_id;cost;votes;name;selected\n7;1100;20;\"Park; north\";1\n8;400.5;39;\"Our\" library;0\n"
	pabulibVotes    = "VOTES\nvoter_id;vote\n1;7,8\n2;8\n3;\n"
	pabulibPoints   = "PROJECTS\nproject_id;cost\n7;1\n8;4\nVOTES\nvoter_id;vote;points\n1;7,8;9,1\n2;8;1.5\n"
	pabulibRead     = "f 2600: Park; north=20/1100 Our library=39/400.5"
)

var pabulibSamples = []sample{
	{about: "approval", text: pabulibMeta + pabulibProjects + pabulibVotes, want: pabulibRead},
	{about: "no ballots", text: pabulibMeta + pabulibProjects, want: pabulibRead},
	{about: "other constraints", text: pabulibMeta + "budget_per_category;1000,1600\n" + pabulibProjects + pabulibVotes, want: `error: line 7, column 2: "budget_per_category" has 2 budgets`},
	{about: "votes from the ballots", text: pabulibMeta + "PROJECTS\nproject_id;cost\n7;1100\n8;400\n" + pabulibVotes, want: "f 2600: 7=1/1100 8=2/400"},
	{about: "votes and a score", text: pabulibMeta + "PROJECTS\nproject_id;cost;votes;score\n7;1;2;30\n8;4;5;60\n", want: "f 2600: 7=2/1 8=5/4",
		note: "--columns profit=score"},
	{about: "the score on request", text: pabulibMeta + "PROJECTS\nproject_id;cost;votes;score\n7;1;2;30\n8;4;5;60\n", options: nineWith("profit=score"),
		want: "f 9: 7=30/1 8=60/4"},
	{about: "no header in META", text: "META\nbudget;2600\n" + pabulibProjects, want: pabulibRead},
	{about: "empty votes", text: pabulibMeta + "PROJECTS\nproject_id;cost;votes\n7;1;\n9;4;\n" + pabulibVotes, want: "f 2600: 7=1/1 9=0/4"},
	{about: "points", text: pabulibMeta + pabulibPoints, options: nineWith("profit=score"), want: "f 9: 7=9/1 8=2.5/4"},
	{about: "points unasked for", text: pabulibMeta + pabulibPoints, want: "f 2600: 7=1/1 8=2/4", note: "profit=score sums their points"},
	{about: "a decimal comma", text: "META\nkey;value\nbudget;26,5\nPROJECTS\nproject_id;cost;votes\n7;1;2\n", want: "f 26.5: 7=2/1"},
	{about: "META out of date", text: pabulibMeta + "PROJECTS\nproject_id;cost;votes\n7;1;2\n" + pabulibVotes, want: "f 2600: 7=2/1", note: "announces 2 projects"},

	{about: "cut short", text: pabulibMeta + "PROJECTS\nproject_id;cost;votes\n7;1;2\n", want: "error: line 4, column 2: announces 2 projects, but has 1"},
	{about: "no projects", text: pabulibMeta, want: "error: line 6: the Pabulib file has no section PROJECTS"},
	{about: "too few points", text: pabulibMeta + pabulibPoints + "3;7,8;1\n", options: nineWith("profit=score"), want: `error: line 15, column 3: "1" is not a number of points`},
	{about: "no budget", text: "META\nkey;value\n" + pabulibProjects, want: "error: no capacity"},
	{about: "a vote for nothing", text: pabulibMeta + "PROJECTS\nproject_id;cost\n7;1\n9;4\n" + pabulibVotes, want: `error: line 13, column 2: a vote for "8"`},
}

func TestPabulib(t *testing.T) { check(t, pabulibSamples) }
