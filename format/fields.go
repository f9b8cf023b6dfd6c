package format

// Each record has one table of its keys, in the order in which they are written. docs/format.md
// specifies them. What only informs is optional, so that a small replacement stage can leave it out.

import (
	"cmp"
	"math"

	"knapipe/format/internal/wire"
)

// A value is what a record holds.
type value interface{ fields(wire.Coder) }

func (s *Sorted) fields(c wire.Coder) {
	problemFields(c, &s.Name, &s.Axis, &s.Capacity, &s.Items)
	c.Index("break", &s.Break, math.MaxInt)
	c.Int("taken", &s.Taken)
	accountFields(c, &s.Pieces, &s.Trace)
	wire.List(c.Informs(), "history", &s.History, (*Step).fields)
	groupsKey(c, KindSorted, &s.Groups, func(g *Grouped, c wire.Coder) { g.fields(c, KindSorted) })
	wire.Pointer(c, "counted", &s.Counted, func(h *Counted, c wire.Coder) {
		h.Lift.fields(c)
		c.Int("divisor", &h.Divisor)
		c.Bool("exact", &h.Exact)
	})
}

func (r *Reduced) fields(c wire.Coder) {
	r.plainFields(c)
	groupsKey(c, KindReduced, &r.Groups, func(g *ReducedGroups, c wire.Coder) { g.fields(c, KindReduced) })
}

func (r *Reduced) plainFields(c wire.Coder) {
	problemFields(c, &r.Name, &r.Axis, &r.Capacity, &r.Items)
	wire.Column(c, "item", &r.Item)
	c.Index("break", &r.Break, math.MaxInt)
	wire.Nested(c, "fixed", &r.Fixed, (*Selection).fields)
	wire.Nested(c, "incumbent", &r.Incumbent, (*Selection).fields)
	wire.Pointer(c.Informs(), "gap", &r.Gap, (*Gap).fields)
	c.If(r.Reason != "").Informs().Text("reason", &r.Reason)
	accountFields(c, &r.Pieces, &r.Trace)
	wire.List(c.Informs(), "history", &r.History, (*Step).fields)
}

func (p *Partitioned) fields(c wire.Coder) {
	p.plainFields(c)
	wire.List(c, "parts", &p.Parts, (*Part).fields)
	groupsKey(c, KindPartitioned, &p.Groups, func(r *ReducedGroups, c wire.Coder) {
		r.fields(c, KindPartitioned)
		wire.Pointer(c, "parts", &p.GroupParts, (*GroupParts).fields)
	})
}

func (s *Solved) fields(c wire.Coder) {
	c.Informs().Text("name", &s.Name)
	c.Text("status", (*string)(&s.Status))
	wire.Nested(c, "solution", &s.Solution, (*Selection).fields)
	c.Int("bound", &s.Bound)
	c.Informs().Text("reason", &s.Reason)
	c.Informs().Int("cells", &s.Cells)
	c.If(s.Work != 0).Informs().Int("work", &s.Work)
	accountFields(c, &s.Pieces, &s.Trace)
	c.If(s.MemoryLimited).Informs().Bool("memory_limited", &s.MemoryLimited)
	c.If(s.Release != "").Informs().Text("release", &s.Release)
	wire.List(c.Informs(), "history", &s.History, (*Step).fields)
	groups, further := mark(s.Grouped), mark(s.Further)
	groupsKey(c, KindSolved, &groups, func(_ *struct{}, c wire.Coder) {
		guardedKey(c, "further", KindSolved, &further, func(*struct{}, wire.Coder) {})
	})
	if c.Source() != nil {
		s.Grouped, s.Further = groups != nil, further != nil
	}
}

// mark returns what stands for a key that holds nothing but its kind.
func mark(isPresent bool) *struct{} {
	if isPresent {
		return new(struct{})
	}
	return nil
}

func (a *Answer) fields(c wire.Coder) {
	headingFields(c, &a.Name, &a.Goal, &a.Capacity, &a.Units)
	c.Text("status", (*string)(&a.Status))
	c.Int("profit", &a.Profit)
	c.Int("weight", &a.Weight)
	c.Int("bound", &a.Bound)
	if wire.Column(c.If(a.Count != nil), "count", &a.Count); c.Source() != nil && a.Count == nil && c.Source().Has("count") {
		a.Count = []int64{} // a selection from no items, which is not the lack of one
	}
	c.If(a.Reason != "").Informs().Text("reason", &a.Reason)
	c.If(len(a.Notes) > 0).Informs().Texts("notes", &a.Notes)
}

