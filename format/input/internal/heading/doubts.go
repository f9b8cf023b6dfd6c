package heading

import (
	"slices"

	"knapipe/format"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// checkCost refuses to guess whether a cost is what is minimised, or the weight.
func (m *Match) checkCost() error {
	i := slices.Index(m.Roles, Weight)
	if !m.rules.minimises() || !IsMoney(m.headers[i]) || !m.Has(Profit) ||
		m.rules.Columns.Headers[Weight] != "" || m.rules.Columns.Headers[Profit] != "" {
		return nil
	}
	return m.errorf("%s could be what to minimise, or the weight: "+
		"choose with {Columns} profit=HEADER,weight=HEADER", source.Quote(m.headers[i]))
}

// checkLimited refuses to do without a profit because its column has a limit.
func (m *Match) checkLimited() error {
	for i, is := range m.meanings {
		if m.Roles[i] == Limited && m.isOpen(Profit) && (is.role == Profit || is.kind == price || is.kind == cost && m.rules.minimises()) {
			return m.errorf("%s has a limit: if it is the profit too, give {Columns} profit=HEADER, or else ask for subset sum with {Columns} profit=-",
				source.Quote(m.headers[i]))
		}
	}
	return nil
}

// CheckSubsetSum refuses to do without a profit while an unknown column of
// numbers could be it. It judges each column by its first value.
func (m *Match) CheckSubsetSum(values [][]byte) error {
	for i, value := range values[:min(len(values), len(m.unjudged))] {
		if !m.unjudged[i] || len(value) == 0 {
			continue
		}
		m.unjudged[i] = false
		header := m.headers[i]
		serial := isSerial(header) || m.meanings[i].role == Group || len(Words(header)) == 0 && (string(value) == "0" || string(value) == "1")
		if m.Roles[i] == Spare && !serial && !m.isTurnedOff(i) && number.Read(value).Valid() {
			weight, advice := m.headerOf(Weight), ""
			if m.rules.Goal == format.AtLeast && IsMoney(m.headers[slices.Index(m.Roles, Weight)]) {
				return m.errorf("under {AtLeast}, is %s the weight to reach, and %s what to minimise? Say so with {Columns} profit=HEADER,weight=HEADER, "+
					"or ask for subset sum with {Columns} profit=-", source.Quote(header), weight)
			}
			if m.isOpen(Count) && mayBeCount(Words(header)) {
				advice = "; if it is the number of copies, give {Columns} count=HEADER"
			}
			return m.errorf("is %s the profit? Say so with {Columns} profit=HEADER, or ask for subset sum with {Columns} profit=-"+advice+
				" (%s is read as the weight)", source.Quote(header), weight)
		}
	}
	return nil
}

// IsUnjudged reports whether CheckSubsetSum has yet to see a value of the column.
func (m *Match) IsUnjudged(column int) bool { return column < len(m.unjudged) && m.unjudged[column] }

// isTurnedOff reports whether the user wants the column ignored, or has said that no column
// has the role that this one suggests.
func (m *Match) isTurnedOff(column int) bool {
	return m.ignored[column] || m.rules.Columns.Headers[m.meanings[column].role] == noColumn
}
