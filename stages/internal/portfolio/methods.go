package portfolio

import (
	"slices"

	"knapipe/stages/internal/portfolio/tuning"
	"knapipe/stages/method"
	"knapipe/stages/method/branch"
	"knapipe/stages/method/clusters"
	"knapipe/stages/method/dp"
	"knapipe/stages/method/halves"
	"knapipe/stages/method/paper"
)

// An entry is a method with its terms. One from outside has the zero terms.
type entry struct {
	method.Method
	after   int64  // it joins once so much work has been spent for each move
	follows string // it joins once the bound of this name has a note for it
	steep   bool   // its cost falls steeply with the gap, so aspiration and the reduce stage use it
	certain bool   // its forecast is exact, and it finds nothing before its end
}

// entries lists the built-in methods. Of two with equal claims, the earlier goes first.
func entries() []entry {
	return []entry{
		{Method: dp.ByLoss(), steep: true},
		{Method: dp.ByCardinality(), steep: true, follows: "cardinality"},
		{Method: dp.BySize(), steep: true, after: tuning.SizeSweepAfter},
		{Method: aspirationMethod()},
		{Method: halves.Method(), steep: true, after: tuning.HalvesAfter},
		{Method: branch.Method(), after: tuning.BranchAfter},
		{Method: clusters.Method(), after: tuning.ClustersAfter},
		{Method: paper.Method(nil), certain: true, after: tuning.PaperAfter},
	}
}

// Methods returns the built-in methods.
func Methods() (methods []method.Method) {
	for _, e := range entries() {
		methods = append(methods, e.Method)
	}
	return methods
}

// entriesFor gives each method the terms of the built-in one of its name.
func entriesFor(methods []method.Method) (chosen []entry) {
	known := entries()
	for _, m := range methods {
		var e entry
		if i := slices.IndexFunc(known, func(e entry) bool { return e.Name == m.Name }); i >= 0 {
			e = known[i]
		}
		e.Method = m
		chosen = append(chosen, e)
	}
	return chosen
}

// steepAmong returns those of the methods that gain most from a small gap, or else the first built-in one.
func steepAmong(methods []method.Method) (steep []method.Method) {
	for _, e := range entriesFor(methods) {
		if e.steep {
			steep = append(steep, e.Method)
		}
	}
	if steep == nil {
		return Methods()[:1]
	}
	return steep
}