func (f *Failure) fields(c wire.Coder) {
	c.Informs().Text("stage", &f.Stage)
	c.Informs().Text("message", &f.Message)
	c.Informs().Bool("printed", &f.Printed)
}

func (*End) fields(wire.Coder) {}

// problemFields lists what a sorted record and a reduced record have in common.
func problemFields(c wire.Coder, name *string, axis *Axis, capacity *int64, items *Items) {
	c.Informs().Text("name", name)
	c.Text("axis", (*string)(axis))
	c.Int("capacity", capacity)
	wire.Column(c, "profit", &items.Profit)
	wire.Column(c, "weight", &items.Weight)
	wire.Column(c, "count", &items.Count)
}

// headingFields lists what an origin record and an answer record have in common.
func headingFields(c wire.Coder, name *string, goal *Goal, capacity *int64, units *Units) {
	c.Informs().Text("name", name)
	text := string(cmp.Or(*goal, AtMost))
	if c.Text("goal", &text); c.Source() != nil {
		if *goal = Goal(text); *goal != AtMost && *goal != Exact && *goal != AtLeast {
			c.Source().Fail("goal", "%.40q is none of at-most, exact and at-least", text)
		}
	}
	c.Int("capacity", capacity)
	c.Index("profit_decimals", &units.ProfitDecimals, mostDecimals)
	c.Index("weight_decimals", &units.WeightDecimals, mostDecimals)
	c.Bool("rounded", &units.Rounded)
	since(c, limitsVersion, units.Negated).Bool("negated", &units.Negated)
}

// mostDecimals bounds the decimals of a record's units, which are printed.
const mostDecimals = 1000

// since is If for a key that was free for any use before a version.
func since(c wire.Coder, version int64, present bool) wire.Coder {
	if m := c.Source(); m != nil && m.Int64("kn") < version {
		return wire.Coder{}.If(false)
	}
	return c.If(present)
}

func accountFields(c wire.Coder, pieces *[]Piece, trace *[]Event) {
	wire.List(c.If(len(*pieces) > 0).Informs(), "pieces", pieces, (*Piece).fields)
	wire.List(c.If(len(*trace) > 0).Informs(), "trace", trace, (*Event).fields)
}

func (s *Selection) fields(c wire.Coder) {
	c.Index("prefix", &s.Prefix, math.MaxInt)
	wire.Column(c, "item", &s.Item)
	wire.Column(c, "count", &s.Count)
	c.Int("profit", &s.Profit)
	c.Int("weight", &s.Weight)
}

func (p *Part) fields(c wire.Coder) {
	wire.Column(c, "runs", &p.Runs)
	c.Int("delta", &p.Delta)
	c.If(p.Bound != "").Informs().Text("bound", &p.Bound)
	wire.Figures(c.If(len(p.Bounds) > 0), "bounds", &p.Bounds, func(b *Bound) (*string, *int64) { return &b.Name, &b.Delta })
}

func (s *Step) fields(c wire.Coder) {
	c.Text("stage", &s.Stage)
	c.Text("rule", &s.Rule)
	c.Int("items", &s.Items)
	c.Int("copies", &s.Copies)
}

func (g *Gap) fields(c wire.Coder) {
	c.Int("profit", &g.Profit)
	c.Int("weight", &g.Weight)
	c.Int("loss", &g.Loss)
	wire.List(c.If(len(g.Divisors) > 0), "divisors", &g.Divisors, func(d *Divisor, c wire.Coder) {
		c.Int("divisor", &d.Divisor)
		c.Int("stray_loss", &d.StrayLoss)
		c.Int("corrected", &d.Corrected)
		c.Int("inside", &d.Inside)
		c.Int("outside", &d.Outside)
	})
}

