package input

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"knapipe/format"
)

// A match gives roles to the headers of a table, or to the keys of a JSON item.
type match struct {
	settings *settings
	headers  [][]byte
	meanings []meaning
	roles    []role
	unjudged []bool // the columns that checkSubsetSum has yet to see; nil if there is a profit
}

// matchHeaders gives out the roles that the user chose, and then the others by
// the usual words. Its error is a cause that still needs a place.
func matchHeaders(headers [][]byte, s *settings) (*match, error) {
	m := &match{settings: s, headers: headers, roles: make([]role, len(headers))}
	for _, header := range headers {
		m.meanings = append(m.meanings, meaningOf(header))
	}
	chosen := m.assignChosen()
	profitKind, weightKind := price, cost
	if s.Goal == format.AtLeast && m.isOpen(profit) && len(m.candidates(meaning{profit, usual})) == 0 {
		profitKind, weightKind = cost, usual
	}
	err := cmp.Or(
		chosen,
		m.assign(name, meaning{name, usual}),
		m.assign(name, meaning{name, fallback}),
		m.assign(count, meaning{count, usual}),
		m.assign(count, meaning{count, fallback}),
		m.assign(required, meaning{required, usual}),
		m.assign(weight, meaning{weight, usual}, meaning{weight, weightKind}),
		m.assign(weight, meaning{weight, cost}),
		m.assignTotal(weight),
		m.assign(weight, meaning{weight, price}),
		m.assign(profit, meaning{profit, usual}),
		m.assignTotal(profit),
		m.assign(profit, meaning{weight, profitKind}, meaning{weight, price}),
	)
	if err != nil {
		return m, err
	}
	if !m.has(weight) {
		return m, fmt.Errorf("no weight among %s: name it with --columns weight=HEADER", quote(bytes.Join(headers, []byte(", "))))
	}
	if m.isOpen(profit) {
		m.unjudged = slices.Repeat([]bool{true}, len(headers))
	}
	return m, m.checkCost()
}

func (m *match) assignChosen() error {
	var first error
	for r, header := range m.settings.columns.headers {
		if header == "" || header == noColumn {
			continue
		}
		if i := m.settings.columns.find(role(r), m.headers); i >= 0 && m.roles[i] == spare {
			m.roles[i] = role(r)
		} else if first == nil {
			first = fmt.Errorf("--columns %s=%s: among %s there is not exactly one such column for it",
				role(r).key(), header, quote(bytes.Join(m.headers, []byte(", "))))
		}
	}
	return first
}

// assign gives an open role to the one free column that has any of the
// meanings. Of several names the first will do, as no answer depends on it.
func (m *match) assign(r role, meanings ...meaning) error {
	found := m.candidates(meanings...)
	if !m.isOpen(r) || len(found) == 0 {
		return nil
	}
	m.roles[found[0]] = r
	if len(found) > 1 && r != name {
		return fmt.Errorf("both %s and %s could be the %s: choose with --columns %s=HEADER",
			quote(m.headers[found[0]]), quote(m.headers[found[1]]), r, r.key())
	}
	return nil
}

// assignTotal is for tables without counts: beside one, a total weight is not
// the weight of a copy.
func (m *match) assignTotal(r role) error {
	if m.has(count) {
		return nil
	}
	return m.assign(r, meaning{r, total})
}

// guessName takes the first spare column of text for the names, if no header
// claims them. The values are those of the first item.
func (m *match) guessName(values [][]byte) {
	if !m.isOpen(name) {
		return
	}
	for i, value := range values[:min(len(values), len(m.roles))] {
		if m.roles[i] == spare && m.meanings[i].role != required && len(value) > 0 && !readNumber(value).valid() {
			m.roles[i] = name
			return
		}
	}
}

func (m *match) has(r role) bool { return slices.Contains(m.roles, r) }

func (m *match) isOpen(r role) bool { return !m.has(r) && m.settings.columns.headers[r] == "" }

func (m *match) candidates(meanings ...meaning) (found []int) {
	for i, meaning := range m.meanings {
		if m.roles[i] == spare && slices.Contains(meanings, meaning) {
			found = append(found, i)
		}
	}
	return found
}
