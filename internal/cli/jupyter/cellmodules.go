//go:build cellmodules

package jupyter

// Set-up downloads only the modules in go.mod, and a cell may import any package
// of gonum or gonum/plot. These two need modules that the library does not. No
// build has the tag above, but `go mod tidy` reads the file and so keeps them.
import (
	_ "gonum.org/v1/gonum/optimize" // golang.org/x/tools
	_ "gonum.org/v1/plot/cmpimg"    // rsc.io/pdf
)
