package questions

import (
	"math"

	"knapipe/format"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/relax"
)

// The sums of an instance are what it limits beside the weight and the number of all copies:
// first the copies of each group, and then each further limit.
type sums struct {
	limits []relax.Limit
	groups int      // so many are quotas
	terms  [][]term // by row, or nil if there are no limits
}

// A term is what a copy of a row adds to one of the sums.
type term struct {
	limit int32
	use   int64
}

func sumsOf(instance *format.Instance) (s sums) {
	if instance.IsPlain() {
		return s
	}
	if instance.Groups != nil {
		for _, quota := range instance.Groups.Quota {
			s.limits = append(s.limits, relax.Limit{Min: quota.Min, Max: limitOf(&quota).most})
		}
		for row, group := range instance.Groups.Of {
			if group != format.NoGroup {
				s.limits[group].Item, s.limits[group].Use = append(s.limits[group].Item, int32(row)), append(s.limits[group].Use, 1)
			}
		}
	}
	s.groups, s.terms = len(s.limits), make([][]term, instance.Len())
	for _, limit := range instance.Limits {
		s.limits = append(s.limits, relax.LimitOf(limit))
	}
	for j, limit := range s.limits {
		for k, row := range limit.Item {
			s.terms[row] = append(s.terms[row], term{int32(j), limit.Use[k]})
		}
	}
	return s
}

func (s *sums) termsOf(row int) []term {
	if s.terms == nil {
		return nil
	}
	return s.terms[row]
}

// less returns what is left of a limit's end beside a sum. An open end stays open.
func less(end int64, sum exact.Int) int64 {
	if end == math.MinInt64 || end == math.MaxInt64 {
		return end
	}
	return exact.Of(end).Sub(sum).Clamp()
}
