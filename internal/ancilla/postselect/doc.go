// Package postselect rates the post-selected gate exactly, and tunes it for an ancilla.
//
// docs/reference/models.md has the rest, under "The post-selected gate".
package postselect
