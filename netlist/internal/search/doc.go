// Package search chooses the bench that serves a task best. Run takes a family of circuits, an objective and limits as plain
// values, has package design realise what it wants to try, and rates that by simulation. The Gaussian limit is the same search
// with other values. Each search keeps a log of what it tried and why the winner won.
//
// docs/reference/models.md has the rest, under "The search".
package search
