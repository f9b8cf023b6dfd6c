package quota

import "knapipe/stages/internal/tuning"

// A traceback holds the changes of all states, as a tree. Link 0 is its root.
type traceback struct {
	links []link
	live  int // links after the last tidying
}

// A link is a change, with the link of the one before it, which has a lower index.
type link struct {
	change *change
	before int32
}

const (
	linkBytes = 16
	// A traceback is tidied once it is tidyAfter times what was alive, which makes that cheaper than the steps before it.
	tidyAfter = 4
)

func newTraceback() traceback { return traceback{links: make([]link, 1)} }

// record gives a link to each state that an option has just led to.
func (t *traceback) record(states []state, options []option) {
	for i := range states {
		if s := &states[i]; s.option > 0 {
			t.links = append(t.links, link{&options[s.option-1].change, s.link})
			s.link = int32(len(t.links) - 1)
		}
	}
}

func (t *traceback) changes(at int32) (changes []change) {
	for ; at != 0; at = t.links[at].before {
		changes = append(changes, *t.links[at].change)
	}
	return changes
}

// tidy drops the links that none of the states leads back to, once they may be most. It returns its work.
func (t *traceback) tidy(states []state) int64 {
	all := len(t.links)
	if all < tidyAfter*(t.live+len(states)) {
		return 0
	}
	place := make([]int32, all) // first 1 for a live link, and then its new index
	for i := range states {
		place[states[i].link] = 1
	}
	for at := all - 1; at > 0; at-- {
		place[t.links[at].before] |= place[at]
	}
	place[0], t.live = 0, 1
	for at, l := range t.links {
		if place[at] != 0 {
			place[at], t.links[t.live] = int32(t.live), link{l.change, place[l.before]}
			t.live++
		}
	}
	for i := range states {
		states[i].link = place[states[i].link]
	}
	t.links = t.links[:t.live]
	return int64(all) * tuning.ScanWork
}
