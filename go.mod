module knapipe

go 1.26.8

// The commands choose their threads once. Watching for a new CPU limit would wake a thread at every start.
godebug updatemaxprocs=0

require (
	github.com/rogpeppe/go-internal v1.16.0
	github.com/urfave/cli/v2 v2.27.7
	github.com/vmihailenco/msgpack/v5 v5.4.1
	golang.org/x/sys v0.50.0
	golang.org/x/term v0.48.0
	golang.org/x/text v0.44.0
	pgregory.net/rapid v1.3.0
)

require (
	github.com/cpuguy83/go-md2man/v2 v2.0.7 // indirect
	github.com/vmihailenco/tagparser/v2 v2.0.0 // indirect
	github.com/xrash/smetrics v0.0.0-20240521201337-686a1a2994c1 // indirect
	golang.org/x/tools v0.52.0 // indirect
)

// The commands start faster without this library of urfave/cli's, which they do not use.
replace github.com/cpuguy83/go-md2man/v2 => ./cmd/internal/noman
