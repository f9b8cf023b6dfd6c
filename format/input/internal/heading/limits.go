package heading

import (
	"cmp"
	"slices"

	"knapipe/format"
	"knapipe/format/input/internal/source"
)

// A Limit is one that the user has put on a column's sum. An end is "" if that side is open.
type Limit struct{ Header, Min, Max string }

// A GroupLimit is one on the copies from each group that a column names.
type GroupLimit struct {
	Header string
	format.Range
}

// GoalSide returns the side on which the goal limits the weight.
func (r *Rules) GoalSide() Side {
	if r.Goal == format.AtLeast {
		return Lower
	}
	return Upper
}

func (r *Rules) minimises() bool { return r.Minimize || r.Goal == format.AtLeast }

// assignLimited sets aside the columns that the user has limited. Without a capacity, the first
// limited column is the weight, and one with a limit on the goal's side comes before the others.
func (m *Match) assignLimited() error {
	var suited, others []int
	list := func(column int, side Side) {
		if side == m.rules.GoalSide() {
			suited = append(suited, column)
		} else {
			others = append(others, column)
		}
	}
	for _, limit := range m.rules.Limits {
		i := Find(limit.Header, m.headers)
		if i < 0 {
			return m.errorf("{Limit} %s: among %s there is not exactly one such column", source.Quote(limit.Header), m.List())
		}
		m.Roles[i] = cmp.Or(m.Roles[i], Limited)
		if limit.Min != "" {
			list(i, Lower)
		}
		if limit.Max != "" {
			list(i, Upper)
		}
	}
	hasCapacity := m.rules.HasCapacity || slices.ContainsFunc(m.headers, func(header []byte) bool { return NamesCapacity(header) == Surely })
	for _, label := range m.rules.Stated {
		switch found := label.Columns(m.headers, m.mayHoldNumbers); {
		case label.Side == NoLimit:
		case len(found) != 1:
			hasCapacity = hasCapacity || label.Certainty != No
		case m.meanings[found[0]].role != Profit && m.meanings[found[0]].role != Count && !m.ignored[found[0]]:
			m.stated[found[0]] = true
			if label.Certainty != No && label.IsCapacity(m.rules.GoalSide()) && slices.Equal(label.subject, []string{"weight"}) &&
				m.isOpen(Weight) && m.Roles[found[0]] == Spare { // "Max weight" is the capacity, wherever it stands
				m.Roles[found[0]] = Weight
			}
			list(found[0], label.Side)
		}
	}
	if limited := slices.Concat(suited, others); !hasCapacity && m.isOpen(Weight) && len(limited) > 0 {
		if r := m.Roles[limited[0]]; r == Spare || r == Limited {
			m.Roles[limited[0]] = Weight
		}
	}
	return nil
}

// assignStated reads the columns that the file limits, and that have found no other role. The
// first of them is the weight if no other column is.
func (m *Match) assignStated() {
	for i, isStated := range m.stated {
		if !isStated || m.Roles[i] != Spare {
			continue
		}
		if m.Roles[i] = Limited; m.isOpen(Weight) {
			m.Roles[i] = Weight
		}
	}
}

// assignGroups gives out the column of groups, and those that group the rows once more.
func (m *Match) assignGroups() (err error) {
	for _, limit := range m.rules.GroupLimits {
		i := Find(limit.Header, m.headers)
		if i < 0 {
			return m.errorf("{PerGroup} %s: among %s there is not exactly one such column", source.Quote(limit.Header), m.List())
		}
		m.Roles[i] = cmp.Or(m.Roles[i], Grouping)
	}
	if !m.rules.Groups {
		return nil
	}
	err = cmp.Or(m.assign(Group, meaning{Group, usual}), m.assign(Group, meaning{Group, fallback}))
	for i, r := range m.Roles {
		if r == Grouping && m.meanings[i].role == Group && m.isOpen(Group) {
			m.Roles[i] = Group
		}
	}
	return err
}

// assignCapacity takes the capacity from the spare column with the best claim to it.
func (m *Match) assignCapacity() error {
	for _, certainty := range [...]Certainty{Surely, Perhaps} {
		var found []int
		for i, header := range m.headers {
			if m.Roles[i] == Spare && !m.ignored[i] && m.needsCapacity() && NamesCapacity(header) == certainty {
				found = append(found, i)
			}
		}
		if len(found) > 1 {
			return m.errorf("%s could be the capacity: give it with {Capacity}, and any other limit with {Limit}", m.listOf(found))
		}
		if len(found) == 1 {
			m.Roles[found[0]] = Capacity
			break
		}
	}
	return nil
}

// needsCapacity lets a column be the capacity, if nothing else gives one.
func (m *Match) needsCapacity() bool {
	return !m.rules.HasCapacity && !slices.ContainsFunc(m.rules.Stated, func(l Label) bool { return l.Certainty != No })
}

func (m *Match) namesCapacity(column int) bool { return NamesCapacity(m.headers[column]) != No }
