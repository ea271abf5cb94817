version: "2"
linters:
  default: standard
  enable: [errorlint, gocognit, misspell, nilerr, revive, unconvert, unparam, wastedassign]
  settings:
    errcheck:
      # Messages to the terminal and writes to memory have no useful failure path.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
    gocognit:
      min-complexity: 35
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
