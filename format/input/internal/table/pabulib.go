package table

import (
	"bytes"
	"cmp"
	"io"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// Pabulib is a participatory budget as pabulib.org publishes it: the tables
// META, PROJECTS and VOTES, each after a line with its name. The projects that
// fit the budget and have the most votes in all are a knapsack's optimum.
var Pabulib = build.Format{Name: "pabulib", Recognise: isPabulib, Open: openPabulib}

func isPabulib(src *source.Source, _ *build.Settings) (is bool) {
	src.LookAhead(func() {
		if first, _ := src.NextContent(); bytes.EqualFold(bytes.Trim(first, `"; `), []byte("META")) {
			line, _ := src.NextContent()
			is = bytes.HasPrefix(bytes.ToLower(bytes.TrimLeft(line, `"`)), []byte("key"))
			for i := 0; !is && i < source.HeadRows; i++ { // some files lack that header
				line, _ = src.NextContent()
				is = bytes.EqualFold(bytes.Trim(line, `"; `), []byte("PROJECTS"))
			}
		}
	})
	return is
}

func openPabulib(src *source.Source, _ *build.Settings) (build.Layout, error) {
	return &pabulib{rows: delimited{src, ';'}, meta: map[string]build.Field{}}, nil
}

type pabulib struct {
	rows    delimited
	section string // whose name was read last; "" at the end of the file
	done    bool

	meta     map[string]build.Field
	header   *record
	projects []*record
}

func (p *pabulib) Read(b *build.Builder) error {
	if p.done {
		return io.EOF
	}
	p.done, b.Formatted, b.PointIsUsual, b.Tabular = true, true, true, true
	// META has free text, whose stray quotes mean nothing, so it is read by lines.
	for p.section != "PROJECTS" {
		line, ok := b.Src.NextLine()
		if !ok {
			return b.Src.Invalid(b.Src.Here(), "the Pabulib file has no section PROJECTS")
		}
		key, value, _ := bytes.Cut(line, []byte(";"))
		p.section = strings.ToUpper(string(bytes.Trim(key, "\" \t")))
		if len(p.meta) < source.MaxLimits && !b.Settings.Ignores(key) {
			p.meta[strings.ToLower(p.section)] = build.Field{Text: bytes.Clone(bytes.Trim(value, "\"; \t")), At: source.Place{Line: b.Src.Line, Column: 2}}
		}
	}
	if budget, ok := p.meta["budget"]; ok {
		b.SetCapacity(budget)
	}
	if err := p.readProjects(b); err != nil {
		return err
	}
	if err := p.addProjects(b); err != nil || b.Err != nil {
		return err
	}
	p.addLimits(b)
	return nil
}

func (p *pabulib) readProjects(b *build.Builder) error {
	p.section = ""
	for cells := 0; ; {
		row := &record{lenient: true} // some published names open with a quotation
		more, err := p.rows.read(row)
		cells += max(len(row.cells), 8) // a row costs about as much as that many
		switch {
		case err != nil:
			return err
		case !more:
			return p.checkNumber(b)
		case bytes.EqualFold(row.cell(0), []byte("VOTES")) && len(row.cell(1)) == 0:
			p.section = "VOTES"
			return p.checkNumber(b)
		case p.header == nil:
			p.header = row
		case cells > source.MaxProjectCells:
			return b.Src.TooLarge(row.at(0), "too many projects: the limit is %d cells", source.MaxProjectCells)
		default:
			if err := checkWidth(b.Src, row, len(p.header.cells), ';'); err != nil {
				return err
			}
			p.projects = append(p.projects, row)
		}
	}
}

// checkNumber tells a file that is cut short from one whose META is out of date.
func (p *pabulib) checkNumber(b *build.Builder) error {
	n, err := strconv.Atoi(string(p.meta["num_projects"].Text))
	switch {
	case p.header == nil:
		return b.Src.Invalid(b.Src.Here(), "the section PROJECTS is empty")
	case err != nil || n == len(p.projects):
	case n > len(p.projects) && p.section == "":
		return b.Src.Invalid(p.meta["num_projects"].At, "announces %s, but has %d", source.Plural(n, "project"), len(p.projects))
	default:
		b.Note(p.meta["num_projects"].At, "announces %s, but has %d", source.Plural(n, "project"), len(p.projects))
	}
	return nil
}

func (p *pabulib) addProjects(b *build.Builder) error {
	at := source.Place{Line: p.header.line}
	rules := *b.Rules()
	rules.HasCapacity = true
	chosen := &rules.Columns.Headers
	if chosen[heading.Profit] == "" && p.header.column("votes") >= 0 && p.header.column("score") >= 0 {
		b.Note(at, "the profit is the votes; {Columns} profit=score takes the score")
	}
	if chosen[heading.Profit] == "" && p.header.column("votes") < 0 && p.header.column("score") >= 0 {
		chosen[heading.Profit] = "score"
	}
	chosen[heading.Profit], chosen[heading.Weight] = cmp.Or(chosen[heading.Profit], "votes"), cmp.Or(chosen[heading.Weight], "cost")
	if tally := strings.ToLower(chosen[heading.Profit]); tally == "votes" || tally == "score" {
		if err := p.fillIn(b, tally); err != nil {
			return err
		}
	}
	if p.header.column("name") < 0 {
		chosen[heading.Name] = cmp.Or(chosen[heading.Name], "1")
	}
	m, err := heading.NewMatch(p.header.cells, nil, &rules)
	if err != nil {
		return b.Src.Invalid(at, "%v", err)
	}
	// The format says what its other columns are.
	m.Notes = nil
	columns := b.Bind(m.WithoutSpares(), at)
	if k := slices.Index(m.Roles, heading.Group); slices.ContainsFunc(p.projects, func(row *record) bool { return bytes.Contains(row.cell(k), []byte(",")) }) &&
		!b.Settings.IsAsIs("groups") {
		return b.Src.Invalid(at, "a project lists several under %s, but an item is in one group: {AsIs} groups takes each list for a group of its own",
			source.Quote(m.Header(k)))
	}
	for _, row := range p.projects {
		if err := b.AddRow(row.cells, nil, columns, row.at); err != nil {
			return err
		}
	}
	return nil
}

// fillIn takes from the ballots the votes or the score of the projects that lack them.
func (p *pabulib) fillIn(b *build.Builder, header string) error {
	column := p.header.column(header)
	if column >= 0 && !slices.ContainsFunc(p.projects, func(row *record) bool { return len(row.cell(column)) == 0 }) {
		return nil
	}
	tally, err := p.tally(b, header, column < 0)
	if column < 0 {
		column, p.header.cells = len(p.header.cells), append(p.header.cells, []byte(header))
	}
	for _, project := range p.projects {
		if err == nil && len(project.cell(column)) == 0 {
			project.cells = append(project.cells, make([][]byte, max(column+1-len(project.cells), 0))...)
			sum := tally[string(project.cell(0))]
			decimals, _ := sum.FloatPrec()
			project.cells[column] = []byte(sum.FloatString(decimals))
		}
	}
	return err
}

// tally counts the ballots that name each project, or sums their points for the score.
func (p *pabulib) tally(b *build.Builder, header string, strict bool) (map[string]*big.Rat, error) {
	var row record
	more, err := p.rows.read(&row)
	votes, points := row.column("vote"), row.column("points")
	switch at := (source.Place{Line: p.header.line}); {
	case votes < 0 || header == "score" && points < 0:
		return nil, cmp.Or(err, b.Src.Invalid(at, "not every project has its %s, and no ballots follow that would give them", header))
	case header == "votes" && points >= 0 && strict:
		b.Note(at, "the profit is the number of ballots; {Columns} profit=score sums their points")
	}
	sums := map[string]*big.Rat{}
	for _, project := range p.projects {
		sums[string(project.cell(0))] = new(big.Rat)
	}
	for cast := 0; more; {
		if more, err = p.rows.read(&row); !more || len(row.cell(votes)) == 0 {
			continue
		}
		ids, given := strings.Split(string(row.cell(votes)), ","), strings.Split(string(row.cell(points)), ",")
		if cast += len(ids); cast > b.Src.MostItems() {
			return nil, b.Src.ErrTooMany(row.at(votes))
		}
		if header == "votes" {
			given = slices.Repeat([]string{"1"}, len(ids))
		}
		for i, id := range ids {
			sum, share := sums[strings.TrimSpace(id)], pointsOf(given[min(i, len(given)-1)])
			switch {
			case share == nil || len(given) != len(ids):
				return nil, b.Src.Invalid(row.at(points), "%s is not a number of points for each of %s", source.Quote(row.cell(points)), source.Plural(len(ids), "vote"))
			case sum != nil:
				sum.Add(sum, share)
			case strict:
				return nil, b.Src.Invalid(row.at(votes), "a vote for %s, which is no project", source.Quote(strings.TrimSpace(id)))
			}
		}
	}
	return sums, err
}

func pointsOf(text string) *big.Rat {
	points, ok := number.Parse([]byte(strings.TrimSpace(text)))
	scaled, fits := points.Scaled(points.Decimals())
	if !ok || !fits || points.Decimals() > source.MaxDecimals {
		return nil
	}
	return big.NewRat(scaled, int64(number.PowersOfTen[points.Decimals()]))
}
