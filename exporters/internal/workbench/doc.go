// Package workbench serves a built folder as a page on which its bench can be changed.
//
// The page only points and shows. Each edit comes here, is built by package compile into a draft, and goes back as the
// report's own drawings and figures. Drafts hold their input files in memory, so the folder is untouched until one is saved.
package workbench
