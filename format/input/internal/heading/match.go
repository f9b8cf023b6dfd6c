package heading

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"knapipe/format"
	"knapipe/format/input/internal/source"
)

// Rules are the options that bear on what a header means.
type Rules struct {
	Columns     Choice
	Goal        format.Goal
	Minimize    bool
	Unbounded   bool
	Groups      bool // are to be read
	Limits      []Limit
	GroupLimits []GroupLimit
	Ignore      []string // headers, labels and keys
	Names       source.Names
	// HasCapacity says that one is given apart from the labels, so that no column need be.
	HasCapacity bool
	Stated      []Label // of the numbers outside the items
}

// A Limit is one that the user has put on a column's sum. An end is "" if that side is open.
type Limit struct {
	Header string
	Ends   [Unclear]string // by Side
}

// A GroupLimit is one on the copies from each group that a column names.
type GroupLimit struct {
	Header string
	format.Range
}

// Ignores reports whether the user wants a header, a label or a key left unread.
func (r *Rules) Ignores(text string) bool {
	return slices.ContainsFunc(r.Ignore, func(name string) bool { return Find(name, []string{text}) == 0 })
}

// GoalSide returns the side on which the goal limits the weight.
func (r *Rules) GoalSide() Side {
	if r.Goal == format.AtLeast {
		return Lower
	}
	return Upper
}

// Minimises reports whether the profits are costs.
func (r *Rules) Minimises() bool { return r.Minimize || r.Goal == format.AtLeast }

// A Match gives roles to the headers of a table, or to the keys of a JSON item.
type Match struct {
	Columns
	Notes []string // what a user should know of the roles
	Err   error    // the first reason why the headers will not do, which still needs a place
	rules Rules
}

// NewMatch gives out the roles that the user chose, then the others by the usual words, and the
// rest by guesses. It knows no content of the columns beyond those given.
func NewMatch(headers []string, contents []Content, rules Rules) *Match {
	m := &Match{rules: rules}
	for i, header := range headers {
		c := &Column{Header: header, words: Words(header), IsIgnored: rules.Ignores(header)}
		if i < len(contents) {
			c.Content = contents[i]
		}
		if !c.IsIgnored {
			c.meaning = meaningOf(header, rules.Minimises())
		}
		c.IsIgnored = c.IsIgnored || rules.Columns.Headers[c.meaning.role] == noColumn
		c.Suspicion = m.suspect(c)
		m.Columns = append(m.Columns, c)
	}
	m.assignChosen()
	m.assignLimited()
	m.assignUsual()
	if m.Err != nil {
		return m
	}
	m.guessRoles()
	m.assignCapacity()
	m.assignLinks()
	if !m.Has(Weight) {
		m.fail("no weight among %s: name it with {Columns} weight=HEADER", source.List(headers))
		return m
	}
	m.judgeConditions()
	m.checkProfit()
	return m
}

// Suits reports whether NewMatch would make the same of the same headers with these contents, and under
// these rules for another instance of the same file. A file of many small instances is thus matched once.
func (m *Match) Suits(contents []Content, rules *Rules) bool {
	own := &m.rules
	return slices.EqualFunc(m.Columns, contents, func(c *Column, content Content) bool { return c.Content == content }) &&
		own.Goal == rules.Goal && own.Minimize == rules.Minimize && own.Unbounded == rules.Unbounded &&
		own.Groups == rules.Groups && own.HasCapacity == rules.HasCapacity && own.Columns.Headers[Group] == rules.Columns.Headers[Group] &&
		slices.Equal(own.Limits, rules.Limits) && slices.Equal(own.GroupLimits, rules.GroupLimits) &&
		slices.EqualFunc(own.Stated, rules.Stated, func(a, b Label) bool { return a.Text == b.Text && a.Side == b.Side })
}

// choose returns the column that an option means by a header, or a stray one if there is none.
func (m *Match) choose(option, header string) *Column {
	i := Find(header, m.Headers())
	if i < 0 {
		m.fail(option+"%q: among %s there is not exactly one such column", header, source.List(m.Headers()))
		return new(Column)
	}
	return m.Columns[i]
}

