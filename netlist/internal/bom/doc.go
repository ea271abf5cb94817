// Package bom counts what a bench is made of: parts, channels, locks and laser power.
//
// docs/reference/models.md has the rest, under "The order".
package bom
