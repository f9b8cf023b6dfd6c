package layout

// A participatory budget, as pabulib.org publishes it, has the tables META, PROJECTS and VOTES, each after
// a line with its name. The projects that fit the budget and have the most votes in all are a knapsack's optimum.

import (
	"bytes"
	"cmp"
	"maps"
	"math/big"
	"slices"
	"strings"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// wordOf returns a line of one cell, or a cell, in lower case and without its quotes.
func wordOf(text []byte) string { return string(bytes.ToLower(bytes.Trim(text, "\"; \t"))) }

func isPabulib(src *source.Source, _ *build.Settings) bool {
	if wordOf(src.NextContent()) != "meta" {
		return false
	}
	for i := range source.HeadRows { // some files lack the header "key;value"
		if line := wordOf(src.NextContent()); line == "projects" || i == 0 && strings.HasPrefix(line, "key") {
			return true
		}
	}
	return false
}

type pabulib struct {
	b        *build.Builder
	rows     delimited
	meta     map[string]build.Field
	header   *record
	projects []*record
}

// column returns the first with this very header, or −1.
func (r *record) column(header string) int {
	return slices.IndexFunc(r.cells, func(f build.Field) bool { return bytes.EqualFold(f.Text, []byte(header)) })
}

func readPabulib(b *build.Builder) bool {
	if b.Index > 0 {
		return false
	}
	// Some published names open with a quotation.
	p := &pabulib{b: b, rows: delimited{src: b.Src, by: ';', isLenient: true}, meta: map[string]build.Field{}}
	b.Formatted, b.PointIsUsual, b.Tabular = true, true, true
	for _, step := range [...]func(){p.readMeta, p.readProjects, p.addProjects, p.addLimits} {
		if b.Err == nil && !b.Src.Stopped {
			step()
		}
	}
	return true
}

// readMeta reads by lines, since META has free text, whose stray quotes mean nothing.
func (p *pabulib) readMeta() {
	src := p.b.Src
	for line, ok := src.NextLine(); ok; line, ok = src.NextLine() {
		key, value, _ := bytes.Cut(line, []byte(";"))
		if wordOf(key) == "projects" {
			p.b.FileCapacity = p.meta["budget"]
			return
		} else if len(p.meta) < source.MaxLimits && !p.b.Settings.Ignores(string(key)) {
			p.meta[wordOf(key)] = build.Field{Text: bytes.Trim(value, "\"; \t"), At: source.Place{Line: src.Line, Column: 2}}.Clone()
		}
	}
	p.b.Refuse(src.Here(), "the Pabulib file has no section PROJECTS")
}

func (p *pabulib) readProjects() {
	b, hasVotes := p.b, false
	for cells, row := 0, new(record); b.Err == nil && !hasVotes && p.rows.read(row); row = new(record) {
		cells += max(len(row.cells), 8) // a row costs about as much as that many
		b.Fail(row.err)
		switch {
		case wordOf(row.text) == "votes":
			hasVotes = true
		case p.header == nil:
			p.header = row
		case cells > source.MaxProjectCells:
			b.Src.Exceed(row.place(), "too many projects: the limit is %d cells", source.MaxProjectCells)
		default:
			checkWidth(b, row, len(p.header.cells), ';')
			p.projects = append(p.projects, row)
		}
	}
	// Too few projects show a file that is cut short, unless ballots follow. Then its META is out of date.
	announced := p.meta["num_projects"]
	switch n, ok := asSize(announced.Text); {
	case p.header == nil:
		b.Refuse(b.Src.Here(), "the section PROJECTS is empty")
	case ok && n > len(p.projects) && !hasVotes:
		b.Refuse(announced.At, "announces %s, but has %d", source.Plural(n, "project"), len(p.projects))
	case ok && n != len(p.projects) && b.Err == nil:
		b.Note(announced.At, "announces %s, but has %d", source.Plural(n, "project"), len(p.projects))
	}
}

func (p *pabulib) addProjects() {
	b, at, rules := p.b, p.header.place(), p.b.Rules()
	chosen := &rules.Columns.Headers
	switch {
	case chosen[heading.Profit] != "" || p.header.column("score") < 0:
	case p.header.column("votes") < 0:
		chosen[heading.Profit] = "score"
	default:
		b.Note(at, "the profit is the votes; {Columns} profit=score takes the score")
	}
	chosen[heading.Profit], chosen[heading.Weight] = cmp.Or(chosen[heading.Profit], "votes"), cmp.Or(chosen[heading.Weight], "cost")
	if tally := strings.ToLower(chosen[heading.Profit]); tally == "votes" || tally == "score" {
		p.fillIn(tally)
	}
	rules.HasCapacity = true
	if p.header.column("name") < 0 {
		chosen[heading.Name] = cmp.Or(chosen[heading.Name], "1")
	}
	m := heading.NewMatch(p.header.texts(), nil, rules)
	if m.Err != nil {
		b.Refuse(at, "%v", m.Err)
	}
	// The format says what its other columns are.
	for _, c := range m.Columns {
		c.IsIgnored, m.Notes = true, nil
	}
	columns, group := b.Bind(m, at), m.Index(heading.Group)
	for _, project := range p.projects {
		if bytes.Contains(project.cell(group), []byte(",")) && !b.Settings.IsAsIs("groups") {
			b.Refuse(at, "a project lists several under %q, but an item is in one group: {AsIs} groups takes each list for a group of its own", p.header.cell(group))
		}
		project.widen(len(columns))
		b.AddRow(columns, project.cells)
	}
}

// fillIn takes from the ballots the votes or the score of the projects that lack them.
func (p *pabulib) fillIn(header string) {
	column := p.header.column(header)
	if column >= 0 && !slices.ContainsFunc(p.projects, func(row *record) bool { return len(row.cell(column)) == 0 }) {
		return
	}
	sums := p.tally(header, column < 0)
	if column < 0 {
		column, p.header.cells = len(p.header.cells), append(p.header.cells, build.Field{Text: []byte(header)})
	}
	for _, project := range p.projects {
		project.widen(column + 1)
		if len(project.cell(column)) == 0 {
			sum := sums[string(project.cell(0))]
			decimals, _ := sum.FloatPrec()
			project.cells[column].Text = []byte(sum.FloatString(decimals))
		}
	}
}

// tally counts the ballots that name each project, or sums their points for the score. If it is the only source, each vote must be for a project.
func (p *pabulib) tally(header string, isOnlySource bool) map[string]*big.Rat {
	b, row, sums := p.b, new(record), map[string]*big.Rat{}
	for _, project := range p.projects {
		sums[string(project.cell(0))] = new(big.Rat)
	}
	p.rows.read(row)
	votes, points := row.column("vote"), row.column("points")
	if votes < 0 || header == "score" && points < 0 {
		b.Refuse(p.header.place(), "not every project has its %s, and no ballots follow that would give them", header)
	} else if header == "votes" && points >= 0 && isOnlySource {
		b.Note(p.header.place(), "the profit is the number of ballots; {Columns} profit=score sums their points")
	}
	for cast := 0; b.Err == nil && b.Src.Allows(cast, row.place()) && p.rows.read(row); b.Fail(row.err) {
		ids, given := listOf(row.cell(votes)), listOf(row.cell(points))
		cast += len(ids)
		if header == "votes" {
			given = slices.Repeat([]string{"1"}, len(ids))
		}
		for i, id := range ids {
			switch share := pointsOf(given, i); {
			case share == nil || len(given) != len(ids):
				b.Refuse(row.field(points).At, "%q is not a number of points for each of %s", row.cell(points), source.Plural(len(ids), "vote"))
			case sums[id] != nil:
				sums[id].Add(sums[id], share)
			case isOnlySource:
				b.Refuse(row.field(votes).At, "a vote for %q, which is no project", id)
			}
		}
	}
	return sums
}

// listOf cuts a cell at its commas.
func listOf(cell []byte) (list []string) {
	for part := range strings.FieldsFuncSeq(string(cell), func(r rune) bool { return r == ',' }) {
		list = append(list, strings.TrimSpace(part))
	}
	return list
}

// pointsOf returns the i-th number of a list, or nil.
func pointsOf(list []string, i int) *big.Rat {
	if i >= len(list) {
		return nil
	}
	points, ok := number.Parse([]byte(list[i]))
	scaled, fits := points.Scaled(points.Decimals())
	if !ok || !fits || points.Decimals() > source.MaxDecimals {
		return nil
	}
	return big.NewRat(scaled, int64(number.PowersOfTen[points.Decimals()]))
}

// addLimits keeps to the keys of META that bind the outcome. Those on a ballot, such as max_length, do not.
func (p *pabulib) addLimits() {
	for _, key := range slices.Sorted(maps.Keys(p.meta)) {
		if kind, ok := strings.CutPrefix(key, "budget_per_"); ok {
			p.addBudgets(key, kind)
		} else if side, what, _ := strings.Cut(strings.TrimSuffix(key, "_threshold"), "_project_"); side == "min" || side == "max" {
			p.checkAdmission(key, side, what)
		}
	}
}

// addBudgets limits the cost of the projects of each category or neighbourhood. META lists their
// names and their budgets in one order. A project that has several counts toward each.
func (p *pabulib) addBudgets(key, kind string) {
	b, budgets, column, cost := p.b, listOf(p.meta[key].Text), p.header.column(kind), p.header.column("cost")
	names := listOf(p.meta[strings.Replace(kind+"s", "ys", "ies", 1)].Text)
	if len(names) != len(budgets) || min(column, cost) < 0 || len(names)*len(p.projects) > source.MaxProjectCells {
		b.Refuse(p.meta[key].At, "%q has %s, which need as many names in META and a column %q: add them, or give {Ignore} %[1]q",
			key, source.Plural(len(budgets), "budget"), kind)
		return
	}
	for k, name := range names {
		c := b.Limited(kind + " " + name)
		for row, project := range p.projects {
			if slices.ContainsFunc(listOf(project.cell(column)), func(own string) bool { return strings.EqualFold(own, name) }) {
				b.Put(c, row, &project.cells[cost])
			}
		}
		b.State(build.Statement{Label: heading.Label{Text: key, Side: heading.Upper}, Value: build.Field{Text: []byte(budgets[k]), At: p.meta[key].At}, On: c})
	}
}

// checkAdmission takes a rule such as min_project_cost or min_project_score_threshold, and refuses a project that breaks it.
func (p *pabulib) checkAdmission(key, side, what string) {
	column, end := p.header.column(what), number.Read(p.meta[key].Text).Point
	if what == "score" && column < 0 {
		column = p.header.column("votes")
	}
	for _, project := range p.projects {
		own := number.Read(project.cell(column)).Point
		if excess := own.Value.Float() - end.Value.Float(); !own.OK || !end.OK || side == "max" && excess > 0 || side == "min" && excess < 0 {
			p.b.Refuse(project.place(), "this project does not meet %q: remove those that do not, or give {Ignore} %[1]q", key)
		}
	}
}