// assignChosen gives out the roles that Options.Columns pairs with a header, or else with a column's number.
func (m *Match) assignChosen() {
	for r, header := range m.rules.Columns.Headers {
		if header == "" || header == noColumn {
			continue
		}
		var c *Column
		if n, _ := strconv.Atoi(strings.TrimSpace(header)); 1 <= n && n <= len(m.Columns) && Find(header, m.Headers()) < 0 {
			c = m.Columns[n-1]
		} else {
			c = m.choose("{Columns} "+Role(r).Key()+"=", header)
		}
		if c.Role, c.isChosen = cmp.Or(c.Role, Role(r)), true; c.Role != Role(r) {
			m.fail("{Columns} makes %q both the %s and the %s", c.Header, c.Role, Role(r))
		}
	}
}

// assignLimited sets aside the columns that the user has limited, and marks those that the file has. Without
// a capacity, the first limited column is the weight, and one with a limit on the goal's side comes before the others.
func (m *Match) assignLimited() {
	var suited, others Columns
	goal := m.rules.GoalSide()
	list := func(c *Column, isOnGoalSide bool) {
		others = append(others, c)
		if isOnGoalSide {
			suited = append(suited, c)
		}
	}
	for _, limit := range m.rules.Limits {
		c := m.choose("{Limit} ", limit.Header)
		c.Role, c.isChosen = cmp.Or(c.Role, Limited), true
		list(c, limit.Ends[goal] != "")
	}
	hasCapacity := m.rules.HasCapacity || slices.ContainsFunc(m.Columns, func(c *Column) bool { return NamesCapacity(c.Header) == Surely })
	for _, label := range m.rules.Stated {
		switch found := label.Subjects(m.Where((*Column).MayHoldNumbers)); {
		case label.Side == NoLimit:
		case len(found) != 1:
			hasCapacity = hasCapacity || label.Certainty != No
		case found[0].meaning.role != Profit && found[0].meaning.role != Count && !found[0].IsIgnored:
			found[0].isStated = true
			list(found[0], label.Side == goal)
			// "Max weight" is the capacity, wherever it stands.
			if label.Certainty != No && label.IsCapacity(goal) && slices.Equal(label.subject, []string{"weight"}) && m.isOpen(Weight) {
				found[0].Role = cmp.Or(found[0].Role, Weight)
			}
		}
	}
	if limited := slices.Concat(suited, others); !hasCapacity && m.isOpen(Weight) && len(limited) > 0 {
		if first := limited[0]; first.Role == Spare || first.Role == Limited {
			first.Role = Weight
		}
	}
}

// assignUsual gives out the roles that the usual words stand for, each to its best claimant.
func (m *Match) assignUsual() {
	for _, limit := range m.rules.GroupLimits {
		c := m.choose("{PerGroup} ", limit.Header)
		c.Role = cmp.Or(c.Role, Grouping)
	}
	for _, r := range [...]Role{Group, Name, Count, Required} {
		if r != Group || m.rules.Groups {
			m.assign(r, meaning{r, usual})
			m.assign(r, meaning{r, fallback})
		}
	}
	for _, c := range m.Columns {
		if c.Role == Grouping && c.meaning.role == Group && m.rules.Groups && m.isOpen(Group) {
			c.Role = Group
		}
	}
	// A cost is a weight as good as any, unless it is wanted as what is minimised.
	profitKind, weightKind := price, cost
	if m.rules.Minimises() && m.isOpen(Profit) && len(m.candidates(meaning{Profit, usual})) == 0 {
		profitKind, weightKind = cost, usual
	}
	m.assign(Weight, meaning{Weight, usual}, meaning{Weight, weightKind})
	m.assign(Weight, meaning{Weight, cost})
	m.assign(Weight, meaning{Weight, total})
	m.assign(Weight, meaning{Weight, price})
	m.assign(Profit, meaning{Profit, usual})
	m.assign(Profit, meaning{Profit, total})
	m.assign(Profit, meaning{Weight, profitKind}, meaning{Weight, price})
}

// assign gives an open role to the one free column that has any of the
// meanings. Of several names the first will do, as no answer depends on it.
func (m *Match) assign(r Role, meanings ...meaning) {
	// A JSON item's list of sizes or prices is only an attribute.
	found := m.candidates(meanings...).butNot(func(c *Column) bool { return c.Content == Lists })
	if !m.isOpen(r) || len(found) == 0 || found[0].Content == Lists && r != meanings[0].role {
		return
	}
	// "Max weight" is the weight only if no other column is.
	if len(m.candidates(meaning{r, cost})) == 0 {
		found = found.butNot((*Column).namesCapacity)
	}
	// A column with a limit of its own yields to one without. Of several that have one, any may be the weight.
	found = found.butNot(func(c *Column) bool { return c.isStated })
	found[0].Role = r
	if len(found) > 1 && r != Name && (r != Weight || !found[0].isStated) {
		m.failSeveral(r, found)
	}
}

