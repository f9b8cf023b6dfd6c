package format

import (
	"slices"
	"strings"
)

// NoGroup is the group of an item that is in none.
const NoGroup = -1

// Groups puts each item of an instance in at most one group, and limits the
// copies that a selection takes from each.
type Groups struct {
	Of    []int32  // for each item the index of its group, or NoGroup
	Names []string // of the groups
	// Quota is the fewest and the most copies from each group, required ones
	// included. Range{0, Unlimited} leaves a group free.
	Quota []Range
}

// Index returns the index of the group with that name, whatever its case and
// outer spaces, or NoGroup.
func (g *Groups) Index(name string) int {
	name = strings.TrimSpace(name)
	return slices.IndexFunc(g.Names, func(known string) bool { return strings.EqualFold(strings.TrimSpace(known), name) })
}

// GroupOf returns the index of an item's group, or NoGroup.
func (in *Instance) GroupOf(item int) int32 {
	if in.Groups == nil {
		return NoGroup
	}
	return in.Groups.Of[item]
}
