package input

import (
	"fmt"
	"slices"

	"knapipe/format"
)

// checkCost refuses to guess whether a cost is what --at-least minimises, or
// what it must reach.
func (m *match) checkCost() error {
	i := slices.Index(m.roles, weight)
	if m.settings.Goal != format.AtLeast || !isMoney(m.headers[i]) || !m.has(profit) ||
		m.settings.columns.headers[weight] != "" || m.settings.columns.headers[profit] != "" {
		return nil
	}
	return fmt.Errorf("under --at-least, %s could be what to minimise or what to reach: "+
		"choose with --columns profit=HEADER,weight=HEADER", quote(m.headers[i]))
}

// checkSubsetSum refuses to do without a profit while an unknown column of
// numbers could be it. It judges each column by its first value.
func (m *match) checkSubsetSum(values [][]byte) error {
	for i, value := range values[:min(len(values), len(m.unjudged))] {
		if !m.unjudged[i] || len(value) == 0 {
			continue
		}
		m.unjudged[i] = false
		header := m.headers[i]
		serial := isSerial(header) || len(headerWords(header)) == 0 && (string(value) == "0" || string(value) == "1")
		if m.roles[i] == spare && !serial && readNumber(value).valid() {
			return fmt.Errorf("is %s the profit? Say so with --columns profit=HEADER, or ask for subset sum with --columns profit=-",
				quote(header))
		}
	}
	return nil
}

// noteUnreadCount points out a spare column that may be meant as the count.
// The values are those of the first item.
func (m *match) noteUnreadCount(b *builder, at place, values [][]byte) {
	if !m.isOpen(count) || b.unbounded {
		return
	}
	for i, value := range values[:min(len(values), len(m.roles))] {
		if m.roles[i] == spare && mayBeCount(m.headers[i]) && readNumber(value).valid() {
			b.note(at, quote(m.headers[i])+" is not read: if it is the number of copies, give --columns count=HEADER")
			return
		}
	}
}