// candidates returns the free columns with any of the meanings. A guess must hold numbers,
// and beside a count a total is that of all copies.
func (m *Match) candidates(meanings ...meaning) Columns {
	return m.Where(func(c *Column) bool {
		isGuess := c.meaning.kind >= money
		isOfAllCopies := (isGuess || c.meaning.kind == total) && c.has(" total ") && m.Has(Count)
		return c.Role == Spare && slices.Contains(meanings, c.meaning) && (!isGuess || c.MayHoldNumbers()) && !isOfAllCopies
	})
}

// assignCapacity takes the capacity from the spare column with the best claim to it, if nothing else gives one.
func (m *Match) assignCapacity() {
	found := m.Where(func(c *Column) bool { return c.Role == Spare && !c.IsIgnored && c.namesCapacity() })
	found = found.butNot(func(c *Column) bool { return NamesCapacity(c.Header) != Surely })
	switch {
	case m.rules.HasCapacity || slices.ContainsFunc(m.rules.Stated, func(l Label) bool { return l.Certainty != No }):
	case len(found) > 1:
		m.fail("%s could be the capacity: give it with {Capacity}, and any other limit with {Limit}", eachOf(found))
	case len(found) == 1:
		found[0].Role = Capacity
	}
}

// checkProfit refuses to guess whether a cost is what is minimised, and to do
// without a profit while a column of numbers could be it.
func (m *Match) checkProfit() {
	weight, chosen := m.Columns[m.Index(Weight)], &m.rules.Columns.Headers
	if m.rules.Minimises() && IsMoney(weight.Header) && m.Has(Profit) && chosen[Weight] == "" && chosen[Profit] == "" {
		m.fail("%q could be what to minimise, or the weight: choose with {Columns} profit=HEADER,weight=HEADER", weight.Header)
	}
	if !m.isOpen(Profit) {
		return
	}
	const subsetSum = "or ask for subset sum with {Columns} profit=-"
	for _, c := range m.Columns {
		switch is := c.meaning; {
		case c.Role == Limited && (is.role == Profit || is.kind == price || is.kind == cost && m.rules.Minimises()):
			m.fail("%q has a limit: if it is the profit too, give {Columns} profit=HEADER, "+subsetSum, c.Header)
		case c.Role != Spare || c.IfNumbers != nil || c.isSerial() || is.role == Group || c.Content == Lists:
		case m.rules.Goal == format.AtLeast && IsMoney(weight.Header):
			c.IfNumbers = m.rules.Names.Errorf("under {AtLeast}, is %q the weight to reach, and %q what to minimise? "+
				"Say so with {Columns} profit=HEADER,weight=HEADER, "+subsetSum, c.Header, weight.Header)
		default:
			c.IfNumbers = m.rules.Names.Errorf("is %q the profit? Say so with {Columns} profit=HEADER, "+subsetSum+
				"; if it is the number of copies, give {Columns} count=HEADER (%q is read as the weight)", c.Header, weight.Header)
		}
	}
}

func (m *Match) isOpen(r Role) bool { return !m.Has(r) && m.rules.Columns.Headers[r] == "" }

func (m *Match) fail(message string, args ...any) {
	if m.Err == nil {
		m.Err = m.rules.Names.Errorf(message, args...)
	}
}

func (m *Match) failSeveral(r Role, found Columns) {
	advice := ""
	if r == Weight {
		advice = ", and limit another with {Limit} HEADER=N"
	}
	m.fail("%s could be the %s: choose with {Columns} %s=HEADER"+advice, eachOf(found), r, r.Key())
}

// eachOf words two or more headers, as in `both "a" and "b"`.
func eachOf(found Columns) string {
	if len(found) == 2 {
		return "both " + source.List(found.Headers())
	}
	return "each of " + source.List(found.Headers())
}

func (m *Match) note(message string, args ...any) {
	m.Notes = append(m.Notes, m.rules.Names.Sprintf(message, args...))
}
