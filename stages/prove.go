package stages

import (
	"context"

	"knapipe/format"
	"knapipe/stages/prove"
	"knapipe/stages/verify"
)

// Prove returns a certificate that the answer is optimal, or that the instance is infeasible.
// It trusts neither the answer nor the solver. Encode the certificate with encoding/json,
// and anyone can check it with [verify.Check] or kn-verify.
//
// It is [prove.Run], whose errors it returns, with [Solve] as the default rival.
func Prove(ctx context.Context, instance *format.Instance, answer *format.Answer, options prove.Options) (*verify.Certificate, error) {
	if options.Rival == nil {
		options.Rival = func(ctx context.Context) []int64 {
			var solving Options
			solving.Reduce.MemoryLimit, solving.Combine.MemoryLimit = options.MemoryLimit, options.MemoryLimit
			if rival, err := Solve(ctx, instance, solving); err == nil {
				return rival.Count
			}
			return nil
		}
	}
	return prove.Run(ctx, instance, answer, options)
}
