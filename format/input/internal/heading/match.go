// Package heading decides what each column holds, from its header and the user's choice.
package heading

import (
	"bytes"
	"cmp"
	"errors"
	"slices"
	"strings"

	"knapipe/format"
	"knapipe/format/input/internal/number"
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

// Ignores reports whether the user wants a header, a label or a key left unread.
func (r *Rules) Ignores(text []byte) bool {
	return slices.ContainsFunc(r.Ignore, func(name string) bool { return Find(name, [][]byte{text}) == 0 })
}

// A Match gives roles to the headers of a table, or to the keys of a JSON item.
type Match struct {
	rules      *Rules
	headers    [][]byte
	first      [][]byte // the values of the first item, while NewMatch runs
	meanings   []meaning
	Roles      []Role
	suspicions []Suspicion
	ignored    []bool
	stated     []bool // the columns that a label limits
	unjudged   []bool // the columns that CheckSubsetSum has yet to see; nil if there is a profit
	// Notes are what a user should know of the roles.
	Notes []string
}

// NewMatch gives out the roles that the user chose, and then the others by
// the usual words. The values of the first item, if known, show which columns
// hold numbers. The error is a cause that still needs a place.
func NewMatch(headers, first [][]byte, s *Rules) (*Match, error) {
	n := len(headers)
	m := &Match{rules: s, headers: headers, first: first, Roles: make([]Role, n), meanings: make([]meaning, n),
		ignored: make([]bool, n), stated: make([]bool, n)}
	for i, header := range headers {
		switch m.ignored[i] = s.Ignores(header); {
		case m.ignored[i]:
		case s.minimises() && isLoss(header):
			m.meanings[i] = meaning{Profit, usual}
		default:
			m.meanings[i] = meaningOf(header)
		}
		m.suspicions = append(m.suspicions, m.suspect(i))
	}
	chosen := cmp.Or(m.assignChosen(), m.assignLimited())
	profitKind, weightKind := price, cost
	if s.minimises() && m.isOpen(Profit) && len(m.candidates(meaning{Profit, usual})) == 0 {
		profitKind, weightKind = cost, usual
	}
	err := cmp.Or(
		chosen,
		m.assignGroups(),
		m.assign(Name, meaning{Name, usual}),
		m.assign(Name, meaning{Name, fallback}),
		m.assign(Count, meaning{Count, usual}),
		m.assign(Count, meaning{Count, fallback}),
		m.assign(Required, meaning{Required, usual}),
		m.assign(Required, meaning{Required, fallback}),
		m.assign(Weight, meaning{Weight, usual}, meaning{Weight, weightKind}),
		m.assign(Weight, meaning{Weight, cost}),
		m.assignTotal(Weight),
		m.assign(Weight, meaning{Weight, price}),
		m.assign(Profit, meaning{Profit, usual}),
		m.assignTotal(Profit),
		m.assign(Profit, meaning{Weight, profitKind}, meaning{Weight, price}),
	)
	if err != nil {
		return m, err
	}
	if err := cmp.Or(m.guessRoles(), m.assignCapacity(), m.assignLinks()); err != nil {
		return m, err
	}
	if !m.Has(Weight) {
		return m, m.errorf("no weight among %s: name it with {Columns} weight=HEADER", m.List())
	}
	if m.isOpen(Profit) {
		m.unjudged = slices.Repeat([]bool{true}, len(headers))
	}
	m.noteConditions()
	return m, cmp.Or(m.checkCost(), m.checkLimited())
}

// A Memo spares a file of many small instances the matching of the same keys for each. A nil Memo keeps nothing.
type Memo struct{ last *Match }

// Match is NewMatch for rules that do not change. Where each header has a role by
// its usual words and there is a profit, the values had no say, and the match is kept.
func (memo *Memo) Match(headers, first [][]byte, s *Rules) (*Match, error) {
	if memo != nil && memo.last != nil && slices.EqualFunc(headers, memo.last.headers, bytes.Equal) {
		return memo.last, nil
	}
	kept := make([][]byte, len(headers))
	for i, header := range headers {
		kept[i] = bytes.Clone(header)
	}
	m, err := NewMatch(kept, first, s)
	if memo != nil && err == nil && m.unjudged == nil && !m.Has(Spare) && !m.Has(Capacity) &&
		!slices.ContainsFunc(m.meanings, func(is meaning) bool { return is.kind != usual && is.kind != cost }) {
		memo.last = m
	}
	return m, err
}

func (m *Match) assignChosen() error {
	var first error
	for r, header := range m.rules.Columns.Headers {
		if header == "" || header == noColumn {
			continue
		}
		if i := m.rules.Columns.find(Role(r), m.headers); i >= 0 && m.Roles[i] == Spare {
			m.Roles[i] = Role(r)
		} else if first == nil {
			first = m.errorf("{Columns} %s=%s: among %s there is not exactly one such column for it",
				Role(r).Key(), header, m.List())
		}
	}
	return first
}

// assign gives an open role to the one free column that has any of the
// meanings. Of several names the first will do, as no answer depends on it.
func (m *Match) assign(r Role, meanings ...meaning) error {
	found := m.candidates(meanings...)
	// A JSON item's list of sizes or prices is only an attribute.
	if single := slices.DeleteFunc(slices.Clone(found), m.holdsList); len(single) > 0 || r != meanings[0].role {
		found = single
	}
	if !m.isOpen(r) || len(found) == 0 {
		return nil
	}
	// "Max weight" is the weight only if no other column is.
	if others := slices.DeleteFunc(slices.Clone(found), m.namesCapacity); len(others) > 0 && len(m.candidates(meaning{r, cost})) == 0 {
		found = others
	}
	// A column with a limit of its own yields to one without.
	if others := slices.DeleteFunc(slices.Clone(found), func(i int) bool { return m.stated[i] }); len(others) > 0 {
		found = others
	} else if r == Weight {
		found = found[:1]
	}
	m.Roles[found[0]] = r
	if len(found) > 1 && r != Name {
		return m.errSeveral(r, found)
	}
	return nil
}

func (m *Match) holdsList(column int) bool {
	return column < len(m.first) && string(m.first[column]) == "[...]"
}

// Header returns that of a column.
func (m *Match) Header(column int) []byte { return m.headers[column] }

// WithoutSpares has every spare column ignored, and returns m.
func (m *Match) WithoutSpares() *Match {
	m.ignored = slices.Repeat([]bool{true}, len(m.ignored))
	return m
}

// IsIgnored reports whether the user wants a spare column left unread, whatever it holds.
func (m *Match) IsIgnored(column int) bool { return m.isTurnedOff(column) }

func (m *Match) headerOf(r Role) string {
	if i := slices.Index(m.Roles, r); i >= 0 {
		return source.Quote(m.headers[i])
	}
	return "no header"
}

// List quotes the headers for a message.
func (m *Match) List() string { return source.QuoteUpTo(bytes.Join(m.headers, []byte(", ")), 400) }

func (m *Match) errSeveral(r Role, columns []int) error {
	advice := ""
	if r == Weight {
		advice = ", and limit another with {Limit} HEADER=N"
	}
	return m.errorf("%s could be the %s: choose with {Columns} %s=HEADER"+advice, m.listOf(columns), r, r.Key())
}

// listOf words two or more headers, as in `both "a" and "b"`.
func (m *Match) listOf(columns []int) string {
	const most = 10
	var quoted []string
	for _, i := range columns[:min(len(columns), most)] {
		quoted = append(quoted, source.Quote(m.headers[i]))
	}
	last, opening := len(quoted)-1, "each of "
	if last == 1 {
		opening = "both "
	}
	return opening + strings.Join(quoted[:last], ", ") + " and " + quoted[last]
}

// assignTotal is for tables without counts: beside one, a total weight is not
// the weight of a copy.
func (m *Match) assignTotal(r Role) error {
	if m.Has(Count) {
		return nil
	}
	return m.assign(r, meaning{r, total})
}

// GuessName takes the first spare column of text for the names, if no header
// claims them. Some are better than others: a short name or a player says more
// than a position, and anything more than a date. The values are those of the first item.
func (m *Match) GuessName(values [][]byte) {
	weight := slices.Index(m.Roles, Weight)
	guessed, ofAmounts := m.IsGuessed(weight), m.meanings[weight].kind == vague
	best, column := 0, -1
	for i, value := range values[:min(len(values), len(m.Roles))] {
		words, claim := Words(m.headers[i]), 0
		isDate := slices.Contains(words, "date") || slices.Contains(words, "year")
		switch isText := len(value) > 0 && !number.Read(value).Valid(); {
		case m.Roles[i] != Spare && m.Roles[i] != Serial || m.meanings[i].role == Required || m.Suspicion(i) != Innocent:
		case ofAmounts && isSerial(m.headers[i]) && !isDate, isText && len(words) > 0 && words[len(words)-1] == "name",
			guessed && isText && (slices.Contains(words, "player") || slices.Contains(words, "nickname")):
			claim = 3
		case isText && (isDate || isMoment(words)):
			claim = 1
		case isText:
			claim = 2
		}
		if claim > best {
			best, column = claim, i
		}
	}
	if column >= 0 && m.isOpen(Name) {
		m.Roles[column] = Name
	}
}

// Has reports whether a column has the role.
func (m *Match) Has(r Role) bool { return slices.Contains(m.Roles, r) }

func (m *Match) isOpen(r Role) bool { return !m.Has(r) && m.rules.Columns.Headers[r] == "" }

func (m *Match) candidates(meanings ...meaning) (found []int) {
	for i, meaning := range m.meanings {
		if m.Roles[i] == Spare && slices.Contains(meanings, meaning) && (meaning.kind < money || m.mayHoldNumbers(i)) {
			found = append(found, i)
		}
	}
	return found
}

func (m *Match) errorf(message string, args ...any) error {
	return errors.New(m.rules.Names.Sprintf(message, args...))
}

func (m *Match) note(message string, args ...any) {
	m.Notes = append(m.Notes, m.rules.Names.Sprintf(message, args...))
}
