version: "2"

formatters:
  enable: [gofmt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

linters:
  default: standard # errcheck, govet, ineffassign, staticcheck, unused
  enable:
    - copyloopvar
    - depguard
    - durationcheck
    - errorlint
    - gocheckcompilerdirectives
    - gochecknoinits # the pipeline starts four processes
    - gocognit
    - intrange
    - nolintlint
    - revive
    - unconvert
    - usetesting
    - wastedassign

  exclusions:
    presets: [std-error-handling] # Close, Flush and the Print family
    rules:
      - {linters: [revive], text: should have its own declaration} # constants with one reason share a line

  settings:
    gocognit:
      min-complexity: 30
    staticcheck:
      checks: [all, -QF1008] # naming an embedded field may be the clearer way
    nolintlint:
      require-explanation: true
      require-specific: true

    # The layout of docs/architecture.md. Each rule denies all of the module and
    # allows what the folder may import. Tests may reach further for their data.
    depguard:
      rules:
        format:
          list-mode: lax
          files: ["**/format/**", "!$test"]
          allow: [knapipe/format]
          deny: [{pkg: knapipe, desc: format imports nothing else of ours}]
        library-entry:
          list-mode: lax
          files: ["**/stages/*.go", "!$test"]
          allow: [knapipe/format$, knapipe/stages]
          deny: [{pkg: knapipe, desc: the library entry imports the records and the stages}]
        stage:
          list-mode: lax
          files: ["**/stages/{sort,reduce,partition,combine,prove}/**", "!$test"]
          allow:
            - knapipe/format$
            - knapipe/format/pages$
            - knapipe/stages/bound$
            - knapipe/stages/core$
            - knapipe/stages/internal
            - knapipe/stages/maxplus$
            - knapipe/stages/method$
            - knapipe/stages/verify$
          deny: [{pkg: knapipe, desc: no stage imports another}]
        checker: # all that a sceptic must trust, so it has its few imports named
          list-mode: strict
          files: ["**/stages/verify/**", "!$test"]
          allow: [bytes$, cmp$, context$, encoding/json$, errors$, fmt$, math$, math/big$, math/bits$, slices$, sort$, strconv$]
        solver-apart-from-the-checker:
          list-mode: lax
          files: ["**/stages/{sort,reduce,partition,combine}/**", "!$test"]
          deny: [{pkg: knapipe/stages/verify, desc: the solver shares no code with the checker}]
        oracle:
          list-mode: lax
          files: ["**/stages/oracle/**", "!$test"]
          allow: [knapipe/format$]
          deny: [{pkg: knapipe, desc: the oracle shares no code with the solver}]
        solver-apart-from-the-oracle:
          list-mode: lax
          files: ["**/stages/**", "!**/stages/{piecetest,internal/samples}/**", "!$test"]
          deny: [{pkg: knapipe/stages/oracle, desc: the solver shares no code with the oracle}]
        portfolio:
          list-mode: lax
          files: ["**/stages/internal/portfolio/*.go", "**/stages/piecetest/**", "!$test"]
          allow:
            - knapipe/format$
            - knapipe/stages/bound$
            - knapipe/stages/core$
            - knapipe/stages/internal
            - knapipe/stages/maxplus$
            - knapipe/stages/method$
            - knapipe/stages/oracle$
          deny: [{pkg: knapipe, desc: the portfolio and the tests of pieces know nothing of the stages}]
        method:
          list-mode: lax
          files: ["**/stages/method/**", "**/stages/internal/{bands,method}/**", "!$test"]
          allow: [knapipe/format$, knapipe/format/pages$, knapipe/stages/core$, knapipe/stages/internal, knapipe/stages/maxplus$, knapipe/stages/method$]
          deny: [{pkg: knapipe, desc: a method knows nothing of the bounds or of other methods}]
        bound:
          list-mode: lax
          files: ["**/stages/bound/**", "**/stages/internal/lagrange/**", "!$test"]
          allow: [knapipe/format$, knapipe/format/pages$, knapipe/stages/core$, knapipe/stages/internal]
          deny: [{pkg: knapipe, desc: a bound knows nothing of the methods}]
        core:
          list-mode: lax
          files: ["**/stages/core/**", "!$test"]
          allow: [knapipe/format$, knapipe/format/pages$, knapipe/stages/internal]
          deny: [{pkg: knapipe, desc: the core knows nothing of any search}]
        arithmetic:
          list-mode: lax
          files: ["**/stages/maxplus/**", "**/stages/internal/{classes,exact,kernel,price,workers,tuning}/**", "!$test"]
          allow: [knapipe/format/pages$, knapipe/stages/internal]
          deny: [{pkg: knapipe, desc: these know nothing of knapsacks}]
        built-in-methods: # the rules above allow all of internal
          list-mode: lax
          files: [$all, "!**/stages/internal/portfolio/*.go", "!$test"]
          deny: [{pkg: knapipe/stages/internal/method, desc: only the portfolio names the built-in methods}]
        below-the-portfolio:
          list-mode: lax
          files: ["**/stages/{bound,core,maxplus,method,internal}/**", "!**/stages/internal/unlimited/**", "!$test"] # that runs it on a relaxation
          deny: [{pkg: knapipe/stages/internal/portfolio$, desc: no piece calls the portfolio}]
        no-io:
          list-mode: lax
          files: ["**/stages/**", "!$test"]
          deny: [{pkg: os$, desc: the library does no I/O}]
        no-cgo:
          list-mode: lax
          files: [$all]
          deny: [{pkg: C$, desc: the commands cross-compile without a C toolchain}]
