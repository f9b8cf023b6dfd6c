package table

import (
	"bytes"
	"maps"
	"slices"
	"strings"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// addLimits keeps to the keys of META that bind the outcome. Those on a ballot, such as max_length, do not.
func (p *pabulib) addLimits(b *build.Builder) {
	for _, key := range slices.Sorted(maps.Keys(p.meta)) {
		if kind, ok := strings.CutPrefix(key, "budget_per_"); ok {
			p.addBudgets(b, key, kind)
		} else if strings.HasPrefix(key, "min_project_") || strings.HasPrefix(key, "max_project_") {
			p.checkAdmission(b, key)
		}
	}
}

// addBudgets limits the cost of the projects of each category or neighbourhood. META lists their
// names and their budgets in one order. A project that has several counts toward each.
func (p *pabulib) addBudgets(b *build.Builder, key, kind string) {
	list := func(text []byte) [][]byte { return source.SplitFields(nil, text, ',') }
	budgets, column, cost := list(p.meta[key].Text), p.header.column(kind), p.header.column("cost")
	names := list(p.meta[kind+"s"].Text)
	if stem, ok := strings.CutSuffix(kind, "y"); ok {
		names = list(p.meta[stem+"ies"].Text)
	}
	if len(names) != len(budgets) || min(column, cost) < 0 || len(names)*len(p.projects) > source.MaxProjectCells {
		b.Refuse(p.meta[key].At, "%s has %s, which need as many names in META and a column %s: add them, or give {Ignore} %[1]s",
			source.Quote(key), source.Plural(len(budgets), "budget"), source.Quote(kind))
		return
	}
	for k, name := range names {
		c := b.Limited(kind + " " + string(name))
		for row, project := range p.projects {
			if slices.ContainsFunc(list(project.cell(column)), func(own []byte) bool { return bytes.EqualFold(own, name) }) {
				b.Put(c, row, project.field(cost))
			}
		}
		b.State(build.Statement{Label: heading.Label{Text: key, Side: heading.Upper}, Value: build.Field{Text: budgets[k], At: p.meta[key].At}, On: c})
	}
}

// checkAdmission takes a rule such as min_project_cost or min_project_score_threshold, and refuses a project that breaks it.
func (p *pabulib) checkAdmission(b *build.Builder, key string) {
	side, what, _ := strings.Cut(strings.TrimSuffix(key, "_threshold"), "_project_")
	column, end := p.header.column(what), number.Read(p.meta[key].Text).Point
	if what == "score" && column < 0 {
		column = p.header.column("votes")
	}
	for _, project := range p.projects {
		own := number.Read(project.cell(column)).Point
		if excess := own.Value.Float() - end.Value.Float(); !own.OK || !end.OK || side == "max" && excess > 0 || side == "min" && excess < 0 {
			b.Refuse(source.Place{Line: project.line}, "this project does not meet %s: remove those that do not, or give {Ignore} %[1]s", source.Quote(key))
		}
	}
}
