package partition

import (
	"cmp"

	"knapipe/format"
	"knapipe/stages/internal/inprocess"
	"knapipe/stages/internal/ledger"
	"knapipe/stages/internal/limited"
	"knapipe/stages/internal/quota"
	"knapipe/stages/internal/tuning"
)

// withLimits is Run for a valid record with limits. Each open group is a part.
func withLimits(r *format.Reduced, options Options, shared *inprocess.Solve, account *ledger.Ledger) (*format.Partitioned, error) {
	if options.Paper || cmp.Or(options.Strategy, SingleStep) != SingleStep {
		return nil, limited.Refuse("--paper and --strategy")
	}
	core, best, err := quota.Open(r.Groups, shared.Raise(inprocess.NoFloor))
	if err != nil {
		return nil, err
	}
	account.Charge(ledger.Step("cut"), tuning.RecordWork+4*int64(core.Len())*tuning.ScanWork+2*int64(len(core.Size))*tuning.SortWork, 0)
	return finish(&format.Partitioned{Reduced: *r, GroupParts: core.Parts(best)}, ledger.Left("", "groups", core.Items), account), nil
}
