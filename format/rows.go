package format

import (
	"cmp"
	"math"

	"knapipe/format/internal/wire"
	"knapipe/format/pages"
)

const (
	// chunkRows is the most rows that one rows record is written with. Middle
	// stages hold one such record at a time, however large the instance is.
	chunkRows = 1 << 16
	// trust is how many rows are allocated for each that has arrived, at most,
	// on the word of an origin record.
	trust = 16
)

// An originRecord is an Origin without its rows, but with their number.
type originRecord struct {
	*Origin
	rows int
}

func (o *originRecord) fields(c wire.Coder) {
	headingFields(c, &o.Name, &o.Goal, &o.Capacity, &o.Units)
	c.Index("rows", &o.rows, math.MaxInt32)
	c.Int("divisor", &o.Divisor)
	c.Int("bonus", &o.Bonus)
	c.Bool("infeasible", &o.Infeasible)
	// A reader that saw an unenforced limit in its usual place would miss its lift.
	enforced, unenforced := o.Chosen, (*Range)(nil)
	if o.Unenforced {
		enforced, unenforced = nil, o.Chosen
	}
	chosenFields(&enforced, c)
	wire.Nested(c.If(unenforced != nil), "unenforced", &unenforced, chosenFields)
	if m := c.Source(); m != nil {
		o.Chosen, o.Unenforced = cmp.Or(unenforced, enforced), m.Has("unenforced")
	}
	wire.Pointer(since(c, groupsVersion, true), "groups", &o.Groups, (*Groups).fields)
	wire.Pointer(c, "lift", &o.Lift, (*Lift).fields)
	c.If(o.Relaxed).Bool("relaxed", &o.Relaxed)
	since(c, limitsVersion, o.Untransformed).Bool("untransformed", &o.Untransformed)
	wire.List(since(c, limitsVersion, len(o.Limits) > 0), "limits", &o.Limits, (*Limit).fields)
	c.If(o.WeightName != "").Informs().Text("weight_name", &o.WeightName)
	c.If(len(o.Notes) > 0).Informs().Texts("notes", &o.Notes)
}

func chosenFields(chosen **Range, c wire.Coder) {
	var least, most *int64
	if r := *chosen; r != nil {
		if least = &r.Min; r.Max != Unlimited {
			most = &r.Max
		}
	}
	c.Maybe("min_items", &least)
	if c.Maybe("max_items", &most); c.Source() != nil && (least != nil || most != nil) {
		*chosen = &Range{*cmp.Or(least, new(int64)), *cmp.Or(most, new(int64(Unlimited)))}
	}
}

// fields is the origin record's share of the groups. The rows records have Of.
func (g *Groups) fields(c wire.Coder) {
	least, most := make([]int64, len(g.Quota)), make([]int64, len(g.Quota))
	for j, quota := range g.Quota {
		least[j], most[j] = quota.Min, quota.Max
	}
	c.Texts("name", &g.Names)
	wire.Column(c, "least", &least)
	wire.Column(c, "most", &most)
	switch m := c.Source(); {
	case m == nil:
	case len(least) != len(g.Names) || len(most) != len(g.Names):
		m.Fail("name", "%d names, but least and most have %d and %d entries", len(g.Names), len(least), len(most))
	default:
		g.Quota = make([]Range, len(least))
		for j := range least {
			g.Quota[j] = Range{least[j], most[j]}
		}
	}
}

func (l *Lift) fields(c wire.Coder) {
	c.Int("copies", &l.Copies)
	c.Int("weight", &l.Weight)
	c.Int("profit", &l.Profit)
	c.Int("bonus", &l.Bonus)
	c.Int("unused", &l.Unused)
	filler := int64(l.Filler)
	if c.Int("filler", &filler); c.Source() != nil {
		if l.Filler = int32(filler); filler < TakeNone || filler > math.MaxInt32 {
			c.Source().Fail("filler", "%d is no sorted item", filler)
		}
	}
}

// A rowsRecord is some of an origin's rows. Reading one appends to the origin's columns.
type rowsRecord struct {
	Origin
	from, to int
	room     int // for so many rows in all, if a column must move
}

func (r *rowsRecord) fields(c wire.Coder) {
	rowsColumn(c, r, "profit", &r.Profit, true)
	rowsColumn(c, r, "weight", &r.Weight, true)
	rowsColumn(c, r, "count", &r.Count, false)
	rowsColumn(c, r, "stated", &r.Stated, false)
	rowsColumn(c, r, "required", &r.Required, false)
	if r.Groups != nil {
		rowsColumn(c, r, "group", &r.Groups.Of, true)
	} else if c.Source() == nil {
		rowsColumn(c, r, "group", new([]int32), false)
	}
	if m := c.Source(); m == nil {
		c.If(r.Names != nil).Texts("name", new(r.Names[min(r.from, len(r.Names)):min(r.to, len(r.Names))]))
	} else if r.isDue(m, "name", r.Names != nil) {
		if r.Names = m.AppendTexts(r.Names, "name"); len(r.Names) != r.to {
			m.Fail("name", "%d entries, not %d", len(r.Names)-r.from, r.to-r.from)
		}
	}
	rowsColumn(c, r, "item", &r.Item, true)
}

