package jsondoc

import (
	"cmp"
	"io/fs"
	"strings"

	"benchgen/internal/diag"
)

// Diagnostic is one fault. What is unknown is null.
type Diagnostic struct {
	File   *string `json:"file"`
	Line   *int    `json:"line"`
	Column *int    `json:"column"`
	Cause  string  `json:"cause"`
	Remedy *string `json:"remedy"`
}

// Diagnostics lists the faults that an error joins. Those without a remedy of their own get the one given.
func Diagnostics(err error, remedy string) []Diagnostic {
	list := []Diagnostic{}
	for _, e := range faults(err) {
		list = append(list, Diagnostic{UnlessZero(e.File), UnlessZero(e.Line), UnlessZero(e.Column), e.Cause, UnlessZero(cmp.Or(e.Remedy, remedy))})
	}
	return list
}

func faults(err error) (list []diag.Error) {
	switch e := err.(type) { //nolint:errorlint // this walks the tree itself, to keep what each wrapper adds
	case nil:
		return nil
	case *diag.Error:
		return []diag.Error{*e}
	case *fs.PathError:
		return []diag.Error{{File: e.Path, Cause: e.Error()}}
	case interface{ Unwrap() []error }:
		for _, joined := range e.Unwrap() {
			list = append(list, faults(joined)...)
		}
		return list
	case interface{ Unwrap() error }:
		if inner := e.Unwrap(); inner != nil {
			if before, after, found := strings.Cut(err.Error(), inner.Error()); found {
				// A further line speaks of the whole command, and is no part of any one cause.
				after, _, _ = strings.Cut(after, "\n")
				list = faults(inner)
				for i := range list {
					list[i].Cause = before + list[i].Cause + after
				}
				return list
			}
		}
	}
	cause, remedy, _ := strings.Cut(err.Error(), "\n  fix: ")
	return []diag.Error{{Cause: strings.TrimSpace(cause), Remedy: remedy}}
}
