// Package show puts results in a notebook: tables, matrices, checks, exercises
// and controls. It also saves frames as CSV, LaTeX and Markdown, and has the few
// frame helpers that keep cells short. Outside a notebook it prints text.
//
// Plots are in [pushsum/pkg/show/figure]. They have a package of their own
// because GoNB links each cell afresh, and a cell that shows only a table
// should not wait for gonum/plot and its fonts.
//
// # Errors
//
// A function that returns a frame hands errors on in the frame's Err. One that
// has nothing to return them in fails the cell: it prints one sentence and ends
// the program with exit code 1. A program that must go on tests Err first.
package show
