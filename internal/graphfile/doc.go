// Package graphfile reads and writes graph files.
//
// Reading has three stages. The bytes are unpacked and decoded to UTF-8, the
// format is told from the text, and that format's parser feeds a builder,
// which applies the rules on weights, directions and size that all formats
// share. Whatever a stage assumes goes into the graph's notes. What it cannot
// decide is an error that names the line and the option that settles it.
package graphfile
