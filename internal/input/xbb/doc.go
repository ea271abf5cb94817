// Package xbb reads the Blackbird language: variables, arrays, templates, loops and includes.
// It knows no operation's meaning. Run hands each to its caller, which answers with what it has measured.
// docs/reference/programs.md states what is read.
package xbb
