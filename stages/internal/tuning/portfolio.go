package tuning

// Portfolio holds the thresholds of the portfolio that its tests lower.
type Portfolio struct {
	// LeastRound is the leader's first allowance: a dozen steps.
	LeastRound int64
	// SideBySide is the allowance from which all the methods of a round run at once, each on
	// the incumbent that the round began with. Below it, a thread costs more than it saves.
	SideBySide int64
	// Eager lets every method and bound work at once, whatever it costs.
	Eager bool
}

// DefaultPortfolio returns the tuned values.
func DefaultPortfolio() Portfolio { return Portfolio{LeastRound: 2000, SideBySide: 200_000} }

// Rounds.
const (
	// RoundShare: the leader gets the work so far divided by this, so that rounds are few, and
	// a poor choice of leader is soon made again.
	RoundShare = 4
	// LongestRound keeps progress reports some dozens of milliseconds apart.
	LongestRound = 1 << 25
	// ReadingWork, for each run, counts as spent before the search begins, so that what costs
	// about as much as reading the record is soon due.
	ReadingWork = 25
	// LeaderWeight is the share of the method that looks nearest to its end, against 1 for each
	// other. Together they cost a fixed multiple of the one that succeeds, however wrong the
	// forecasts are.
	LeaderWeight = 6
	// LeaderBonus takes this fraction off the leader's forecast.
	LeaderBonus = 2
	// PauseGrowth is the factor by which the work grows before a method that paused is back.
	PauseGrowth = 2
	// MostIdle: when all methods pause, the clock skips ahead until it shows this many times the
	// work that was really done. Then one of them is told to go on.
	MostIdle = 1 << 10
	// TurnWork is the bookkeeping of one turn.
	TurnWork = 500
	// RestartBelow is the share of its moves that a core must lose for the searches to start anew.
	RestartBelow = 0.6
	// MostEvents keeps the trace in a record small.
	MostEvents = 256
)

// When each method joins, as work for each move of the core.
const (
	// CertainCredit: a method whose cost is known exactly starts once the others have spent this
	// fraction of it. It then leads, so the whole search costs about twice what it does alone.
	CertainCredit = 4
)

// Bounds.
const (
	// BoundCredit times the work so far may go into a bound, as one that will be of no use
	// shows that early and costs much less than it asks for.
	BoundCredit = 4
	// BoundCaution: near the end of a search a bound gets only the work so far, or the work that is
	// left, divided by this.
	BoundCaution = 2
	// Doubt multiplies a forecast that is not steady: a list may well double three more times.
	Doubt = 8
	// ProveAgain is the factor by which the core, or the gap of a bound that proved nothing, must
	// shrink for the bound to be worked out anew.
	ProveAgain = 2
)

// Memory, in eighths of the limit. The rest is for buffers that have been outgrown. Cores are
// not counted: they are about as large as the record.
const (
	MethodEighths = 5
	BoundEighths  = 1
)

// Once a method has run out of memory, the others get Grace times the work up to then, and about
// half a second more. They go on beyond that for at most LastHope, a good minute, while a steady
// forecast is within a quarter of it.
const Grace, LeastGrace, LastHope = 16, 1 << 28, 1 << 35

// Aspiration search.
const (
	// FirstDepth: the first line lies this fraction of the way from the bound to the incumbent.
	FirstDepth = 1024
	// ManyMoves: a first line that leaves more is raised again by RaiseFactor.
	ManyMoves, RaiseFactor = 256, 16
	// Each line lies half as deep again as the last, and FastDescent times deeper still if that one
	// cost no more than CheapLine, which is a few rounds, and a pass over the runs.
	CheapLine, FastDescent = 20_000, 4
	// UselessAspiration is the share of the moves above which a line has made nothing easier.
	UselessAspiration = 0.95
	// Aspiration has a leader's weight while every steady search has FarAhead times the work so far
	// before it, and none once one has less than NearAhead.
	FarAhead, NearAhead = 16, 4
)

// The search within the reduce stage.
const (
	// FewItems are few enough to follow by hand. They cost the later stages nothing, and are left to them.
	FewItems = 8
	// ManyRuns is where the bounds go before the first turn. That turn settles most smaller cores.
	ManyRuns = 1000
	// LeastPresolve is about what the later stages take to read and set up any record at all.
	LeastPresolve = 100_000
	// ManyItems is where a sample pays: the incumbent that it gives leaves few runs to list.
	ManyItems = 300
	// PresolveWork is that search's work for each run, about what the later stages take to read one.
	PresolveWork = 200
	// SampleWork is spent on an incumbent from a sample of many items, and one unit for each item.
	// It pays for itself in the runs that are never listed.
	// Fewer items get only SampleItemWork each, which for some hundreds is the opening of dp.
	SampleWork, SampleItemWork = 100_000, 10
	// NearestItems on each side are all in that sample, and then ever fewer.
	NearestItems = 32
	// EarlyBoundWork, for each move, pays for the tables of small divisors in every record.
	EarlyBoundWork = 64
	// ResiduesPerWork is how many cells of a residue table a unit pays for, in one move, at least.
	ResiduesPerWork = 4
	// Algorithm 4 counts as near-quadratic at an estimate of NearQuadratic·wmax² cells. It may then
	// fill ten times as many, but minplus, which no search helps, comes out at 1. Until then, the search
	// goes on for QuadraticWork·wmax² more, but for at most MostPresolve: no time limit applies in a pipe.
	NearQuadratic, QuadraticWork = 2, 16
	MostPresolve                 = 1 << 28
	// EarlyMemory is for that search, and for the bounds of the partition stage.
	EarlyMemory = 1 << 28
)