func (p *Piece) fields(c wire.Coder) {
	c.If(p.Stage != "").Text("stage", &p.Stage)
	c.Text("kind", &p.Kind)
	c.Text("name", &p.Name)
	c.Int("work", &p.Work)
	c.If(p.Fixed != 0).Int("fixed", &p.Fixed)
	c.If(p.Cells != 0).Int("cells", &p.Cells)
}

func (e *Event) fields(c wire.Coder) {
	c.Int("work", &e.Work)
	c.Int("incumbent", &e.Incumbent)
	c.Int("bound", &e.Bound)
	c.If(e.Stage != "").Text("stage", &e.Stage)
	c.If(e.Piece != "").Text("piece", &e.Piece)
}

// unaware is the error for a record whose stage did not know a key.
func unaware(key string) string {
	return "the instance has " + map[string]string{"groups": "groups", "further": "further limits"}[key] + ", but an earlier stage does not know of them"
}

// groupsKey codes the key under which a main record has its problem with limits.
func groupsKey[T any](c wire.Coder, kind Kind, groups **T, table func(*T, wire.Coder)) {
	guardedKey(since(c, groupsVersion, true), "groups", kind, groups, table)
}

// guardedKey codes a map that has the record's kind once more. A stage that does not know the key
// may copy it, but cannot bring that kind up to date. A short solved record may have either of its two kinds.
func guardedKey[T any](c wire.Coder, key string, kind Kind, value **T, table func(*T, wire.Coder)) {
	if m := c.Source(); m != nil && m.Has(key) && !m.Map(key).Is("kind", string(kind)) &&
		(kind != KindPartitioned || !m.Map(key).Is("kind", string(KindSolved))) {
		m.Fail(key, "%s", unaware(key))
		return
	}
	wire.Pointer(c, key, value, func(v *T, c wire.Coder) {
		table(v, c)
		c.Text("kind", new(string(kind)))
	})
}

func (g *Grouped) fields(c wire.Coder, kind Kind) {
	c.Int("capacity", &g.Capacity)
	c.Bool("exact", &g.Exact)
	wire.Column(c, "profit", &g.Profit)
	wire.Column(c, "weight", &g.Weight)
	wire.Column(c.If(g.Count != nil), "count", &g.Count)
	wire.Column(c, "size", &g.Size)
	wire.Column(c, "least", &g.Least)
	wire.Column(c, "most", &g.Most)
	c.Int("min_items", &g.Chosen.Min)
	c.Int("max_items", &g.Chosen.Max)
	wire.Column(c, "taken", &g.Taken)
	wire.Nested(c, "price", &g.Price, func(p *Price, c wire.Coder) {
		c.Int("profit", &p.Profit)
		c.Int("weight", &p.Weight)
	})
	guardedKey(c, "further", kind, &g.Further, func(f *Further, c wire.Coder) {
		wire.List(c, "limits", &f.Limits, (*Limit).fields)
		wire.Column(c, "prices", &f.Prices)
	})
}

func (r *ReducedGroups) fields(c wire.Coder, kind Kind) {
	r.Grouped.fields(c, kind)
	wire.Column(c, "item", &r.Item)
	wire.Nested(c, "fixed", &r.Fixed, (*Selection).fields)
	wire.Pointer(c, "incumbent", &r.Incumbent, (*Selection).fields)
	if c.Source() != nil {
		r.Bound = math.MaxInt64
	}
	c.If(true).Int("bound", &r.Bound)
	c.If(r.BoundBy != "").Informs().Text("bound_by", &r.BoundBy)
}

func (p *GroupParts) fields(c wire.Coder) {
	wire.Column(c, "group", &p.Group)
	wire.Column(c, "up", &p.Up)
	wire.Column(c, "down", &p.Down)
}

func (l *Limit) fields(c wire.Coder) {
	c.If(l.Name != "").Informs().Text("name", &l.Name)
	if wire.Column(c.If(l.Item != nil), "item", &l.Item); c.Source() != nil && l.Item == nil && c.Source().Has("item") {
		l.Item = []int32{} // it lists no item, which is not to list them all
	}
	wire.Column(c, "use", &l.Use)
	c.Maybe("min", &l.Min)
	c.Maybe("max", &l.Max)
	c.If(l.Decimals != 0).Index("decimals", &l.Decimals, mostDecimals)
	c.If(l.Rule).Informs().Bool("rule", &l.Rule)
}
