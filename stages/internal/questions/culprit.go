package questions

import (
	"context"
	"fmt"
	"slices"

	"knapipe/format"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/relax"
)

// Culprit says which quota or further limit makes an infeasible instance so, or returns "" if it finds none.
func (s Solver) Culprit(ctx context.Context, instance *format.Instance) string {
	if checkShape(instance) != nil {
		return ""
	}
	sums, open := sumsOf(instance), make([]int64, instance.Len())
	for i := range open {
		span := spanOf(instance, i)
		open[i] = span.most - span.least
	}
	var suspects []int
	for j, limit := range sums.limits {
		least, most := limit.Reach(open)
		if instance.Required != nil {
			required := limit.Sum(instance.Required)
			least, most = exact.AddSat(least, required), exact.AddSat(most, required)
		}
		words, decimals := [2]string{"the group has only", "the required items alone take"}, 0
		if j >= sums.groups {
			words, decimals = [2]string{"the items give at most", "any selection has at least"}, instance.Limits[j-sums.groups].Decimals
		}
		switch {
		case most < limit.Min:
			return fmt.Sprint(sums.blame(instance, j), words[0], " ", format.Decimal(most, decimals))
		case least > limit.Max:
			return fmt.Sprint(sums.blame(instance, j), words[1], " ", format.Decimal(least, decimals))
		case least < limit.Min || most > limit.Max:
			suspects = append(suspects, j)
		}
	}
	const why = "every selection that keeps the other limits breaks it"
	if j := s.firstCulprit(ctx, instance, sums.groups, suspects); j >= 0 {
		return sums.blame(instance, j) + why
	}
	weightless := *instance
	weightless.Profit, weightless.Weight, weightless.Capacity = make([]int64, len(open)), make([]int64, len(open)), 0
	if found, _ := s.solve(ctx, &weightless, none); found != nil && len(instance.Limits) > 0 {
		return fmt.Sprintf("the capacity %s cannot be met: %s", format.Decimal(instance.Capacity, instance.WeightDecimals), why)
	}
	return ""
}

// firstCulprit returns the first of some sums without whose limit the instance is feasible, or −1.
// If dropping all their limits does not help, dropping one does not either.
func (s Solver) firstCulprit(ctx context.Context, instance *format.Instance, groups int, suspects []int) int {
	if len(suspects) == 0 || ctx.Err() != nil {
		return -1
	}
	relaxed := *instance
	relaxed.Profit, relaxed.Limits = make([]int64, instance.Len()), slices.Clone(instance.Limits) // any selection will do
	if groups > 0 {
		relaxed.Groups = &format.Groups{Of: instance.Groups.Of, Names: instance.Groups.Names, Quota: slices.Clone(instance.Groups.Quota)}
	}
	for _, j := range suspects {
		if j < groups {
			relaxed.Groups.Quota[j] = format.Range{Max: format.Unlimited}
		} else {
			relaxed.Limits[j-groups].Min, relaxed.Limits[j-groups].Max = nil, nil
		}
	}
	if found, _ := s.solve(ctx, &relaxed, none); found == nil {
		return -1
	} else if len(suspects) == 1 {
		return suspects[0]
	} else if j := s.firstCulprit(ctx, instance, groups, suspects[:len(suspects)/2]); j >= 0 {
		return j
	}
	return s.firstCulprit(ctx, instance, groups, suspects[len(suspects)/2:])
}

// blame begins the sentence about one of the sums. It words the range as --quota and --limit take it.
func (s *sums) blame(instance *format.Instance, j int) string {
	limit, named := s.limits[j], format.Limit{}
	kind, isOpen := "limit", limit.Min == relax.NoMin
	if j < s.groups {
		kind, named.Name, isOpen = "quota", instance.Groups.Names[j], limit.Min == 0
	} else if named = instance.Limits[j-s.groups]; named.Rule {
		return fmt.Sprintf("the rule that %s cannot be kept: ", named.Name)
	}
	least, most := format.Decimal(limit.Min, named.Decimals), format.Decimal(limit.Max, named.Decimals)
	ends := least + ".." + most
	switch {
	case limit.Min == limit.Max && j < s.groups:
		ends = least
	case limit.Max == relax.NoMax:
		ends = least + ".."
	case isOpen:
		ends = ".." + most
	}
	return fmt.Sprintf("the %s %s=%s cannot be met: ", kind, named.Name, ends)
}
