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
          files: ["**/stages/*/**", "!**/stages/internal/**", "!$test"]
          allow: [knapipe/format$, knapipe/format/pages$, knapipe/stages/internal]
          deny:
            - {pkg: knapipe, desc: "a stage imports the records and stages/internal, never another stage"}
            - {pkg: os$, desc: a stage does no I/O}
        stage-parts:
          list-mode: lax
          files: ["**/stages/internal/**", "!$test"]
          allow: [knapipe/format/pages$, knapipe/stages/internal]
          deny: [{pkg: knapipe, desc: stages/internal has no pipeline in it}]
        no-cgo:
          list-mode: lax
          files: [$all]
          deny: [{pkg: C$, desc: the commands cross-compile without a C toolchain}]
