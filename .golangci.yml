version: "2"

run:
  tests: true

linters:
  # errcheck, govet, ineffassign, staticcheck and unused. There is no spelling linter, since labels are in Spanish too.
  default: standard
  enable:
    - bidichk
    - copyloopvar
    - durationcheck
    - errorlint
    - gocheckcompilerdirectives
    - gocritic
    - nolintlint
    - unconvert
    - usestdlibvars
  settings:
    gocritic:
      disabled-checks:
        - appendAssign # extending a fresh list under a new name is deliberate
        - captLocal # formulas keep their capitals: E, G, K
        - ifElseChain
    nolintlint:
      require-explanation: true
      require-specific: true

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

formatters:
  enable:
    - gofmt
