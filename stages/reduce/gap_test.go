package reduce

import (
	"slices"
	"testing"

	"knapipe/format"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/samples"
	"knapipe/stages/method"

	"pgregory.net/rapid"
)

// A changedCopy is one where x* differs from g. Its size is negative inside g.
type changedCopy struct{ size, loss int64 }

func changedCopies(s *format.Sorted, greatest []int64, gap *format.Gap) (copies []changedCopy) {
	for i, count := range greatest {
		switch {
		case i < s.Break:
			count -= s.Count[i]
		case i == s.Break:
			count -= s.Taken
		}
		loss, size := s.Profit[i]*gap.Weight-gap.Profit*s.Weight[i], s.Sizes(s.Axis)[i]
		if count < 0 {
			size, count = -size, -count
		}
		for range count {
			copies = append(copies, changedCopy{size, max(loss, -loss)})
		}
	}
	return copies
}

// straysAmong follows the lemma: it removes the copies between two prefix sums that agree.
func straysAmong(copies []changedCopy, modulus int64) (strays []changedCopy) {
	sums := []int64{0}
	for _, c := range copies {
		sum := exact.Mod(sums[len(sums)-1]+c.size, modulus)
		if earlier := slices.Index(sums, sum); earlier >= 0 {
			sums, strays = sums[:earlier+1], strays[:earlier]
		} else {
			sums, strays = append(sums, sum), append(strays, c)
		}
	}
	return strays
}

func totals(copies []changedCopy) (loss, inside, outside int64) {
	for _, c := range copies {
		loss, inside, outside = loss+c.loss, inside+max(-c.size, 0), outside+max(c.size, 0)
	}
	return loss, inside, outside
}

// checkGap checks a record's gap against an x* that beats the incumbent.
func checkGap(t *rapid.T, s *format.Sorted, r *format.Reduced, greatest []int64) {
	gap, unused, surplus := r.Gap, s.Capacity, -r.Incumbent.Profit-1
	for i, count := range greatest {
		unused, surplus = unused-count*s.Weight[i], surplus+count*s.Profit[i]
	}
	slackLoss := unused * gap.Profit
	if s.Axis == format.ProfitAxis {
		slackLoss = surplus * gap.Weight
	}
	copies := changedCopies(s, greatest, gap)
	loss, _, _ := totals(copies)
	if loss > gap.Loss {
		t.Fatalf("x* changes %v, but the gap is %+v", copies, gap)
	}
	for _, d := range gap.Divisors {
		strays := straysAmong(copies, d.Divisor)
		strayLoss, inside, outside := totals(strays)
		if strayLoss+slackLoss < d.StrayLoss || loss-strayLoss > d.Corrected || inside > d.Inside || outside > d.Outside {
			t.Fatalf("x* changes %v, with the strays %v and a slack that loses %d, but the gap is %+v", copies, strays, slackLoss, gap)
		}
	}
}

// drawWithUnits returns an instance whose weights may share a divisor, which a core divides out.
func drawWithUnits(t *rapid.T) samples.Instance {
	in, unit := samples.Draw(t, 12), rapid.Int64Range(1, 3).Draw(t, "unit")
	for i := range in.Weight {
		in.Weight[i] *= unit
	}
	in.Capacity = in.Capacity*unit + rapid.Int64Range(0, unit-1).Draw(t, "rest")
	return in
}

// There is no search here, or the incumbent would nearly always be optimal.
func TestTheGapHoldsForTheGreatestOptimum(t *testing.T) {
	divisors := map[format.Axis]int{}
	samples.Check(t, 6000, func(rt *rapid.T) {
		in := drawWithUnits(rt)
		greatest, optimum := in.Greatest()
		for _, axis := range []format.Axis{format.WeightAxis, format.ProfitAxis} {
			s := sortedRecord(in, axis)
			r, err := Run(t.Context(), s, Options{Methods: method.Set{}.Only()})
			if err != nil {
				rt.Fatal(err)
			}
			if r.Gap != nil && optimum > r.Incumbent.Profit {
				checkGap(rt, s, r, greatest)
				divisors[axis] += len(r.Gap.Divisors)
			}
		}
	})
	if (divisors[format.WeightAxis] == 0 || divisors[format.ProfitAxis] == 0) && !testing.Short() {
		t.Errorf("the divisors that were put to the test number %v", divisors)
	}
}