// isDue reports whether an optional column is to be read.
func (r *rowsRecord) isDue(m *wire.Map, key string, cameBefore bool) bool {
	if r.from > 0 && m.Has(key) != cameBefore {
		m.Fail(key, "it must be in all the rows records of an instance, or in none")
		return false
	}
	return m.Has(key)
}

func rowsColumn[T wire.Integer](c wire.Coder, r *rowsRecord, key string, column *[]T, isRequired bool) {
	switch m := c.Source(); {
	case m == nil && *column == nil:
		wire.Column(c.If(isRequired), key, column)
	case m == nil:
		wire.Column(c, key, new((*column)[r.from:r.to]))
	case isRequired || r.isDue(m, key, *column != nil):
		if r.to > cap(*column) {
			*column = append(pages.Make[T](r.room)[:0], *column...)
		}
		*column = (*column)[:r.to]
		wire.ReadColumn(m, key, (*column)[r.from:])
	}
}

func (e *Encoder) encodeOrigin(o *Origin) error {
	n := o.Len()
	if len(o.Profit) != n || len(o.Item) != n || o.Count != nil && len(o.Count) != n || o.Names != nil && len(o.Names) != n ||
		o.Stated != nil && len(o.Stated) != n || o.Required != nil && len(o.Required) != n || o.Groups != nil && len(o.Groups.Of) != n {
		return invalid("origin: its columns differ in length")
	}
	version, rows := o.version(), &rowsRecord{Origin: *o}
	if !o.HasRequired() {
		rows.Required = nil
	}
	err := e.write(version, KindOrigin, &originRecord{o, n})
	for ; rows.from < n && err == nil; rows.from = rows.to {
		rows.to = min(rows.from+chunkRows, n)
		err = e.write(version, KindRows, rows)
	}
	return err
}

// version returns the lowest version whose readers find the right answer. They
// may overlook a limit on the copies that the optimum cannot break.
func (o *Origin) version() int64 {
	limited := o.Chosen != nil && !o.Unenforced && (o.Chosen.Min > 0 || o.Lift != nil)
	switch {
	case len(o.Limits) > 0 || o.Negated || o.Untransformed:
		return limitsVersion
	case o.Groups != nil:
		return groupsVersion
	case limited || o.Relaxed || o.Infeasible && o.Chosen != nil || o.HasRequired():
		return conditionsVersion
	}
	return firstVersion
}

// An OriginBuilder puts each instance's Origin together again from its origin
// and rows records. The zero value is ready to use.
type OriginBuilder struct {
	origin *Origin
	rows   int // as many as the origin record declares
	err    error
}

// Add takes the next record of a stream. It ignores all but origin, rows and
// error records. What is wrong with them is reported by Take.
func (b *OriginBuilder) Add(r *Record) {
	switch {
	case r.Kind == KindError:
		*b = OriginBuilder{}
	case r.Kind == KindOrigin:
		record := originRecord{Origin: new(Origin)}
		r.fields.Read(record.fields)
		b.origin, b.rows, b.err = record.Origin, record.rows, r.err()
	case r.Kind != KindRows || b.err != nil:
	case b.origin == nil:
		b.err = invalid("%s: no origin record comes before it", r.place())
	default:
		b.addRows(r.fields)
		b.err = r.err()
	}
}

// Take returns the origin of the main record that the stream has come to, or nil
// if it has none, and makes the builder ready for the next instance.
func (b *OriginBuilder) Take() (*Origin, error) {
	origin, rows, err := b.origin, b.rows, b.err
	*b = OriginBuilder{}
	if err != nil {
		return nil, err
	}
	if origin != nil && origin.Len() != rows {
		return nil, invalid("the origin record of %q declares %d rows, but %d came", origin.Name, rows, origin.Len())
	}
	return origin, nil
}

func (b *OriginBuilder) addRows(m *wire.Map) {
	rows := rowsRecord{Origin: *b.origin, from: b.origin.Len(), to: b.origin.Len() + m.ColumnLen("weight")}
	if rows.room = min(b.rows, trust*rows.to); rows.to > b.rows {
		m.Fail("weight", "more rows than the %d that the origin record declares", b.rows)
		return
	}
	m.Read(rows.fields)
	*b.origin = rows.Origin
}
