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
    errcheck:
      exclude-functions: # these return their receiver, which happens to be an error
        - (*github.com/portico-lang/portico/lang.Diagnostic).WithFix
        - (*github.com/portico-lang/portico/lang.Diagnostic).WithHelp
        - (*github.com/portico-lang/portico/lang.Diagnostic).WithNote
    gocritic:
      disabled-checks:
        - appendAssign # extending a fresh list under a new name is deliberate
        - captLocal # formulas keep their capitals: E, G, K
        - ifElseChain
    nolintlint:
      require-explanation: true
      require-specific: true
    staticcheck:
      # QF are an editor's optional rewrites; the ST checks here are off by default too.
      checks: [all, -QF*, -ST1000, -ST1003, -ST1016, -ST1020, -ST1021, -ST1022]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

formatters:
  enable:
    - gofmt
